package cpp

import (
	"slices"

	"lariat/internal/source"
)

// maxExpansion bounds the tokens that the macros of one file may produce.
const maxExpansion = 2_000_000

// queue holds the tokens still to be scanned: replacements first, then the text.
type queue struct {
	// pushed is in reverse order.
	pushed, text []Token
}

func (q *queue) empty() bool { return len(q.pushed) == 0 && len(q.text) == 0 }

func (q *queue) peek() Token {
	switch {
	case len(q.pushed) > 0:
		return q.pushed[len(q.pushed)-1]
	case len(q.text) > 0:
		return q.text[0]
	}
	return Token{Kind: End}
}

func (q *queue) pop() Token {
	t := q.peek()
	if len(q.pushed) > 0 {
		q.pushed = q.pushed[:len(q.pushed)-1]
	} else {
		q.text = q.text[1:]
	}
	return t
}

func (q *queue) push(tokens []Token) {
	for _, t := range slices.Backward(tokens) {
		q.pushed = append(q.pushed, t)
	}
}

// popCall takes a parenthesised list, and reports whether it is closed.
func (q *queue) popCall() (call []Token, closed bool) {
	for depth := 0; !q.empty(); {
		t := q.pop()
		call = append(call, t)
		if t.Is("(") {
			depth++
		} else if t.Is(")") {
			if depth--; depth == 0 {
				return call, true
			}
		}
	}
	return call, false
}

// expand appends text to out with its macros replaced. The text is cut if a directive follows it.
func (p *preprocessor) expand(out, text []Token, cut bool) []Token {
	if len(text) == 0 || !p.enter(text[0].Span) {
		return out
	}
	defer func() { p.depth-- }()
	for q := (queue{text: text}); !q.empty() && p.refusal == nil; {
		t := q.pop()
		if t.Kind == Number && len(t.Text) > source.MaxLiteralLength {
			p.refuse(t.Span, "this number is longer than the limit of %d characters", source.MaxLiteralLength)
		}
		if t.Kind != Word {
			out = append(out, t)
			continue
		}
		definitions := p.macros[t.Text]
		if t.Text == "assert" && definitions == nil {
			definitions = p.assertDefinitions()
		}
		if !slices.ContainsFunc(definitions, func(m *macro) bool { return m != nil }) || t.hidden.has(t.Text) {
			out = append(out, t)
			continue
		}
		u := use{name: t, span: t.Span}
		if len(definitions) > 1 && !slices.ContainsFunc(definitions, func(m *macro) bool { return m != nil && !m.isConstant() }) {
			t.Kind = Setting
			out = append(out, t)
			continue
		}
		takesArguments := slices.ContainsFunc(definitions, func(m *macro) bool { return m != nil && m.takesArguments })
		if q.peek().Is("(") && (takesArguments || len(definitions) > 1) || takesArguments && q.empty() && cut {
			var closed bool
			u.call, closed = q.popCall()
			if p.spend(len(u.call), t.Span); !closed {
				out = append(out, Token{Kind: Unseen, Text: "the unfinished use of the macro `" + t.Text + "`", Span: t.Span})
				q.push(u.call)
				continue
			}
			u.span.End = max(u.span.End, u.call[len(u.call)-1].Span.End)
		}
		if len(definitions) == 1 {
			q.push(p.replace(definitions[0], u))
		} else {
			q.push(p.alternatives(definitions, u, &q))
		}
	}
	return out
}

// assertDefinitions gives the definitions of `assert` that NDEBUG in the file calls for.
func (p *preprocessor) assertDefinitions() []*macro {
	if !slices.ContainsFunc(p.macros["NDEBUG"], func(m *macro) bool { return m != nil }) {
		return nil
	}
	// It may have been defined before <assert.h> was included, or after.
	disabled, _ := lex("(...) ((void)0)")
	return []*macro{nil, newMacro(disabled)}
}

// alternatives replaces a use of a macro whose definition depends on `#if`.
func (p *preprocessor) alternatives(definitions []*macro, u use, q *queue) []Token {
	// With its semicolon, each alternative may be a whole statement.
	var semicolon []Token
	if q.peek().Is(";") {
		semicolon = []Token{q.pop()}
	}
	tokens := []Token{{Kind: If, Text: "the macro `" + u.name.Text + "`, whose definition depends on `#if`", Span: u.span}}
	for i, m := range definitions {
		if i > 0 {
			tokens = append(tokens, Token{Kind: Else, Span: u.span})
		}
		tokens = append(append(tokens, p.replace(m, u)...), semicolon...)
	}
	return append(tokens, Token{Kind: End, Span: u.span})
}

// enter goes one level deeper, unless that passes the limit.
func (p *preprocessor) enter(span source.Span) bool {
	if p.depth == source.MaxDepth {
		p.refuse(span, "macros are nested more deeply than the limit of %d", source.MaxDepth)
		return false
	}
	p.depth++
	return true
}

func (p *preprocessor) spend(tokens int, span source.Span) {
	if p.work += tokens; p.work > maxExpansion {
		p.refuse(span, "macros expand to more than the limit of %d tokens", maxExpansion)
	} else if p.ctx.Err() != nil {
		p.refuse(span, "reading was cancelled")
	}
}
