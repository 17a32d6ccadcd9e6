package project

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// reader notes what one function's own code does.
type reader struct {
	*Survey
	node *Node
	// addresses holds that of each temporary. The blocks are in an order that has each assigned before it is used.
	addresses   map[ir.Register]address
	assignments []int
	// mayReturn says that the current block may lie on the way to a return.
	mayReturn bool
}

func (r *reader) addEffects(effects Effects) {
	if r.node.Effects.Add(effects); r.mayReturn {
		r.node.Leaves.Add(effects)
	}
}

func (r *reader) addCall(call Call) {
	if r.node.Calls = append(r.node.Calls, call); r.mayReturn && call.Callee != nil {
		r.node.returningCallees = append(r.node.returningCallees, call.Callee)
	}
}

func (s *Survey) read(node *Node) {
	r := reader{Survey: s, node: node, addresses: map[ir.Register]address{}, assignments: node.Assignments()}
	node.writtenThrough, node.hasPlainFlow = map[ir.Register]bool{}, hasPlainFlow(node)
	node.tableTargets = map[ir.Register][]string{}
	returns := s.returningBlocks(node)
	for label, block := range node.Blocks {
		r.mayReturn = returns[label]
		for i := range block {
			r.instruction(&block[i], node.Notes.Span(ir.Label(label), i))
		}
		// The blocks are in reverse postorder, so only a cycle leads back.
		goesBack := slices.ContainsFunc(block.Terminator().Targets, func(target ir.Label) bool { return int(target) <= label })
		node.Repeats = node.Repeats || goesBack
	}
	for _, name := range node.Debug.Shown {
		node.written[name] = true
	}
	node.Repeats = node.Repeats || node.Debug.Unsupported != nil || node.Debug.MayRepeat
	node.IsUnjudged = node.Repeats && node.Debug.IsElsewhere
	isUnread := node.Debug.IsOpaque || node.Debug.IsDamaged || node.Debug.Unsupported != nil
	node.footprint.add(Footprint{WritesAnything: isUnread, Varies: node.Variadic})
	node.Effects.Anything = node.Effects.Anything || node.Debug.IsOpaque
}

func (r *reader) instruction(in *ir.Instruction, span source.Span) {
	node, operands := r.node, in.Operands
	if in.Origin != nil && in.Origin.IsDropped {
		for _, result := range in.Results {
			r.addresses[result] = address{isLocal: in.Op == ir.New}
		}
		node.footprint.Varies = true
		return
	}
	if r.mayReturn {
		r.noteFootprint(in)
	}
	switch in.Op {
	case ir.Move, ir.Offset:
		if r.isTemporary(in.Results[0]) {
			r.follow(in)
			return
		}
		if v := node.Debug.Registers[in.Results[0]]; v != nil && v.IsIndirect {
			return
		}
	case ir.Load:
		r.noteTableRead(in)
		return
	case ir.Store:
		r.write(operands[0], typeOf(in))
		if in.Origin != nil && in.Origin.Rewinds {
			node.written[ir.Rewinding] = true
		}
		operands = operands[1:]
	case ir.Copy, ir.Fill:
		r.write(operands[0], typeOf(in))
		return
	case ir.Eq, ir.Ne:
		if operands[1] == ir.Null {
			return
		}
	case ir.SDiv, ir.SRem, ir.UDiv, ir.URem:
		node.Stops = node.Stops || operands[1].Kind != ir.ConstantOperand || operands[1].Bits == 0
	case ir.Check, ir.Trap, ir.Unwind:
		node.Stops = true
		return
	case ir.Call:
		r.call(in, span)
		if operands[0].Kind == ir.SymbolOperand {
			operands = operands[1:]
		}
	case ir.Opaque:
		if in.Origin != nil && in.Origin.Unseen != nil {
			r.computation(in, in.Origin.Unseen)
			return
		}
		r.unseenCode(in, span)
		r.mayCallOperands(in, span)
	}
	for _, o := range operands {
		r.handOut(o)
	}
}

func (r *reader) isTemporary(register ir.Register) bool {
	return r.assignments[register] == 1 && r.node.Debug.Registers[register] == nil && int(register) >= len(r.node.Parameters)
}

