package recur

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/synth/internal/paths"
)

// turn is one path through the loop with its choices made, so that it is a function of the state.
type turn struct {
	guard []linear.Atom
	next  []linear.Term
	picks linear.Substitution
}

const (
	maxSinglePaths = 12
	maxPairedPaths = 4
)

// laps returns the sequences of one or two turns that a run might repeat.
func (s *Search) laps() [][]turn {
	if s.turns != nil {
		return s.turns
	}
	s.turns = [][]turn{}
	all := s.paths()
	for _, path := range all[:min(len(all), maxSinglePaths)] {
		if t, ok := s.turnBefore(path, path); ok {
			s.turns = append(s.turns, []turn{t})
		}
	}
	all = all[:min(len(all), maxPairedPaths)]
	for i, path := range all {
		for _, other := range all[:i+1] {
			first, ok := s.turnBefore(other, path)
			if second, alsoOK := s.turnBefore(path, other); ok && alsoOK {
				s.turns = append(s.turns, []turn{first, second})
			}
		}
	}
	return s.turns
}

// paths returns the loop's paths. If there are too many to list, it returns one
// on which nothing that the loop's test looks at moves toward the exit.
func (s *Search) paths() []paths.Path {
	all, exact := paths.Loop(s.solver.Ctx, s.lasso)
	if exact {
		return all
	}
	loop := s.exact.Loop
	holding := []*linear.Formula{loop.Formula}
	for _, guard := range loop.Formula.Conjuncts() {
		if t := guard.Atom.Term; guard.Kind == linear.Atomic && t.Only(s.state.Has) {
			holding = append(holding, linear.AtLeast(t.Apply(s.state.To(loop.Next)), t))
		}
	}
	if model, ok := s.solver.Possible(holding...); ok {
		if path, ok := paths.LoopCover(s.lasso).ImageAt(s.solver.Ctx, model); ok {
			return append([]paths.Path{path}, all...)
		}
	}
	return all
}

// turnBefore makes the choices of a path so that another can follow it.
func (s *Search) turnBefore(path, following paths.Path) (turn, bool) {
	loop := s.exact.Loop
	lookahead := linear.All(paths.Guard(s.solver.Ctx, s.state, following)).Apply(s.state.To(loop.Next))
	model, ok := s.solver.Possible(loop.Formula, lookahead, linear.All(path.Atoms), equal(loop.Next, path.Terms))
	if !ok {
		return turn{}, false
	}
	atoms := slices.DeleteFunc(loop.Formula.Implicant(model), linear.Atom.IsCongruence)
	picks := s.generalPicks(slices.Concat(atoms, lookahead.Implicant(model)), model)
	image, ok := polyhedra.Image{Atoms: atoms, Terms: loop.Next}.Apply(picks).Simplify(s.solver.Ctx, s.state.Has)
	if !ok || slices.ContainsFunc(image.Terms, func(t linear.Term) bool { return !t.Only(s.state.Has) }) {
		return turn{}, false
	}
	return turn{paths.Guard(s.solver.Ctx, s.state, image), image.Terms, picks}, true
}

// before returns the states from which a turn leads into a set.
func (s *Search) before(t turn, set []linear.Atom) []linear.Atom {
	return slices.Concat(t.guard, polyhedra.Image{Atoms: set}.Apply(s.state.To(t.next)).Atoms)
}

// whole returns a lap as one turn, without picks.
func (s *Search) whole(lap []turn) turn {
	whole := turn{next: s.state.Terms()}
	for _, t := range slices.Backward(lap) {
		whole = turn{guard: s.before(t, whole.guard), next: polyhedra.Image{Terms: whole.next}.Apply(s.state.To(t.next)).Terms}
	}
	return whole
}
