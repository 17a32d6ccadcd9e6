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

func (every) explain(r Ranking, names linear.Names) string {
	count := strconv.Itoa(r.Stride)
	if part := r.Parts[0]; part.Form == Affine && part.Function.IsConst() {
		return "No run goes round " + count + " times in a row"
	}
	return "Take any " + count + " iterations in a row as one. " + r.Parts[0].Form.explain(r.Parts[0], names)
}
