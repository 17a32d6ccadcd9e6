package rank

import (
	"sync"

	"lariat/internal/solve"
	"lariat/templates"
)

// OnIntegers tries [Points] with a few templates and without Z3, unless the reals have told all.
type OnIntegers struct{}

var integerPool = sync.OnceValue(func() []templates.Template { return MustParse("affine, 2-nested, 3-nested, 3-lex") })

// maxIntegerPaths is the number of paths past which fitting takes too many rounds.
const maxIntegerPaths = 10

// Find implements [Technique].
func (OnIntegers) Find(p *Problem) (Candidate, bool) {
	if !p.exact || len(p.paths) > maxIntegerPaths || p.isReal() || hasDifferencesOnly(p.narrowed().Loop.Formula) {
		return Candidate{}, false
	}
	alone := *p
	alone.solver = p.solver.InProcess()
	for _, template := range integerPool() {
		if !template.IsLinear() && len(p.paths) == 1 {
			// A lexicographic function is for loops with several paths.
			break
		}
		if candidate, status, _ := (Points{template}).solve(&alone); status == solve.Sat {
			return candidate, true
		}
	}
	return Candidate{}, false
}
