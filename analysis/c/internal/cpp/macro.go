package cpp

import (
	"slices"

	"lariat/internal/source"
)

// macro is one definition.
type macro struct {
	takesArguments, variadic bool
	// unseen says that the definition is not known.
	unseen     bool
	parameters []string
	body       []Token
}

// newMacro reads what follows the name in a `#define`.
func newMacro(tokens []Token) *macro {
	if len(tokens) == 0 || !tokens[0].Is("(") || tokens[0].Spaced {
		return &macro{body: tokens}
	}
	m := &macro{takesArguments: true}
	for i, t := range tokens {
		switch {
		case t.Is(")"):
			m.body = tokens[i+1:]
			return m
		case t.Kind == Word:
			m.parameters = append(m.parameters, t.Text)
		case t.Is("..."):
			if m.variadic = true; tokens[i-1].Kind != Word {
				m.parameters = append(m.parameters, "__VA_ARGS__")
			}
		}
	}
	return unseenMacro("a macro whose definition does not parse")
}

func unseenMacro(cause string) *macro {
	return &macro{unseen: true, body: []Token{{Kind: Unseen, Text: cause}}}
}

func (m *macro) equal(other *macro) bool {
	if m == nil || other == nil {
		return m == other
	}
	return m.takesArguments == other.takesArguments && m.variadic == other.variadic &&
		slices.Equal(m.parameters, other.parameters) &&
		slices.EqualFunc(m.body, other.body, func(a, b Token) bool { return a.Text == b.Text })
}

// isConstant reports whether the body is one small integer, whatever surrounds it.
func (m *macro) isConstant() bool {
	c := calculator{rest: m.body}
	return !m.takesArguments && c.operand().known && !c.failed && len(c.rest) == 0
}

// use is one use of a macro.
type use struct {
	name Token
	span source.Span
	// call holds the parenthesised arguments that follow the name, if they are wanted.
	call []Token
}

// arguments splits the call for m's parameters, and fails if their numbers differ.
func (u use) arguments(m *macro) ([][]Token, bool) {
	var arguments [][]Token
	depth, start := 0, 1
	for i, t := range u.call {
		if t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		}
		inLast := m.variadic && len(arguments) == len(m.parameters)-1
		if depth == 0 || depth == 1 && t.Is(",") && !inLast {
			arguments, start = append(arguments, u.call[start:i]), i+1
		}
	}
	if m.variadic && len(arguments) == len(m.parameters)-1 {
		arguments = append(arguments, nil)
	}
	return arguments, len(arguments) == len(m.parameters) || len(m.parameters) == 0 && len(u.call) == 2
}

// substitution fills in the body of a macro at one use.
type substitution struct {
	*preprocessor
	macro               *macro
	use                 use
	arguments, expanded [][]Token
}

// replace returns what a use stands for under one definition, not yet rescanned.
func (p *preprocessor) replace(m *macro, u use) []Token {
	hidden := u.name.hidden
	if m != nil && m.takesArguments && u.call != nil {
		// A macro that produced the name alone has ended before the call does.
		hidden = u.call[len(u.call)-1].hidden
	}
	hidden = hidden.with(u.name.Text)
	if hidden.length > source.MaxDepth {
		p.refuse(u.span, "macros are nested more deeply than the limit of %d", source.MaxDepth)
	}
	if m == nil || m.takesArguments && u.call == nil {
		u.name.hidden = hidden
		return append([]Token{u.name}, u.call...)
	}
	s := substitution{preprocessor: p, macro: m, use: u}
	if m.takesArguments {
		var fit bool
		if s.arguments, fit = u.arguments(m); !fit {
			return []Token{{Kind: Unseen, Text: "a use of `" + u.name.Text + "` with the wrong number of arguments", Span: u.span}}
		}
		s.expanded = make([][]Token, len(s.arguments))
	}
	tokens := s.fill(m.body)
	for i := range tokens {
		// An argument's macros are done with, except one that has met its own name.
		if t := &tokens[i]; t.Kind == Word && t.hidden.has(t.Text) {
			t.hidden = hidden.with(t.Text)
		} else {
			t.hidden = hidden
		}
	}
	if len(tokens) > 0 {
		tokens[0].Spaced = u.name.Spaced
	}
	if !m.takesArguments {
		tokens = append(tokens, u.call...)
	}
	return tokens
}

func (s *substitution) fill(body []Token) []Token {
	var filled []Token
	pasting, leftEmpty := false, true
	for i := 0; i < len(body) && s.refusal == nil; i++ {
		if body[i].Is("##") {
			pasting = true
			continue
		}
		piece, length := s.piece(body[i:], pasting)
		s.spend(len(piece), s.use.span)
		switch {
		case !pasting || leftEmpty:
			filled, leftEmpty = append(filled, piece...), len(piece) == 0
		case filled[len(filled)-1].Is(",") && s.macro.variadic:
			// In GNU C, `, ## __VA_ARGS__` drops the comma if nothing follows it.
			if len(piece) == 0 {
				filled, leftEmpty = filled[:len(filled)-1], true
			}
			filled = append(filled, piece...)
		case len(piece) > 0:
			filled[len(filled)-1] = s.paste(filled[len(filled)-1], piece[0])
			filled = append(filled, piece[1:]...)
		}
		i, pasting = i+length-1, false
	}
	return filled
}

// piece returns what the start of a body stands for, and how many of its tokens that takes.
func (s *substitution) piece(body []Token, pasting bool) (piece []Token, length int) {
	t := body[0]
	t.Span, t.FromMacro = s.use.span, true
	switch index := slices.Index(s.macro.parameters, t.Text); {
	case t.Is("#") && s.macro.takesArguments && len(body) > 1:
		t.Kind, t.Text = String, `"\…"`
		return []Token{t}, 2
	case t.Is("__VA_OPT__") && s.macro.variadic && callLength(body[1:]) > 0:
		length = 1 + callLength(body[1:])
		if len(s.expandedArgument(len(s.arguments)-1)) > 0 && s.enter(s.use.span) {
			piece = s.fill(body[2 : length-1])
			s.depth--
		}
		return piece, length
	case index < 0:
		return []Token{t}, 1
	case pasting || len(body) > 1 && body[1].Is("##"):
		return s.arguments[index], 1
	default:
		if piece = slices.Clone(s.expandedArgument(index)); len(piece) > 0 {
			piece[0].Spaced = t.Spaced
		}
		return piece, 1
	}
}

func (s *substitution) expandedArgument(index int) []Token {
	if s.expanded[index] == nil {
		s.expanded[index] = s.expand([]Token{}, s.arguments[index], false)
	}
	return s.expanded[index]
}

func (s *substitution) paste(left, right Token) Token {
	pasted := Token{Text: left.Text + right.Text, Span: s.use.span, Spaced: left.Spaced, FromMacro: true}
	s.spend(len(pasted.Text), s.use.span)
	if left.Kind <= Punct && right.Kind <= Punct {
		var length int
		if pasted.Kind, length = scan(pasted.Text); length == len(pasted.Text) {
			return pasted
		}
	}
	pasted.Kind, pasted.Text = Unseen, "a use of `##` that gives no known token"
	return pasted
}

// callLength measures the parenthesised list that starts some tokens, or gives 0.
func callLength(tokens []Token) int {
	depth := 0
	for i, t := range tokens {
		if t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		}
		if depth <= 0 {
			if i == 0 {
				return 0
			}
			return i + 1
		}
	}
	return 0
}
