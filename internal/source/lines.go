package source

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Lines converts between byte offsets and positions in one text. LF, CRLF and
// a lone CR each end a line. An offset or a position outside the text is moved
// to the nearest one inside it.
type Lines struct {
	text   string
	starts []int
	// marks spare a very long line from being counted anew at each call.
	marks []mark
}

// mark counts the characters and the UTF-16 code units before an offset.
type mark struct{ offset, characters, units int }

const bytesBetweenMarks = 256

// NewLines indexes a text.
func NewLines(text string) *Lines {
	l := &Lines{text: text, starts: []int{0}, marks: []mark{{}}}
	var here mark
	for offset, r := range text {
		here.offset = offset
		if offset-l.marks[len(l.marks)-1].offset >= bytesBetweenMarks {
			l.marks = append(l.marks, here)
		}
		here.characters++
		here.units += utf16.RuneLen(r)
		if r == '\n' || r == '\r' && !strings.HasPrefix(text[offset:], "\r\n") {
			l.starts = append(l.starts, offset+1)
		}
	}
	return l
}

// Position returns an offset's line and column, both counted from 1, the column in characters.
func (l *Lines) Position(offset int) (line, column int) {
	line, start, end := l.locate(offset)
	return line + 1, end.characters - start.characters + 1
}

// UTF16 returns an offset's line and column, both counted from 0, the column in UTF-16 code units.
func (l *Lines) UTF16(offset int) (line, column int) {
	line, start, end := l.locate(offset)
	return line, end.units - start.units
}

// Number returns an offset's line, counted from 0.
func (l *Lines) Number(offset int) int {
	line, _, _ := l.locate(offset)
	return line
}

// Offset is the inverse of [Lines.UTF16]. A column inside a character means that character's start.
func (l *Lines) Offset(line, column int) int {
	if line < 0 {
		return 0
	}
	span := l.Line(line)
	remaining := column
	for i, r := range l.text[span.Start:span.End] {
		if remaining -= utf16.RuneLen(r); remaining < 0 {
			return span.Start + i
		}
	}
	return span.End
}

// Line returns the span of a line, counted from 0, without its line end.
func (l *Lines) Line(line int) Span {
	line = max(line, 0)
	switch last := len(l.starts) - 1; {
	case line > last:
		return Span{len(l.text), len(l.text)}
	case line == last:
		return Span{l.starts[line], len(l.text)}
	}
	start := l.starts[line]
	return Span{start, start + len(strings.TrimRight(l.text[start:l.starts[line+1]], "\r\n"))}
}

// locate returns an offset's line, and the counts at the line's start and at the offset.
func (l *Lines) locate(offset int) (line int, start, end mark) {
	offset = max(offset, 0)
	line = sort.SearchInts(l.starts, min(offset, len(l.text))+1) - 1
	span := l.Line(line)
	return line, l.count(span.Start), l.count(min(offset, span.End))
}

func (l *Lines) count(offset int) mark {
	here := l.marks[sort.Search(len(l.marks), func(i int) bool { return l.marks[i].offset > offset })-1]
	// This would be stuck only at an offset past the text, which no line has.
	// lariat: ignore
	for here.offset < offset {
		r, size := utf8.DecodeRuneInString(l.text[here.offset:])
		if here.offset+size > offset {
			break
		}
		here = mark{here.offset + size, here.characters + 1, here.units + utf16.RuneLen(r)}
	}
	return here
}
