package rank

import (
	"lariat/internal/linear"
	"lariat/synth/internal/paths"
	"lariat/templates"
)

// UntilWrap ranks a loop that ends when its counter wraps, as `for i := n; i > 0; i++` does. One affine function
// fits every iteration but that last one, after which the guard fails. It is the cheapest case of [Cases].
type UntilWrap struct{}

// Find implements [Technique].
func (UntilWrap) Find(p *Problem) (Candidate, bool) {
	for _, guard := range paths.Guards(p.solver.Ctx, p.state, p.paths) {
		if !p.alwaysHolds(guard) {
			continue
		}
		goingOn := *p
		goingOn.paths = nil
		for _, path := range p.paths {
			if narrowed, isFeasible := p.narrow(path, guard.Apply(p.state.To(path.Terms))); isFeasible {
				goingOn.paths = append(goingOn.paths, narrowed)
			}
		}
		if len(goingOn.paths) == len(p.paths) {
			continue
		}
		if candidate, found := (Nested{From: 1, To: 1}).Find(&goingOn); found && len(candidate.Ranking.Vars()) == 1 {
			cases := templates.Of(templates.Cases, candidate.Ranking)
			cases.Conditions = []*linear.Formula{guard.Formula()}
			return Candidate{Ranking: cases}, true
		}
	}
	return Candidate{}, false
}
