package server

import (
	"slices"

	"lariat/analysis"
	"lariat/internal/source"
)

// landmarks are the loops of a text that has been read, with their places and no keys. So no result can be found for them.
type landmarks struct {
	text  string
	loops []analysis.Loop
}

func landmarksOf(text string, file *analysis.File) *landmarks {
	marks := &landmarks{text: text}
	for _, l := range slices.Concat(file.Recursions, file.Loops) {
		marks.loops = append(marks.loops, analysis.Loop{Header: l.Header, Inactive: l.Inactive, Ignored: l.Ignored, IsRecursion: l.IsRecursion})
	}
	return marks
}

func (loop *loopView) isLandmark() bool { return loop.Key == "" }

// difference returns the least spans of two texts outside which they are the same.
func difference(before, after string) (removed, added source.Span) {
	start, end, shorter := 0, 0, min(len(before), len(after))
	for start < shorter && before[start] == after[start] {
		start++
	}
	for end < shorter-start && before[len(before)-1-end] == after[len(after)-1-end] {
		end++
	}
	return source.Span{Start: start, End: len(before) - end}, source.Span{Start: start, End: len(after) - end}
}

// in moves the loops to their places in another text. It leaves out those whose header starts or ends in what has changed.
func (m *landmarks) in(text string) (loops []*analysis.Loop) {
	if m == nil {
		return nil
	}
	removed, added := difference(m.text, text)
	growth := added.End - removed.End
	for _, loop := range m.loops {
		switch header := &loop.Header; {
		case header.End <= removed.Start:
		case header.Start >= removed.End:
			header.Start, header.End = header.Start+growth, header.End+growth
		case header.Start < removed.Start && header.End > removed.End:
			header.End += growth
		default:
			continue
		}
		loops = append(loops, &loop)
	}
	return loops
}

// interimView shows a text that is yet to be read. Only the loops of its glimpse have results, and the rest are pending.
func (s *server) interimView(doc *document, text *snapshot, outdated func(*reading, *surroundings) bool) *view {
	file := &analysis.File{}
	if glimpse := text.glimpse.Load(); glimpse != nil && s.holds(glimpse, outdated) {
		file.Loops = slices.Clone(glimpse.file.Loops)
	}
	isGlimpsed := map[int]bool{}
	for _, loop := range file.Loops {
		isGlimpsed[loop.Header.Start] = true
	}
	for _, loop := range doc.landmarks.Load().in(text.text) {
		if !isGlimpsed[loop.Header.Start] {
			file.Loops = append(file.Loops, loop)
		}
	}
	v := s.viewOf(doc, text.withReading(&reading{file: file}))
	v.isInterim = true
	for i := range v.loops {
		if v.loops[i].state == stale {
			v.loops[i].state = pending
		}
	}
	return v
}

// glimpse reads just the functions that have changed since an earlier text, so that their proofs need
// not wait for the rest. That pays only if they are a small part of it.
func (s *server) glimpse(doc *document, text, before *snapshot, turn chan struct{}) {
	removed, added := difference(before.text, text.text)
	isLarge := func(span source.Span) bool { return span.End-span.Start > len(text.text)/4 }
	inLargeLoop := slices.ContainsFunc(before.file().Loops, func(l *analysis.Loop) bool { return touches(l.Extent, removed) && isLarge(l.Extent) })
	if before.text == text.text || isLarge(added) || inLargeLoop {
		return
	}
	// A loop's comments are those of its line.
	r := s.read(doc, text.text, &source.Span{Start: text.lineAt(added.Start).Start, End: text.lineAt(added.End).End})
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc.awaited == turn {
		text.glimpse.Store(r)
		doc.glimpsed = r.file.Loops
		s.schedule()
	}
}
