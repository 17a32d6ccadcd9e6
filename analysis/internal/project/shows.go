package project

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/internal/graph"
)

// No condition may excuse a write that the code shows. The functions here say which those are, by the name of what is written.

// findLeads groups the functions by what they may lead to.
func (s *Survey) findLeads() {
	s.components, s.shows = graph.Components(s.Nodes, s.leadsTo), map[string][]bool{}
	for i, members := range s.components {
		for _, member := range members {
			member.component = i
		}
		var successors []int
		for _, member := range members {
			for _, next := range s.leadsTo(member) {
				successors = append(successors, next.component)
			}
		}
		slices.Sort(successors)
		s.successors = append(s.successors, slices.Compact(successors))
	}
}

// leadsTo lists the functions that one calls by name. In a safe language, whose types leave few targets, it adds those that it may call or hands out.
func (s *Survey) leadsTo(node *Node) []*Node {
	if !s.isSafe {
		return node.Callees()
	}
	return append(s.mayRun(node), s.targetsOf(Call{Targets: node.Debug.Hands})...)
}

// Shows reports whether a function, or one that it leads to, is seen to write a variable or a member of some name.
// It is not safe for concurrent use.
func (n *Node) Shows(name string) bool {
	s := n.survey
	if s.shows[name] == nil {
		shows := make([]bool, len(s.components))
		for i, members := range s.components {
			shows[i] = slices.ContainsFunc(members, func(member *Node) bool { return member.writes(name) }) ||
				slices.ContainsFunc(s.successors[i], func(next int) bool { return shows[next] })
		}
		s.shows[name] = shows
	}
	return s.shows[name][n.component]
}

// AssignsAddressed reports whether it is seen to write a scalar global to which a pointer may lead. In C, that is told by types.
func (n *Node) AssignsAddressed() bool {
	s := n.survey
	if !s.isSafe {
		return false
	}
	for symbol := range s.Addressed {
		if v := s.globals[symbol].Notes.Variable; s.Assigned[symbol] && v.Type.IsScalar() && n.Shows(v.Name) {
			return true
		}
	}
	return false
}

func (n *Node) writes(name string) bool {
	isOfStream := slices.Contains([]string{ir.Rewinding, ir.ReadsBuffer, ir.WritesBuffer, ir.LendsBuffer, ir.HoldsReader}, name)
	return n.written[name] || n.written[ir.Unnamed] && !isOfStream
}

// mostShowing bounds the functions in which the writes of one call are sought. Without a bound, one call would have a whole project read.
const mostShowing = 48

// shownBy returns the full names of the members, and the names of the globals, that a function or its nearest callees are seen to write.
func (s *Summaries) shownBy(node *Node) []string {
	nodes := []*Node{node}
	for i := 0; i < len(nodes); i++ {
		for _, symbol := range nodes[i].callsByName {
			if len(nodes) == mostShowing {
				break
			}
			if callee := s.calleeOf(nodes[i], symbol); callee != nil {
				nodes = withNew(nodes, callee)
			}
		}
	}
	var names []string
	for _, n := range nodes {
		names = append(names, n.labels...)
		if n.written[ir.Rewinding] {
			names = append(names, ir.Rewinding)
		}
		// A store through a plain pointer is to each member of a record, and may be to any member of its type whose address the module takes.
		for _, t := range n.pointedAt {
			names = append(names, n.survey.aimedAs[t.Key]...)
			for _, member := range t.Members {
				names = append(names, t.LabelOf(member.Name, ""))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
