package server

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

// A document is an open text. The fields before current never change, and the
// server's mutex guards the rest.
type document struct {
	// uri is spelt as the client spelt it, for clients that compare strings.
	uri uri.URI
	// path is empty for a text that is no file.
	path string
	// language is empty for a text that is kept only because C may include it.
	language analysis.Language
	// ctx ends when it is closed, and with that any reading of it.
	ctx   context.Context
	close context.CancelFunc
	// isSwept says that it is not open, but one of the many files in a check of the workspace.
	isSwept bool

	current *snapshot
	// analysed is the last readable text whose loops were to be proved, or nil.
	analysed *snapshot
	// asked is the last such text, readable or not.
	asked *snapshot
	// awaited is closed once the text that was last opened or saved is read and analysed. It is then nil.
	awaited chan struct{}
	// glimpsed are the loops of that text which are to be proved before then.
	glimpsed []*analysis.Loop
	// due says that its surroundings have changed since, and that it is about to be analysed again.
	due bool
	// isRenewing says that a review has it read again in the background.
	isRenewing bool
	// patience is the time for each loop that was tried again, by its key.
	patience map[string]time.Duration
	// typing is the pending analysis of an edit, if any.
	typing *time.Timer

	// parsing keeps whole readings from piling up. The rest tell of the latest, and need no lock.
	parsing   sync.Mutex
	isSlow    atomic.Bool
	landmarks atomic.Pointer[landmarks]
}

func (doc *document) judged() bool { return doc.language != "" }

// hasBuild says that its reading rests on other files and on settings.
func (doc *document) hasBuild() bool {
	return doc.language == analysis.C || doc.language == analysis.Go
}

// identity is the least that a message about a document must hold.
type identity struct {
	TextDocument struct {
		URI string `json:"uri"`
	} `json:"textDocument"`
}

func (s *server) didOpen(data []byte) (any, error) {
	params, err := decode[protocol.DidOpenTextDocumentParams](data)
	if err != nil {
		return nil, err
	}
	spelling, err := decode[identity](data)
	if err != nil {
		return nil, err
	}
	item := params.TextDocument
	s.didClose(&protocol.DidCloseTextDocumentParams{TextDocument: protocol.TextDocumentIdentifier{URI: item.URI}})
	doc := &document{
		uri:      uri.URI(spelling.TextDocument.URI),
		path:     pathOf(item.URI),
		language: languageOf(item),
		patience: map[string]time.Duration{},
	}
	if item.URI == "" || !doc.judged() && doc.path == "" {
		return nil, nil
	}
	doc.ctx, doc.close = context.WithCancel(s.ctx)
	doc.current = s.newSnapshot(doc, item.Text, item.Version)
	if !doc.hasBuild() {
		doc.current.file()
	}
	unsaved := doc.path != "" && !isOnDisk(doc.path, item.Text)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.documents[item.URI] = doc
	if unsaved {
		s.shareBuffer(doc, false)
	}
	if doc.hasBuild() {
		s.analyseOnceRead(doc, doc.current, nil)
	} else {
		s.analyse(doc, doc.current)
	}
	return nil, nil
}

func languageOf(item protocol.TextDocumentItem) analysis.Language {
	switch language := analysis.Language(item.LanguageID); language {
	case analysis.While, analysis.C, analysis.Go:
		return language
	case "cpp", "cuda", "cuda-cpp", "objc", "objcpp", "objective-c", "objective-cpp":
		// These share .h with C, but the same text can mean something else.
		return ""
	}
	language, _ := analysis.LanguageOf(item.URI.Path())
	return language
}

func (s *server) didChange(data []byte) (any, error) {
	params, err := decode[protocol.DidChangeTextDocumentParams](data)
	if err != nil {
		s.loseTrack(data)
		return nil, err
	}
	doc, text := s.document(params.TextDocument.URI)
	if doc == nil {
		return nil, nil
	}
	version := params.TextDocument.Version
	for _, change := range params.ContentChanges {
		text = s.edited(doc, text, change, version)
	}
	s.replace(doc, text)
	return nil, nil
}

func (s *server) edited(doc *document, old *snapshot, change protocol.TextDocumentContentChangeEvent, version int32) *snapshot {
	switch change := change.(type) {
	case *protocol.TextDocumentContentChangeWholeDocument:
		return s.newSnapshot(doc, change.Text, version)
	case *protocol.TextDocumentContentChangePartial:
		if !old.lost {
			span := old.span(change.Range)
			return s.newSnapshot(doc, old.text[:span.Start]+change.Text+old.text[span.End:], version)
		}
	}
	return lostSnapshot(version)
}

// loseTrack withdraws the results of a document whose edit could not be read.
func (s *server) loseTrack(edit []byte) {
	named, err := decode[identity](edit)
	if err != nil {
		return
	}
	name, _ := uri.Parse(named.TextDocument.URI)
	if doc, text := s.document(name); doc != nil {
		s.replace(doc, lostSnapshot(text.version))
	}
}

func (s *server) replace(doc *document, text *snapshot) {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := doc.current
	doc.current = text
	s.shareBuffer(doc, true)
	if s.settingsOf(doc).onType || rewritesComments(before.text, text.text) {
		s.analyseAfterTyping(doc)
	}
	if text.isLong {
		s.readAfterTyping(doc, text)
	}
	s.publishing.raise()
}

func (s *server) didSave(params *protocol.DidSaveTextDocumentParams) {
	s.rescan()
	doc, current := s.document(params.TextDocument.URI)
	if doc == nil {
		return
	}
	// A client that batches edits may report a save before the edits that led to it.
	saved := current
	if params.Text != nil && (current.lost || *params.Text != current.text) {
		saved = s.newSnapshot(doc, *params.Text, current.version)
	}
	s.mu.Lock()
	if current.lost {
		doc.current = saved
	}
	s.shareBuffer(doc, false)
	s.mu.Unlock()

	if doc.hasBuild() && !saved.lost {
		s.analyseAfresh(doc, saved)
		return
	}
	saved.file()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.analyse(doc, saved)
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc := s.documents[params.TextDocument.URI]
	if doc == nil {
		return
	}
	doc.stopTyping()
	doc.close()
	delete(s.documents, params.TextDocument.URI)
	s.dropBuffer(doc.path)
	s.logged.Delete(doc.uri)
	if doc.judged() {
		s.closed = append(s.closed, doc.uri)
	}
	s.schedule()
}

// document returns an open document and its current text, or nils.
func (s *server) document(name uri.URI) (*document, *snapshot) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc := s.documents[name]
	if doc == nil {
		return nil, nil
	}
	return doc, doc.current
}
