package project

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/internal/graph"
	"lariat/internal/source"
)

// Survey is the call graph of a module in debug mode, with what each function may change.
// It errs toward more: whatever a real call does is among its effects.
type Survey struct {
	// Nodes are the definitions, in the module's order.
	Nodes []*Node
	// Assigned and Addressed hold the symbols of the globals that some code writes by name, or takes the address of.
	Assigned, Addressed map[string]bool
	// Aimed holds the user's names for the globals and members whose addresses are taken.
	Aimed map[string]bool

	module *ir.Module
	nodes  map[string]*Node
	// globals holds each by its symbol, and globalsInFull by its full name.
	globals, globalsInFull map[string]*ir.Global
	// aimedAs holds, by the key of their type, the full names of the members whose addresses are taken.
	aimedAs map[string][]string
	// summaries knows no other module.
	summaries           *Summaries
	isSafe, hasHandlers bool
	// components holds the functions that may lead to one another, each set after those that it leads to, which successors lists.
	components [][]*Node
	successors [][]int
	// shows holds, for each name that has been asked about, the answer for each set.
	shows map[string][]bool
}

// Node is a function with a body.
type Node struct {
	*ir.Function
	Calls []Call
	// Effects include those of the functions that it calls.
	Effects Effects
	// Leaves holds those of them that a call which returns may have had.
	Leaves Effects
	// Cycle holds the functions that it leads to and that lead back to it. It is empty without recursion.
	Cycle []*Node
	// Height is the length of its longest chain of callees, a cycle counting as one.
	Height int
	// Stops says that it, or one that it calls, may end the run. Repeats says that they have a loop or another recursion.
	Stops, Repeats bool
	// IsUnjudged says that it is elsewhere, and has or calls something there that could run for ever.
	IsUnjudged bool
	// IsExposed says that it may be called in other ways than by its name, and IsMentioned that any code names it.
	IsExposed, IsMentioned bool

	// written holds the globals and members that its own code writes or points to.
	written map[string]bool
	// labels holds those of them that other modules can name, the members by their full names. pointedAt holds the types that it stores through plain pointers.
	labels    []string
	pointedAt []*ir.Datatype
	// footprint is that of its own code, and callsByName holds the symbols of the callees that it leaves out.
	footprint   Footprint
	callsByName []string
	// tableTargets holds, for each temporary that is read from a constant table, the functions that it may point to.
	tableTargets map[ir.Register][]string
	// survey and component find the answers of [Node.Shows].
	survey    *Survey
	component int
	// kept holds the registers whose values may outlast a call.
	kept map[ir.Register]bool
	// writtenThrough holds those through which its own code writes.
	writtenThrough map[ir.Register]bool
	// returningCallees are those that it may call on its way to a return.
	returningCallees []*Node
	hasPlainFlow     bool
	// traits are those of a whole call, and loopTraits those of an iteration, for each head of a loop.
	traits     Traits
	loopTraits map[ir.Label]Traits
}

// Call is a place where a function is called.
type Call struct {
	// Span is that of the whole call, and Name that of what it calls.
	Span, Name source.Span
	// Callee is nil for a call that may go to any of its Targets.
	Callee  *Node
	Targets []string
	// TiedOutside is as for an [ir.Model].
	TiedOutside []string
	// IsPlain says that it surely calls the Callee, by its name.
	IsPlain bool
}

