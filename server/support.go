package server

import (
	"slices"

	"go.lsp.dev/protocol"
)

// support is what the client says that it can do.
type support struct {
	markdown       bool
	actionLiterals bool
	preferred      bool
	versionedEdits bool
	createsFiles   bool
	showsDocuments bool
	nestedSymbols  bool
	hintRefresh    bool
	progress       bool
	settingsPull   bool
	settingsWatch  bool
	filesWatch     bool
	status         bool
	// registers holds the methods that the client can take for some languages only.
	registers map[string]bool
}

func supportOf(client protocol.ClientCapabilities) support {
	text, workspace := value(client.TextDocument), value(client.Workspace)
	actions := value(text.CodeAction)

	// Whatever else a client experiments with, it has not asked for the status.
	var experimental struct {
		Status bool `json:"lariatStatus"`
	}
	_ = protocol.Unmarshal(client.Experimental, &experimental)

	// Only document changes can create a file. Neovim takes them, and declares just that it creates files.
	edits := value(workspace.WorkspaceEdit)
	createsFiles := slices.Contains(edits.ResourceOperations, protocol.ResourceOperationKindCreate)
	takesDocumentChanges := value(edits.DocumentChanges) || edits.DocumentChanges == nil && createsFiles

	return support{
		markdown:       prefersMarkdown(value(text.Hover).ContentFormat),
		actionLiterals: actions.CodeActionLiteralSupport.CodeActionKind.ValueSet != nil,
		preferred:      value(actions.IsPreferredSupport),
		versionedEdits: takesDocumentChanges,
		createsFiles:   createsFiles,
		showsDocuments: value(value(client.Window).ShowDocument).Support,
		nestedSymbols:  value(value(text.DocumentSymbol).HierarchicalDocumentSymbolSupport),
		hintRefresh:    value(value(workspace.InlayHint).RefreshSupport),
		progress:       value(value(client.Window).WorkDoneProgress),
		settingsPull:   value(workspace.Configuration),
		settingsWatch:  value(value(workspace.DidChangeConfiguration).DynamicRegistration),
		filesWatch:     value(value(workspace.DidChangeWatchedFiles).DynamicRegistration),
		status:         experimental.Status,
		registers: map[string]bool{
			protocol.MethodTextDocumentCompletion:     value(value(text.Completion).DynamicRegistration),
			protocol.MethodTextDocumentDocumentSymbol: value(value(text.DocumentSymbol).DynamicRegistration),
			methodSemanticTokens:                      value(text.SemanticTokens.DynamicRegistration),
		},
	}
}

// prefersMarkdown reads a list of formats, best first.
func prefersMarkdown(formats []protocol.MarkupKind) bool {
	markdown := slices.Index(formats, protocol.MarkupKindMarkdown)
	return markdown >= 0 && !slices.Contains(formats[:markdown], protocol.MarkupKindPlainText)
}

// value reads an optional field.
func value[T any](optional *T) (v T) {
	if optional != nil {
		v = *optional
	}
	return v
}
