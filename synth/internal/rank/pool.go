package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/internal/motzkin"
	"lariat/templates"
)

// firstSlice is the number of steps that each attempt with Z3 gets before the others have had a turn.
const firstSlice int64 = 100_000

// attempt is one way to solve one template of a pool.
type attempt struct {
	Template
	index int
	// complete says that its failure refutes the template over the reals.
	complete bool
	// byPoints solves it by [Points] instead.
	byPoints bool
}

// evidence is what is known against a template.
type evidence int

const (
	// overReals is a refutation by Motzkin's theorem, with supporting invariants.
	overReals evidence = 1 << iota
	// givenFacts is one over the loop's own sorts, with the invariants that were inferred.
	givenFacts
	// outright is one over the loop's own sorts, whatever the invariants.
	outright
)

// Pool tries every template, cheapest attempt first. Attempts take turns with
// a doubling slice of steps, so that a hard one cannot starve the rest. It needs
// the paths in full; see [Sampled].
type Pool struct {
	Templates []templates.Template
	// Refuted is set once no template can have an instance.
	Refuted bool
}

// Find implements [Technique].
func (pool *Pool) Find(p *Problem) (Candidate, bool) {
	if !p.exact {
		return Candidate{}, false
	}
	isReal := p.isReal()
	isHull := hasDifferencesOnly(linear.And(p.lasso.Stem.Formula, p.lasso.Loop.Formula))
	queue := attempts(pool.Templates, p.stemMatters(), !isReal)
	against := make([]evidence, len(pool.Templates))
	open := func(e evidence) bool {
		return e&outright == 0 && (e&overReals == 0 || !isReal && (e&givenFacts == 0 || !isHull))
	}
	for slice := firstSlice; len(queue) > 0; slice *= 2 {
		var again []attempt
		for len(queue) > 0 {
			a := queue[0]
			queue = queue[1:]
			candidate, found, gained, late := p.within(slice, a, len(queue)+len(again) == 0)
			if found {
				return candidate, true
			}
			if late {
				again = append(again, a)
			}
			against[a.index] |= gained
			needless := func(other attempt) bool {
				return !open(against[other.index]) || against[other.index]&overReals != 0 && !other.byPoints
			}
			queue, again = slices.DeleteFunc(queue, needless), slices.DeleteFunc(again, needless)
		}
		queue = again
	}
	pool.Refuted = !slices.ContainsFunc(against, open)
	return Candidate{}, false
}

func (p *Problem) within(slice int64, a attempt, last bool) (candidate Candidate, found bool, gained evidence, late bool) {
	if a.Multipliers == motzkin.One || last {
		candidate, found, gained = a.run(p)
		return candidate, found, gained, false
	}
	late = !p.solver.Try(slice, func(s solve.Solver) {
		candidate, found, gained = a.run(p.With(s))
	})
	return candidate, found, gained, late
}

func (a attempt) run(p *Problem) (Candidate, bool, evidence) {
	if !a.byPoints {
		candidate, status := a.solve(p)
		if status == solve.Unsat && a.complete {
			return candidate, false, overReals
		}
		return candidate, status == solve.Sat, 0
	}
	switch candidate, status, sure := (Points{a.Template.Template}).solve(p); {
	case status != solve.Unsat:
		return candidate, status == solve.Sat, 0
	case sure:
		return candidate, false, outright
	default:
		return candidate, false, givenFacts
	}
}

func attempts(pool []templates.Template, stemMatters, hasIntegers bool) []attempt {
	var queue []attempt
	for _, multipliers := range []motzkin.Multiplier{motzkin.One, motzkin.ZeroOrOne, motzkin.Any} {
		linear := multipliers == motzkin.One
		for _, supported := range []bool{false, true} {
			for i, t := range pool {
				// Without invariants, a linear template has nothing to gain from other multipliers.
				if supported && !stemMatters || linear && !t.IsLinear() || !linear && !supported && t.IsLinear() {
					continue
				}
				complete := supported == stemMatters && (multipliers == motzkin.Any || !supported && t.IsLinear())
				queue = append(queue, attempt{Template: Template{t, multipliers, supported}, index: i, complete: complete})
			}
		}
		for i, t := range pool {
			if hasIntegers && multipliers != motzkin.Any && linear == t.IsLinear() {
				queue = append(queue, attempt{Template: Template{Template: t, Multipliers: multipliers}, index: i, byPoints: true})
			}
		}
	}
	return queue
}
