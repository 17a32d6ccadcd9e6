package server

import (
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

// A snapshot is one version of a document's text, read once. Its text never changes.
type snapshot struct {
	text    string
	version int32
	lines   *source.Lines
	// reading parses on first use, so a burst of edits costs one parse.
	reading func() *reading
	// lost says that an edit went missing, so the editor's text is not known.
	lost bool
	// isLong says that reading it takes too long for a keystroke to pay, or a request to wait.
	isLong bool
	isRead atomic.Bool
	// glimpse is a quick reading of the edited functions, for until then.
	glimpse atomic.Pointer[reading]
}

const byteOrderMark = "\uFEFF"

func (s *server) newSnapshot(doc *document, text string, version int32) *snapshot {
	made := &snapshot{text: text, version: version, lines: source.NewLines(text)}
	// Any reading of Go may run the go command.
	made.isLong = doc.language == analysis.Go || doc.language == analysis.C && (len(text) > longText || doc.isSlow.Load())
	made.reading = sync.OnceValue(func() *reading {
		doc.parsing.Lock()
		defer doc.parsing.Unlock()
		began := time.Now()
		r := s.read(doc, text, nil)
		doc.isSlow.Store(time.Since(began) > s.slowReading)
		doc.landmarks.Store(landmarksOf(text, r.file))
		made.isRead.Store(true)
		return r
	})
	return made
}

func lostSnapshot(version int32) *snapshot {
	lost := &snapshot{version: version, lines: source.NewLines(""), lost: true}
	return lost.withReading(&reading{file: lostTrackOf("this text")})
}

// withReading returns a copy that has been read in some way.
func (s *snapshot) withReading(r *reading) *snapshot {
	read := &snapshot{text: s.text, version: s.version, lines: s.lines, lost: s.lost, reading: func() *reading { return r }}
	read.isRead.Store(true)
	return read
}

// isPutOff says that nothing should wait for its reading yet.
func (s *snapshot) isPutOff() bool { return s.isLong && !s.isRead.Load() }

func (s *snapshot) file() *analysis.File { return s.reading().file }

func (s *snapshot) position(offset int) protocol.Position {
	line, column := s.lines.UTF16(offset)
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func (s *snapshot) rangeOf(span source.Span) protocol.Range {
	return protocol.Range{Start: s.position(span.Start), End: s.position(span.End)}
}

func (s *snapshot) offset(position protocol.Position) int {
	return s.lines.Offset(int(position.Line), int(position.Character))
}

// span accepts a range with its ends in either order.
func (s *snapshot) span(r protocol.Range) source.Span {
	start, end := s.offset(r.Start), s.offset(r.End)
	return source.Span{Start: min(start, end), End: max(start, end)}
}

func (s *snapshot) slice(span source.Span) string { return s.text[span.Start:span.End] }

// lineAt returns the line around an offset, without its line end or a byte-order mark.
func (s *snapshot) lineAt(offset int) source.Span {
	number, _ := s.lines.UTF16(offset)
	line := s.lines.Line(number)
	if number == 0 && strings.HasPrefix(s.text, byteOrderMark) {
		line.Start = len(byteOrderMark)
	}
	return line
}

// touches counts both ends of a span in, as a cursor between characters needs.
func touches(a, b source.Span) bool { return a.Start <= b.End && b.Start <= a.End }

func point(offset int) source.Span { return source.Span{Start: offset, End: offset} }
