package cpp

import "lariat/internal/source"

// maxExpansion bounds the tokens that the macros of one file may produce.
const maxExpansion = 5_000_000

// scanner replaces the macros in some tokens, or in the files.
type scanner struct {
	*preprocessor
	// floor counts the pending replacements that belong to the scanners around it.
	floor     int
	readsFile bool
	// inCondition makes `defined` and its kin operators.
	inCondition bool
}

// replacement is what is left of a macro's expansion. While it is pending, that macro is not replaced.
type replacement struct {
	tokens []Token
	macro  *macro
	// buffer is to be released with it.
	buffer []Token
}

// expandAll returns tokens with their macros replaced.
func (p *preprocessor) expandAll(tokens []Token, inCondition bool) []Token {
	if len(tokens) == 0 {
		return nil
	}
	s := &scanner{preprocessor: p, floor: len(p.pending), inCondition: inCondition}
	s.push(replacement{tokens: tokens}, tokens[0])
	out := p.buffer()
	for t, ok := s.next(); ok; t, ok = s.next() {
		out = append(out, t)
	}
	// A refusal leaves some.
	p.pending = p.pending[:s.floor]
	return out
}

func (s *scanner) push(r replacement, at Token) {
	if s.pending = append(s.pending, r); len(s.pending) > source.MaxDepth {
		s.refuse(at, "macros are nested more deeply than the limit of %d", source.MaxDepth)
	}
}

// expand goes on with what a use of a macro stands for.
func (s *scanner) expand(m *macro, use Token, call []Token) {
	tokens := s.replace(m, use, call)
	s.release(call)
	m.active = true
	s.push(replacement{tokens, m, tokens}, use)
}

// innermost ends the replacements that are used up, and returns the next, or nil.
func (s *scanner) innermost() *replacement {
	for len(s.pending) > s.floor {
		r := &s.pending[len(s.pending)-1]
		if len(r.tokens) > 0 {
			return r
		}
		if r.macro != nil {
			r.macro.active = false
		}
		s.release(r.buffer)
		s.pending = s.pending[:len(s.pending)-1]
	}
	return nil
}

// raw returns the next token, and the macro that it names if that may be replaced.
func (s *scanner) raw() (t Token, m *macro, ok bool) {
	if r := s.innermost(); r != nil {
		t, r.tokens, ok = r.tokens[0], r.tokens[1:], true
	} else if s.readsFile {
		t, ok = s.read()
	}
	if ok = ok && s.refusal == nil; ok && t.Kind == Word && !t.painted {
		if m = s.macros[t.Text]; m != nil && m.active {
			t.painted, m = true, nil
		}
	}
	return t, m, ok
}

func (s *scanner) atParenthesis() bool {
	if r := s.innermost(); r != nil {
		return r.tokens[0].Is("(")
	}
	return s.readsFile && s.file().next < s.file().Text.Len() && s.file().Text.spelling(s.file().Text.lexemes[s.file().next]) == "("
}

// next returns the next token that is not to be replaced. It fails at the end of the tokens, or of a file.
func (s *scanner) next() (Token, bool) {
	for {
		t, m, ok := s.raw()
		if ok && (s.inCondition || m != nil && len(s.Unsettled) > 0) {
			s.doubtMacro(t)
		}
		switch {
		case ok && s.inCondition && t.Is("defined"):
			return s.definedOperator(t), true
		case m == nil || m.modelled && !s.inCondition:
			return t, ok
		}
		isWritten := s.readsFile && len(s.pending) == 0 && t.In.IsMain
		if isWritten {
			s.Altered = append(s.Altered, t.Span)
		}
		switch {
		case m.compute != nil:
			// With a copy, only this rare case puts a scanner on the heap.
			return m.compute(new(*s), t), true
		case !m.takesArguments:
			s.expand(m, t, nil)
		case !s.atParenthesis():
			return t, true
		default:
			call, closed := s.call(t)
			if !closed {
				s.push(replacement{tokens: call}, t)
				t.Kind, t.Text = Unseen, "the unfinished use of the macro `"+t.Text+"`"
				return t, true
			}
			if end := call[len(call)-1]; end.In == t.In {
				t.Span = source.Span{Start: min(t.Span.Start, end.Span.Start), End: max(t.Span.End, end.Span.End)}
			}
			if isWritten {
				s.Altered[len(s.Altered)-1].End = max(s.Altered[len(s.Altered)-1].End, t.Span.End)
			}
			s.expand(m, t, call)
		}
	}
}

// call takes the parenthesised list after a name, and reports whether it is closed.
// A half-typed one ends with its function, at a brace in the margin.
func (s *scanner) call(name Token) (call []Token, closed bool) {
	call = s.buffer()
	defer func() { s.spend(len(call), name) }()
	for depth, braces := 0, 0; ; {
		t, _, ok := s.raw()
		if !ok {
			return call, false
		}
		if call = append(call, t); t.Kind != Punct {
			continue
		}
		switch t.Text {
		case "(":
			depth++
		case ")":
			if depth--; depth == 0 {
				return call, true
			}
		case "{":
			braces++
		case "}":
			if braces--; braces < 0 && !t.FromMacro && t.AtMargin() {
				return call, false
			}
		}
	}
}

func (p *preprocessor) spend(tokens int, at Token) {
	if p.work += tokens; p.work > maxExpansion {
		p.refuse(at, "macros expand to more than the limit of %d tokens", maxExpansion)
	} else if p.ctx.Err() != nil {
		p.refuse(at, "reading was cancelled")
	}
}
