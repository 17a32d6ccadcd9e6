package while

import (
	"math/big"

	"lariat/analysis/internal/program"
)

func binary(op program.Op, left, right program.Expr) program.Expr {
	return program.Binary{Op: op, Left: left, Right: right}
}

func not(condition program.Expr) program.Expr { return program.Not{Operand: condition} }

func choice(label string, sort program.Sort) program.Expr {
	return program.Choice{Label: label, Sort: sort, Range: rangeOf(sort)}
}

// expression lowers n for a place that needs the given sort, which is the sort that a `*` takes there.
func (l *lowerer) expression(n *node, place program.Sort) program.Expr {
	switch n.kind {
	case "identifier":
		return l.variable(n)
	case "primed":
		return l.next.of(l.variable(n.children[0]))
	case "number":
		value, _ := new(big.Rat).SetString(l.spelling(n))
		return program.Number{Value: value}
	case "boolean":
		if l.spelling(n) == "true" {
			return program.Integer(1)
		}
		return program.Integer(0)
	case "choice":
		return choice("*", place)
	case "parenthesized_expression":
		return l.expression(n.last(), place)
	case "unary_expression":
		return l.prefix(n.children[0].kind, n.last(), place)
	default:
		return l.infix(n, place)
	}
}

func (l *lowerer) prefix(operator string, n *node, place program.Sort) program.Expr {
	operand := l.expression(n, place)
	if operator == "!" {
		return not(operand)
	}
	if number, ok := operand.(program.Number); ok {
		return program.Number{Value: new(big.Rat).Neg(number.Value)}
	}
	return binary(program.Sub, program.Integer(0), operand)
}

func (l *lowerer) infix(n *node, place program.Sort) program.Expr {
	operator := n.children[1].kind
	if chainFamily(operator) != "" {
		return l.chain(n.children, place, false)
	}
	switch operator {
	case "div", "%", "mod":
		place = program.Int
	case "<", "<=", ">", ">=", "==", "!=":
		place = comparedSort(n.children[0].sort, n.last().sort)
	}
	left, right := l.expression(n.children[0], place), l.expression(n.last(), place)
	// The operands keep their order, since a witness lists its choices in the order of the text.
	switch operator {
	case "/":
		return binary(program.Divide, left, right)
	case "div":
		return binary(program.EuclidDiv, left, right)
	case "%", "mod":
		return binary(program.EuclidMod, left, right)
	case "<":
		return binary(program.Less, left, right)
	case "<=":
		return binary(program.LessEq, left, right)
	case ">":
		return not(binary(program.LessEq, left, right))
	case ">=":
		return not(binary(program.Less, left, right))
	case "==":
		return binary(program.Equal, left, right)
	case "!=":
		return not(binary(program.Equal, left, right))
	default:
		return binary(program.Or, not(left), right)
	}
}

func comparedSort(left, right program.Sort) program.Sort {
	switch {
	case left == program.Bool || right == program.Bool:
		return program.Bool
	case left == program.Real || right == program.Real:
		return program.Real
	default:
		return program.Int
	}
}

var chainOperators = map[string]program.Op{
	"+": program.Add, "-": program.Sub, "*": program.Mul, "&&": program.And, "||": program.Or,
}

// chain lowers operands and operators, in turn, to a balanced tree, so that a
// long chain is no deep recursion for anyone. The signs are flipped in a part
// that is subtracted: a - b + c is a - (b - c).
func (l *lowerer) chain(nodes []*node, place program.Sort, flipped bool) program.Expr {
	if len(nodes) == 1 {
		return l.expression(nodes[0], place)
	}
	middle := len(nodes)/2 | 1
	written := chainOperators[nodes[middle].kind]
	op := written
	switch {
	case flipped && written == program.Add:
		op = program.Sub
	case flipped:
		op = program.Add
	}
	return binary(op, l.chain(nodes[:middle], place, flipped), l.chain(nodes[middle+1:], place, written == program.Sub))
}
