package server

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

// kindWholeFile lets an editor bind the action to a key, or run it on save.
const kindWholeFile protocol.CodeActionKind = "source.insertTerminationComments"

var actionKinds = []protocol.CodeActionKind{
	protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactorRewrite, kindWholeFile,
}

// An action makes edits or runs a command.
type action struct {
	title   string
	kind    protocol.CodeActionKind
	edits   []protocol.TextEdit
	command protocol.Command
	// creation makes a new file.
	creation  *protocol.WorkspaceEdit
	fixes     []protocol.Diagnostic
	preferred bool
}

func (s *server) codeAction(params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	offered := []protocol.CommandOrCodeAction{}
	v := s.fullView(params.TextDocument.URI)
	if v == nil {
		return offered, nil
	}
	// Unasked, an editor should not light up on every line of a loop's body.
	find := v.loopAround
	isUnasked := params.Context.TriggerKind == protocol.CodeActionTriggerKindAutomatic
	if isUnasked {
		find = v.loopOnLines
	}
	var actions []action
	wholeFile := action{title: "Insert termination comments for the whole file", kind: kindWholeFile}
	if loop := find(v.span(params.Range)); loop != nil && (!isUnasked || !loop.isQuiet()) {
		actions = slices.Concat(v.commentActions(loop), v.verdictActions(loop), s.reproActions(v, loop))
		// Editors leave source actions out of the menu for a loop.
		if admits(params.Context.Only, protocol.CodeActionKindRefactorRewrite) {
			wholeFile.kind = protocol.CodeActionKindRefactorRewrite
		}
	}
	for i := range v.loops {
		if loop := &v.loops[i]; !loop.isQuiet() {
			wholeFile.edits = append(wholeFile.edits, v.proofEdits(loop)...)
		}
	}

	for _, a := range append(actions, wholeFile) {
		switch {
		case !admits(params.Context.Only, a.kind), len(a.edits) == 0 && a.command.Command == "" && a.creation == nil:
		case s.supports.actionLiterals:
			offered = append(offered, s.literal(v, a))
		case len(a.edits) == 0:
			offered = append(offered, &a.command)
		}
	}
	return offered, nil
}

func (v *view) commentActions(loop *loopView) []action {
	stale := action{kind: protocol.CodeActionKindQuickFix, fixes: v.commentDiagnostics(loop)}
	switch {
	case len(loop.result.Broken) == 0:
		return []action{{title: "Insert termination comments", kind: protocol.CodeActionKindRefactorRewrite, edits: v.proofEdits(loop)}}
	case fitsComments(loop.result):
		stale.title, stale.edits, stale.preferred = "Update stale termination comments", v.proofEdits(loop), true
	default:
		stale.title, stale.edits = "Remove termination comments that do not hold", v.rewriteComments(loop, loop.isBroken, nil)
	}
	return []action{stale}
}

func (v *view) verdictActions(loop *loopView) (actions []action) {
	if loop.state != finished || loop.Ignored || loop.IsUnread || loop.result.Verdict == analysis.Terminates && loop.result.Overflow == nil && !isWraparound(loop.result) {
		return nil
	}
	if condition := loop.result.Condition; condition != "" && v.doc.language == analysis.While {
		actions = append(actions, action{title: "Assume " + condition, edits: v.assumeEdits(loop, condition)})
	}
	if condition := loop.result.Requires; condition != "" {
		actions = append(actions, action{title: "Require " + condition + " of the callers of " + loop.Function, edits: v.requireEdits(loop, condition)})
	}
	if loop.result.Reason == analysis.Timeout {
		title := "Try again with more time (" + duration(longer(loop.timeout)) + ")"
		actions = append(actions, action{title: title, command: protocol.Command{
			Title:     title,
			Command:   commandRetry,
			Arguments: []protocol.LSPAny{raw(v.doc.uri), raw(v.position(loop.Header.Start))},
		}})
	}
	actions = append(actions, action{title: "Ignore this " + loop.noun(), edits: v.ignoreEdits(loop)})
	for i := range actions {
		actions[i].kind, actions[i].fixes = protocol.CodeActionKindQuickFix, v.verdictDiagnostics(loop)
	}
	return actions
}

// admits applies a client's filter, in which a kind stands for those below it too.
func admits(only []protocol.CodeActionKind, kind protocol.CodeActionKind) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(wanted protocol.CodeActionKind) bool {
		return wanted == "" || strings.HasPrefix(string(kind)+".", string(wanted)+".")
	})
}

func (s *server) literal(v *view, a action) *protocol.CodeAction {
	literal := &protocol.CodeAction{Title: a.title, Kind: &a.kind, Diagnostics: a.fixes, Command: a.command, Edit: a.creation}
	if a.preferred && s.supports.preferred {
		literal.IsPreferred = new(true)
	}
	if len(a.edits) > 0 {
		literal.Edit = s.workspaceEdit(v, a.edits)
	}
	return literal
}

// workspaceEdit names the version if it can, so that the client refuses the
// edit once the text has moved on.
func (s *server) workspaceEdit(v *view, edits []protocol.TextEdit) *protocol.WorkspaceEdit {
	if !s.supports.versionedEdits {
		return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{v.doc.uri: edits}}
	}
	change := &protocol.TextDocumentEdit{}
	change.TextDocument.URI, change.TextDocument.Version = v.doc.uri, new(v.version)
	for i := range edits {
		change.Edits = append(change.Edits, &edits[i])
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{change}}
}