// NewSurvey reads every function of a module.
func NewSurvey(m *ir.Module) *Survey {
	s := &Survey{
		Assigned: map[string]bool{}, Addressed: map[string]bool{}, Aimed: map[string]bool{},
		module: m, nodes: map[string]*Node{}, globals: map[string]*ir.Global{}, globalsInFull: map[string]*ir.Global{},
		aimedAs: map[string][]string{}, summaries: newSummaries(func(*Survey, string) *Node { return nil }), isSafe: m.Debug.Memory == ir.Safe,
	}
	for _, f := range m.Functions {
		if f.Debug != nil {
			node := &Node{Function: f, IsExposed: f.Debug.IsExposed, survey: s, written: map[string]bool{}, kept: map[ir.Register]bool{}}
			s.Nodes, s.nodes[f.Name] = append(s.Nodes, node), node
			s.hasHandlers = s.hasHandlers || f.Debug.IsHandler
		}
	}
	for _, g := range m.Globals {
		if g.Notes.Variable != nil {
			s.globals[g.Name], s.globalsInFull[s.fullName(g.Name, g.Linkage)] = g, g
		}
	}
	for _, g := range m.Globals {
		for _, address := range g.Addresses {
			s.noteAddress(address.Symbol)
		}
		if g.Notes.Variable != nil && g.Notes.Variable.IsExposed {
			s.noteAddress(g.Name)
		}
	}
	for _, alias := range m.Aliases {
		s.noteAddress(alias.Target)
	}
	for _, name := range m.Initializers {
		s.noteAddress(name)
	}
	for _, node := range s.Nodes {
		s.read(node)
	}
	s.followCalls()
	s.findLeads()
	s.findTraits()
	return s
}

// Node returns the definition of a symbol, or nil.
func (s *Survey) Node(symbol string) *Node { return s.nodes[symbol] }

// Global returns the global of a symbol or of a full name, or nil.
func (s *Survey) Global(symbol string) *ir.Global {
	return cmp.Or(s.globals[symbol], s.globalsInFull[symbol])
}

// Exports lists the functions that the module defines for others.
func (s *Survey) Exports() (names []string) {
	for _, f := range s.module.Functions {
		if f.HasBody() && f.Linkage != ir.Local {
			names = append(names, f.Name)
		}
	}
	return names
}

// Summary returns that of a function, as far as its own module shows. It is not safe for concurrent use.
func (n *Node) Summary() *Summary { return n.survey.summaries.Of(n) }

// CalleeOf returns the function that a call surely runs, or nil.
func (s *Survey) CalleeOf(call *ir.Instruction) *Node {
	if model := modelOf(call); model != nil && !model.HasBody {
		return nil
	}
	return s.nodes[call.Operands[0].Symbol]
}

// noteAddress is for a function or a global whose address goes where it is not followed.
func (s *Survey) noteAddress(symbol string) {
	if node := s.nodes[symbol]; node != nil {
		node.IsExposed, node.IsMentioned = true, true
	}
	if g := s.globals[symbol]; g != nil {
		s.Addressed[symbol], s.Aimed[g.Notes.Variable.Name] = true, true
	}
}

// Callees lists those that it may call by name.
func (n *Node) Callees() (callees []*Node) {
	for _, call := range n.Calls {
		if call.Callee != nil {
			callees = append(callees, call.Callee)
		}
	}
	return callees
}

// followCalls adds what callees do to their callers, and marks recursion.
func (s *Survey) followCalls() {
	for _, component := range graph.Components(s.Nodes, (*Node).Callees) {
		var whole Node
		if len(component) > 1 || slices.Contains(component[0].Callees(), component[0]) {
			whole.Cycle, whole.IsUnjudged = component, true
		}
		for _, member := range component {
			for _, one := range append(member.Callees(), member) {
				whole.Effects.Add(one.Effects)
				whole.IsUnjudged = whole.IsUnjudged || one.IsUnjudged
				whole.Stops = whole.Stops || one.Stops
				whole.Repeats = whole.Repeats || one.Repeats || one.Cycle != nil
				whole.Height = max(whole.Height, one.Height+1)
			}
		}
		for _, member := range component {
			member.Effects, member.Cycle, member.Height = whole.Effects, whole.Cycle, whole.Height
			member.Stops, member.Repeats = whole.Stops, whole.Repeats
			member.IsUnjudged = whole.IsUnjudged && member.Debug.IsElsewhere
		}
		followReturns(component)
	}
}

// Borrows reports whether a function only reads and writes through a parameter, and tests it.
func (n *Node) Borrows(parameter int) bool { return !n.kept[ir.Register(parameter)] }
