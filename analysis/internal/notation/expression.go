package notation

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

type parser struct {
	Scope
	text, rest               string
	depth, functions, copied int
}

// value is a condition if it has a formula, a remainder if it has a modulus, and else a number.
type value struct {
	term    linear.Term
	modulus rat.Rat
	formula *linear.Formula
}

func (p *parser) fail(err error) { panic(failure{err}) }

func (p *parser) expected(what string) {
	if p.rest == "" {
		p.fail(fmt.Errorf("expected %s, found the end of the comment", what))
	}
	p.fail(fmt.Errorf("expected %s, found %.20q", what, p.rest))
}

func (p *parser) descend() (ascend func()) {
	if p.depth++; p.depth > maxDepth {
		p.fail(fmt.Errorf("it is nested more than %d deep", maxDepth))
	}
	return func() { p.depth-- }
}

func (p *parser) accept(token string) bool {
	rest, found := strings.CutPrefix(p.rest, token)
	if !found || identifier(token) != "" && identifier(p.rest) != token || strings.HasPrefix(p.rest, "//") {
		return false
	}
	p.rest = strings.TrimSpace(rest)
	return true
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.expected("`" + token + "`")
	}
}

func inIdentifier(r rune) bool {
	return r == '_' || r == '$' || unicode.In(r, unicode.L, unicode.M, unicode.N)
}

// identifier returns the identifier that text starts with, if any.
func identifier(text string) string {
	word := text[:len(text)-len(strings.TrimLeftFunc(text, inIdentifier))]
	if leading(word, digits) != "" {
		return ""
	}
	return word
}

const digits = "0123456789"

func leading(text, characters string) string {
	return text[:len(text)-len(strings.TrimLeft(text, characters))]
}

func (p *parser) term(v value) linear.Term {
	switch {
	case v.formula != nil:
		p.fail(errors.New("a condition stands where a number is needed"))
	case !v.modulus.IsZero():
		p.fail(errors.New("a remainder can only be compared with a constant, by `==` or `!=`"))
	}
	return v.term
}

// condition reads a number as true unless it is 0.
func (p *parser) condition(v value) *linear.Formula {
	if v.formula != nil {
		return v.formula
	}
	return linear.Not(p.equal(v, value{}))
}

func (p *parser) implication() value {
	defer p.descend()()
	premise := p.connected("||", linear.Or, func() value { return p.connected("&&", linear.And, p.comparison) })
	if !p.accept("==>") {
		return premise
	}
	return value{formula: linear.Or(linear.Not(p.condition(premise)), p.condition(p.implication()))}
}

func (p *parser) connected(operator string, connect func(...*linear.Formula) *linear.Formula, operand func() value) value {
	left := operand()
	for p.accept(operator) {
		left = value{formula: connect(p.condition(left), p.condition(operand()))}
	}
	return left
}

// comparison reads a chain such as 0 <= i <= n as a mathematician does.
func (p *parser) comparison() value {
	left := p.sum()
	var links []*linear.Formula
	for !strings.HasPrefix(p.rest, "==>") {
		operator := ""
		for _, candidate := range []string{"<=", ">=", "==", "!=", "<", ">"} {
			if operator == "" && p.accept(candidate) {
				operator = candidate
			}
		}
		if operator == "" {
			break
		}
		right := p.sum()
		links, left = append(links, p.compare(left, operator, right)), right
	}
	if links == nil {
		return left
	}
	return value{formula: linear.And(links...)}
}

func (p *parser) compare(left value, operator string, right value) *linear.Formula {
	switch operator {
	case "==":
		return p.equal(left, right)
	case "!=":
		return linear.Not(p.equal(left, right))
	}
	p.requireNilTest(left, right)
	switch operator {
	case "<=":
		return linear.AtLeast(p.term(right), p.term(left))
	case ">=":
		return linear.AtLeast(p.term(left), p.term(right))
	case "<":
		return linear.Greater(p.term(right), p.term(left))
	}
	return linear.Greater(p.term(left), p.term(right))
}

// requireNilTest refuses a comparison that asks more of a reference than whether it is nil.
// All other values have the number 1, so two that differ would seem equal.
func (p *parser) requireNilTest(left, right value) {
	if p.IsReference == nil || left.formula != nil || right.formula != nil {
		return
	}
	difference := left.term.Sub(right.term)
	isRemainder := !left.modulus.IsZero() || !right.modulus.IsZero()
	if slices.ContainsFunc(difference.Vars(), p.IsReference) && (isRemainder || !difference.IsNilTest()) {
		p.fail(errors.New("an interface, a function or a channel can only be tested for nil, by `== 0` or `!= 0`"))
	}
}

