package cpp

import (
	"context"
	"fmt"
	"slices"

	"lariat/internal/source"
)

// Output is a preprocessed file.
type Output struct {
	Tokens   []Token
	Comments []source.Span
}

type preprocessor struct {
	ctx    context.Context
	tokens []Token
	// macros holds the definitions that a name may have. A nil one means none,
	// and a name that the file never mentions is absent.
	macros       map[string][]*macro
	conditionals []*conditional
	// undecided are those of the conditionals that have an If marker.
	undecided []*conditional
	// work counts the tokens that expansion has handled.
	work, depth int
	refusal     *source.Error
}

// conditional is an open `#if`.
type conditional struct {
	// skipping says that the current branch is never compiled, and settled that no later one is.
	skipping, settled bool
	marked            bool
	// before holds what the current branch's definitions replaced.
	before map[string][]*macro
	// outcomes holds the definitions that each finished branch made.
	outcomes []map[string][]*macro
}

// Preprocess expands the macros and resolves the conditionals of a file. It
// fails only past a limit, or when ctx ends.
func Preprocess(ctx context.Context, text string) (Output, *source.Error) {
	input, comments := lex(text)
	p := &preprocessor{ctx: ctx, macros: map[string][]*macro{}, tokens: make([]Token, 0, len(input))}
	startsDirective := func(t Token) bool { return t.startsLine && t.Is("#") }
	for len(input) > 0 && p.refusal == nil {
		isDirective := startsDirective(input[0])
		end := 1
		for end < len(input) && !startsDirective(input[end]) && (!isDirective || !input[end].startsLine) {
			end++
		}
		if isDirective {
			p.directive(input[1:end])
		} else if !p.skipping() {
			p.tokens = p.expand(p.tokens, input[:end], end < len(input))
		}
		input = input[end:]
	}
	for len(p.conditionals) > 0 {
		p.endConditional(source.Span{Start: len(text), End: len(text)})
	}
	return Output{p.tokens, comments}, p.refusal
}

func (p *preprocessor) refuse(span source.Span, format string, args ...any) {
	if p.refusal == nil {
		p.refusal = &source.Error{Span: span, Message: fmt.Sprintf(format, args...)}
	}
}

func (p *preprocessor) skipping() bool {
	return len(p.conditionals) > 0 && p.conditionals[len(p.conditionals)-1].skipping
}

// directive obeys a line, given without its `#`.
func (p *preprocessor) directive(line []Token) {
	if len(line) == 0 {
		return
	}
	switch name, span := line[0].Text, line[0].Span; name {
	case "if", "ifdef", "ifndef":
		if len(p.conditionals) == source.MaxDepth {
			p.refuse(span, "`#if` is nested more deeply than the limit of %d", source.MaxDepth)
		}
		p.conditionals = append(p.conditionals, &conditional{settled: p.skipping()})
		p.beginBranch(line)
	case "elif", "elifdef", "elifndef", "else":
		if len(p.conditionals) > 0 {
			p.beginBranch(line)
		}
	case "endif":
		if len(p.conditionals) > 0 {
			p.endConditional(span)
		}
	default:
		if !p.skipping() {
			p.command(name, line[1:], span)
		}
	}
}

func (p *preprocessor) command(name string, operands []Token, span source.Span) {
	if len(operands) == 0 {
		return
	}
	switch name {
	case "define":
		p.define(operands[0].Text, []*macro{newMacro(operands[1:])})
	case "undef":
		p.define(operands[0].Text, []*macro{nil})
	case "include", "include_next", "embed":
		p.tokens = append(p.tokens, Token{Kind: Unseen, Text: "the code that `#" + name + "` inserts", Span: span})
	case "pragma":
		if operands[0].Is("pop_macro") && len(operands) > 2 && operands[2].Kind == String {
			p.define(operands[2].Text[1:len(operands[2].Text)-1], []*macro{unseenMacro("`#pragma pop_macro`")})
		}
	}
}

func (p *preprocessor) define(name string, definitions []*macro) {
	if len(p.undecided) > 0 {
		before := p.undecided[len(p.undecided)-1].before
		if _, saved := before[name]; !saved {
			before[name] = p.macros[name]
		}
	}
	p.macros[name] = definitions
}

func (p *preprocessor) beginBranch(line []Token) {
	c := p.conditionals[len(p.conditionals)-1]
	p.endBranch(c)
	if c.skipping = true; c.settled {
		return
	}
	holds, decided := p.condition(line)
	if decided && !holds {
		return
	}
	c.skipping, c.settled = false, decided
	if c.marked {
		p.tokens = append(p.tokens, Token{Kind: Else, Span: line[0].Span})
	} else if !decided {
		c.marked = true
		p.undecided = append(p.undecided, c)
		p.tokens = append(p.tokens, Token{Kind: If, Text: "the `#" + Spell(line) + "` branch", Span: line[0].Span})
	}
	if c.marked {
		c.before = map[string][]*macro{}
	}
}

// endBranch sets the branch's definitions aside, so that the next starts afresh.
func (p *preprocessor) endBranch(c *conditional) {
	if c.before == nil {
		return
	}
	outcome := map[string][]*macro{}
	for name, old := range c.before {
		outcome[name], p.macros[name] = p.macros[name], old
	}
	c.before, c.outcomes = nil, append(c.outcomes, outcome)
}

func (p *preprocessor) endConditional(span source.Span) {
	c := p.conditionals[len(p.conditionals)-1]
	p.conditionals = p.conditionals[:len(p.conditionals)-1]
	if !c.marked {
		return
	}
	p.endBranch(c)
	p.undecided = p.undecided[:len(p.undecided)-1]
	if !c.settled {
		p.tokens = append(p.tokens, Token{Kind: Else, Span: span})
		c.outcomes = append(c.outcomes, nil)
	}
	p.tokens = append(p.tokens, Token{Kind: End, Span: span})

	merged, branches := map[string][]*macro{}, map[string]int{}
	for _, outcome := range c.outcomes {
		for name, definitions := range outcome {
			merged[name] = union(merged[name], definitions)
			branches[name]++
		}
	}
	for name, definitions := range merged {
		if branches[name] < len(c.outcomes) {
			definitions = union(definitions, p.macros[name])
		}
		p.define(name, definitions)
	}
}

// maxDefinitions bounds the alternatives that one use of a macro expands to.
const maxDefinitions = 8

func union(definitions, more []*macro) []*macro {
	if more == nil {
		more = []*macro{nil}
	}
	for _, m := range more {
		if !slices.ContainsFunc(definitions, m.equal) {
			definitions = append(definitions, m)
		}
	}
	if len(definitions) > maxDefinitions {
		return []*macro{unseenMacro("a macro with many definitions under `#if`")}
	}
	return definitions
}

// Spell writes tokens on one line, cut short if they are many.
func Spell(tokens []Token) string {
	const longest = 60
	var text []rune
	for i, t := range tokens {
		if t.Spaced && i > 0 {
			text = append(text, ' ')
		}
		for _, r := range t.Text {
			if len(text) >= longest {
				return string(text) + "…"
			}
			if r != '`' {
				text = append(text, r)
			}
		}
	}
	return string(text)
}
