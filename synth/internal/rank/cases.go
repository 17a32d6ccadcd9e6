package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/simplex"
	"lariat/synth/internal/paths"
	"lariat/templates"
)

// Cases splits the state space into cells until each cycle of cells has a
// function of its own. Cells that no run reaches become invariants.
type Cases struct{}

const (
	maxSplits = 10
	// maxCycle is the most cells that one cycle may have.
	maxCycle = 12
)

// Find implements [Technique].
func (Cases) Find(p *Problem) (Candidate, bool) {
	g := newCellGraph(p)
	predicates := p.predicates()
	// Setting the exits apart tells a state that may enter from one that may go round.
	for _, guard := range paths.Guards(p.solver.Ctx, p.state, p.paths) {
		if p.alwaysHolds(guard) && !p.solver.InProcess().Impossible(linear.And(p.facts...), guard.Opposite().Formula()) {
			g.split([]int{0}, guard)
		}
	}
	for splits := 0; ; splits++ {
		cycles, unreached := g.components()
		stuck := slices.IndexFunc(cycles, func(cells []int) bool { return !g.rank(cells) })
		if stuck < 0 {
			return g.candidate(cycles, unreached), true
		}
		if splits == maxSplits || len(cycles[stuck]) > maxCycle || len(g.edges) > 4*maxEdges {
			return Candidate{}, false
		}
		predicate, found := g.bestSplit(cycles[stuck], predicates)
		if !found {
			return Candidate{}, false
		}
		g.split(cycles[stuck], predicate)
	}
}

// predicates returns conditions to split on, in groups from most to least promising.
func (p *Problem) predicates() [][]linear.Atom {
	guards := paths.Guards(p.solver.Ctx, p.state, p.paths)
	signs := func(terms []linear.Term) (atoms []linear.Atom) {
		for _, t := range terms {
			atoms = paths.AddInequalities(atoms, linear.Atom{Term: t}, linear.Atom{Term: t, Relation: linear.Positive})
		}
		return atoms
	}
	preimages := func(of []linear.Atom) (atoms []linear.Atom) {
		for _, a := range of {
			for _, path := range p.paths {
				if before := a.Apply(p.state.To(path.Terms)); before.Term.Only(p.state.Has) {
					atoms = paths.AddInequalities(atoms, before)
				}
			}
		}
		return atoms
	}
	drifts := paths.Drifts(p.state, p.paths, paths.Terms(guards))
	likely := paths.AddInequalities(slices.Clone(guards), signs(drifts)...)
	for _, entry := range paths.Entries(p.solver.Ctx, p.lasso) {
		likely = paths.AddInequalities(likely, paths.Arrival(p.solver.Ctx, p.state, entry)...)
	}
	second := signs(append(paths.Drifts(p.state, p.paths, drifts), p.state.Terms()...))
	return [][]linear.Atom{likely, second, preimages(guards), preimages(preimages(guards))}
}

// outside is the source of the edges that enter the loop.
const outside = -1

// cellGraph says which cell can follow which.
type cellGraph struct {
	*Problem
	cells []cell
	edges []edge
}

type cell struct {
	atoms []linear.Atom
	// ranking serves the whole cycle of a cell, once it is found.
	ranking *templates.Ranking
}

func newCellGraph(p *Problem) *cellGraph {
	g := &cellGraph{Problem: p, cells: []cell{{}}, edges: selfLoops(p.paths)}
	for _, entry := range paths.Entries(p.solver.Ctx, p.lasso) {
		g.edges = append(g.edges, edge{entry, outside, 0})
	}
	return g
}

// split divides each of the cells in two. The part where the predicate holds keeps the cell's number.
func (g *cellGraph) split(cells []int, predicate linear.Atom) {
	sides := []linear.Atom{predicate, predicate.Opposite()}
	for _, c := range cells {
		atoms := g.cells[c].atoms
		if tableau := simplex.New(g.solver.Ctx, atoms...); !tableau.Allows(sides[0]) || !tableau.Allows(sides[1]) {
			continue
		}
		halves := []int{c, len(g.cells)}
		g.cells[c] = cell{atoms: append(slices.Clone(atoms), sides[0])}
		g.cells = append(g.cells, cell{atoms: append(slices.Clone(atoms), sides[1])})
		g.refine(func(e edge) bool { return e.from == c }, func(e edge, side int) (edge, linear.Atom) {
			return edge{e.Path, halves[side], e.to}, sides[side]
		})
		g.refine(func(e edge) bool { return e.to == c }, func(e edge, side int) (edge, linear.Atom) {
			return edge{e.Path, e.from, halves[side]}, sides[side].Apply(g.state.To(e.Terms))
		})
	}
}

// refine replaces each affected edge by its feasible halves.
func (g *cellGraph) refine(affected func(edge) bool, half func(e edge, side int) (edge, linear.Atom)) {
	var edges []edge
	for _, e := range g.edges {
		if !affected(e) {
			edges = append(edges, e)
			continue
		}
		for side := range 2 {
			part, constraint := half(e, side)
			var feasible bool
			if part.Path, feasible = g.narrow(part.Path, constraint); feasible {
				edges = append(edges, part)
			}
		}
	}
	g.edges = edges
}

