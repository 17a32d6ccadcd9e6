package project

import (
	"slices"

	"lariat/internal/graph"
)

// HiddenCycle is a call by which a function may come back to itself in a way that no graph of its recursion shows.
type HiddenCycle struct {
	In   *Node
	Call Call
}

// HiddenCycles finds the functions of the module's own file that may lead back to themselves through an indirect call,
// or through code that is elsewhere. It gives one call for each.
func (s *Survey) HiddenCycles() (cycles []HiddenCycle) {
	componentOf := map[*Node]int{}
	for number, component := range graph.Components(s.Nodes, s.successors) {
		for _, member := range component {
			componentOf[member] = number
		}
	}
	for _, node := range s.Nodes {
		if node.Debug.IsElsewhere {
			continue
		}
		leadsBack := func(call Call) bool {
			return slices.ContainsFunc(s.targetsOf(call), func(target *Node) bool { return componentOf[target] == componentOf[node] })
		}
		at := slices.IndexFunc(node.Calls, func(call Call) bool { return call.Callee == nil && leadsBack(call) })
		if at < 0 {
			at = slices.IndexFunc(node.Calls, func(call Call) bool { return call.Callee != nil && call.Callee.Debug.IsElsewhere && leadsBack(call) })
		}
		if at >= 0 {
			cycles = append(cycles, HiddenCycle{node, node.Calls[at]})
		}
	}
	return cycles
}

func (s *Survey) successors(node *Node) (all []*Node) {
	for _, call := range node.Calls {
		all = append(all, s.targetsOf(call)...)
	}
	return all
}

func (s *Survey) targetsOf(call Call) (targets []*Node) {
	if call.Callee != nil {
		return []*Node{call.Callee}
	}
	for _, name := range call.Targets {
		if target := s.nodes[name]; target != nil {
			targets = append(targets, target)
		}
	}
	return targets
}
