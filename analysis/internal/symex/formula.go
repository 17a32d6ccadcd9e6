package symex

import (
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// formula is the part of a trace that depends on numbers in the input. It outlives the trace.
type formula struct {
	// nodes come after their operands. The first is a placeholder.
	nodes []node
	// conditions are what the run relied on, in order. None is there twice.
	conditions  []condition
	isBigEndian bool

	// The solver makes these when it first needs them. cones lists the nodes that depend on each variable.
	cones        map[nodeID][]nodeID
	conditionsOn map[nodeID][]int
	wires        map[nodeID][]wire
}

type nodeID int32

// node is an expression, without the value that it has.
type node struct {
	shape
	value uint64
}

// shape is what makes two nodes the same.
type shape struct {
	kind        nodeKind
	op          ir.Op
	width, from uint8
	x, y        nodeID
	constant    uint64
	variable    *input.Variable
	table       *table
}

type nodeKind uint8

const (
	constantNode nodeKind = iota
	variableNode
	operationNode
	joinedNode
	// A lookupNode reads a table at the address x.
	lookupNode
)

// table is memory that holds no input, and that the run has not changed.
type table struct {
	data    []byte
	address uint64
}

// condition says that a node has a value, has any other, or leads to some case of a switch.
type condition struct {
	node    nodeID
	value   uint64
	differs bool
	// cases, if set, is the switch, and value is the index of a case.
	cases *ir.Instruction
	// isSoft marks an address or a size, which may change if nothing else helps.
	isSoft bool
}

func (c *condition) holdsOf(value uint64) bool {
	if c.cases != nil {
		return uint64(interp.CaseOf(c.cases, value)) == c.value
	}
	return value == c.value != c.differs
}

// extractor makes the formula of a trace.
type extractor struct {
	*formula
	trace  *interp.Trace
	inputs *input.Space
	// isPinned holds the variables that count as constants.
	isPinned map[*input.Variable]bool
	// nodeOf holds 1 more than the node of each term that has been seen. The placeholder stands for one that has no numbers of the input in it.
	nodeOf []nodeID
	known  map[shape]nodeID
	tables map[uint64]*table
	isHeld map[condition]bool
}

// startOn makes an extractor ready for another trace. Its tables keep their room, since one run is much like the next.
func (e *extractor) startOn(trace *interp.Trace, space *input.Space, isPinned map[*input.Variable]bool) {
	room := 1
	if e.formula == nil {
		e.known, e.tables, e.isHeld = map[shape]nodeID{}, map[uint64]*table{}, map[condition]bool{}
	} else {
		room = len(e.nodes)
	}
	clear(e.known)
	clear(e.tables)
	clear(e.isHeld)
	e.formula = &formula{nodes: make([]node, 1, room), isBigEndian: space.Target.BigEndian}
	e.trace, e.inputs, e.isPinned = trace, space, isPinned
	e.nodeOf = append(e.nodeOf[:0], make([]nodeID, len(trace.Terms))...)
}

func (e *extractor) add(s shape, value uint64) nodeID {
	if e.known[s] == 0 {
		e.known[s], e.nodes = nodeID(len(e.nodes)), append(e.nodes, node{s, value})
	}
	return e.known[s]
}

func (e *extractor) constant(width uint8, value uint64) nodeID {
	return e.add(shape{width: width, constant: value}, value)
}

// operand is like varying, but gives a constant a node too.
func (e *extractor) operand(id interp.TermID) nodeID {
	if n := e.varying(id); n != 0 {
		return n
	}
	return e.constant(e.trace.Terms[id].Width, e.trace.Terms[id].Bits)
}

// varying returns the node of a term, or 0 if no number of the input has a part in its value.
func (e *extractor) varying(id interp.TermID) nodeID {
	if e.nodeOf[id] == 0 {
		e.nodeOf[id] = 1
		if e.trace.Terms[id].HasInput {
			e.nodeOf[id] += e.translate(&e.trace.Terms[id])
		}
	}
	return e.nodeOf[id] - 1
}

func (e *extractor) translate(term *interp.Term) nodeID {
	s := shape{op: term.Op, width: term.Width, from: term.From}
	switch term.Kind {
	case interp.InputTerm:
		if s.kind, s.variable = variableNode, e.inputs.Variable(int(term.Ref)); s.variable.Kind == input.Choice || e.isPinned[s.variable] {
			return 0
		}
	case interp.OperationTerm, interp.JoinedTerm:
		if e.varying(term.X) == 0 && e.varying(term.Y) == 0 {
			return 0
		}
		if s.kind, s.x = operationNode, e.operand(term.X); term.Y != 0 {
			s.y = e.operand(term.Y)
		}
		if term.Kind == interp.JoinedTerm {
			s.kind = joinedNode
		}
	case interp.LoadedTerm:
		data, address, isTable := e.trace.Table(term)
		if !isTable || e.varying(term.Y) == 0 {
			return e.varying(term.X)
		}
		if e.tables[address] == nil {
			e.tables[address] = &table{data, address}
		}
		s.kind, s.x, s.table = lookupNode, e.varying(term.Y), e.tables[address]
	default:
		return e.varying(term.X)
	}
	return e.add(s, term.Bits)
}

// equation returns the condition that two nodes are equal.
func (e *extractor) equation(x, y nodeID) condition {
	s := shape{kind: operationNode, op: ir.Eq, width: 1, from: e.nodes[x].width, x: x, y: y}
	return condition{node: e.add(s, truth(e.nodes[x].value == e.nodes[y].value)), value: 1}
}

// atMost returns the condition that one node is no greater than another, without a sign.
func (e *extractor) atMost(x, y nodeID) condition {
	s := shape{kind: operationNode, op: ir.ULe, width: 1, from: e.nodes[x].width, x: x, y: y}
	return condition{node: e.add(s, truth(e.nodes[x].value <= e.nodes[y].value)), value: 1}
}

// conditionOf returns what a decision relied on, and whether that depends on the input and is new.
func (e *extractor) conditionOf(d *interp.Decision) (c condition, isNew bool) {
	c = condition{node: e.varying(d.Term), value: e.trace.Terms[d.Term].Bits}
	switch d.Kind {
	case interp.SwitchDecision:
		c.cases, c.value = d.Instruction, uint64(interp.CaseOf(d.Instruction, c.value))
	case interp.AddressDecision, interp.SizeDecision:
		c.isSoft = true
	}
	if c.node == 0 || e.isHeld[c] || d.Kind == interp.AddressDecision && d.IsInTable() {
		return c, false
	}
	e.isHeld[c] = true
	return c, true
}

// choiceIn returns the pointer of the input whose being null, or being one case, a term is about.
func (e *extractor) choiceIn(id interp.TermID) *input.Variable {
	switch term := &e.trace.Terms[id]; {
	case !term.HasInput:
		return nil
	case term.Kind == interp.InputTerm:
		if v := e.inputs.Variable(int(term.Ref)); v.Kind == input.Choice {
			return v
		}
		return nil
	case term.Kind >= interp.CarriedTerm, term.Op == ir.ZExt, term.Op == ir.Trunc, term.Op == ir.Add && term.Kind == interp.OperationTerm:
		return e.choiceIn(term.X)
	case term.Op == ir.Eq, term.Op == ir.Ne, term.Width == 1 && !term.Op.IsComparison():
		if v := e.choiceIn(term.X); v != nil {
			return v
		}
		return e.choiceIn(term.Y)
	}
	return nil
}
