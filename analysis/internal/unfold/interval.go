package unfold

import (
	"math/big"

	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// interval is what the types alone say of a value. A nil end is open.
type interval struct{ low, high *rat.Rat }

func intervalOfRange(r program.Range) interval {
	end := func(n *big.Int) *rat.Rat {
		if n == nil {
			return nil
		}
		return new(rat.FromBigInt(n))
	}
	return interval{end(r.Min), end(r.Max)}
}

func (i interval) atLeast(c rat.Rat) bool { return i.low != nil && i.low.Cmp(c) >= 0 }
func (i interval) atMost(c rat.Rat) bool  { return i.high != nil && i.high.Cmp(c) <= 0 }

func (i interval) union(j interval) interval {
	return interval{both(i.low, j.low, rat.Min), both(i.high, j.high, rat.Max)}
}

func both(a, b *rat.Rat, combine func(a, b rat.Rat) rat.Rat) *rat.Rat {
	if a == nil || b == nil {
		return nil
	}
	return new(combine(*a, *b))
}

// symbol returns a new symbol whose real value is known to lie in a range.
func (w *walker) symbol(sort program.Sort, r program.Range) linear.Term {
	return w.bounded(w.supply.Fresh(sort != program.Real), r)
}

func (w *walker) bounded(v linear.Var, r program.Range) linear.Term {
	if r != (program.Range{}) {
		w.ranges[v] = intervalOfRange(r)
	}
	return v.Term()
}

func (w *walker) intervalOf(t linear.Term) interval {
	sum := interval{&t.Const, &t.Const}
	for _, p := range t.Parts {
		own := w.ranges[p.Var]
		if p.Coeff.Sign() < 0 {
			own.low, own.high = own.high, own.low
		}
		add := func(a, b rat.Rat) rat.Rat { return a.Add(b.Mul(p.Coeff)) }
		sum = interval{both(sum.low, own.low, add), both(sum.high, own.high, add)}
	}
	return sum
}

// narrowed tightens the interval of a term by the latest tests that a run has passed: after `i < n`, `i + 1` is at most what `n` can be.
func (e *evaluator) narrowed(t linear.Term, bounds interval) interval {
	const latest = 24
	for n, left := e.at.node, latest; n != nil && left > 0; n, left = n.parent, left-1 {
		for _, fact := range n.holds.Conjuncts() {
			a := fact.Atom
			if fact.Kind != linear.Atomic || a.Relation != linear.NonNegative || a.Term.Only(func(v linear.Var) bool { return t.Coeff(v).IsZero() }) {
				continue
			}
			if high := e.intervalOf(t.Add(a.Term)).high; high != nil && !bounds.atMost(*high) {
				bounds.high = high
			}
			if low := e.intervalOf(t.Sub(a.Term)).low; low != nil && !bounds.atLeast(*low) {
				bounds.low = low
			}
		}
	}
	return bounds
}

// Within says that t lies in a range.
func Within(t linear.Term, r program.Range) *linear.Formula { return intervalOfRange(r).holds(t) }

func (i interval) holds(t linear.Term) *linear.Formula {
	inside := linear.True
	if i.low != nil {
		inside = linear.AtLeast(t, linear.Constant(*i.low))
	}
	if i.high != nil {
		inside = linear.And(inside, linear.AtLeast(linear.Constant(*i.high), t))
	}
	return inside
}
