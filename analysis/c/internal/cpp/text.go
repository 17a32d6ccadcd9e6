package cpp

import (
	"slices"
	"sort"
	"sync"

	"lariat/internal/source"
)

// Text is a file's text, split into tokens. It never changes, so many readings can share it.
type Text struct {
	source, joined string
	splices        []splice
	lexemes        []lexeme
	comments       []source.Span
	// contracts are the comments that may be `// lariat: requires`.
	contracts  []source.Span
	directives []directive
	lines      func() *source.Lines
}

// directive is a line that starts with `#`. What is made of it is made once, and only if a reading needs it.
type directive struct {
	// start is the index of the `#`, and end that of the first token after the line.
	start, end int
	// closer is the index of the directive that ends the branch which this one begins, or 0.
	closer int

	once sync.Once
	// line holds the tokens after the `#`, and definition what they define, if anything.
	line       []Token
	definition *definition
}

// Len returns the number of tokens.
func (t *Text) Len() int { return len(t.lexemes) }

// Lex splits any text into tokens and comments.
func Lex(original string) *Text {
	t := &Text{source: original, lines: sync.OnceValue(func() *source.Lines { return source.NewLines(original) })}
	t.joined, t.splices = joinLines(original)
	t.lexemes = make([]lexeme, 0, len(t.joined)/8+4)
	l := lexer{text: t.joined, comment: func(start, end int) { t.comments = append(t.comments, t.span(start, end)) }}
	var hashes []int
	for next, ok := l.next(); ok; next, ok = l.next() {
		if next.startsLine && t.spelling(next) == "#" {
			hashes = append(hashes, t.Len())
		}
		if t.Len() == cap(t.lexemes) {
			// The rest is likely as dense as what came before.
			t.lexemes = slices.Grow(t.lexemes, (len(t.joined)-l.at)*t.Len()/l.at+4)
		}
		t.lexemes = append(t.lexemes, next)
	}
	t.findDirectives(hashes)
	t.findContracts()
	return t
}

func (t *Text) findDirectives(hashes []int) {
	t.directives = make([]directive, len(hashes))
	var open []*directive
	for i, start := range hashes {
		d := &t.directives[i]
		for d.start, d.end = start, start+1; d.end < t.Len() && !t.lexemes[d.end].startsLine; {
			d.end++
		}
		if d.end == start+1 {
			continue
		}
		switch name := t.spelling(t.lexemes[start+1]); name {
		case "if", "ifdef", "ifndef":
			open = append(open, d)
		case "elif", "elifdef", "elifndef", "else", "endif":
			if last := len(open) - 1; last >= 0 {
				open[last].closer, open = i, open[:last]
			}
			if name != "endif" {
				open = append(open, d)
			}
		}
	}
}

// read returns the tokens after the `#` of a directive.
func (t *Text) read(d *directive) []Token {
	d.once.Do(func() {
		if d.line = t.tokens(d.start+1, d.end); len(d.line) > 1 && d.line[0].Is("define") && d.line[1].Kind == Word {
			d.definition = newDefinition(d.line[2:])
		}
	})
	return d.line
}

// span gives the place in the source of a part of the joined text.
func (t *Text) span(start, end int) source.Span {
	if t.splices == nil {
		return source.Span{Start: start, End: end}
	}
	original := func(offset int) int {
		if after := sort.Search(len(t.splices), func(i int) bool { return t.splices[i].offset > offset }); after > 0 {
			return offset + t.splices[after-1].removedSoFar
		}
		return offset
	}
	return source.Span{Start: original(start), End: original(end-1) + 1}
}

func (t *Text) spelling(l lexeme) string { return undigraph(t.joined[l.start:l.end]) }

func (t *Text) token(l lexeme) Token {
	return Token{Kind: l.kind, Text: t.spelling(l), Span: t.span(int(l.start), int(l.end)), Spaced: l.spaced, startsLine: l.startsLine}
}

func (t *Text) tokens(start, end int) []Token {
	tokens := make([]Token, end-start)
	for i, l := range t.lexemes[start:end] {
		tokens[i] = t.token(l)
	}
	return tokens
}

// tokensOf splits a short text.
func tokensOf(text string) []Token {
	t := Lex(text)
	return t.tokens(0, t.Len())
}
