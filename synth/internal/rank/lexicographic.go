package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
	"lariat/synth/internal/motzkin"
	"lariat/synth/internal/paths"
	"lariat/templates"
)

// Lexicographic builds a function a component at a time. Each component never
// rises on the paths that are left, and accounts for some of them.
type Lexicographic struct{}

// Find implements [Technique].
func (Lexicographic) Find(p *Problem) (Candidate, bool) {
	ranking, left := p.lexicographic(selfLoops(p.paths), []*linear.Formula{linear.True})
	return Candidate{Ranking: ranking, edits: []edit{regrouped}}, len(left) == 0
}

// edge is a path from one part of the state space to another.
type edge struct {
	paths.Path
	from, to int
}

func selfLoops(all []paths.Path) []edge {
	edges := make([]edge, len(all))
	for i, path := range all {
		edges[i].Path = path
	}
	return edges
}

const (
	maxComponents = 8
	maxEdges      = 96
)

// lexicographic ranks edges between the given regions, with a piece for each
// region in each component. It returns the edges that it could not account for.
func (p *Problem) lexicographic(edges []edge, regions []*linear.Formula) (templates.Ranking, []edge) {
	var components []templates.Ranking
	for len(edges) > 0 && len(edges) <= maxEdges && len(components) < maxComponents {
		functions, left := p.component(edges, len(regions))
		if functions == nil {
			if component, rest := p.pacedComponent(edges); len(rest) < len(edges) {
				components, edges = append(components, component), rest
				continue
			}
			var f linear.Term
			if f, left = p.phase(edges, components); f.IsConst() {
				break
			}
			functions = []linear.Term{f}
		}
		component := templates.Linear(functions[0])
		if len(functions) > 1 {
			component = templates.Ranking{Form: templates.Pieces, Conditions: regions}
			for _, f := range functions {
				component.Parts = append(component.Parts, templates.Linear(f))
			}
		}
		components, edges = append(components, component), left
	}
	switch len(components) {
	case 0:
		return zero, edges
	case 1:
		return components[0], edges
	}
	return templates.Of(templates.Lex, components...), edges
}

// component finds functions that rise on no edge, and that are positive and fall on as many as may be.
func (p *Problem) component(edges []edge, regions int) (functions []linear.Term, left []edge) {
	var system motzkin.System
	unknowns := make([]motzkin.Function, regions)
	for i := range unknowns {
		unknowns[i] = system.NewFunction(len(p.state))
	}
	program := system.NewProgram(p.solver.Ctx)
	before := func(e edge) motzkin.Form { return unknowns[e.from].At(p.state.Terms()) }
	fall := func(e edge) motzkin.Form { return before(e).Sub(unknowns[e.to].At(e.Terms)) }
	for _, e := range edges {
		program.Add(system.Implies(e.Atoms, motzkin.Row{Form: fall(e)}))
	}
	for _, e := range edges {
		falls := system.Implies(e.Atoms, motzkin.Row{Form: fall(e).Plus(rat.Int(-1))})
		if !program.Add(append(falls, system.Implies(e.Atoms, motzkin.Row{Form: before(e), Strict: true})...)) {
			left = append(left, e)
		}
	}
	if len(left) == len(edges) {
		return nil, left
	}
	solution := program.Simplest()
	for _, unknown := range unknowns {
		functions = append(functions, unknown.In(solution, p.state))
	}
	return functions, left
}

// phase finds a term that rises on no edge but accounts for none in full,
// because it is unbounded or falls only sometimes. What is left of each edge is
// where the term is used up or stays. It returns a constant if there is no such term.
func (p *Problem) phase(edges []edge, earlier []templates.Ranking) (linear.Term, []edge) {
	all := make([]paths.Path, len(edges))
	tableaux := make([]*simplex.Tableau, len(edges))
	for i, e := range edges {
		all[i], tableaux[i] = e.Path, simplex.New(p.solver.Ctx, e.Atoms...)
	}
	var best linear.Term
	var bestStep rat.Rat
	bestCount := 0
	for _, t := range p.measures(all) {
		if slices.ContainsFunc(earlier, func(r templates.Ranking) bool { return r.Function.Linear().Primitive().Equal(t) }) {
			continue
		}
		if step, count := p.descent(t, all, tableaux); count > bestCount {
			best, bestStep, bestCount = t, step, count
		}
	}
	if bestCount == 0 {
		return best, edges
	}
	// A phase may as well last until the term is past every constant; simplifying shortens it.
	f := best.Plus(beyondConstants(p.paths))
	var left []edge
	for _, e := range edges {
		falls := linear.Atom{Term: paths.Drift(p.state, e.Path, f).Neg().Plus(bestStep.Neg())}.Normal()
		for _, rest := range [][]linear.Atom{{falls.Opposite()}, {falls, linear.Atom{Term: f.Neg()}.Normal()}} {
			if path, ok := p.narrow(e.Path, rest...); ok {
				left = append(left, edge{path, e.from, e.to})
			}
		}
	}
	return f, left
}

// measures returns the terms that a phase might count down.
func (p *Problem) measures(all []paths.Path) []linear.Term {
	guards := paths.Terms(paths.Guards(p.solver.Ctx, p.state, all))
	drifts := paths.Drifts(p.state, all, guards)
	var set linear.TermSet
	for _, t := range slices.Concat(p.state.Terms(), guards, drifts, paths.Drifts(p.state, all, drifts)) {
		set.Add(t.Linear().Primitive())
		set.Add(t.Linear().Primitive().Neg())
	}
	return set.Terms
}

// descent returns the least amount by which t surely falls on some path, and a
// score that is 0 if t may rise and grows with the paths on which it falls.
func (p *Problem) descent(t linear.Term, all []paths.Path, tableaux []*simplex.Tableau) (step rat.Rat, score int) {
	step = rat.One
	for i, path := range all {
		fall := paths.Drift(p.state, path, t).Neg()
		if !tableaux[i].Feasible() {
			continue
		}
		least, bounded := tableaux[i].Minimize(fall)
		switch {
		case !bounded || least.Sign() < 0:
			return step, 0
		case least.Real.Sign() > 0:
			step, score = rat.Min(step, least.Real), score+len(all)
		case tableaux[i].Allows(linear.Atom{Term: fall.Plus(rat.Int(-1))}):
			score++
		}
	}
	return step, score
}

// narrow returns a path with more constraints, unless that is infeasible.
func (p *Problem) narrow(path paths.Path, atoms ...linear.Atom) (paths.Path, bool) {
	path, ok := paths.Narrowed(p.solver.Ctx, p.state, path, atoms...)
	return path, ok && simplex.New(p.solver.Ctx, path.Atoms...).Feasible()
}

func beyondConstants(all []paths.Path) rat.Rat {
	greatest := rat.One
	for _, path := range all {
		for _, t := range append(paths.Terms(path.Atoms), path.Terms...) {
			// The ends of a machine type are no threshold of the program's.
			if t.Const.Bits() < 31 || len(t.Parts) != 1 {
				greatest = rat.Max(greatest, t.Const.Abs())
			}
		}
	}
	return greatest.Ceil().Mul(rat.Int(4))
}
