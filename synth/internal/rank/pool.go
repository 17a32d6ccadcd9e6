package rank

import (
	"slices"
	"time"

	"lariat/internal/solve"
	"lariat/synth/internal/motzkin"
	"lariat/templates"
)

// firstSlice is the time that each attempt with Z3 gets before the others have had a turn.
const firstSlice = 400 * time.Millisecond

// attempt is one way to solve one template of a pool.
type attempt struct {
	Template
	index int
	// complete says that its failure refutes the template.
	complete bool
}

// Pool tries every template, cheapest attempt first. Attempts take turns with
// a doubling slice of time, so that a hard one cannot starve the rest. It needs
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
	queue := attempts(pool.Templates, p.stemMatters())
	open := len(pool.Templates)
	for slice := firstSlice; len(queue) > 0; slice *= 2 {
		var again []attempt
		for len(queue) > 0 {
			a := queue[0]
			queue = queue[1:]
			candidate, status, late := p.within(slice, a, len(queue)+len(again) == 0)
			switch {
			case late:
				again = append(again, a)
			case status == solve.Sat:
				return candidate, true
			case status == solve.Unsat && a.complete:
				open--
				again = slices.DeleteFunc(again, func(other attempt) bool { return other.index == a.index })
			}
		}
		queue = again
	}
	pool.Refuted = open == 0
	return Candidate{}, false
}

func (p *Problem) within(slice time.Duration, a attempt, last bool) (candidate Candidate, status solve.Status, late bool) {
	if a.Multipliers == motzkin.One || last {
		candidate, status = a.solve(p)
		return candidate, status, false
	}
	late = !p.solver.Try(slice, func(s solve.Solver) {
		hurried := *p
		hurried.solver = s
		candidate, status = a.solve(&hurried)
	})
	return candidate, status, late
}

func attempts(pool []templates.Template, stemMatters bool) []attempt {
	var queue []attempt
	for _, multipliers := range []motzkin.Multiplier{motzkin.One, motzkin.ZeroOrOne, motzkin.Any} {
		for _, supported := range []bool{false, true} {
			for i, t := range pool {
				// Without invariants, a linear template has nothing to gain from other multipliers.
				linear := multipliers == motzkin.One
				if supported && !stemMatters || linear && !t.IsLinear() || !linear && !supported && t.IsLinear() {
					continue
				}
				complete := supported == stemMatters && (multipliers == motzkin.Any || !supported && t.IsLinear())
				queue = append(queue, attempt{Template{t, multipliers, supported}, i, complete})
			}
		}
	}
	return queue
}
