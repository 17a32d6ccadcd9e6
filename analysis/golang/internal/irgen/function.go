package irgen

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// function is one that is being made.
type function struct {
	*module
	*ir.Builder
	name   string
	source *ssa.Function
	labels []ir.Label
	values map[ssa.Value]value
	tuples map[ssa.Value][]value
	// results holds, for each result that is in memory, the address at which the caller wants it.
	results value
	variables
	deferring
	spans
	// isTagged is false where memory may be seen as another type.
	isTagged bool
	// ready lists the initialisers that have been called in the current block.
	ready []string
	// doubts holds the code whose order the scheduler may not get right, and earlyReads those of its reads that have been lowered.
	doubts     []doubt
	earlyReads []ssa.Value
	// debugFunction is set in debug mode.
	*debugFunction
}

func (m *module) newFunction(name string, linkage ir.Linkage, signature ir.Signature) *function {
	return &function{
		module: m, Builder: ir.NewBuilder(m.target, name, linkage, signature), name: name,
		values: map[ssa.Value]value{}, tuples: map[ssa.Value][]value{}, variables: variables{registers: map[ssa.Value]value{}},
	}
}

// addFunction adds a definition, a stub, or for a function that has no code a declaration.
func (m *module) addFunction(name string, fn *ssa.Function) {
	if top := outermost(fn); len(top.TypeArgs()) > 0 && top.Syntax() != nil {
		m.instance = top
		defer func() { m.instance = nil }()
	} else if isGeneric(top) {
		m.Functions = append(m.Functions, &ir.Function{Name: name})
		return
	}
	var signature ir.Signature
	before := len(m.Functions)
	failure := attempt(func() {
		signature = m.signatureOf(fn)
		if owner := m.ownerOf(fn); owner != nil && fn.Object() != nil && owner.Opaque[fn.Object().(*types.Func).Origin()] != "" {
			panic(unsupported(owner.Opaque[fn.Object().(*types.Func).Origin()]))
		}
		lowered := &ir.Function{Name: name, Signature: signature}
		if fn.Blocks != nil {
			lowered = m.newFunction(name, ir.Exported, signature).lower(fn)
		}
		m.annotate(lowered, fn)
		m.Functions = slices.Insert(m.Functions, before, lowered)
	})
	if failure != "" {
		m.Functions = m.Functions[:before]
		m.addStub(name, signature, failure)
	}
}

func isGeneric(fn *ssa.Function) bool {
	return fn.Signature.TypeParams().Len() > 0 || fn.Signature.RecvTypeParams().Len() > 0 && !isWrapper(fn) && len(fn.TypeArgs()) == 0
}

const everyEffect = ir.ReadsMemory | ir.WritesMemory | ir.Diverts

func (m *module) addStub(name string, signature ir.Signature, reason string) {
	f := m.newFunction(name, ir.Exported, signature)
	body := ir.Instruction{Op: ir.Opaque, Effects: everyEffect, Reason: reason}
	for i := range signature.Parameters {
		body.Operands = append(body.Operands, f.Parameter(i))
	}
	f.Do(ir.Return, f.Values(body, signature.Results...)...)
	m.Functions = append(m.Functions, f.Finish())
}

// signatureOf gives a function the receiver and the parameters, then an address for each result in memory, then its closure if it captures anything.
func (g *generator) signatureOf(fn *ssa.Function) (s ir.Signature) {
	if receiver := fn.Signature.Recv(); receiver != nil {
		s.Parameters = g.heldShapeOf(receiver.Type()).registers()
	}
	for parameter := range fn.Signature.Params().Variables() {
		s.Parameters = append(s.Parameters, g.heldShapeOf(parameter.Type()).registers()...)
	}
	for result := range fn.Signature.Results().Variables() {
		if shape := g.heldShapeOf(result.Type()); shape.inMemory {
			s.Parameters = append(s.Parameters, ir.Pointer)
		} else {
			s.Results = append(s.Results, shape.registers()...)
		}
	}
	if len(fn.FreeVars) > 0 && g.debug == nil {
		s.Parameters = append(s.Parameters, ir.Pointer)
	}
	return s
}

