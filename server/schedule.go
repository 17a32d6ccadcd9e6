package server

import (
	"cmp"
	"maps"
	"time"

	"lariat/analysis"
)

// typingPause is how long the keyboard must rest before an edit is analysed.
const typingPause = 150 * time.Millisecond

// analyse asks for proofs of a parsed text. One with errors changes nothing, so
// that a slow proof survives a half-typed line. The caller holds s.mu.
func (s *server) analyse(doc *document, text *snapshot) {
	if text == doc.current {
		doc.stopTyping()
	}
	doc.asked, doc.due = text, false
	if file := text.file(); len(file.Errors) == 0 {
		doc.analysed = text
		present := map[string]bool{}
		for _, loop := range file.Checks() {
			present[loop.Key] = true
			s.proofs.forget(s.keyOf(doc, loop), func(p outcome) bool { return p.state == cancelled })
		}
		maps.DeleteFunc(doc.patience, func(key string, _ time.Duration) bool { return !present[key] })
	}
	s.schedule()
}

// analyseAfterTyping analyses a document unless it is edited again first. The
// caller holds s.mu.
func (s *server) analyseAfterTyping(doc *document) {
	doc.stopTyping()
	text := doc.current
	var timer *time.Timer
	timer = time.AfterFunc(typingPause, func() {
		text.file()
		s.mu.Lock()
		defer s.mu.Unlock()
		if doc.typing == timer {
			doc.typing = nil
			s.analyse(doc, text)
		}
	})
	doc.typing = timer
}

func (doc *document) stopTyping() {
	if doc.typing != nil {
		doc.typing.Stop()
		doc.typing = nil
	}
}

// schedule brings the proofs, and then the client, into line with the documents
// and the settings. The caller holds s.mu.
func (s *server) schedule() {
	defer s.resultsChanged()
	if s.config.awaited {
		return
	}
	var wanted []task
	for _, doc := range s.documents {
		if doc.analysed == nil {
			continue
		}
		for _, loop := range doc.analysed.file().Checks() {
			wanted = append(wanted, s.taskOf(doc, loop))
		}
	}
	s.proofs.want(wanted)
	s.startProgress()
}

// taskOf needs s.mu held.
func (s *server) taskOf(doc *document, loop *analysis.Loop) task {
	return task{key: s.keyOf(doc, loop), loop: loop, templates: s.config.templates}
}

// keyOf needs s.mu held.
func (s *server) keyOf(doc *document, loop *analysis.Loop) proofKey {
	return proofKey{
		loop:      loop.Key,
		context:   loop.Context,
		timeout:   cmp.Or(doc.patience[loop.Key], s.config.timeout),
		templates: s.config.templateList,
		z3Path:    s.config.z3Path,
	}
}

func (s *server) resultsChanged() {
	s.publishing.raise()
	s.refreshing.raise()
}
