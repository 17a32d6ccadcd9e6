package goal

import (
	"cmp"
	"context"
	"slices"

	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
)

// Precondition returns what the text of a `requires` comment says at a function's start, or nil if it cannot be read.
func Precondition(start *program.Loop, text string) program.Expr {
	c := readCondition(start, false, Comment{Text: text})
	if c.err != nil {
		return nil
	}
	return c.expr(c.formula)
}

// condition is what some comments say of the variables at a function's start.
type condition struct {
	formula   *linear.Formula
	variables []*program.Variable
	err       error
}

func readCondition(start *program.Loop, hasOctal bool, comments ...Comment) condition {
	c := condition{formula: linear.True}
	scope := notation.NewScope(start.Names, func(name string) (linear.Term, bool) {
		switch meaning := start.Lookup(name).(type) {
		case program.Number:
			return linear.Constant(rat.FromBig(meaning.Value)), true
		case *program.Variable:
			if !slices.Contains(c.variables, meaning) {
				c.variables = append(c.variables, meaning)
			}
			return c.symbol(slices.Index(c.variables, meaning)).Term(), true
		}
		return linear.Term{}, false
	})
	scope.IsReference = func(symbol linear.Var) bool { return c.variables[symbol.Index()].IsReference() }
	scope.HasOctal = hasOctal
	for _, comment := range comments {
		formula, err := notation.Invariant(comment.Text, scope)
		if err != nil {
			return condition{err: err}
		}
		c.formula = linear.And(c.formula, formula)
	}
	return c
}

func (c *condition) symbol(i int) linear.Var {
	return linear.NewVar(i, c.variables[i].Sort != program.Real)
}

func (c *condition) canHold(ctx context.Context) bool {
	parts := []*linear.Formula{c.formula}
	for i, v := range c.variables {
		if !v.IsPointer || v.IsReference() {
			parts = append(parts, unfold.Within(c.symbol(i).Term(), cmp.Or(v.Machine, v.Range)))
		}
	}
	_, possible := solve.New(ctx, nil).Possible(parts...)
	return possible
}

func (c *condition) expr(f *linear.Formula) program.Expr {
	binary := func(op program.Op, a, b program.Expr) program.Expr { return program.Binary{Op: op, Left: a, Right: b} }
	number := func(r rat.Rat) program.Expr { return program.Number{Value: r.Big()} }
	if f.Kind != linear.Atomic {
		op, whole := program.And, number(rat.One)
		if f.Kind == linear.Disjunction {
			op, whole = program.Or, number(rat.Zero)
		}
		for _, part := range f.Parts {
			whole = binary(op, whole, c.expr(part))
		}
		return whole
	}
	term, zero := number(f.Atom.Term.Const), number(rat.Zero)
	for _, p := range f.Atom.Term.Parts {
		term = binary(program.Add, term, binary(program.Mul, number(p.Coeff), c.variables[p.Var.Index()]))
	}
	if f.Atom.IsCongruence() {
		term = binary(program.EuclidMod, term, number(f.Atom.Modulus))
	}
	switch f.Atom.Relation {
	case linear.NonNegative:
		return binary(program.LessEq, zero, term)
	case linear.Positive, linear.NotMultiple:
		return binary(program.Less, zero, term)
	default:
		return binary(program.Equal, term, zero)
	}
}
