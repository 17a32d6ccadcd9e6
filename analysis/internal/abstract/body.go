package abstract

import (
	"slices"
	"strings"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// frame is the function that is being read, for itself or as a copy for one call.
type frame struct {
	node *project.Node
	*layout
	// depth counts the copied calls that lead here.
	depth int
	// way lists the functions whose calls those are, and then this one, each with the functions that it is a literal in.
	way []*project.Node
	// ranges holds the state of each range over a map.
	ranges map[*ir.Loop]*mapRange
	// checked holds the pointers that are known not to be null in the current block.
	checked []*program.Variable
	// blocks holds the start of each of the function's blocks. The current instruction is in label, and comes from span.
	blocks []*program.Block
	label  ir.Label
	span   source.Span

	// locals holds the storage of each variable, and assigned that of each register which is assigned several times and has none.
	locals   map[*ir.Variable]*storage
	assigned map[ir.Register]*storage
	temporaries

	// results take what it returns, and exit is where it then goes. Without an exit a return stops the run.
	results []*storage
	exit    *program.Block

	// start has the names for its contract. around lists the loops that hold the current instruction.
	start  *namedLoop
	named  []*namedLoop
	around []*namedLoop
	// loopsBefore counts the loops that start before latest, which is where around was last worked out.
	loopsBefore, latest int
	// isCalledInLoop says that the call for which this is a copy is in one.
	isCalledInLoop bool
	steps
}

func (b *builder) enter(node *project.Node, depth int) *program.Body {
	layout := b.layoutOf(node)
	if layout.hasUnmarkedCycle {
		b.giveUp(&program.Gap{Kind: program.UnmarkedCycle})
	}
	b.frame = &frame{
		node: node, layout: layout, depth: depth, blocks: make([]*program.Block, len(node.Blocks)),
		locals: map[*ir.Variable]*storage{}, assigned: map[ir.Register]*storage{}, temporaries: newTemporaries(layout),
	}
	for around := node; around != nil; around = b.survey.Node(around.Debug.Parent) {
		b.way = append(b.way, around)
	}
	for i := range b.blocks {
		b.blocks[i] = &program.Block{}
	}
	b.block = b.blocks[0]
	return &program.Body{Entry: &program.Block{Then: b.block}}
}

// ownBody reads a function under its own names, for any arguments. A run of the graph starts in the root.
func (b *builder) ownBody(node *project.Node, isRoot, returns bool) *program.Body {
	routine := b.routines[node]
	body := b.enter(node, 0)
	if isRoot {
		b.chooseInstances()
	}
	body.Start = &program.Loop{Head: body.Entry, Header: routine.Header, Extent: routine.Extent, Of: routine}
	// Each call of a recursion keeps its frame.
	body.Start.MayOutgrow, body.Start.TakesMemory = b.module.Debug.Longest, true
	body.Start.AwaitsInput = node.Traits().AwaitsInput
	b.start = b.name(body.Start, node.Debug.Start, b.claimsOn(routine.Header))
	b.keepGlobalsOfStandIn()
	for i := range node.Parameters {
		b.receive(body, ir.Register(i), isRoot)
		// A part of a parameter has a name such as `len(s)`, which a contract can use only if it is listed.
		if part := node.Debug.Registers[i]; part != nil && strings.ContainsAny(part.Name, "(.") && b.start.mentions(part.Name) {
			body.Start.Names = append(body.Start.Names, part.Name)
		}
	}
	for slot := range node.Slots {
		// Each call that is in progress has locals of its own.
		if s := b.slotStorage(uint64(slot)); s != nil && s.object.Addressed && node.Cycle != nil {
			b.relocate(s)
		}
	}
	if returns {
		b.prepareExit(body, node.Debug.Name+"()")
	}
	b.readBlocks(body)
	return body
}

// copyOfBody reads a function for one call, whose constant arguments it uses.
func (b *builder) copyOfBody(call *site, arguments []program.Expr, depth int) *program.Body {
	node := call.callee
	body := b.enter(node, depth)
	b.isCalledInLoop, b.way = call.isInLoop, slices.Concat(call.way, b.way)
	for i := range node.Parameters {
		register := ir.Register(i)
		source := node.Debug.Registers[i]
		constant, isConstant := constantOf(arguments[i])
		if isConstant && b.isFixed(register) && source != nil && source.Type.IsScalar() && !source.IsIndirect && !source.Type.IsDropped {
			b.storageOf(source).constant = constant
			body.Parameters, body.Fixed = append(body.Parameters, nil), append(body.Fixed, true)
		} else {
			b.receive(body, register, false)
		}
	}
	b.prepareExit(body, call.name)
	b.readBlocks(body)
	// Package calls hands over only the results that a summary may speak of.
	for i, result := range call.results {
		if own := b.results[i].variable; !slices.Contains(body.Results, own) {
			body.Exit.Statements = append(body.Exit.Statements, program.Set(result, own))
		}
	}
	return body
}

// isFixed reports whether a parameter keeps its value. One that lives in memory is the variable of a slot too.
func (b *builder) isFixed(parameter ir.Register) bool {
	source := b.node.Debug.Registers[parameter]
	return b.assignments[parameter] == 0 && (source == nil || !slices.Contains(b.node.Debug.Slots, source))
}

// receive gives a body its next parameter.
func (b *builder) receive(body *program.Body, register ir.Register, isRoot bool) {
	s := b.registerStorage(register)
	s.object.IsInput = isRoot
	var parameter *program.Variable
	if s.source.IsIndirect {
		// The callee has a copy of its own, of which nothing is known.
		parameter = &program.Variable{Name: s.source.Name, Temporary: true, Object: &program.Object{}}
		if !isRoot {
			b.declare(s)
		} else if first := b.block; b.node.Cycle != nil {
			b.block = &program.Block{Statements: body.OnReentry}
			b.declare(s)
			body.OnReentry, b.block = b.block.Statements, first
		}
	} else if parameter = b.variableOf(s); isRoot {
		b.startAsInput(s)
	}
	body.Parameters, body.Fixed = append(body.Parameters, parameter), append(body.Fixed, b.isFixed(register))
}

// prepareExit makes the variables for the results. They stay unknown if the function ends without any.
func (b *builder) prepareExit(body *program.Body, name string) {
	body.Exit = &program.Block{}
	b.exit = body.Exit
	for _, t := range b.node.Debug.Results {
		result := b.newStorage(&ir.Variable{Name: name, Type: t, IsTemporary: true})
		unset := b.unknownOf(t, program.Cause{Kind: program.ResultOf, Subject: name})
		unset.IsUnset = true
		b.emit(program.Set(b.variableOf(result), unset))
		b.results = append(b.results, result)
		if isSummarised(t) {
			body.Results = append(body.Results, result.variable)
		}
	}
}

// isSummarised reports whether a summary may speak of a result of some type.
func isSummarised(t *ir.Datatype) bool {
	return (t.IsInteger() || t.Kind == ir.PointerType) && !t.IsAuxiliary
}

func (b *builder) readBlocks(body *program.Body) {
	body.Loops = b.markLoops()
	if b.depth == 0 {
		b.listSteps()
	}
	isInExpression := map[*program.Block]bool{}
	for _, label := range b.node.Debug.InExpression {
		isInExpression[b.blocks[label]] = true
	}
	for label, block := range b.node.Blocks {
		if b.ctx.Err() != nil {
			return
		}
		b.label, b.checked = ir.Label(label), nil
		if label > 0 {
			b.block = b.blocks[label]
		}
		for i := range block {
			b.moveTo(b.node.Notes.Span(b.label, i))
			b.instruction(&block[i])
		}
	}
	isOfExpression := map[*program.Variable]bool{}
	for _, s := range b.assigned {
		isOfExpression[s.variable] = true
	}
	for source, s := range b.locals {
		isOfExpression[s.variable] = source.IsTemporary
	}
	joinTests(body, isInExpression, isOfExpression)
}

func (b *builder) isInLoop() bool { return len(b.around) > 0 || b.isCalledInLoop }

// markLoops ties each loop to its head.
func (b *builder) markLoops() (loops []*program.Loop) {
	previous := b.node.Debug.Header
	for _, source := range b.node.Debug.Loops {
		loop := &program.Loop{
			Head: &program.Block{}, Header: source.Header, Extent: source.Extent, Trailer: source.Trailer, Test: source.Test,
			IsRoutine: source.IsRoutine, MayOutgrow: b.module.Debug.Longest,
		}
		switch {
		case b.depth > 0:
			loop.Kind = program.Inlined
		case source.IsLabel:
			loop.Kind = program.Label
		}
		if source.Unsupported != nil {
			loop.Unsupported = program.GapOf(source.Unsupported)
		}
		if source.Head != 0 {
			loop.Head = b.blocks[source.Head]
			traits := b.node.LoopTraits(source.Head)
			loop.TakesMemory = traits.TakesMemory
			loop.AwaitsInput = traits.AwaitsInput
		}
		var claims []front.Claim
		if b.depth == 0 && !b.node.Debug.IsElsewhere {
			loop.Steps, claims = source.Steps, b.claimsBetween(previous.Start, source)
			previous = source.Header
		}
		b.named = append(b.named, b.name(loop, source, claims))
		loops = append(loops, loop)
	}
	return loops
}
