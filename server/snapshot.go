package server

import (
	"strings"
	"sync"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

// A snapshot is one version of a document's text, read once. It never changes.
type snapshot struct {
	text    string
	version int32
	lines   *source.Lines
	// reading parses on first use, so a burst of edits costs one parse.
	reading func() *reading
	// lost says that an edit went missing, so the editor's text is not known.
	lost bool
}

const byteOrderMark = "\uFEFF"

func (s *server) newSnapshot(doc *document, text string, version int32) *snapshot {
	return &snapshot{
		text:    text,
		version: version,
		lines:   source.NewLines(text),
		reading: sync.OnceValue(func() *reading { return s.read(doc, text) }),
	}
}

func lostSnapshot(version int32) *snapshot {
	r := &reading{file: lostTrackOf("this text")}
	return &snapshot{version: version, lines: source.NewLines(""), reading: func() *reading { return r }, lost: true}
}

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
