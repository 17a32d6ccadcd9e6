package abstract

import (
	"slices"

	"lariat/analysis/internal/program"
)

// dropDeadEnds empties the blocks of a body from which it cannot return. No caller sees what they write.
func dropDeadEnds(body *program.Body) {
	blocks := slices.Concat(program.SCCs(body.Entry)...)
	before := map[*program.Block][]*program.Block{}
	for _, b := range blocks {
		if !slices.ContainsFunc(b.Statements, neverReturns) {
			before[b.Then], before[b.Else] = append(before[b.Then], b), append(before[b.Else], b)
		}
	}
	returns := map[*program.Block]bool{}
	for pending := []*program.Block{body.Exit}; len(pending) > 0; pending = pending[1:] {
		if b := pending[0]; !returns[b] {
			returns[b], pending = true, append(pending, before[b]...)
		}
	}
	for _, b := range blocks {
		if !returns[b] {
			b.Statements = nil
		}
	}
}

func neverReturns(s program.Statement) bool {
	call, isCall := s.(program.Call)
	return isCall && call.Callee.NoReturn
}
