package analysis

import (
	"slices"
	"strings"
)

// calleesChecked looks again at a witness of the prover that takes a function to return though the project has its body, as it does for a `die` in another file.
// The program form has only one file or package. The search runs that body, and so has the last word.
func (q *inquiry) calleesChecked(r Result) Result {
	if r.Witness == nil || r.Witness.run != nil || q.loop.classOf(r) == Intended {
		return r
	}
	name := q.calleeWithBody(r.Assumptions)
	if name == "" {
		return r
	}
	outcome := q.search(false)
	doubted := Result{Verdict: Unknown, Reason: Unsupported, Detail: "may never end, but that depends on whether `" + name + "` returns"}
	switch {
	case outcome.Finding != nil:
		doubted = q.loop.describe(outcome.Finding)
	case outcome.HasExited:
		doubted.Explanation = "The function is defined elsewhere in the project, and some runs end in it."
	default:
		doubted.Explanation = "The function is defined elsewhere in the project, and no run could be followed through its code."
		doubted.Stall, doubted.Warning, doubted.Assumptions = r.Witness, "it "+r.Detail, r.Assumptions
	}
	doubted.Broken = r.Broken
	return doubted
}

// calleeWithBody returns the name of a function that is assumed to return and is defined outside the standard library, or "".
func (q *inquiry) calleeWithBody(assumptions []string) string {
	isAssumedToReturn := func(name string) bool {
		return slices.ContainsFunc(assumptions, func(assumption string) bool { return strings.HasSuffix(assumption, name+"` returns") })
	}
	if !isAssumedToReturn("") {
		return ""
	}
	exact, module := q.openExact()
	if module == nil {
		return ""
	}
	q.usedProject = true
	for symbol := range module.Symbols() {
		// A symbol of Go starts with its package or its receiver.
		name := symbol[strings.LastIndexByte(symbol, '.')+1:]
		if !isAssumedToReturn("`"+name) && !isAssumedToReturn("."+name) {
			continue
		}
		if found, _ := exact.Project.Resolve(q.clock, module, symbol); found.Function != nil && found.Module != module && !found.Module.IsLibrary {
			return name
		}
	}
	return ""
}
