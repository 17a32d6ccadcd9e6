package goal

import (
	"slices"
	"strings"
	"unicode"

	"lariat/internal/source"
)

// commentPool holds a file's comments, and gives each of Lariat's own to the first loop or function that asks for it.
type commentPool struct {
	text  string
	lines *source.Lines
	// all has every comment, in order. Those of other people may stand between Lariat's.
	all []source.Span
	// free has Lariat's comments that nothing has taken, by the line on which they start.
	free map[int][]Comment
}

func newCommentPool(text string, all []source.Span) *commentPool {
	p := &commentPool{text: text, all: all, free: map[int][]Comment{}}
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

// take removes and returns the wanted comments that are directly above a header, or on the lines of it or of its trailer.
func (p *commentPool) take(header, trailer source.Span, isWanted func(Comment) bool) (taken []Comment) {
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

// topOfComments returns the first of the lines, directly above a given one, that hold only comments.
func (p *commentPool) topOfComments(line int) int {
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

// strays returns, in order, the comments that nothing has taken.
func (p *commentPool) strays() (spans []source.Span) {
	for _, comments := range p.free {
		for _, comment := range comments {
			spans = append(spans, comment.Span)
		}
	}
	slices.SortFunc(spans, func(a, b source.Span) int { return a.Start - b.Start })
	return spans
}

func anyComment(Comment) bool { return true }

func isRequires(c Comment) bool { return c.Kind == Requires }

func isIgnore(c Comment) bool { return c.Kind == Ignore }

// readComment reads `// lariat: kind text` or `/* lariat: kind text */`, and reports whether the comment is one of those.
func readComment(text string, span source.Span) (Comment, bool) {
	written := strings.TrimRight(text[span.Start:span.End], "\r\n")
	span.End = span.Start + len(written)
	body, isLine := strings.CutPrefix(written, "//")
	if !isLine {
		body = strings.Trim(strings.TrimSuffix(strings.TrimPrefix(written, "/*"), "*/"), "*")
	}
	body, isOurs := strings.CutPrefix(strings.TrimSpace(body), "lariat:")
	if !isOurs {
		return Comment{}, false
	}
	if !isLine {
		body = strings.Join(strings.Fields(body), " ")
	}
	body = strings.TrimSpace(body)
	rest := strings.TrimLeftFunc(body, unicode.IsLetter)
	kind := CommentKind(body[:len(body)-len(rest)])
	return Comment{span, kind, strings.TrimSpace(rest)}, true
}
