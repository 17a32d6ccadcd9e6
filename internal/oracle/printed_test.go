package oracle

import (
	"fmt"
	"math/big"
	"regexp"

	"lariat/internal/rat"
)

var printedToken = regexp.MustCompile(`\w+|==>|[<>=!]=|&&|\|\||\S`)

// reader parses what the analysis prints. A ranking form becomes an operator,
// `f if c` the operator "if", and `f by s at r` the operator "by".
type reader struct {
	*program
	tokens []string
	failed bool
}

func (p *program) parse(text string) (*expr, error) {
	r := reader{program: p, tokens: append(printedToken.FindAllString(text, -1), "")}
	e := r.part()
	if r.failed || r.tokens[0] != "" {
		return nil, fmt.Errorf("cannot read %q", text)
	}
	return e, nil
}

func (r *reader) take() string {
	token := r.tokens[0]
	if token != "" {
		r.tokens = r.tokens[1:]
	}
	return token
}

func (r *reader) accept(token string) bool { return r.tokens[0] == token && r.take() == token }

func (r *reader) expect(token string) { r.failed = r.failed || !r.accept(token) }

func (r *reader) expression(least int) *expr {
	left := r.operand()
	for precedence[r.tokens[0]] >= least {
		op := r.take()
		left = apply(op, left, r.expression(precedence[op]+1))
	}
	return left
}

func (r *reader) operand() *expr {
	switch token := r.take(); {
	case token == "-" || token == "!":
		return apply(token, r.operand())
	case token == "true" || token == "false":
		return apply(token)
	case token == "(":
		defer r.expect(")")
		return r.expression(1)
	case r.accept("("):
		defer r.expect(")")
		form := apply(token, r.part())
		for r.accept(",") {
			form.operands = append(form.operands, r.part())
		}
		return form
	case r.index(token) >= 0:
		return read(r.index(token))
	default:
		value, ok := new(big.Int).SetString(token, 10)
		if !ok {
			r.failed = true
			return number(0)
		}
		return &expr{op: "number", number: rat.FromBigInt(value)}
	}
}

func (r *reader) part() *expr {
	function := r.expression(1)
	if r.accept("by") {
		function = apply("by", function, r.expression(1))
		for more := r.accept("at"); more; more = r.accept("or") {
			function.operands = append(function.operands, r.expression(1))
		}
	}
	if r.accept("if") {
		return apply("if", function, r.expression(1))
	}
	return function
}
