package server

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

const (
	commandRepro     = "lariat.repro"
	commandShowRepro = "lariat.showRepro"
)

// reproActions offers a program that hangs, where one can be written.
func (s *server) reproActions(v *view, loop *loopView) []action {
	const title = "Write a test that hangs"
	if loop.state != finished || endlessRun(loop.result) == nil || v.doc.path == "" {
		return nil
	}
	path := s.reproPath(v.doc)
	text, err := v.repro(loop, path)
	if err != nil {
		return nil
	}
	a := action{title: title, kind: protocol.CodeActionKindQuickFix, fixes: v.verdictDiagnostics(loop)}
	if !s.supports.actionLiterals || !s.supports.versionedEdits || !s.supports.createsFiles {
		a.command = protocol.Command{Title: title, Command: commandRepro, Arguments: []protocol.LSPAny{raw(v.doc.uri), raw(v.position(loop.Header.Start))}}
		return []action{a}
	}
	name := uri.File(path)
	if a.creation = creationOf(name, text); s.supports.showsDocuments {
		a.command = protocol.Command{Title: title, Command: commandShowRepro, Arguments: []protocol.LSPAny{raw(name)}}
	}
	return []action{a}
}

func (v *view) repro(loop *loopView, path string) (string, error) {
	return loop.Repro(endlessRun(loop.result), analysis.ReproOptions{Name: filepath.Base(path), Source: filepath.Base(v.doc.path)})
}

// reproPath returns one beside a document that is neither on the disk nor open.
func (s *server) reproPath(doc *document) string {
	open := map[string]bool{}
	s.mu.Lock()
	for _, other := range s.documents {
		open[other.path] = true
	}
	s.mu.Unlock()
	stem, ending := strings.TrimSuffix(doc.path, filepath.Ext(doc.path)), ".c"
	if doc.language == analysis.Go {
		stem, ending = strings.TrimSuffix(stem, "_test"), "_test.go"
	}
	stem += "_hang"
	for path, number := stem+ending, 2; ; path, number = stem+strconv.Itoa(number)+ending, number+1 {
		if _, err := os.Lstat(path); err != nil && !open[path] {
			return path
		}
	}
}

// creationOf gives no options, so the client refuses the edit if the file has appeared since.
func creationOf(name uri.URI, text string) *protocol.WorkspaceEdit {
	content := &protocol.TextDocumentEdit{}
	content.TextDocument.URI = name
	content.Edits = append(content.Edits, &protocol.TextEdit{NewText: text})
	creation := &protocol.CreateFile{Kind: string(protocol.ResourceOperationKindCreate), URI: name}
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{creation, content}}
}

func (s *server) reproText(v *view, loops []loopView) (any, error) {
	if v.doc.path == "" {
		return nil, jsonrpc2.Errorf(codeRequestFailed, "save the text first, so that a test can include it")
	}
	text, err := v.repro(&loops[0], s.reproPath(v.doc))
	if err != nil {
		return nil, jsonrpc2.Errorf(codeRequestFailed, "%v", err)
	}
	return text, nil
}

// showRepro runs after the client has made the file.
func (s *server) showRepro(argument protocol.LSPAny) (any, error) {
	name, err := decode[uri.URI](argument)
	if err != nil {
		return nil, err
	}
	if !s.supports.showsDocuments || !strings.HasPrefix(string(*name), "file:") {
		return nil, jsonrpc2.Errorf(codeRequestFailed, "%s cannot be shown", *name)
	}
	return deferred(func(ctx context.Context) (any, error) {
		_, err := s.client.ShowDocument(ctx, &protocol.ShowDocumentParams{URI: *name, TakeFocus: new(true)})
		return nil, err
	}), nil
}