// components returns the strongly connected sets of the reachable cells that
// have a way on, earlier ones first, and the cells that cannot be reached.
func (g *cellGraph) components() (cycles [][]int, unreached []int) {
	successors := map[int][]int{}
	for _, e := range g.edges {
		successors[e.from] = append(successors[e.from], e.to)
	}
	reach := func(start int) []int {
		seen := []int{start}
		for i := 0; i < len(seen); i++ {
			for _, next := range successors[seen[i]] {
				if !slices.Contains(seen, next) {
					seen = append(seen, next)
				}
			}
		}
		return seen
	}
	reached, reaches := reach(outside), make([][]int, len(g.cells))
	for c := range g.cells {
		reaches[c] = reach(c)
	}
	for c := range g.cells {
		at := slices.IndexFunc(cycles, func(cells []int) bool {
			return slices.Contains(reaches[c], cells[0]) && slices.Contains(reaches[cells[0]], c)
		})
		switch {
		case len(successors[c]) == 0:
		case !slices.Contains(reached, c):
			unreached = append(unreached, c)
		case at >= 0:
			cycles[at] = append(cycles[at], c)
		default:
			cycles = append(cycles, []int{c})
		}
	}
	slices.SortStableFunc(cycles, func(a, b []int) int { return len(reaches[b[0]]) - len(reaches[a[0]]) })
	return cycles, unreached
}

// within returns the edges between the cells, renumbered by place in that list.
func (g *cellGraph) within(cells []int) []edge {
	var edges []edge
	for _, e := range g.edges {
		if e.from, e.to = slices.Index(cells, e.from), slices.Index(cells, e.to); e.from >= 0 && e.to >= 0 {
			edges = append(edges, e)
		}
	}
	return edges
}

// rank finds a function for a cycle: one for all its cells, or else a piece for each.
func (g *cellGraph) rank(cells []int) bool {
	if g.cells[cells[0]].ranking != nil {
		return true
	}
	edges, part := g.within(cells), *g.Problem
	part.paths = nil
	for _, e := range edges {
		part.paths = append(part.paths, e.Path)
	}
	candidate, found := First{Lexicographic{}, Nested{2, 3}}.Find(&part)
	if !found && len(cells) > 1 {
		var left []edge
		candidate.Ranking, left = g.lexicographic(edges, g.regions(cells))
		found = len(left) == 0
	}
	if found {
		g.cells[cells[0]].ranking = &candidate.Ranking
	}
	return found
}

func (g *cellGraph) regions(cells []int) []*linear.Formula {
	regions := make([]*linear.Formula, len(cells))
	for i, c := range cells {
		regions[i] = linear.All(polyhedra.Irredundant(g.solver.Ctx, g.cells[c].atoms))
	}
	return regions
}

// union returns the cells as one condition: the bounds that they share, if those allow no more.
func (g *cellGraph) union(cells []int) *linear.Formula {
	var shared []linear.Atom
	for _, c := range cells {
		for _, a := range g.cells[c].atoms {
			if !slices.ContainsFunc(cells, func(other int) bool { return !simplex.New(g.solver.Ctx, g.cells[other].atoms...).Entails(a) }) {
				shared = append(shared, a)
			}
		}
	}
	union, hull := linear.Or(g.regions(cells)...), linear.All(polyhedra.Irredundant(g.solver.Ctx, shared))
	if g.solver.InProcess().Impossible(linear.And(g.facts...), hull, linear.Not(union)) {
		return hull
	}
	return union
}

// bestSplit prefers a predicate whose truth can change only one way, since that cuts the cycle.
func (g *cellGraph) bestSplit(cells []int, groups [][]linear.Atom) (linear.Atom, bool) {
	edges := g.within(cells)
	tableaux := make([]*simplex.Tableau, len(edges))
	for i, e := range edges {
		tableaux[i] = simplex.New(g.solver.Ctx, e.Atoms...)
	}
	goes := func(from, to linear.Atom) bool {
		for i, e := range edges {
			if tableaux[i].Allows(from, to.Apply(g.state.To(e.Terms))) {
				return true
			}
		}
		return false
	}
	var anywhere linear.Atom
	divides := func(a linear.Atom) bool {
		return goes(a, anywhere) && goes(a.Opposite(), anywhere) && slices.ContainsFunc(cells, func(c int) bool {
			tableau := simplex.New(g.solver.Ctx, g.cells[c].atoms...)
			return tableau.Allows(a) && tableau.Allows(a.Opposite())
		})
	}
	for _, group := range groups {
		dividing := slices.DeleteFunc(slices.Clone(group), func(a linear.Atom) bool { return !divides(a) })
		if len(dividing) > 0 {
			oneWay := slices.IndexFunc(dividing, func(a linear.Atom) bool { return !goes(a, a.Opposite()) || !goes(a.Opposite(), a) })
			return dividing[max(oneWay, 0)], true
		}
	}
	return anywhere, false
}

func (g *cellGraph) candidate(cycles [][]int, unreached []int) Candidate {
	candidate := Candidate{Ranking: templates.Of(templates.Cases), edits: []edit{regrouped}}
	for _, cells := range cycles {
		candidate.Ranking.Parts = append(candidate.Ranking.Parts, *g.cells[cells[0]].ranking)
		candidate.Ranking.Conditions = append(candidate.Ranking.Conditions, g.union(cells))
	}
	if len(cycles) == 0 {
		candidate.Ranking = zero
	}
	for _, region := range g.regions(unreached) {
		candidate.Invariants = append(candidate.Invariants, linear.Not(region))
	}
	return candidate
}
