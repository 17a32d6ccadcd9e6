package while

import (
	"fmt"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// anySort fits every place. It is the sort of `*`, and of an expression that has had its error.
const anySort program.Sort = -1

func typeName(sort program.Sort) string {
	switch sort {
	case program.Real:
		return "real"
	case program.Bool:
		return "bool"
	default:
		return "int"
	}
}

func describe(sort program.Sort) string {
	if sort == program.Int {
		return "an int"
	}
	return "a " + typeName(sort)
}

// describeValue also says why a variable is an int when the user never said so.
func (c *checker) describeValue(n *node, sort program.Sort) string {
	if n.kind == "identifier" && !c.declared[c.variable(n)] {
		return "an int, as it is not declared,"
	}
	return describe(sort)
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (c *checker) condition(n *node) {
	switch c.expression(n); {
	case n.sort == program.Bool || n.sort == anySort:
	case n.kind == "parenthesized_expression":
		c.notACondition(n.last())
	default:
		c.notACondition(n)
	}
}

func (c *checker) notACondition(n *node) {
	advice := "compare it, as in " + quote(c.spelling(n)+" != 0")
	if n.kind == "identifier" && !c.declared[c.variable(n)] {
		advice += ", or declare " + quote("bool "+c.spelling(n))
	}
	c.report(n, "%s is %s, not a condition; %s", c.quoted(n), describe(n.sort), advice)
}

// number checks an operand that must be an int or a real.
func (c *checker) number(operator, n *node) bool {
	if c.expression(n); n.sort != program.Bool {
		return true
	}
	if isOrder(operator.kind) && n.kind == "binary_expression" && isOrder(n.children[1].kind) {
		c.report(operator, "comparisons do not chain; join them with `&&`, as in `a < b && b < c`")
	} else {
		c.report(n, "%s needs a number, but %s is a bool", c.quoted(operator), c.quoted(n))
	}
	return false
}

func isOrder(kind string) bool { return kind == "<" || kind == "<=" || kind == ">" || kind == ">=" }

func (c *checker) expression(n *node) { n.sort = c.sortOf(n) }

func (c *checker) sortOf(n *node) program.Sort {
	switch n.kind {
	case "identifier":
		return c.variable(n).Sort
	case "primed":
		if !c.inStep {
			c.report(n, "%s means a next value, which only a `step` can speak of", c.quoted(n))
		}
		return c.variable(n.children[0]).Sort
	case "number":
		return c.literal(n)
	case "boolean":
		return program.Bool
	case "parenthesized_expression":
		c.expression(n.last())
		return n.last().sort
	case "unary_expression":
		if n.children[0].kind == "!" {
			c.condition(n.last())
			return program.Bool
		}
		return c.arithmetic(n.children[0], n.children[1:])
	case "binary_expression":
		return c.binary(n)
	default:
		return anySort
	}
}

func (c *checker) literal(n *node) program.Sort {
	if len(c.spelling(n)) > source.MaxLiteralLength {
		c.report(n, "this number is longer than the limit of %d characters", source.MaxLiteralLength)
	}
	if strings.Contains(c.spelling(n), ".") {
		return program.Real
	}
	return program.Int
}

func (c *checker) binary(n *node) program.Sort {
	switch operator := n.children[1]; operator.kind {
	case "&&", "||", "==>":
		for i := 0; i < len(n.children); i += 2 {
			c.condition(n.children[i])
		}
		return program.Bool
	case "==", "!=":
		c.equality(n.children[0], n.last())
		return program.Bool
	case "<", "<=", ">", ">=":
		c.arithmetic(operator, n.children)
		return program.Bool
	case "/":
		if c.arithmetic(operator, n.children) == anySort {
			return anySort
		}
		return program.Real
	case "div", "%", "mod":
		return c.integerDivision(n)
	default:
		return c.arithmetic(operator, n.children)
	}
}

// arithmetic checks the operands of a chain, which are every second node, and returns the widest sort.
func (c *checker) arithmetic(operator *node, chain []*node) program.Sort {
	widest, faulty := program.Int, false
	for i := 0; i < len(chain); i += 2 {
		if i > 0 {
			operator = chain[i-1]
		}
		if !c.number(operator, chain[i]) {
			faulty = true
		} else if chain[i].sort == program.Real {
			widest = program.Real
		}
	}
	if faulty {
		return anySort
	}
	return widest
}

func (c *checker) integerDivision(n *node) program.Sort {
	sort := c.arithmetic(n.children[1], n.children)
	if sort != program.Real {
		return sort
	}
	operand := n.children[0]
	if operand.sort != program.Real {
		operand = n.last()
	}
	c.report(operand, "%s needs ints, but %s is a real; `/` divides reals", c.quoted(n.children[1]), c.quoted(operand))
	return anySort
}

func (c *checker) equality(left, right *node) {
	c.expression(left)
	c.expression(right)
	if left.sort != anySort && right.sort != anySort && (left.sort == program.Bool) != (right.sort == program.Bool) {
		c.report(right, "%s is %s and cannot be compared with %s, which is %s",
			c.quoted(left), c.describeValue(left, left.sort), c.quoted(right), describe(right.sort))
	}
}
