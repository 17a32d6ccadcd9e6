package invariant

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// bound is a lower bound on a term, which weakens until every path keeps it.
type bound struct {
	term linear.Term
	// entry is the least value on entry, and value the bound so far.
	entry, value simplex.Value
	dropped      bool
	// weakenings counts down the times that value may follow a path exactly.
	// After that it goes down the rungs, so that the search ends.
	weakenings int
	rungs      []rat.Rat
}

func (b *bound) weaken(to simplex.Value) {
	if b.weakenings--; b.weakenings >= 0 {
		b.value = to
		return
	}
	for _, rung := range b.rungs {
		// A real term can come ever closer to a rung without reaching it.
		for _, b.value = range []simplex.Value{rounded(b.term, simplex.Value{Real: rung, Epsilon: rat.One}), {Real: rung}} {
			if b.value.Cmp(to) <= 0 {
				return
			}
		}
	}
	b.dropped = true
}

// rounded returns the bound that a least value gives on a term.
func rounded(term linear.Term, least simplex.Value) simplex.Value {
	if term.IsInt() {
		return simplex.Value{Real: simplex.Value{Real: least.Real.Neg(), Epsilon: least.Epsilon.Neg()}.Floor().Neg()}
	}
	return simplex.Value{Real: least.Real, Epsilon: rat.Int(int64(max(least.Epsilon.Sign(), 0)))}
}

// bounds returns inductive lower bounds on the directions.
func bounds(ctx context.Context, state lasso.State, entries, steps []paths.Path, directions []linear.Term, guards []linear.Atom) []linear.Atom {
	all := entryBounds(ctx, state, entries, directions)
	for _, b := range all {
		b.value, b.weakenings, b.rungs = b.entry, 2, rungs(b.term, guards)
	}
	tableaux := make([]*simplex.Tableau, len(steps))
	for i, path := range steps {
		tableaux[i] = simplex.New(ctx, path.Atoms...)
	}
	// each calls visit for every path that the bounds allow, with the bounds assumed.
	each := func(visit func(paths.Path, *simplex.Tableau)) {
		for i, tableau := range tableaux {
			mark := tableau.Mark()
			for _, a := range atoms(all) {
				tableau.Assert(a, 0)
			}
			if tableau.Feasible() {
				visit(steps[i], tableau)
			}
			tableau.Undo(mark)
		}
	}
	for changed := true; changed; {
		changed = false
		each(func(path paths.Path, tableau *simplex.Tableau) {
			for _, b := range all {
				if b.dropped {
					continue
				}
				if least, bounded := b.after(state, path, tableau); !bounded {
					b.dropped, changed = true, true
				} else if least.Cmp(b.value) < 0 {
					b.weaken(least)
					changed = true
				}
			}
		})
	}
	// One more step from the stable bounds wins back those that a guard keeps, such as i <= 10.
	var narrowed []*bound
	for _, b := range all {
		narrowed = append(narrowed, &bound{term: b.term, value: b.entry})
	}
	each(func(path paths.Path, tableau *simplex.Tableau) {
		for i, b := range narrowed {
			if b.dropped || !all[i].dropped && all[i].value.Cmp(b.value) == 0 {
				continue
			}
			least, bounded := tableau.Minimize(b.term.Add(paths.Drift(state, path, b.term)))
			if b.dropped = !bounded; bounded && rounded(b.term, least).Cmp(b.value) < 0 {
				b.value = rounded(b.term, least)
			}
		}
	})
	return atoms(narrowed)
}

// after returns a lower bound on the term after a path.
func (b *bound) after(state lasso.State, path paths.Path, tableau *simplex.Tableau) (simplex.Value, bool) {
	drift := paths.Drift(state, path, b.term)
	if drift.IsConst() && drift.Const.Sign() >= 0 {
		return b.value, true
	}
	least, bounded := tableau.Minimize(b.term.Add(drift))
	return rounded(b.term, least), bounded
}

func entryBounds(ctx context.Context, state lasso.State, entries []paths.Path, directions []linear.Term) []*bound {
	all := make([]*bound, len(directions))
	for i, t := range directions {
		all[i] = &bound{term: t}
	}
	first := true
	for _, entry := range entries {
		tableau, arrival := simplex.New(ctx, entry.Atoms...), state.To(entry.Terms)
		if !tableau.Feasible() {
			continue
		}
		all = slices.DeleteFunc(all, func(b *bound) bool {
			least, bounded := tableau.Minimize(b.term.Apply(arrival))
			if least = rounded(b.term, least); first || least.Cmp(b.entry) < 0 {
				b.entry = least
			}
			return !bounded
		})
		first = false
	}
	return all
}

// rungs returns likely bounds on a term, greatest first: near 0, and near where a guard tests it.
func rungs(term linear.Term, guards []linear.Atom) []rat.Rat {
	list := []rat.Rat{rat.One, rat.Zero, rat.Int(-1)}
	for _, guard := range guards {
		if guard.Term.Linear().Equal(term) {
			list = append(list, guard.Term.Const.Neg(), guard.Term.Const.Neg().Sub(rat.One))
		} else if guard.Term.Linear().Equal(term.Neg()) {
			list = append(list, guard.Term.Const)
		}
	}
	slices.SortFunc(list, func(a, b rat.Rat) int { return b.Cmp(a) })
	return list
}

func atoms(all []*bound) []linear.Atom {
	var list []linear.Atom
	for _, b := range all {
		if !b.dropped {
			list = append(list, b.value.Below(b.term))
		}
	}
	return list
}