func (p *parser) equal(left, right value) *linear.Formula {
	p.requireNilTest(left, right)
	switch {
	case left.formula != nil || right.formula != nil:
		a, b := p.condition(left), p.condition(right)
		// Each side is used twice, so comparisons of comparisons double in size.
		if p.copied += a.Size() + b.Size(); p.copied > maxCopied {
			p.fail(errors.New("it compares too many conditions with one another"))
		}
		return linear.Or(linear.And(a, b), linear.And(linear.Not(a), linear.Not(b)))
	case left.modulus.IsZero() && !right.modulus.IsZero():
		return p.equal(right, left)
	case !left.modulus.IsZero() && p.term(right).IsConst():
		if rest := right.term; rest.IsInt() && rest.Const.Mod(left.modulus).Equal(rest.Const) {
			return linear.Divides(left.modulus, left.term.Sub(rest))
		}
		return linear.False
	}
	return linear.Equals(p.term(left), p.term(right))
}

func (p *parser) sum() value {
	left := p.product()
	for {
		switch {
		case p.accept("+"):
			left = value{term: p.term(left).Add(p.term(p.product()))}
		case p.accept("-"):
			left = value{term: p.term(left).Sub(p.term(p.product()))}
		default:
			return left
		}
	}
}

func (p *parser) product() value {
	left := p.operand()
	for {
		switch {
		case p.accept("*"):
			a, b := p.term(left), p.term(p.operand())
			if !a.IsConst() {
				a, b = b, a
			}
			if !a.IsConst() {
				p.fail(errors.New("it must be linear, but multiplies two variables"))
			}
			left = value{term: b.Scale(a.Const)}
		case p.accept("/"):
			left = value{term: p.term(left).Scale(p.divisor().Inv())}
		case p.accept("%") || p.accept("mod"):
			left = value{term: p.term(left), modulus: p.divisor().Abs()}
			if !left.term.IsInt() || !left.modulus.IsInt() {
				p.fail(errors.New("a remainder needs integers"))
			}
		default:
			return left
		}
	}
}

func (p *parser) divisor() rat.Rat {
	t := p.term(p.operand())
	if !t.IsConst() || t.IsZero() {
		p.fail(errors.New("it can only divide by a constant other than 0"))
	}
	return t.Const
}

func (p *parser) operand() value {
	defer p.descend()()
	if name := p.name(); name != "" && name != "true" && name != "false" {
		t, known := p.Lookup(name)
		if !known {
			p.fail(fmt.Errorf("there is no variable `%s` here", name))
		}
		p.rest = strings.TrimSpace(p.rest[len(name):])
		return value{term: t}
	}
	switch {
	case p.accept("true"):
		return value{formula: linear.True}
	case p.accept("false"):
		return value{formula: linear.False}
	case p.accept("-"):
		return value{term: p.term(p.operand()).Neg()}
	case p.accept("!"):
		return value{formula: linear.Not(p.condition(p.operand()))}
	case p.accept("("):
		inner := p.implication()
		p.expect(")")
		return inner
	}
	literal := leading(p.rest, digits+".")
	number, ok := new(big.Rat).SetString("0" + literal)
	if literal == "" || !ok {
		p.expected("a number, a variable or `(`")
	}
	p.rejectOctal(literal, number)
	p.rest = strings.TrimSpace(p.rest[len(literal):])
	return value{term: linear.Constant(rat.FromBig(number))}
}

// rejectOctal fails on a number that the code around the comment would read as another.
func (p *parser) rejectOctal(literal string, decimal *big.Rat) {
	if !p.HasOctal || literal[0] != '0' {
		return
	}
	octal, isOctal := new(big.Int).SetString(literal, 8)
	if isOctal && octal.Cmp(decimal.Num()) != 0 {
		p.fail(fmt.Errorf("`%s` is octal in code but decimal in a comment; write `%s` or `%s`", literal, octal, decimal.Num()))
	}
}

// name returns the longest name that comes next, with the #2 that tells namesakes apart.
func (p *parser) name() string {
	name := identifier(p.rest)
	for _, unusual := range p.Unusual {
		if rest, found := strings.CutPrefix(p.rest, unusual); found && len(unusual) > len(name) &&
			(rest == strings.TrimLeftFunc(rest, inIdentifier) || unusual == strings.TrimRightFunc(unusual, inIdentifier)) {
			name = unusual
		}
	}
	if rest, found := strings.CutPrefix(p.rest[len(name):], "#"); found && name != "" {
		name += "#" + leading(rest, digits)
	}
	return name
}

// IsIdentifier reports whether a name can be read without being listed as unusual.
func IsIdentifier(name string) bool { return name == identifier(name) }