func (f *function) lower(fn *ssa.Function) *ir.Function {
	f.source = fn
	f.findSpans()
	f.receiveArguments()
	if f.debug != nil {
		f.declareInputs()
	} else {
		owner := f.ownerOf(fn)
		f.isTagged = !f.mayPun() && (owner == nil || !importsUnsafe(owner))
		f.receiveClosure()
		f.prepareDeferring()
		f.listDoubtsOfSource()
	}
	// Nothing jumps to the entry of go/ssa, so it goes on from here.
	f.labels = make([]ir.Label, len(fn.Blocks))
	for i := 1; i < len(fn.Blocks); i++ {
		f.labels[i] = f.NewBlock()
	}
	// In this order each value is lowered before its uses.
	for _, block := range fn.DomPreorder() {
		f.lowerBlock(block)
	}
	if f.debug != nil {
		f.finishDebug()
	} else {
		f.land()
	}
	return f.Finish()
}

// mayPun reports whether the file's package, or an import outside the standard library, may see memory as another type.
func (g *generator) mayPun() bool { return g.Puns || importsUnsafe(g.Root) }

func importsUnsafe(p *universe.Package) bool { return slices.Contains(p.Pkg.Imports(), types.Unsafe) }

func (f *function) receiveArguments() {
	count := 0
	next := func() ir.Operand {
		count++
		return f.Parameter(count - 1)
	}
	for _, parameter := range f.source.Params {
		s := f.heldShapeOf(parameter.Type())
		var registers value
		for range s.registers() {
			registers = append(registers, next())
		}
		f.values[parameter] = registers
		f.nameParts(registers, s, parameter.Name())
	}
	for result := range f.source.Signature.Results().Variables() {
		if f.heldShapeOf(result.Type()).inMemory {
			f.results = append(f.results, next())
		}
	}
}

func (f *function) receiveClosure() {
	if len(f.source.FreeVars) == 0 {
		return
	}
	closure, offset := f.Parameter(len(f.signatureOf(f.source).Parameters)-1), f.wordSize()
	for _, captured := range f.source.FreeVars {
		s := f.shapeOf(captured.Type())
		f.values[captured] = f.read(s, f.Field(closure, offset), noTags)
		f.nameParts(f.values[captured], s, "&"+captured.Name())
		offset += roundUp(s.size, f.wordSize())
	}
}

func (f *function) lowerBlock(block *ssa.BasicBlock) {
	if block.Index > 0 {
		f.Start(f.labels[block.Index])
	}
	f.ready = nil
	f.enterBlock(f.schedule(block))
	// A block with no place of its own must not seem to lie where the last one that was lowered does.
	f.Span = source.Span{}
	if first := slices.IndexFunc(block.Instrs, func(in ssa.Instruction) bool { return in.Pos().IsValid() }); first >= 0 {
		f.setSpan(block.Instrs[first])
	}
	for _, in := range f.scheduled[:len(f.scheduled)-1] {
		f.current = in
		f.setSpan(in)
		if f.debug != nil {
			f.Order = f.orderOf(in)
			f.debugInstruction(in)
			f.Order = nil
		} else if failure := attempt(func() { f.instruction(in); f.checkOrder(in) }); failure != "" {
			f.opaque(in, failure)
		}
	}
	f.current = block.Instrs[len(block.Instrs)-1]
	f.setSpan(f.current)
	f.terminator(f.current)
}

// opaque stands in for an instruction that could not be lowered. That may be one which panics or waits.
func (f *function) opaque(in ssa.Instruction, reason string) {
	stand := ir.Instruction{Op: ir.Opaque, Effects: everyEffect, Reason: reason}
	for _, operand := range in.Operands(nil) {
		stand.Operands = append(stand.Operands, f.values[*operand]...)
	}
	var results []value
	v, isValue := in.(ssa.Value)
	if isValue {
		for _, t := range typesOf(v.Type()) {
			results = append(results, f.newRegisters(f.heldShapeOf(t).registers()))
		}
	}
	for _, register := range slices.Concat(results...) {
		stand.Results = append(stand.Results, register.Register())
	}
	f.Emit(stand)
	if isValue {
		f.defineAll(v, results)
	}
}

// typesOf returns those of a tuple, or else the one.
func typesOf(t types.Type) (list []types.Type) {
	tuple, isTuple := t.(*types.Tuple)
	if !isTuple {
		return []types.Type{t}
	}
	for member := range tuple.Variables() {
		list = append(list, member.Type())
	}
	return list
}

// when lowers some code that runs only if a condition holds.
func (f *function) when(condition ir.Operand, body func()) {
	then, after := f.NewBlock(), f.NewBlock()
	f.Branch(condition, then, after)
	f.Start(then)
	// The blocks must be closed even if the body cannot be lowered.
	defer f.Start(after)
	body()
}
