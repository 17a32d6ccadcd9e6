package remark

import (
	"slices"
	"strings"

	"lariat/internal/source"
)

// Pool holds a file's comments, and gives each of Lariat's own to the first loop or function that asks for it.
type Pool struct {
	text  string
	lines *source.Lines
	// all has every comment, in order. Those of other people may stand between Lariat's.
	all []source.Span
	// free has Lariat's comments that nothing has taken, by the line on which they start.
	free map[int][]Comment
}

// NewPool takes the places of all the comments in a text, in order.
func NewPool(text string, all []source.Span) *Pool {
	p := &Pool{text: text, all: all, free: map[int][]Comment{}}
	for _, span := range all {
		comment, isOurs := readComment(text, span)
		if !isOurs {
			continue
		}
		if p.lines == nil {
			p.lines = source.NewLines(text)
		}
		line := p.lines.Number(span.Start)
		p.free[line] = append(p.free[line], comment)
	}
	return p
}

// Take removes and returns the wanted comments that are directly above a header, or on the lines of it or of its trailer.
func (p *Pool) Take(header, trailer source.Span, isWanted func(Comment) bool) (taken []Comment) {
	if len(p.free) == 0 {
		return nil
	}
	takeLines := func(first, last int) {
		for line := first; line <= last; line++ {
			var left []Comment
			for _, comment := range p.free[line] {
				if isWanted(comment) {
					taken = append(taken, comment)
				} else {
					left = append(left, comment)
				}
			}
			p.free[line] = left
		}
	}
	takeLines(p.topOfComments(p.lines.Number(header.Start)), p.lines.Number(header.End))
	if trailer != (source.Span{}) {
		takeLines(p.lines.Number(trailer.Start), p.lines.Number(trailer.End))
	}
	return taken
}

// TakeContract does so for the `requires` comments of a function.
func (p *Pool) TakeContract(header source.Span) []Comment {
	return p.Take(header, source.Span{}, func(c Comment) bool { return c.Kind == Requires })
}

// Drop removes a comment that already belongs to something.
func (p *Pool) Drop(span source.Span) {
	if len(p.free) == 0 {
		return
	}
	line := p.lines.Number(span.Start)
	p.free[line] = slices.DeleteFunc(p.free[line], func(c Comment) bool { return c.Span == span })
}

// topOfComments returns the first of the lines, directly above a given one, that hold only comments.
func (p *Pool) topOfComments(line int) int {
	next := p.lines.Line(line).Start
	above, _ := slices.BinarySearchFunc(p.all, next, func(c source.Span, offset int) int { return c.Start - offset })
	for _, span := range slices.Backward(p.all[:above]) {
		// A comment may run into the given line, or end on the one above.
		end := min(span.End, next)
		if p.lines.Number(end) < line-1 || !isBlank(p.text[end:next]) {
			break
		}
		next = span.Start
		own := p.lines.Number(next)
		if isBlank(p.text[p.lines.Line(own).Start:next]) {
			line = own
		}
	}
	return line
}

func isBlank(text string) bool { return strings.TrimLeft(text, " \t\r\n") == "" }

// Strays returns, in order, the comments that nothing has taken.
func (p *Pool) Strays() (spans []source.Span) {
	for _, comments := range p.free {
		for _, comment := range comments {
			spans = append(spans, comment.Span)
		}
	}
	slices.SortFunc(spans, func(a, b source.Span) int { return a.Start - b.Start })
	return spans
}