// write is for a store of some type, which may be nil.
func (r *reader) write(to ir.Operand, t *ir.Datatype) {
	a := r.addressOf(to)
	r.noteWritten(a)
	if t != nil && !a.isLocal && a.member == "" && a.symbol == "" {
		r.node.pointedAt = withNew(r.node.pointedAt, t)
	}
	switch g := r.globals[a.symbol]; {
	case g != nil:
		r.Assigned[a.symbol] = true
		r.addEffects(Effects{Named: map[string]bool{g.Notes.Variable.Name: true}})
	case a.isShared():
		r.addEffects(Effects{Named: map[string]bool{a.local.Name: true}})
	case !a.isLocal:
		r.addEffects(Effects{Memory: true})
		r.node.writtenThrough[a.register] = r.node.writtenThrough[a.register] || a.isPointed
		// In C, what a callee stores through a pointer is told by its type.
		r.node.written[ir.Nameless] = r.node.written[ir.Nameless] || r.isSafe && (a.member == "" || a.isElement)
	}
}

func (r *reader) noteWritten(a address) {
	if a.label != "" && !a.isLocal {
		r.node.labels = withNew(r.node.labels, a.label)
	}
	if a.member != "" {
		r.node.written[a.shownAs] = true
	}
	if g := r.globals[a.symbol]; g != nil {
		r.node.written[g.Notes.Variable.Name] = true
		if g.Linkage != ir.Local {
			r.node.labels = withNew(r.node.labels, g.Notes.Variable.Name)
		}
	}
	if a.isShared() {
		r.node.written[a.local.Name] = true
	}
}

// handOut is for an operand that goes where it is not followed.
func (r *reader) handOut(o ir.Operand) {
	if o.Type != ir.Pointer {
		return
	}
	a := r.addressOf(o)
	r.noteAddress(a.symbol)
	if a.isPointed {
		r.node.kept[a.register] = true
	}
	// An array is handed out whenever it is used, so that says nothing of a write.
	if a.isElement {
		return
	}
	r.noteWritten(a)
	if a.member != "" {
		r.Aimed[a.member] = true
		if a.typ != nil {
			r.aimedAs[a.typ.Key] = withNew(r.aimedAs[a.typ.Key], a.label)
		}
	} else if a.local != nil && r.isSafe {
		r.Aimed[a.local.Name] = true
	}
}

// mayCallOperands is for code that was not read, which may call each function that it names.
func (r *reader) mayCallOperands(in *ir.Instruction, span source.Span) {
	for _, o := range in.Operands {
		if callee := r.nodes[o.Symbol]; callee != nil && in.Effects&ir.Diverts != 0 {
			r.node.Calls = append(r.node.Calls, Call{Span: span, Name: span, Callee: callee})
		}
	}
}

// computation is for opaque code that only reads and writes the places which it names.
func (r *reader) computation(in *ir.Instruction, unseen *ir.Unseen) {
	for i, o := range in.Operands {
		if _, isRead := unseen.Reads[i]; i+1 == unseen.Writes {
			r.write(o, nil)
		} else if !isRead {
			r.handOut(o)
		}
	}
}

func (r *reader) call(in *ir.Instruction, span source.Span) {
	callee := r.CalleeOf(in)
	if callee == nil {
		r.unseenCode(in, span)
		return
	}
	callee.IsMentioned = true
	r.node.Stops = r.node.Stops || callee.NoReturn
	r.addCall(Call{Span: span, Name: nameOf(in, span), Callee: callee, IsPlain: true})
}

func (r *reader) unseenCode(in *ir.Instruction, span source.Span) {
	node := r.node
	r.addEffects(r.EffectsOf(in))
	node.Stops = node.Stops || r.MayStop(in)
	model := modelOf(in)
	if model == nil {
		return
	}
	for _, name := range model.Runs {
		if callee := r.nodes[name]; callee != nil {
			callee.IsExposed, callee.IsMentioned = true, true
			r.addCall(Call{Span: span, Name: nameOf(in, span), Callee: callee})
		}
	}
	if len(model.Targets) > 0 {
		node.Calls = append(node.Calls, Call{Span: span, Name: nameOf(in, span), Targets: model.Targets, TiedOutside: model.TiedOutside})
	}
	for _, name := range model.Shown {
		node.written[name] = true
	}
	for i, use := range model.Uses {
		if use >= ir.Fills && i+1 < len(in.Operands) {
			r.noteWritten(r.addressOf(in.Operands[i+1]))
		}
	}
	switch model.Back {
	case ir.BackByOne, ir.BackAnywhere, ir.BackForCaller:
		node.written[ir.Rewinding] = true
	case ir.BackIfBuffered:
		node.written[ir.WritesBuffer] = true
	case ir.NotBack:
	}
	node.written[ir.Nameless] = node.written[ir.Nameless] || len(model.Elements) > 0
}

func nameOf(call *ir.Instruction, whole source.Span) source.Span {
	if call.Origin == nil || call.Origin.Callee == (source.Span{}) {
		return whole
	}
	return call.Origin.Callee
}
