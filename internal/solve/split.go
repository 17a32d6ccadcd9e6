package solve

import (
	"context"
	"math/big"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
)

const (
	// splitBudget is the number of cases that take about as long as starting Z3.
	splitBudget = 3000
	// roundings is how often one case may be split on an integer before its equalities are solved.
	roundings = 2
	// integerBudget is the number of branches that one case may take after that.
	integerBudget = 60
)

// splitter tries the cases of a formula depth first. It splits only a
// disjunction that the current solution breaks.
type splitter struct {
	ctx     context.Context
	tableau *simplex.Tableau
	formula *linear.Formula
	supply  linear.Supply
	atoms   []linear.Atom
	open    []disjunction
	// failures counts how often all cases of a disjunction failed. Those that do are split first.
	failures  map[*linear.Formula]int
	budget    int
	model     linear.Model
	undecided bool
}

type disjunction struct {
	*linear.Formula
	depth int // of the case that brought it in
}

func split(ctx context.Context, f *linear.Formula, budget int) (linear.Model, Status) {
	s := splitter{ctx: ctx, tableau: simplex.New(ctx), formula: f, failures: map[*linear.Formula]int{}, budget: budget}
	s.try(f, 0, 0)
	switch {
	case s.model != nil:
		return s.model, Sat
	case s.undecided:
		return nil, Undecided
	}
	return nil, Unsat
}

// try assumes f as the case at the given depth. If that fails, it returns the
// set of depths whose cases are to blame; nil means that the search is over.
func (s *splitter) try(f *linear.Formula, depth, rounded int) *big.Int {
	if s.budget--; s.budget < 0 {
		s.undecided = true
		return nil
	}
	mark, atoms, open := s.tableau.Mark(), len(s.atoms), len(s.open)
	defer func() {
		s.tableau.Undo(mark)
		s.atoms, s.open = s.atoms[:atoms], s.open[:open]
	}()
	s.assume(f, depth)
	if !s.tableau.Feasible() {
		blame := new(big.Int)
		for _, tag := range s.tableau.Conflict() {
			blame.SetBit(blame, tag, 1)
		}
		return blame
	}
	if broken, found := s.broken(s.tableau.Holds); found {
		return s.tryEach(broken, depth+1, rounded)
	}
	var model linear.Model
	if v, found := s.tableau.Fractional(); !found {
		model = s.tableau.Model()
	} else if rounded < roundings {
		return s.tryEach(disjunction{Formula: around(v, s.tableau)}, depth+1, rounded+1)
	} else {
		var status Status
		s.budget -= 20
		if model, status = integerPoint(s.ctx, s.atoms, new(integerBudget)); status != Sat {
			s.undecided = s.undecided || status == Undecided
			all := new(big.Int).Lsh(big.NewInt(1), uint(depth+1))
			return all.Sub(all, big.NewInt(1))
		}
	}
	if broken, found := s.broken(func(a linear.Atom) bool { return a.Holds(model) }); found {
		return s.tryEach(broken, depth+1, rounded)
	}
	s.model = model
	return nil
}

func (s *splitter) assume(f *linear.Formula, depth int) {
	for _, part := range f.Conjuncts() {
		if part.Kind == linear.Disjunction {
			s.open = append(s.open, disjunction{part, depth})
			continue
		}
		if part.Atom.IsCongruence() && s.supply == 0 {
			s.supply.Avoid(slices.Max(s.formula.Vars()))
		}
		for _, a := range part.Atom.WithoutCongruence(&s.supply) {
			s.tableau.Assert(a, depth)
			s.atoms = append(s.atoms, a)
		}
	}
}

func (s *splitter) tryEach(d disjunction, depth, rounded int) *big.Int {
	// While one of its cases is assumed, the disjunction needs no watching.
	if at := slices.Index(s.open, d); at >= 0 {
		s.open[at].Formula = linear.True
		defer func() { s.open[at] = d }()
	}
	blame := new(big.Int)
	for _, part := range d.Parts {
		why := s.try(part, depth, rounded)
		if why == nil || why.Bit(depth) == 0 {
			return why
		}
		blame.Or(blame, why)
	}
	s.failures[d.Formula]++
	return blame.SetBit(blame, depth, 0).SetBit(blame, d.depth, 1)
}

// broken picks an open disjunction that is false.
func (s *splitter) broken(holds func(linear.Atom) bool) (best disjunction, found bool) {
	valuation := linear.NewValuation(holds)
	for _, d := range slices.Backward(s.open) {
		if found && (s.failures[d.Formula]+1)*len(best.Parts) <= (s.failures[best.Formula]+1)*len(d.Parts) {
			continue
		}
		if !valuation.Holds(d.Formula) {
			best, found = d, true
		}
	}
	return best, found
}

// around says that v lies on either side of its fractional value, the side nearer 0 first.
func around(v linear.Var, tableau *simplex.Tableau) *linear.Formula {
	floor := tableau.Eval(v.Term()).Floor()
	below := linear.AtLeast(linear.Constant(floor), v.Term())
	above := linear.AtLeast(v.Term(), linear.Constant(floor.Add(rat.One)))
	if floor.Sign() < 0 {
		return linear.Or(above, below)
	}
	return linear.Or(below, above)
}
