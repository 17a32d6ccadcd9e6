package rank

import "lariat/templates"

// Strides ranks a few iterations as one, for loops that swing back and forth.
type Strides struct{ Technique }

const (
	maxStride = 6
	// strideLimit is the number of paths past which another iteration costs too much.
	strideLimit = 12
)

// Find implements [Technique].
func (s Strides) Find(p *Problem) (Candidate, bool) {
	last := p
	for stride := 2; stride <= maxStride && last.exact && len(last.paths) <= strideLimit; stride++ {
		last = NewProblem(p.solver, p.narrowed().Repeated(stride), nil)
		if candidate, found := s.Technique.Find(last); found && candidate.Invariants == nil {
			candidate.Ranking = templates.Of(templates.Every, candidate.Ranking)
			candidate.Ranking.Stride = stride
			return candidate, true
		}
	}
	return Candidate{}, false
}

// First is the first of several techniques to find something.
type First []Technique

// Find implements [Technique].
func (techniques First) Find(p *Problem) (Candidate, bool) {
	for _, technique := range techniques {
		if candidate, found := technique.Find(p); found {
			return candidate, true
		}
	}
	return Candidate{}, false
}
