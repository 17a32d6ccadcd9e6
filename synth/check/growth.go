package check

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// Growth claims that the trends are the loop's, and that no iteration starts
// once they have settled. It takes the invariants on trust.
//
// On an endless run a trend does settle. Its last term is c·rⁿ. If some term is
// in the end of one sign, and at least c·rⁿ in size, then the term before it,
// divided by the nth power of its own rate, moves that way by steps that do not shrink to 0.
func Growth(l *lasso.Lasso, invariant *linear.Formula, argument lasso.Growth) ([]Obligation, error) {
	l, ok := l.Assuming(invariant).Repeated(argument.Stride).Extended(argument.Products)
	if !ok || argument.Stride < 1 {
		return nil, errMalformed
	}
	next, entry := l.State.To(l.Loop.Next), l.State.To(l.Stem.Next)
	var obligations []Obligation
	late := []*linear.Formula{l.Loop.Formula}
	if argument.FromEntry {
		late = append(late, l.Stem.Formula)
	}
	for _, trend := range argument.Trends {
		var steps []*linear.Formula
		slower := rat.Zero
		for i, link := range trend {
			if link.Rate.Cmp(slower) < 0 || !link.Term.Only(l.State.Has) {
				return nil, errMalformed
			}
			slower = link.Rate
			steps = append(steps, linear.Equals(link.Term.Apply(next), trend.Driver(i).AddScaled(link.Rate, link.Term)))
		}
		obligations = append(obligations, Obligation{
			Claim:          "each term of a closed form grows at its rate",
			Counterexample: linear.And(l.Loop.Formula, linear.Not(linear.And(steps...))),
			products:       l.Products(),
		})
		if late = append(late, settled(trend)); argument.FromEntry {
			late = append(late, asOnEntry(trend, entry))
		}
	}
	return append(obligations, Obligation{
		Claim:          "no iteration starts once the fastest terms have won",
		Counterexample: linear.And(late...),
		products:       l.Products(),
	}), nil
}

// settled says that each term has the sign of the one that drives it. If that is 0, a term with a positive rate keeps its own.
func settled(trend lasso.Trend) *linear.Formula {
	var parts []*linear.Formula
	for i, link := range trend {
		follows := sameSign(link.Term, trend.Driver(i))
		if link.Rate.Sign() > 0 {
			follows = linear.Or(follows, linear.Equals(trend.Driver(i), linear.Term{}))
		}
		parts = append(parts, follows)
	}
	return linear.And(parts...)
}

// asOnEntry says that a term with a positive rate keeps the sign that it had on entry, if all the later ones were 0 then.
func asOnEntry(trend lasso.Trend, entry linear.Substitution) *linear.Formula {
	driven := linear.False
	var parts []*linear.Formula
	for _, link := range slices.Backward(trend) {
		first := link.Term.Apply(entry)
		if link.Rate.Sign() > 0 {
			parts = append(parts, linear.Or(driven, sameSign(link.Term, first)))
		}
		driven = linear.Or(driven, linear.Not(linear.Equals(first, linear.Term{})))
	}
	return linear.And(parts...)
}

func sameSign(t, u linear.Term) *linear.Formula {
	var zero linear.Term
	return linear.Or(
		linear.And(linear.Greater(t, zero), linear.Greater(u, zero)),
		linear.And(linear.Greater(zero, t), linear.Greater(zero, u)),
		linear.And(linear.Equals(t, zero), linear.Equals(u, zero)))
}
