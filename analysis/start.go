package analysis

import (
	"cmp"

	"lariat/analysis/internal/interp"
)

// startChecked withdraws a witness that starts in `main` if what runs before that is not known exactly.
// The program form has only one file's functions, so the initialisers are run in the exact form. The search then has the last word.
func (q *inquiry) startChecked(r Result) Result {
	l := q.loop
	if r.Witness == nil || cmp.Or(r.Witness.From, l.Function) != "main" || l.classOf(r) == Intended || q.isStartKnown() {
		return r
	}
	return Result{
		Verdict: Unknown, Reason: Unsupported, Broken: r.Broken,
		Detail:      "may never end, but that depends on what runs before `main`",
		Explanation: "An initialiser may end the program, start something that does, or set the variables that the loop reads.",
	}
}

// isStartKnown takes a file that has no exact form to be alone.
func (q *inquiry) isStartKnown() bool {
	exact, module := q.openExact()
	if module == nil {
		return true
	}
	q.usedProject = true
	// If the clock has run out, the whole result is cut.
	isKnown, _ := interp.New(exact.Project, module.Target, interp.Options{}).IsStartKnown(q.clock, module)
	return isKnown
}
