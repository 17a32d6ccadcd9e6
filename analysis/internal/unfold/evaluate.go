package unfold

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// evaluator turns the expressions of one block into terms and formulas.
type evaluator struct {
	*walker
	at point
	// definitions constrain new symbols. The real values always satisfy them, so they stop no run.
	definitions []*linear.Formula
	guards      []guard
}

func (e *evaluator) define(f *linear.Formula) { e.definitions = append(e.definitions, f) }

func (e *evaluator) assign(a program.Assign) {
	var slots []int
	var values []linear.Term
	for i, target := range a.Targets {
		if slot, tracked := slices.BinarySearch(e.tracked, e.graph.Number(target)); tracked {
			slots, values = append(slots, slot), append(values, e.number(a.Values[i]))
		}
	}
	for i, slot := range slots {
		e.at.values[slot] = values[i]
	}
}

func (e *evaluator) condition(expr program.Expr) *linear.Formula {
	switch expr := expr.(type) {
	case program.Choice:
		expr.Range = truthValues(expr.Sort, expr.Range)
		return linear.Not(e.isZero(e.number(expr)))
	case program.Unknown:
		expr.Range = truthValues(expr.Sort, expr.Range)
		return linear.Not(e.isZero(e.number(expr)))
	case *program.Returned:
		return e.returned(expr)
	case program.Not:
		return linear.Not(e.condition(expr.Operand))
	case program.If:
		cond := e.condition(expr.Cond)
		if cond.Size() > longest {
			// It is used twice, so a nest of these would double in size at each level.
			cond = linear.AtLeast(e.choose(cond, one, zero), one)
		}
		then, otherwise := under(e, guard{cond, true}, e.condition, expr.Then), under(e, guard{cond, false}, e.condition, expr.Else)
		return linear.Or(linear.And(cond, then), linear.And(linear.Not(cond), otherwise))
	case program.Binary:
		switch expr.Op {
		case program.And:
			left := e.condition(expr.Left)
			return linear.And(left, under(e, guard{left, true}, e.condition, expr.Right))
		case program.Or:
			left := e.condition(expr.Left)
			return linear.Or(left, under(e, guard{left, false}, e.condition, expr.Right))
		case program.Less:
			return linear.Not(linear.AtLeast(e.number(expr.Left), e.number(expr.Right)))
		case program.LessEq:
			return linear.Not(linear.Greater(e.number(expr.Left), e.number(expr.Right)))
		case program.Equal:
			if literal, ok := expr.Right.(program.Number); ok && literal.Value.Sign() == 0 {
				return linear.Not(e.condition(expr.Left))
			}
			return e.isZero(e.number(expr.Left).Sub(e.number(expr.Right)))
		default:
		}
	}
	return linear.Not(e.isZero(e.number(expr)))
}

// truthValues narrows the range of a value that is only tested, and then
// forgotten, to 0 and 1. Both outcomes remain, and "not 0" is one case instead of two.
func truthValues(sort program.Sort, r program.Range) program.Range {
	if sort == program.Real || r.Min != nil && r.Min.Sign() > 0 || r.Max != nil && r.Max.Sign() <= 0 {
		return r
	}
	return program.Range{Min: big.NewInt(0), Max: big.NewInt(1)}
}

// isZero uses a one-sided test where the sign is known, so that its negation needs no case split.
func (e *evaluator) isZero(t linear.Term) *linear.Formula {
	switch bounds := e.intervalOf(t); {
	case bounds.atLeast(rat.Zero):
		return linear.AtLeast(linear.Term{}, t)
	case bounds.atMost(rat.Zero):
		return linear.AtLeast(t, linear.Term{})
	}
	return linear.Equals(t, linear.Term{})
}

// maxBits keeps repeated squaring of a constant from filling the memory.
const maxBits = 1 << 16

func (e *evaluator) number(expr program.Expr) linear.Term {
	halt.If(e.solver.Ctx)
	switch expr := expr.(type) {
	case *program.Variable:
		return e.value(e.at, e.graph.Number(expr))
	case program.Number:
		return linear.Constant(rat.FromBig(expr.Value))
	case program.If:
		cond := e.condition(expr.Cond)
		return e.choose(cond, under(e, guard{cond, true}, e.number, expr.Then), under(e, guard{cond, false}, e.number, expr.Else))
	case program.Wrap:
		return e.wrap(e.number(expr.Operand), expr.Range)
	case program.Choice:
		t := e.arbitrary(expr.Sort, expr.Range)
		if e.imposed == 0 {
			e.choices = append(e.choices, Choice{
				Var: t.Parts[0].Var, Label: expr.Label, Sort: expr.Sort, Machine: expr.Machine,
				after: e.at.node, allowed: Within(t, expr.Range), fits: Within(t, expr.Machine),
			})
		}
		return t
	case program.Unknown:
		e.approximate(expr.What)
		t := e.arbitrary(expr.Sort, expr.Range)
		e.unknowns = append(e.unknowns, t.Parts[0].Var)
		return t
	case program.Binary:
		if expr.Op < program.Less {
			a, b := e.number(expr.Left), e.number(expr.Right)
			result := e.arithmetic(expr.Op, a, b)
			if expr.Op == program.TruncMod {
				// A remainder is undefined where its quotient is.
				e.noteOverflow(e.at, append(slices.Clip(e.guards), guard{linear.Equals(b, linear.Int(-1)), true}), zero.Sub(a), expr.Machine)
			}
			if e.noteOverflow(e.at, e.guards, result, expr.Machine); expr.Machine.Min != nil {
				// A value may be worked out in a later block than the one that spells it.
				e.Assumptions = addAll(e.Assumptions, ir.Assumption{Kind: ir.NoOverflow})
			}
			return result
		}
	}
	return e.choose(e.condition(expr), linear.Int(1), linear.Int(0))
}

func (e *evaluator) arithmetic(op program.Op, a, b linear.Term) linear.Term {
	switch {
	case op == program.Add:
		return a.Add(b)
	case op == program.Sub:
		return a.Sub(b)
	case op == program.Mul:
		return e.product(a, b)
	case b.IsZero():
		e.approximate(program.Cause{Kind: program.DivisionByZero})
		return e.supply.Fresh(op != program.Divide).Term()
	case op == program.Divide:
		return e.ratio(a, b)
	}
	truncates, remainder := op == program.TruncDiv || op == program.TruncMod, op == program.EuclidMod || op == program.TruncMod
	switch {
	case b.IsConst() && remainder:
		return a.AddScaled(b.Const.Neg(), e.quotientByConstant(a, b.Const, truncates))
	case b.IsConst():
		return e.quotientByConstant(a, b.Const, truncates)
	case remainder:
		return e.remainder(a, b, truncates)
	}
	return e.quotient(a, b, truncates)
}

func (e *evaluator) approximate(what program.Cause) {
	e.Approximations = addAll(e.Approximations, what)
}

func (e *evaluator) arbitrary(sort program.Sort, r program.Range) linear.Term {
	t := e.symbol(sort, r)
	e.define(Within(t, r))
	return t
}

func (e *evaluator) choose(cond *linear.Formula, then, otherwise linear.Term) linear.Term {
	switch {
	case cond == linear.True || then.Equal(otherwise):
		return then
	case cond == linear.False:
		return otherwise
	}
	t, bounds := e.oneOf([]linear.Term{then, otherwise})
	e.define(bounds)
	e.define(linear.Or(linear.And(cond, linear.Equals(t, then)), linear.And(linear.Not(cond), linear.Equals(t, otherwise))))
	return t
}
