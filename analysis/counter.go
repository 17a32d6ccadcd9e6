package analysis

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/templates"
)

// isCounter reports whether a proof is only that one variable moves toward the bound in the loop's test by constant steps.
func (a *attempt) isCounter(l *flow.Loop, r Result) bool {
	if r.ends == nil || r.Verdict != Terminates || a.loop.IsRecursion || a.loop.source.Test == "" || a.namesAnEnd(r.Ranking) {
		return false
	}
	argument, graph := r.ends.Argument(), a.loop.function.Graph
	if argument.Growth != nil || argument.Ranking.Form != templates.Affine {
		return false
	}
	counters := 0
	for _, v := range a.variablesIn(argument.Ranking.Vars()) {
		values := graph.Assigned(l, v)
		if slices.ContainsFunc(values, func(value program.Expr) bool { return v.IsGhost || !isStep(v, value) }) {
			return false
		}
		counters += min(len(values), 1)
	}
	return counters == 1
}

// isStep reports whether a value is a constant away from a variable, or from a copy that the lowering made.
func isStep(v *program.Variable, value program.Expr) bool {
	switch e := value.(type) {
	case program.Wrap:
		return isStep(v, e.Operand)
	case program.Binary:
		from, _ := e.Left.(*program.Variable)
		_, isConstant := e.Right.(program.Number)
		return (e.Op == program.Add || e.Op == program.Sub) && isConstant && from != nil && (from == v || from.Temporary)
	}
	return false
}
