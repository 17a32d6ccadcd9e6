package project

import (
	"slices"

	"lariat/internal/graph"
)

// Summary is what a call of a function may have done when it returns, with all that it calls.
type Summary struct {
	Footprint
	// Modules holds those whose code the footprint is made from.
	Modules []*Survey
}

// unbounded is the summary of a function that may write anything.
var unbounded = &Summary{Footprint: Footprint{WritesAnything: true, Varies: true}}

// Summaries works out that of each function once, bottom-up. It is not safe for concurrent use.
type Summaries struct {
	// definer finds a function that another module has, or gives nil.
	definer func(from *Survey, symbol string) *Node
	known   map[*Node]*Summary
}

func newSummaries(definer func(from *Survey, symbol string) *Node) *Summaries {
	return &Summaries{definer: definer, known: map[*Node]*Summary{}}
}

// Of returns the summary of a function.
func (s *Summaries) Of(node *Node) *Summary {
	if s.leadsToAnything(node, map[*Node]bool{}) {
		return unbounded
	}
	if s.known[node] == nil {
		for _, cycle := range graph.Components([]*Node{node}, s.newCalleesOf) {
			s.summarise(cycle)
		}
	}
	return s.known[node]
}

// leadsToAnything stops at the first function that may write anything, so that the modules of the other callees need not be read.
func (s *Summaries) leadsToAnything(node *Node, isMet map[*Node]bool) bool {
	switch {
	case node == nil:
		return true
	case s.known[node] != nil:
		return s.known[node].WritesAnything
	case isMet[node]:
		return false
	}
	isMet[node] = true
	leads := node.footprint.WritesAnything || slices.ContainsFunc(node.callsByName, func(symbol string) bool {
		return s.leadsToAnything(s.calleeOf(node, symbol), isMet)
	})
	if leads {
		s.known[node] = unbounded
	}
	return leads
}

// calleeOf gives nil for a function without a body.
func (s *Summaries) calleeOf(caller *Node, symbol string) *Node {
	if callee := caller.survey.nodes[symbol]; callee != nil {
		return callee
	}
	return s.definer(caller.survey, symbol)
}

func (s *Summaries) newCalleesOf(caller *Node) (callees []*Node) {
	for _, symbol := range caller.callsByName {
		if callee := s.calleeOf(caller, symbol); s.known[callee] == nil {
			callees = append(callees, callee)
		}
	}
	return callees
}

// summarise is for functions that may call one another. Their other callees are done.
func (s *Summaries) summarise(cycle []*Node) {
	whole := &Summary{}
	for _, member := range cycle {
		whole.add(member.footprint)
		whole.Modules = withNew(whole.Modules, member.survey)
		for _, symbol := range member.callsByName {
			if callee := s.known[s.calleeOf(member, symbol)]; callee != nil {
				whole.add(callee.Footprint)
				whole.Modules = withNew(whole.Modules, callee.Modules...)
			}
		}
	}
	for _, member := range cycle {
		s.known[member] = whole
	}
}

func withNew[T comparable](list []T, more ...T) []T {
	for _, one := range more {
		if !slices.Contains(list, one) {
			list = append(list, one)
		}
	}
	return list
}
