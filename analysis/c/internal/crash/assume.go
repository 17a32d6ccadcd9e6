package crash

import (
	"slices"

	"lariat/analysis/internal/program"
)

// ValidMemory is the assumption of a block that reads or writes memory.
const ValidMemory = "every memory access is valid"

// listAccesses makes a witness list [ValidMemory] for the accesses on its way, even those that cannot affect its loop.
// A verdict has the assumptions of the tests that it passes, so a test that always holds goes before each loop that follows an access.
func listAccesses(f *program.Function, stages [][]*program.Block) {
	// accessed holds the blocks that may come after an access, and heads those that start a loop.
	accessed, heads, stageOf := map[*program.Block]bool{}, map[*program.Block]bool{}, map[*program.Block]int{}
	for _, loop := range f.Loops {
		heads[loop.Head] = true
	}
	accesses := func(b *program.Block) bool { return slices.Contains(b.Assumptions, ValidMemory) }
	// nestsAccess marks the stages in which an access of an outer loop may come before an inner one.
	nestsAccess := make([]bool, len(stages))
	for i, stage := range stages {
		loops := 0
		for _, b := range stage {
			if stageOf[b] = i; heads[b] {
				loops++
			}
		}
		nestsAccess[i] = loops > 1 && slices.ContainsFunc(stage, accesses)
	}
	for i, stage := range stages {
		follows := slices.ContainsFunc(stage, func(b *program.Block) bool { return accessed[b] || accesses(b) })
		for _, b := range stage {
			for _, next := range []**program.Block{&b.Then, &b.Else} {
				to := *next
				if to == nil || stageOf[to] == i {
					continue
				}
				if accessed[to] = accessed[to] || follows; isCycle(stages[stageOf[to]]) && (follows || nestsAccess[stageOf[to]]) {
					*next = &program.Block{Cond: program.Binary{Op: program.LessEq, Left: zero, Right: zero}, Then: to, Assumptions: []string{ValidMemory}}
				}
			}
		}
	}
}

func isCycle(stage []*program.Block) bool {
	return len(stage) > 1 || slices.Contains(stage[0].Successors(), stage[0])
}
