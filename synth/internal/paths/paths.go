// Package paths gives the searches a lasso as lists of conjunctions, and the
// terms and conditions that are worth guessing from.
package paths

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Path is one way to the loop's head. Its Terms are the state on arrival.
type Path = polyhedra.Image

const (
	loopLimit = 40
	stemLimit = 24
)

// LoopCover splits the loop's formula.
func LoopCover(l *lasso.Lasso) polyhedra.Cover {
	supply := l.Supply
	return polyhedra.Cover{Formula: l.Loop.Formula, Terms: l.Loop.Next, Keep: l.State.Has, Limit: loopLimit, Supply: &supply}
}

// Loop returns the paths through the loop. Unless exact, there were too many,
// and each of these stands for several.
func Loop(ctx context.Context, l *lasso.Lasso) (all []Path, exact bool) {
	cover := LoopCover(l)
	cover.Empty = func(atoms []linear.Atom) bool {
		// It takes a coefficient other than ±1, as a remainder has, to leave a gap between integers.
		return slices.ContainsFunc(atoms, func(a linear.Atom) bool { return a.Term.IsInt() && !a.Term.HasUnitCoefficients() }) &&
			solve.New(ctx, nil).Impossible(linear.All(atoms))
	}
	return cover.Images(ctx)
}

// Entries returns the paths through the stem.
func Entries(ctx context.Context, l *lasso.Lasso) []Path {
	entries, _ := StemCover(l).Images(ctx)
	return entries
}

// StemCover splits the part of the stem's formula that bears on the state.
func StemCover(l *lasso.Lasso) polyhedra.Cover {
	var seeds []linear.Var
	for _, t := range l.Stem.Next {
		for _, p := range t.Parts {
			seeds = append(seeds, p.Var)
		}
	}
	supply := l.Supply
	return polyhedra.Cover{
		Formula: linear.And(Connected(l.Stem.Formula.Conjuncts(), (*linear.Formula).Vars, seeds)...),
		Terms:   l.Stem.Next,
		Keep:    func(linear.Var) bool { return false },
		Limit:   stemLimit,
		Supply:  &supply,
	}
}

// Connected returns the constraints that a chain of shared variables ties to the seeds.
func Connected[T any](constraints []T, vars func(T) []linear.Var, seeds []linear.Var) []T {
	own := make([][]linear.Var, len(constraints))
	users := map[linear.Var][]int{}
	for i, c := range constraints {
		own[i] = vars(c)
		for _, v := range own[i] {
			users[v] = append(users[v], i)
		}
	}
	reached := make([]bool, len(constraints))
	for next := 0; next < len(seeds); next++ {
		for _, i := range users[seeds[next]] {
			if !reached[i] {
				reached[i], seeds = true, append(seeds, own[i]...)
			}
		}
		delete(users, seeds[next])
	}
	var connected []T
	for i, c := range constraints {
		if reached[i] {
			connected = append(connected, c)
		}
	}
	return connected
}

// Narrowed returns the path with more constraints, or false if they plainly contradict it.
func Narrowed(ctx context.Context, state lasso.State, path Path, atoms ...linear.Atom) (Path, bool) {
	return Path{Atoms: slices.Concat(path.Atoms, atoms), Terms: path.Terms}.Simplify(ctx, state.Has)
}

// Guard returns what a path asks of the state that it starts from.
func Guard(ctx context.Context, state lasso.State, path Path) []linear.Atom {
	return polyhedra.Project(ctx, path.Atoms, state.Has)
}

// Arrival returns what holds of the state after a path through the stem.
func Arrival(ctx context.Context, state lasso.State, entry Path) []linear.Atom {
	atoms := slices.Clone(entry.Atoms)
	for i, v := range state {
		atoms = append(atoms, linear.Atom{Term: v.Term().Sub(entry.Terms[i]), Relation: linear.Zero}.Normal())
	}
	return polyhedra.Project(ctx, atoms, state.Has)
}

// Guards returns the distinct inequalities that the paths ask of the state.
func Guards(ctx context.Context, state lasso.State, all []Path) []linear.Atom {
	var guards []linear.Atom
	for _, path := range all {
		guards = AddInequalities(guards, Guard(ctx, state, path)...)
	}
	return guards
}

// AddInequalities appends the halves of atoms that are neither constant nor in the list.
func AddInequalities(list []linear.Atom, atoms ...linear.Atom) []linear.Atom {
	for _, whole := range atoms {
		for _, a := range whole.Normal().Inequalities() {
			if !a.Term.IsConst() && !a.IsCongruence() && !slices.ContainsFunc(list, a.Equal) {
				list = append(list, a)
			}
		}
	}
	return list
}

// Drift returns by how much a path changes t.
func Drift(state lasso.State, path Path, t linear.Term) linear.Term {
	var drift linear.Term
	for i, v := range state {
		if coeff := t.Coeff(v); !coeff.IsZero() {
			drift = drift.AddScaled(coeff, path.Terms[i].Sub(v.Term()))
		}
	}
	return drift
}

// Drifts returns the distinct ways in which the paths change the terms, where
// that depends on the state and on nothing else.
func Drifts(state lasso.State, all []Path, terms []linear.Term) []linear.Term {
	var drifts linear.TermSet
	for _, t := range terms {
		for _, path := range all {
			if drift := Drift(state, path, t); !drift.IsConst() && drift.Only(state.Has) {
				drifts.Add(drift.Primitive())
			}
		}
	}
	return drifts.Terms
}

// Terms returns the term of each atom.
func Terms(atoms []linear.Atom) []linear.Term {
	terms := make([]linear.Term, len(atoms))
	for i, a := range atoms {
		terms[i] = a.Term
	}
	return terms
}
