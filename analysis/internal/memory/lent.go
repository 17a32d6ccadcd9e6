package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// lentBy returns the parameters through which a call gets sole access to an object, as `next(&cursor)` does to a local.
// No other argument may lead there, nor any pointer that is not followed. The callee's summary may then count on that.
func (p pointers) lentBy(call *program.Returned) (lent program.Parameters) {
	if len(call.Routine.Cycle) > 0 {
		// One summary has to serve all the calls of a recursion.
		return 0
	}
	for _, slot := range call.Routine.ModRef.Slots {
		if slot.Load != nil && p.isSoleWay(call.Arguments, slot.Parameter) {
			lent = lent.With(slot.Parameter)
		}
	}
	return lent
}

// isSoleWay reports whether a callee can come to what one of its arguments points into only by that argument.
func (p pointers) isSoleWay(arguments []program.Expr, index int) bool {
	own := p.targetsOf(arguments[index])
	for _, t := range own {
		if o := t.object; o == nil || o.Shared || o.Volatile || p.isReachable(o) {
			return false
		}
		for i, other := range arguments {
			isAlias := slices.ContainsFunc(p.targetsOf(other), func(u target) bool { return p.meet(t, u) })
			if isAlias && i != index {
				return false
			}
		}
	}
	return len(own) > 0
}

// lentObject returns what such a parameter points into, as the callee sees it.
func lentObject(parameter *program.Variable) *program.Object {
	return &program.Object{Name: "*" + parameter.Name, Identity: parameter, Addressed: true}
}
