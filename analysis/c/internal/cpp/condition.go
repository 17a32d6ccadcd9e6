package cpp

import (
	"math"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/internal/source"
)

// condition evaluates the line that starts a branch, if the file alone decides it.
func (p *preprocessor) condition(line []Token) (holds, decided bool) {
	directive, operands := line[0].Text, line[1:]
	switch {
	case directive == "else":
		return true, true
	case len(operands) == 0:
		return false, false
	case strings.HasSuffix(directive, "def"):
		defined, decided := p.defined(operands[0].Text)
		return defined != strings.HasSuffix(directive, "ndef"), decided
	}
	n := evaluate(p.expand(nil, p.replaceDefined(operands), false))
	return n.value != 0, n.known
}

func (p *preprocessor) defined(name string) (defined, decided bool) {
	definitions := p.macros[name]
	if definitions == nil {
		return false, name == "__cplusplus"
	}
	if slices.ContainsFunc(definitions, func(m *macro) bool { return m == nil || m.unseen }) {
		return false, len(definitions) == 1 && definitions[0] == nil
	}
	return true, true
}

func (p *preprocessor) replaceDefined(tokens []Token) []Token {
	var replaced []Token
	for i := 0; i < len(tokens); i++ {
		if !tokens[i].Is("defined") || i+1 == len(tokens) {
			replaced = append(replaced, tokens[i])
			continue
		}
		i++
		name := tokens[i].Text
		if name == "(" && i+2 < len(tokens) {
			name = tokens[i+1].Text
			i += 2
		}
		answer := Token{Kind: Setting}
		if defined, decided := p.defined(name); decided {
			answer = Token{Kind: Number, Text: "0"}
			if defined {
				answer.Text = "1"
			}
		}
		replaced = append(replaced, answer)
	}
	return replaced
}

// number is a value in `#if`. Only those from 0 to the greatest int are known,
// since they mean the same in every type.
type number struct {
	value int64
	known bool
}

func known(value int64) number { return number{value, 0 <= value && value <= math.MaxInt32} }

func truth(holds bool) number {
	if holds {
		return known(1)
	}
	return known(0)
}

// calculator evaluates a constant expression by precedence climbing.
type calculator struct {
	rest   []Token
	depth  int
	failed bool
}

func evaluate(tokens []Token) number {
	c := calculator{rest: tokens}
	if n := c.binary(1); !c.failed && len(c.rest) == 0 {
		return n
	}
	return number{}
}

func (c *calculator) accept(text string) bool {
	if len(c.rest) == 0 || !c.rest[0].Is(text) {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

func precedence(operator string) int {
	levels := [][]string{{"||"}, {"&&"}, {"|"}, {"^"}, {"&"}, {"==", "!="}, {"<", "<=", ">", ">="}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}}
	return 1 + slices.IndexFunc(levels, func(level []string) bool { return slices.Contains(level, operator) })
}

func (c *calculator) binary(weakest int) number {
	left := c.operand()
	for len(c.rest) > 0 && !c.failed && precedence(c.rest[0].Text) >= weakest {
		operator := c.rest[0].Text
		c.rest = c.rest[1:]
		left = apply(operator, left, c.binary(precedence(operator)+1))
	}
	return left
}

func (c *calculator) operand() number {
	c.depth++
	defer func() { c.depth-- }()
	switch {
	case len(c.rest) == 0 || c.depth > source.MaxDepth:
		c.failed = true
		return number{}
	case c.accept("!"):
		return apply("==", c.operand(), known(0))
	case c.accept("("):
		n := c.binary(1)
		c.failed = !c.accept(")") || c.failed
		return n
	}
	t := c.rest[0]
	c.rest = c.rest[1:]
	if t.Kind == Number {
		if n, _, ok := ctype.ParseInteger(t.Text); ok && n.IsInt64() {
			return known(n.Int64())
		}
	}
	c.failed = c.failed || t.Kind != Word && t.Kind != Setting
	return number{}
}

func apply(operator string, left, right number) number {
	a, b := left.value, right.value
	switch {
	case operator == "&&" && (left.known && a == 0 || right.known && b == 0):
		return known(0)
	case operator == "||" && (left.known && a != 0 || right.known && b != 0):
		return known(1)
	case !left.known || !right.known:
		return number{}
	}
	switch operator {
	case "&&", "||":
		return truth(a != 0)
	case "==", "!=":
		return truth((a == b) == (operator == "=="))
	case "<", ">=":
		return truth((a < b) == (operator == "<"))
	case ">", "<=":
		return truth((a > b) == (operator == ">"))
	}
	return calculate(operator, a, b)
}

func calculate(operator string, a, b int64) number {
	switch {
	case operator == "+":
		return known(a + b)
	case operator == "-":
		return known(a - b)
	case operator == "*":
		return known(a * b)
	case operator == "&":
		return known(a & b)
	case operator == "|":
		return known(a | b)
	case operator == "^":
		return known(a ^ b)
	case operator == "/" && b != 0:
		return known(a / b)
	case operator == "%" && b != 0:
		return known(a % b)
	case operator == "<<" && b < 32:
		return known(a << b)
	case operator == ">>" && b < 32:
		return known(a >> b)
	}
	return number{}
}
