package program

import "slices"

// Set returns an assignment to one variable.
func Set(v *Variable, e Expr) Assign { return Assign{[]*Variable{v}, []Expr{e}} }

// Add gives an assignment one more target.
func (a *Assign) Add(v *Variable, e Expr) {
	a.Targets, a.Values = append(a.Targets, v), append(a.Values, e)
}

// Forgotten returns any value of a variable, which is unknown for some cause.
func (v *Variable) Forgotten(what Cause) Unknown {
	return Unknown{What: what, Sort: v.Sort, Range: v.Range, Machine: v.Machine}
}

// Maybe returns a condition that is unknown for some cause.
func Maybe(what Cause) Unknown {
	return Unknown{What: what, Sort: Bool, Range: Range{Integer(0).Value.Num(), Integer(1).Value.Num()}}
}

// IsRepeatable reports whether an expression has at most some parts, and the same value each time it is evaluated.
func IsRepeatable(e Expr, most int) bool {
	pending := []Expr{e}
	for ; len(pending) > 0 && most > 0; most-- {
		last := pending[len(pending)-1]
		switch pending = pending[:len(pending)-1]; last := last.(type) {
		case Unknown, Choice, Provided, *Returned:
			return false
		case *Derived:
			if last.Kind == Allocation || slices.ContainsFunc(last.Operands, func(o Expr) bool { return !IsRepeatable(o, MaxOperand) }) {
				return false
			}
		default:
			pending = append(pending, parts(last)...)
		}
	}
	return len(pending) == 0
}

// IsDeeperThan reports whether an expression is nested more than some levels deep.
func IsDeeperThan(e Expr, levels int) bool {
	return levels < 0 || slices.ContainsFunc(parts(e), func(part Expr) bool { return IsDeeperThan(part, levels-1) })
}

// MaxOperand is the size of the largest operand by which a [Derived] value is recognised again.
const MaxOperand = 32

// Terms lists the variables and derived values in an expression, but not what the latter are derived from.
func Terms(e Expr) (terms []Expr) {
	switch e.(type) {
	case *Variable, *Derived:
		return []Expr{e}
	}
	for _, part := range parts(e) {
		terms = append(terms, Terms(part)...)
	}
	return terms
}

// Equivalent reports whether two repeatable expressions are built alike from the same variables.
func Equivalent(a, b Expr) bool {
	isAlike := a == b
	switch x := a.(type) {
	case Number:
		y, ok := b.(Number)
		isAlike = ok && x.Value.Cmp(y.Value) == 0
	case Binary:
		y, ok := b.(Binary)
		isAlike = ok && x.Op == y.Op
	case Not:
		_, isAlike = b.(Not)
	case If:
		_, isAlike = b.(If)
	case Wrap:
		y, ok := b.(Wrap)
		isAlike = ok && x.Range.Max.Cmp(y.Range.Max) == 0
	case *Derived:
		y, ok := b.(*Derived)
		if isAlike {
			return true
		}
		isAlike = ok && x.Operation == y.Operation && x.Kind == y.Kind && (x.Place == nil ||
			x.Place.Root == y.Place.Root && x.Place.Base == y.Place.Base && slices.Equal(x.Place.Path, y.Place.Path))
	}
	return isAlike && slices.EqualFunc(parts(a), parts(b), Equivalent)
}
