package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/internal/source"
)

// Note is a `// lariat:` comment.
type Note struct {
	// These are as for a [cpp.Note].
	Span      source.Span
	In        *cpp.Inclusion
	Text      string
	Calls     map[string]string
	LineStart int
	// Macros holds the expression that each macro in it stands for, or nil.
	Macros map[string]*Node
	// Test is the block `{ if (C) ; }`, if it says `requires C` and that can be read as C.
	Test *Node
}

func (p *parser) note(from cpp.Note) Note {
	note := Note{Span: from.Span, In: from.In, Text: from.Text, Calls: from.Calls, LineStart: from.LineStart, Macros: map[string]*Node{}}
	for name, expansion := range from.Macros {
		note.Macros[name] = p.parseApart(expansion, (*parser).expression)
	}
	if len(from.Condition) > 0 && p.parseApart(from.Condition, (*parser).expression) != nil {
		note.Test = p.parseApart(testOf(from), (*parser).block)
	}
	return note
}

// parseApart reads some tokens that are no part of the file's code. It gives nil unless they are all one node.
func (p *parser) parseApart(tokens []Token, parse func(*parser) *Node) *Node {
	inner := *p
	inner.brackets, inner.refusal = pairBrackets(tokens)
	inner.at, inner.limit, inner.spare = 0, len(tokens), nil
	var n *Node
	if !inner.try(func() { n = parse(&inner) }) || inner.at != inner.limit {
		return nil
	}
	return n
}

func testOf(note cpp.Note) []Token {
	sign := func(text string) Token { return Token{Kind: cpp.Punct, Text: text, In: note.In, Span: note.Span} }
	keyword := Token{Kind: cpp.Word, Text: "if", In: note.In, Span: note.Span}
	return slices.Concat([]Token{sign("{"), keyword, sign("(")}, note.Condition, []Token{sign(")"), sign(";"), sign("}")})
}
