package server

import (
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// pollInterval is how long a change on disk can go unnoticed, where the client reports none.
const pollInterval = time.Second

// watchedFiles are those whose coming can make a missing header, package or definition turn up.
const watchedFiles = "**/{*.c,*.h,*.inc,*.def,compile_commands.json,compile_flags.txt,go.mod,go.sum,go.work}"

func (s *server) subscribeToFiles() {
	if s.supports.filesWatch {
		s.register(protocol.Registration{
			ID:              "lariat-files",
			Method:          protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: raw(map[string]any{"watchers": []any{map[string]string{"globPattern": watchedFiles}}}),
		})
	}
}

func (s *server) didChangeWatchedFiles([]byte) (any, error) {
	s.rescan()
	return nil, nil
}

// reviewDocuments keeps the C and Go documents in step with their surroundings.
func (s *server) reviewDocuments() {
	poll := time.NewTicker(s.poll)
	defer poll.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-s.reviewing:
		case <-poll.C:
		}
		s.review()
	}
}

func (s *server) review() {
	s.dropSavedBuffers()
	s.dropOutdatedFindings()
	s.mu.Lock()
	open, before := slices.Collect(maps.Values(s.documents)), s.surroundings.Load()
	for _, doc := range open {
		if _, isUnsaved := before.unsaved[doc.path]; !isUnsaved && doc.isBehindItsFile() {
			s.analyseOnceRead(doc, doc.current, nil)
		}
	}
	s.mu.Unlock()

	// Every withdrawal comes before the first parse.
	behind := slices.DeleteFunc(open, func(doc *document) bool { return !doc.hasBuild() || !s.inspect(doc) })
	for _, doc := range behind {
		if doc.language == analysis.Go {
			s.renewInBackground(doc)
			continue
		}
		s.renew(doc)
		if s.surroundings.Load() != before {
			// The rest might be parsed in vain, and each change brings another review.
			return
		}
	}
}

// isBehindItsFile is for a text that is as on disk. An editor that reloads a file reports an edit and no save.
func (doc *document) isBehindItsFile() bool {
	return doc.judged() && doc.path != "" && doc.awaited == nil && doc.typing == nil && doc.asked != nil &&
		doc.asked.version < doc.current.version && doc.asked.text != doc.current.text
}

// inspect withdraws a document's results if they are out of date, and reports whether it needs renewing.
func (s *server) inspect(doc *document) bool {
	s.mu.Lock()
	text, asked, outdated := doc.current, doc.asked, (*reading).outdatedBySaves
	if s.settingsOf(doc).onType {
		outdated = (*reading).outdated
	}
	isBusy := doc.awaited != nil || doc.isRenewing || text.isPutOff()
	s.mu.Unlock()
	if doc.ctx.Err() != nil {
		// It was closed, or the server was stopped, after the review began. It may never have been analysed.
		return false
	}
	if isBusy {
		// A review follows its reading.
		return false
	}

	r := text.reading()
	holds := s.holds(r, (*reading).outdated)
	now := s.surroundings.Load()
	due := false
	if asked != text || !holds {
		// Once an edit to another file is undone or dropped, no save will come to renew the results that it has withdrawn.
		isRestored := asked.version == text.version && !asked.reading().outdated(now)
		due = isRestored || outdated(asked.reading(), now)
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if due && doc.asked == asked && !doc.due {
		doc.due = true
		s.publishing.raise()
	}
	return doc.due || !holds || r.mayFindMore(now)
}

// renewInBackground keeps a slow package, or a slow go command, from holding up the review of other documents.
func (s *server) renewInBackground(doc *document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc.isRenewing = true
	go func() {
		s.renew(doc)
		s.mu.Lock()
		defer s.mu.Unlock()
		doc.isRenewing = false
		// Any review in the meantime has passed it over.
		s.reviewAfterTyping.Reset(typingPause)
	}()
}

// renew reads a document again if that could matter, and has it proved unless it is to wait for a save.
func (s *server) renew(doc *document) {
	old := s.currentText(doc)
	text, r, now := old, old.reading(), s.surroundings.Load()
	s.mu.Lock()
	// A proof reads other files late, and takes them from the buffers that its reading has had.
	hasOldBuffers := doc.due && r.hasOtherBuffers(now)
	s.mu.Unlock()
	if !s.holds(r, (*reading).outdatedByEditor) || r.mayFindMore(now) || hasOldBuffers {
		text = s.reread(doc, old)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	foundMore := !r.withdrawn.Load() && doc.current == text && !alike(r.file, text.file())
	if doc.due || foundMore {
		s.analyse(doc, text)
	}
}

// alike reports whether two readings of one text need the same proofs.
func alike(a, b *analysis.File) bool {
	return slices.EqualFunc(a.Checks(), b.Checks(), func(x, y *analysis.Loop) bool { return x.Key == y.Key && x.Context == y.Context })
}

// reread parses a text in the present surroundings. The result takes its place, unless an edit has.
func (s *server) reread(doc *document, old *snapshot) *snapshot {
	text := s.newSnapshot(doc, old.text, old.version)
	text.file()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.supersede(doc, old, text)
	return text
}

// supersede needs s.mu held.
func (s *server) supersede(doc *document, old, text *snapshot) {
	if doc.current == old {
		doc.current = text
		s.resultsChanged()
	}
}
