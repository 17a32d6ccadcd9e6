package server

import (
	"slices"
	"time"

	"go.lsp.dev/uri"

	"lariat/analysis"
	"lariat/internal/source"
)

// A view is all that is known of one text at one moment.
type view struct {
	*snapshot
	doc      *document
	settings settings
	// withdrawn says that the surroundings have changed since the text was read, so no loop has a result.
	withdrawn bool
	// isInterim says that the text has not been read in full, so it may have other loops.
	isInterim bool
	// loops are in source order, with the recursions among them.
	loops, contracts []loopView
}

// A loopView is a loop of the text, with the proof that has its key.
type loopView struct {
	*analysis.Loop
	outcome
	// index is its place in the view.
	index    int
	timeout  time.Duration
	language analysis.Language
}

// view is like fullView, but never waits for a long text to be read.
func (s *server) view(name uri.URI) *view {
	doc, text := s.document(name)
	if doc == nil || !text.isLong {
		return s.fullView(name)
	}
	if text.isPutOff() {
		return s.interimView(doc, text, (*reading).outdated)
	}
	if !s.holds(text.reading(), (*reading).outdated) {
		s.reviewAfterTyping.Reset(typingPause)
	}
	return s.viewOf(doc, text)
}

// fullView returns nil for a document that is not open, or not judged.
func (s *server) fullView(name uri.URI) *view {
	doc, text := s.document(name)
	if doc == nil || !doc.judged() {
		return nil
	}
	if !s.holds(text.reading(), (*reading).outdated) {
		text = s.reread(doc, text)
	}
	return s.viewOf(doc, text)
}

func (s *server) viewOf(doc *document, text *snapshot) *view {
	file, withdrawn := text.file(), !s.holds(text.reading(), (*reading).outdatedByEditor)
	s.mu.Lock()
	defer s.mu.Unlock()
	v := &view{snapshot: text, doc: doc, settings: s.settingsOf(doc), withdrawn: withdrawn}
	imminent := doc.typing != nil || doc.awaited != nil || doc.due || withdrawn && v.settings.onType || s.config.awaited != nil && doc.analysed == text
	viewsOf := func(loops []*analysis.Loop) []loopView {
		views := make([]loopView, len(loops))
		for i, loop := range loops {
			key := s.keyOf(doc, loop)
			outcome := outcome{state: stale}
			if !withdrawn {
				outcome = s.proofs.lookup(key)
			}
			if outcome.state == stale && imminent {
				outcome.state = pending
			}
			views[i] = loopView{Loop: loop, outcome: outcome, index: i, timeout: key.timeout, language: doc.language}
		}
		return views
	}
	judged := slices.Concat(file.Recursions, file.Loops)
	slices.SortStableFunc(judged, func(a, b *analysis.Loop) int { return a.Header.Start - b.Header.Start })
	v.loops, v.contracts = viewsOf(judged), viewsOf(file.Contracts)
	return v
}

// whileView is for the features that a C or Go file gets from its usual tooling.
func (s *server) whileView(name uri.URI) *view {
	if doc, text := s.document(name); doc != nil && doc.language == analysis.While {
		return s.viewOf(doc, text)
	}
	return nil
}

// noun is what the user calls it.
func (loop *loopView) noun() string {
	if loop.IsRecursion {
		return "recursion"
	}
	return "loop"
}

func (loop *loopView) trailsAt(offset int) bool {
	return loop.Trailer.End > 0 && touches(loop.Trailer, point(offset))
}

// loopWithHeaderAt returns the innermost loop whose header, trailer or comments touch an offset.
func (v *view) loopWithHeaderAt(offset int) *loopView {
	var found *loopView
	for i := range v.loops {
		loop := &v.loops[i]
		if loop.trailsAt(offset) {
			return loop
		}
		if touches(loop.Header, point(offset)) && (found == nil || found.Header.Start < loop.Header.Start) {
			found = loop
		}
		for _, comment := range loop.Comments {
			if touches(comment.Span, point(offset)) {
				return loop
			}
		}
	}
	return found
}

// loopOnLines returns the loop that a selection points at: by its header or
// comments, or failing that by the lines that they are on.
func (v *view) loopOnLines(selection source.Span) *loopView {
	if loop := v.loopWithHeaderAt(selection.Start); loop != nil {
		return loop
	}
	lines := source.Span{Start: v.lineAt(selection.Start).Start, End: v.lineAt(selection.End).End}
	var found *loopView
	for i := range v.loops {
		loop := &v.loops[i]
		head := source.Span{Start: loop.top(), End: loop.Header.End}
		if touches(head, lines) && (found == nil || touches(loop.Extent, point(selection.Start))) {
			found = loop
		}
	}
	return found
}

// loopAround is like loopOnLines, but settles for the innermost loop around the selection.
func (v *view) loopAround(selection source.Span) *loopView {
	found := v.loopOnLines(selection)
	if found != nil {
		return found
	}
	for i := range v.loops {
		if touches(v.loops[i].Extent, point(selection.Start)) {
			found = &v.loops[i]
		}
	}
	return found
}
