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

// HiddenCycles finds the functions of the module's own file that may lead back to themselves through an indirect call.
// It gives one call for each. A cycle that only outside code can tie is left to the assumption that such code returns.
func (s *Survey) HiddenCycles() (cycles []HiddenCycle) {
	for _, members := range graph.Components(s.Nodes, s.mayRunByItself) {
		isMember := map[*Node]bool{}
		for _, member := range members {
			isMember[member] = true
		}
		leadsBack := func(call Call) bool {
			return slices.ContainsFunc(s.ownTargetsOf(call), func(target *Node) bool { return isMember[target] })
		}
		toBlame := func(call Call) bool { return call.Callee == nil && leadsBack(call) }
		hides := func(node *Node) bool { return slices.ContainsFunc(node.Calls, toBlame) }
		here := slices.DeleteFunc(slices.Clone(members), func(node *Node) bool { return node.Debug.IsElsewhere })
		if !slices.ContainsFunc(here, hides) && slices.ContainsFunc(members, hides) {
			// The indirect call is elsewhere, so the calls that lead there stand for it.
			toBlame = leadsBack
		}
		for _, node := range here {
			if at := slices.IndexFunc(node.Calls, toBlame); at >= 0 {
				cycles = append(cycles, HiddenCycle{node, node.Calls[at]})
			}
		}
	}
	return cycles
}

// mayRunByItself is like [Survey.mayRun], for the values that the module's own code passes.
func (s *Survey) mayRunByItself(node *Node) (all []*Node) {
	for _, call := range node.Calls {
		all = append(all, s.ownTargetsOf(call)...)
	}
	return all
}

func (s *Survey) ownTargetsOf(call Call) []*Node {
	isOutside := map[*Node]bool{}
	for _, name := range call.TiedOutside {
		isOutside[s.nodes[name]] = true
	}
	return slices.DeleteFunc(s.targetsOf(call), func(target *Node) bool { return isOutside[target] })
}

func (s *Survey) mayRun(node *Node) (all []*Node) {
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
