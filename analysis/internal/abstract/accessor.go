package abstract

import (
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// isAccessor reports whether a function only finds the node that comes after another, by more than one kind of link.
// A loop that calls it walks the function's chain. A copy of its body would ask that every path of those links ends,
// which is false where one leads down a tree and another back up.
func isAccessor(node *project.Node) bool {
	debug := node.Debug
	if len(node.Parameters) != 1 || len(debug.Results) != 1 || debug.Registers[0] == nil {
		return false
	}
	from, to := debug.Registers[0].Type, debug.Results[0]
	if from.Key != to.Key || to.Kind != ir.PointerType || to.Element.Kind != ir.RecordType || !node.Summary().IsPure() {
		return false
	}
	links := 0
	for _, load := range node.Summary().Loads {
		if load.Holds().Key == to.Key {
			links++
		}
	}
	return links > 1
}
