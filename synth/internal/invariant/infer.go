// Package invariant finds facts that hold at every visit to a loop's head:
// remainders, equalities, and bounds on sums and differences. Nothing here is
// trusted; the checker sees whatever is used.
package invariant

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Options say how hard to look.
type Options struct {
	// Pairs adds bounds on ±x ± y.
	Pairs bool
	// OnEntry maps each variable that changes to a state variable that keeps
	// its value on entry. It adds bounds on how far each term has moved.
	OnEntry linear.Substitution
	// Hints are more terms to bound.
	Hints []linear.Term
}

// Infer returns facts that are inductive together, simple ones first. For a
// loop that is never entered, that is the fact false.
func Infer(ctx context.Context, l *lasso.Lasso, options Options) []*linear.Formula {
	entries := paths.Entries(ctx, l)
	if len(entries) == 0 {
		return []*linear.Formula{linear.False}
	}
	steps, _ := paths.Loop(ctx, l)
	guards := paths.Guards(ctx, l.State, steps)
	remainders := congruences(l.State, entries, steps, append(l.State.Terms(), paths.Terms(guards)...))
	if len(remainders) > 0 {
		steps, _ = paths.Loop(ctx, l.Assuming(linear.And(remainders...)))
	}
	directions := directions(ctx, l.State, entries, steps, guards, options)
	var facts []*linear.Formula
	for _, a := range polyhedra.Fresh(ctx, bounds(ctx, l.State, entries, steps, directions, guards)) {
		facts = append(facts, a.Formula())
	}
	return append(facts, remainders...)
}

// pairLimit is the number of variables past which pairs cost too much.
const pairLimit = 9

// directions returns the terms to bound from below, simple ones first.
func directions(ctx context.Context, state lasso.State, entries, steps []paths.Path, guards []linear.Atom, options Options) []linear.Term {
	current := slices.DeleteFunc(slices.Clone(state), func(v linear.Var) bool {
		for _, ghost := range options.OnEntry {
			if ghost.Parts[0].Var == v {
				return true
			}
		}
		return false
	})
	terms := append(current.Terms(), paths.Terms(guards)...)
	terms = append(terms, paths.Drifts(state, steps, paths.Terms(guards))...)
	for _, entry := range entries {
		for _, a := range paths.Arrival(ctx, state, entry) {
			if a.Term.Only(current.Has) {
				terms = append(terms, a.Term)
			}
		}
	}
	terms = append(terms, options.Hints...)
	if options.Pairs && len(current) <= pairLimit {
		for i, x := range current {
			for _, y := range current[:i] {
				terms = append(terms, x.Term().Sub(y.Term()), x.Term().Add(y.Term()))
			}
		}
		terms = append(terms, conserved(state, steps)...)
	}
	if options.OnEntry != nil {
		for _, t := range terms {
			terms = append(terms, t.Sub(t.Apply(options.OnEntry)), t.Apply(options.OnEntry))
		}
	}
	var set linear.TermSet
	for _, t := range append(terms, equalities(ctx, state, entries, steps)...) {
		if t = t.Linear().Primitive(); !t.IsConst() {
			set.Add(t)
			set.Add(t.Neg())
		}
	}
	slices.SortStableFunc(set.Terms, func(a, b linear.Term) int { return len(a.Parts) - len(b.Parts) })
	return set.Terms
}

// conserved returns, for each two variables that a path moves by constants, the
// combination that it leaves alone: 2x + y for x + 1 and y - 2.
func conserved(state lasso.State, steps []paths.Path) []linear.Term {
	var terms []linear.Term
	for _, path := range steps {
		var moves []linear.Part
		for i, v := range state {
			if drift := path.Terms[i].Sub(v.Term()); drift.IsConst() && !drift.IsZero() {
				for _, other := range moves {
					terms = append(terms, v.Term().Scale(other.Coeff).AddScaled(drift.Const.Neg(), other.Var.Term()))
				}
				moves = append(moves, linear.Part{Var: v, Coeff: drift.Const})
			}
		}
	}
	return terms
}

// congruences returns the remainders that the terms start with and keep.
func congruences(state lasso.State, entries, steps []paths.Path, terms []linear.Term) []*linear.Formula {
	var facts []*linear.Formula
	var seen linear.TermSet
	divisor := func(t linear.Term) rat.Rat {
		if !t.IsInt() {
			return rat.One
		}
		return rat.GCD(t.Content(), t.Const)
	}
	for _, t := range terms {
		t = t.Linear().Scale(rat.Int(int64(t.Parts[0].Coeff.Sign())))
		if _, added := seen.Add(t); !added || !t.IsInt() {
			continue
		}
		t = t.Plus(t.Apply(state.To(entries[0].Terms)).Const.Neg())
		modulus := rat.Zero
		for _, entry := range entries {
			modulus = rat.GCD(modulus, divisor(t.Apply(state.To(entry.Terms))))
		}
		for _, path := range steps {
			// Whatever multiple of t the new value holds keeps the remainder by induction.
			next, lead := t.Apply(state.To(path.Terms)), t.Parts[0]
			if factor := next.Coeff(lead.Var).Div(lead.Coeff); factor.IsInt() {
				next = next.AddScaled(factor.Neg(), t)
			}
			modulus = rat.GCD(modulus, divisor(next))
		}
		if modulus.Cmp(rat.One) > 0 && modulus.Bits() < 32 && t.Const.IsInt() {
			facts = append(facts, linear.Divides(modulus, t))
		}
	}
	return facts
}
