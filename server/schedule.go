package server

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"lariat/analysis"
)

// typingPause is how long the keyboard must rest before an edit is analysed.
const typingPause = 150 * time.Millisecond

// analyse asks for proofs of a parsed text. One with errors changes nothing, so
// that a slow proof survives a half-typed line. The caller holds s.mu.
func (s *server) analyse(doc *document, text *snapshot) {
	if doc.ctx.Err() != nil {
		return
	}
	if text == doc.current {
		doc.stopTyping()
	}
	doc.asked, doc.due, doc.glimpsed = text, false, nil
	go s.logReading(doc, text.reading())
	if file := text.file(); len(file.Errors) == 0 {
		doc.analysed = text
		present := map[string]bool{}
		for _, loop := range file.Checks() {
			present[loop.Key] = true
			s.proofs.forget(s.keyOf(doc, loop), func(p outcome) bool { return p.state == cancelled || p.result.Cut })
		}
		maps.DeleteFunc(doc.patience, func(key string, _ time.Duration) bool { return !present[key] })
	}
	s.schedule()
}

// analyseAfresh reads a saved C or Go text again, which notices what no poll does, such as a change to a system header.
func (s *server) analyseAfresh(doc *document, saved *snapshot) {
	fresh := s.newSnapshot(doc, saved.text, saved.version)
	s.mu.Lock()
	defer s.mu.Unlock()
	if saved.isLong && saved.isRead.Load() {
		// The new reading will hardly differ, so the old one serves until then.
		s.analyse(doc, saved)
	} else {
		s.supersede(doc, saved, fresh)
	}
	s.analyseOnceRead(doc, fresh, saved)
}

// analyseOnceRead reads a text in the background, and then analyses it in the place of an
// older reading, if any. The caller holds s.mu.
func (s *server) analyseOnceRead(doc *document, text, old *snapshot) {
	done, before := make(chan struct{}), doc.analysed
	doc.awaited = done
	s.publishing.raise()
	go func() {
		defer close(done)
		if doc.language == analysis.C && text.isLong && before != nil {
			s.glimpse(doc, text, before, done)
		}
		if !s.readIf(doc, text, func() bool { return doc.awaited == done || doc.current == text }) {
			return
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		if doc.awaited != done {
			return
		}
		doc.awaited = nil
		s.supersede(doc, old, text)
		if doc.asked == nil || doc.asked.version <= text.version {
			s.analyse(doc, text)
		}
		s.resultsChanged()
		s.reviewing.raise()
	}()
}

// readAfterTyping reads a text unless it is edited again first, so that a burst of keys pays once.
func (s *server) readAfterTyping(doc *document, text *snapshot) {
	time.AfterFunc(s.readingPause, func() {
		if s.readIf(doc, text, func() bool { return doc.current == text }) {
			s.reviewing.raise()
		}
	})
}

// readIf waits for the reading that is under way, and then reads a text if it is still wanted. It asks that with s.mu held.
func (s *server) readIf(doc *document, text *snapshot, isWanted func() bool) bool {
	doc.parsing.Lock()
	s.mu.Lock()
	wanted := isWanted()
	s.mu.Unlock()
	doc.parsing.Unlock()
	if wanted {
		text.file()
		s.resultsChanged()
	}
	return wanted
}

// analyseAfterTyping analyses a document unless it is edited again first. The
// caller holds s.mu.
func (s *server) analyseAfterTyping(doc *document) {
	doc.stopTyping()
	text, pause := doc.current, typingPause
	if text.isLong {
		pause = s.readingPause
	}
	var timer *time.Timer
	timer = time.AfterFunc(pause, func() {
		s.readIf(doc, text, func() bool { return doc.typing == timer })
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
	if s.config.awaited != nil {
		return
	}
	var wanted []task
	for _, doc := range s.documents {
		if doc.analysed == nil {
			continue
		}
		for _, loop := range slices.Concat(doc.glimpsed, doc.analysed.file().Checks()) {
			wanted = append(wanted, s.taskOf(doc, loop))
		}
	}
	s.proofs.want(wanted)
	s.startProgress()
}

// taskOf needs s.mu held.
func (s *server) taskOf(doc *document, loop *analysis.Loop) task {
	return task{key: s.keyOf(doc, loop), loop: loop, templates: s.settingsOf(doc).templates}
}

// keyOf needs s.mu held.
func (s *server) keyOf(doc *document, loop *analysis.Loop) proofKey {
	own := s.settingsOf(doc)
	return proofKey{
		loop:      loop.Key,
		context:   loop.Context,
		timeout:   cmp.Or(doc.patience[loop.Key], own.timeout),
		templates: own.templateList,
		z3Path:    s.config.z3Path,
	}
}

func (s *server) resultsChanged() {
	s.publishing.raise()
	s.refreshing.raise()
}
