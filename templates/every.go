package templates

import (
	"strconv"

	"lariat/internal/linear"
)

// Every ranks several iterations as one. It has one part, is not the paper's,
// and can only be outermost.
var Every Form = every{}

type every struct{ cases }

func (every) words() (string, string) { return "every", "every" }

func (every) falls(r Ranking, s *step) *linear.Formula { return r.Parts[0].falls(s) }

func (every) ordinal(r Ranking, p printer) (string, ordinal) {
	value, bound := r.Parts[0].Form.ordinal(r.Parts[0], p)
	return value + ", taken every " + strconv.Itoa(r.Stride) + " iterations", bound
}
