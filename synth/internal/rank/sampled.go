package rank

import (
	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/synth/internal/paths"
	"lariat/templates"
)

// Sampled runs a technique on a loop only if it has too many paths to list. It
// solves for a few paths, holds the answer against the whole body, and adds a path that breaks it.
type Sampled struct{ Technique }

const sampleLimit = 32

// Find implements [Technique].
func (s Sampled) Find(p *Problem) (Candidate, bool) {
	if p.exact {
		return Candidate{}, false
	}
	sample := *p
	sample.paths, sample.exact = nil, true
	cover := paths.LoopCover(p.narrowed())
	candidate := Candidate{Ranking: zero}
	for range sampleLimit {
		steps := stepSizes(candidate.Ranking)
		relation := candidate.Ranking.Relation(templates.Positive, p.state.To(cover.Terms), steps[len(steps)-1])
		model, broken := p.solver.Possible(cover.Formula, linear.And(candidate.Invariants...), linear.Not(relation))
		if !broken {
			return candidate, true
		}
		path, ok := cover.ImageAt(p.solver.Ctx, model)
		if !ok {
			break
		}
		path.Atoms = polyhedra.Irredundant(p.solver.Ctx, path.Atoms)
		sample.paths = append(sample.paths, path)
		if candidate, ok = s.Technique.Find(sample.modest()); !ok {
			break
		}
		candidate.Ranking = integral(candidate.Ranking)
	}
	return Candidate{}, false
}
