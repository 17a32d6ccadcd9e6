package unfold

import (
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// operation names a function of two terms, so that equal uses of it share one symbol.
type operation struct {
	op          program.Op
	left, right int
}

func (e *evaluator) result(op program.Op, a, b linear.Term, isInt bool) linear.Term {
	left, _ := e.terms.Add(a)
	right, _ := e.terms.Add(b)
	if op == program.Mul && left > right {
		left, right = right, left
	}
	key := operation{op, left, right}
	if _, known := e.results[key]; !known {
		e.results[key] = e.supply.Fresh(isInt).Term()
		if op == program.Mul {
			e.products = append(e.products, linear.Product{Var: e.results[key].Parts[0].Var, Factors: []linear.Term{a, b}})
		}
	}
	return e.results[key]
}

var (
	zero, one, two = linear.Int(0), linear.Int(1), linear.Int(2)
	signs          = []rat.Rat{rat.One, rat.Int(-1)}
)

// wrap is exact. It splits off the common case, in which nothing wraps.
func (e *evaluator) wrap(t linear.Term, r program.Range) linear.Term {
	target, bounds := intervalOfRange(r), e.intervalOf(t)
	low, high := *target.low, *target.high
	size := high.Sub(low).Add(rat.One)
	if !bounds.atLeast(low) || !bounds.atMost(high) {
		bounds = e.narrowed(t, bounds)
	}
	switch {
	case t.IsConst():
		return linear.Constant(t.Const.Sub(low).Mod(size).Add(low))
	case bounds.atLeast(low) && bounds.atMost(high):
		return t
	}
	e.wraps = true
	wrapped := e.arbitrary(program.Int, r)
	cases := []*linear.Formula{linear.Equals(wrapped, t)}
	shifted := func(step rat.Rat, once bool) {
		laps := one
		if !once {
			laps = e.supply.Fresh(true).Term()
		}
		cases = append(cases, linear.And(linear.AtLeast(laps, one), linear.Equals(wrapped, t.AddScaled(step, laps))))
	}
	if !bounds.atLeast(low) {
		shifted(size, bounds.atLeast(low.Sub(size)))
	}
	if !bounds.atMost(high) {
		shifted(size.Neg(), bounds.atMost(high.Add(size)))
	}
	e.define(linear.Or(cases...))
	return wrapped
}

// quotientByConstant is exact.
func (e *evaluator) quotientByConstant(t linear.Term, divisor rat.Rat, truncates bool) linear.Term {
	size, sign := divisor.Abs(), rat.Int(int64(divisor.Sign()))
	bounds := e.intervalOf(t)
	truncates = truncates && !bounds.atLeast(rat.Zero)
	switch exact := t.Scale(size.Inv()); {
	case exact.IsInt():
		return exact.Scale(sign)
	case t.IsConst() && truncates:
		return linear.Constant(exact.Const.Ceil().Mul(sign))
	case t.IsConst():
		return linear.Constant(exact.Const.Floor().Mul(sign))
	}
	op := program.EuclidDiv
	if truncates {
		op = program.TruncDiv
	}
	q := e.result(op, t, linear.Constant(size), true)
	e.ranges[q.Parts[0].Var] = interval{
		both(bounds.low, &size, func(a, b rat.Rat) rat.Rat { return a.Div(b).Floor() }),
		both(bounds.high, &size, func(a, b rat.Rat) rat.Rat { return a.Div(b).Ceil() }),
	}
	rest, most := t.AddScaled(size.Neg(), q), linear.Constant(size.Sub(rat.One))
	if truncates {
		e.define(between(most.Neg(), rest, most))
		e.define(linear.Or(linear.And(linear.AtLeast(t, zero), linear.AtLeast(rest, zero)), linear.And(linear.Greater(zero, t), linear.AtLeast(zero, rest))))
	} else {
		e.define(between(zero, rest, most))
	}
	return q.Scale(sign)
}

// remainder knows that the result is smaller than the divisor, and no larger than the dividend.
func (e *evaluator) remainder(t, divisor linear.Term, truncates bool) linear.Term {
	e.approximate(program.Cause{Kind: program.Remainder})
	r := e.supply.Fresh(true).Term()
	cases := []*linear.Formula{linear.Equals(divisor, zero)}
	for _, sign := range signs {
		size := divisor.Scale(sign)
		reduced := func(t, r linear.Term) *linear.Formula {
			return linear.And(between(zero, r, size.Sub(one)), linear.Or(linear.Equals(r, t), linear.AtLeast(t.Sub(size), r)))
		}
		negative := between(zero, r, size.Sub(one))
		if truncates {
			negative = reduced(t.Neg(), r.Neg())
		}
		cases = append(cases, reduced(t, r), linear.And(linear.Greater(zero, t), negative))
	}
	e.define(linear.Or(cases...))
	return r
}

// quotient knows the result's sign, and that any divisor but ±1 at least halves.
func (e *evaluator) quotient(t, divisor linear.Term, truncates bool) linear.Term {
	e.approximate(program.Cause{Kind: program.Quotient})
	q := e.supply.Fresh(true).Term()
	cases := []*linear.Formula{linear.Equals(divisor, zero)}
	lowest := t
	if !truncates {
		lowest = t.Sub(one)
	}
	for _, sign := range signs {
		size, twice := divisor.Scale(sign), q.Scale(sign.Add(sign))
		cases = append(cases,
			linear.And(linear.Equals(size, one), linear.Equals(q.Scale(sign), t)),
			linear.And(linear.AtLeast(size, two), between(zero, twice, t)),
			linear.And(linear.AtLeast(size, two), linear.Greater(zero, t), between(lowest, twice, zero)))
	}
	e.define(linear.Or(cases...))
	return q
}

// ratio is exact for a constant divisor.
func (e *evaluator) ratio(t, divisor linear.Term) linear.Term {
	if divisor.IsConst() {
		return t.Scale(divisor.Const.Inv())
	}
	e.approximate(program.Cause{Kind: program.Quotient})
	q := e.supply.Fresh(false).Term()
	e.define(linear.Or(linear.Equals(divisor, zero), realProduct(t, q, divisor)))
	return q
}

// product is exact if a factor is a constant. Otherwise it knows signs and growth.
func (e *evaluator) product(a, b linear.Term) linear.Term {
	if b.IsConst() {
		a, b = b, a
	}
	if a.IsConst() && a.Const.Bits()+b.Const.Bits()+b.Content().Bits() <= maxBits {
		return b.Scale(a.Const)
	}
	e.approximate(program.Cause{Kind: program.Product})
	isInt := a.IsInt() && b.IsInt()
	p := e.result(program.Mul, a, b, isInt)
	switch {
	case !isInt:
		e.define(realProduct(p, a, b))
	case a.Equal(b):
		e.define(integerSquare(p, a))
	case a.Equal(b.Neg()):
		e.define(integerSquare(p.Neg(), a))
	default:
		e.define(integerProduct(p, a, b))
	}
	return p
}

// integerSquare says that p lies on or above the line through (2, 4) and (3, 9), or its mirror image.
func integerSquare(p, a linear.Term) *linear.Formula {
	var cases []*linear.Formula
	for _, sign := range signs {
		size := a.Scale(sign)
		cases = append(cases,
			linear.And(between(zero, size, one), linear.Equals(p, size)),
			linear.And(linear.AtLeast(size, two), linear.AtLeast(p, size.Scale(rat.Int(5)).Plus(rat.Int(-6)))))
	}
	return linear.Or(cases...)
}

// integerProduct is exact if a factor is 0 or ±1. Otherwise it says (|a| - 2)(|b| - 2) >= 0.
func integerProduct(p, a, b linear.Term) *linear.Formula {
	var cases []*linear.Formula
	for _, k := range []rat.Rat{rat.Zero, rat.One, rat.Int(-1)} {
		cases = append(cases,
			linear.And(linear.Equals(a, linear.Constant(k)), linear.Equals(p, b.Scale(k))),
			linear.And(linear.Equals(b, linear.Constant(k)), linear.Equals(p, a.Scale(k))))
	}
	return linear.Or(linear.Or(cases...), quadrants(p, a, b, func(p, a, b linear.Term) *linear.Formula {
		return linear.And(linear.AtLeast(a, two), linear.AtLeast(b, two), linear.AtLeast(p, a.Add(b).Sub(two).Scale(two.Const)))
	}))
}

// realProduct says that a factor above 1 enlarges the other, and one below 1 shrinks it.
func realProduct(p, a, b linear.Term) *linear.Formula {
	scales := func(p, factor, other linear.Term) *linear.Formula {
		return linear.Or(
			linear.And(linear.Greater(factor, one), linear.Greater(p, other)),
			linear.And(linear.Equals(factor, one), linear.Equals(p, other)),
			linear.And(linear.Greater(one, factor), linear.Greater(other, p)))
	}
	return linear.Or(
		linear.And(linear.Or(linear.Equals(a, zero), linear.Equals(b, zero)), linear.Equals(p, zero)),
		quadrants(p, a, b, func(p, a, b linear.Term) *linear.Formula {
			return linear.And(linear.Greater(a, zero), linear.Greater(b, zero), linear.Greater(p, zero), scales(p, a, b), scales(p, b, a))
		}))
}

// quadrants extends a fact about p == a·b for positive factors to all signs.
func quadrants(p, a, b linear.Term, fact func(p, a, b linear.Term) *linear.Formula) *linear.Formula {
	var cases []*linear.Formula
	for _, s := range signs {
		for _, t := range signs {
			cases = append(cases, fact(p.Scale(s.Mul(t)), a.Scale(s), b.Scale(t)))
		}
	}
	return linear.Or(cases...)
}
