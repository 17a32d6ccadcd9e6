package cpp

import (
	"slices"
	"strings"
)

// macro is a definition in one reading.
type macro struct {
	*definition
	// active says that its expansion is being rescanned.
	active bool
	// modelled keeps the name in place of the expansion.
	modelled bool
}

// definition never changes, so all readings of a header share it.
type definition struct {
	takesArguments, variadic bool
	parameters               []string
	body                     []Token
	// compute gives the value of a macro that the compiler works out, such as `__LINE__`.
	compute func(s *scanner, name Token) Token
}

// define obeys a `#define`.
func (p *preprocessor) define(d *directive) {
	if d.definition == nil {
		return
	}
	name, m := d.line[1].Text, &macro{definition: d.definition}
	m.modelled = p.file().Standard && p.Modelled != nil && p.Modelled(name) && (name != "assert" || p.macros["NDEBUG"] == nil) &&
		baseName(p.file().Path) != "tgmath.h"
	if p.macros[name] = m; p.Switches[name] != undefined && !p.file().System {
		p.applySwitches(d.line[1:2])
	}
}

// newDefinition reads what follows the name in a `#define`.
func newDefinition(tokens []Token) *definition {
	if len(tokens) == 0 || !tokens[0].Is("(") || tokens[0].Spaced {
		return &definition{body: tokens}
	}
	m := &definition{takesArguments: true}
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
	return &definition{body: []Token{{Kind: Unseen, Text: "a macro whose definition does not parse"}}}
}

// split appends the parts of a call, one for each parameter, and fails if their numbers differ. Variable arguments that are left out are nil.
func (m *macro) split(arguments [][]Token, call []Token) ([][]Token, bool) {
	depth, start := 0, 1
	for i, t := range call {
		if t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		}
		inLast := m.variadic && len(arguments) == len(m.parameters)-1
		if depth == 0 || depth == 1 && t.Is(",") && !inLast {
			arguments, start = append(arguments, call[start:i]), i+1
		}
	}
	if m.variadic && len(m.parameters) == 1 && len(call) == 2 {
		arguments = nil
	}
	if m.variadic && len(arguments) == len(m.parameters)-1 {
		arguments = append(arguments, nil)
	}
	return arguments, len(arguments) == len(m.parameters) || len(m.parameters) == 0 && len(call) == 2
}

// substitution fills in the body of a macro at one use.
type substitution struct {
	*preprocessor
	macro *macro
	// use is the macro's name, with the span of the whole use.
	use                 Token
	arguments, expanded [][]Token
}

// replace returns what a use stands for, not yet rescanned.
func (s *scanner) replace(m *macro, use Token, call []Token) []Token {
	sub := substitution{preprocessor: s.preprocessor, macro: m, use: use}
	if m.takesArguments {
		lists := make([][]Token, 2*len(m.parameters)+1)
		var fit bool
		if sub.arguments, fit = m.split(lists[len(m.parameters):][:0], call); !fit {
			use.Kind, use.Text = Unseen, "a use of `"+use.Text+"` with the wrong number of arguments"
			return []Token{use}
		}
		sub.expanded = lists[:len(m.parameters)]
	}
	tokens := sub.fill(m.body, true)
	for _, expanded := range sub.expanded {
		s.release(expanded)
	}
	if len(tokens) > 0 {
		tokens[0].Spaced = use.Spaced
	}
	s.spend(1, use)
	return tokens
}

func (s *substitution) fill(body []Token, outermost bool) []Token {
	filled := s.buffer()
	pasting, leftEmpty := false, true
	for i := 0; i < len(body) && s.work <= maxExpansion; i++ {
		if body[i].Is("##") {
			pasting = true
			continue
		}
		start, first := len(filled), body[i]
		var length int
		filled, length = s.piece(filled, body[i:], pasting, outermost)
		s.work += len(filled) - start
		switch {
		case !pasting || leftEmpty:
			leftEmpty = len(filled) == start
		case filled[start-1].Is(",") && s.macro.variadic && first.Is(s.macro.parameters[len(s.arguments)-1]):
			// In GNU C, `, ## __VA_ARGS__` drops the comma if nothing follows it.
			if s.arguments[len(s.arguments)-1] == nil {
				filled, leftEmpty = filled[:start-1], true
			}
		case len(filled) > start:
			filled[start-1] = s.paste(filled[start-1], filled[start])
			filled = slices.Delete(filled, start, start+1)
		}
		i, pasting = i+length-1, false
	}
	return filled
}

// piece appends what the start of a body stands for, and says how many of its tokens that takes.
func (s *substitution) piece(filled, body []Token, pasting, outermost bool) ([]Token, int) {
	t := body[0]
	t.Span, t.In, t.FromMacro = s.use.Span, s.use.In, true
	if !s.macro.takesArguments {
		return append(filled, t), 1
	}
	start := len(filled)
	switch index := slices.Index(s.macro.parameters, t.Text); {
	case t.Is("#") && len(body) > 1 && !body[1].Is("#"):
		operand, length := s.piece(nil, body[1:], true, outermost)
		t.Kind, t.Text = String, stringify(operand)
		s.work += len(t.Text) / 8
		return append(filled, t), 1 + length
	case t.Is("__VA_OPT__") && s.macro.variadic && outermost && callLength(body[1:]) > 0:
		length := 1 + callLength(body[1:])
		if len(s.expandedArgument(len(s.arguments)-1)) > 0 {
			filled = append(filled, s.fill(body[2:length-1], false)...)
		}
		return filled, length
	case index < 0:
		return append(filled, t), 1
	case pasting || len(body) > 1 && body[1].Is("##"):
		filled = append(filled, s.arguments[index]...)
	default:
		filled = append(filled, s.expandedArgument(index)...)
	}
	if len(filled) > start {
		filled[start].Spaced = t.Spaced
	}
	return filled, 1
}

func (s *substitution) expandedArgument(index int) []Token {
	if s.expanded[index] == nil {
		s.expanded[index] = s.expandAll(s.arguments[index], false)
	}
	return s.expanded[index]
}

func (s *substitution) paste(left, right Token) Token {
	pasted := Token{Text: left.Text + right.Text, Span: s.use.Span, In: s.use.In, Spaced: left.Spaced, FromMacro: true}
	s.work += len(pasted.Text)
	if left.Kind != Unseen && right.Kind != Unseen {
		var length int
		if pasted.Kind, length = scan(pasted.Text); length == len(pasted.Text) {
			return pasted
		}
	}
	pasted.Kind, pasted.Text = Unseen, "a use of `##` that gives no known token"
	return pasted
}

var escaper = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

func stringify(tokens []Token) string {
	for i, t := range tokens {
		if t.Kind != Word && t.Kind != Number {
			tokens[i].Text = escaper.Replace(t.Text)
		}
	}
	return `"` + join(tokens) + `"`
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
