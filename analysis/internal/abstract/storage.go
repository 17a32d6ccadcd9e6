package abstract

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// storage is a variable of the source, in one graph.
type storage struct {
	source *ir.Variable
	object *program.Object
	// variable holds its value, if that is one number. For a record or an array it only changes with each write of the whole.
	variable *program.Variable
	// constant, if set, is its value at every read.
	constant *big.Int
	// placement changes when a local in memory is declared again, perhaps somewhere else.
	placement *program.Variable
	// global is set for one that lasts for the whole run.
	global *ir.Global
	// isCopied says that it belongs to the copy of a callee.
	isCopied bool
	// isOuter says that it is a local of a function around the one in which the graph starts.
	isOuter bool
}

func newVariable(name string, t *ir.Datatype) *program.Variable {
	return &program.Variable{Name: name, Sort: sortOf(t), Range: rangeOf(t), Machine: machineRangeOf(t), IsPointer: t.Kind == ir.PointerType}
}

func (b *builder) newStorage(source *ir.Variable) *storage {
	s := &storage{source: source}
	changed := program.Cause{Kind: program.Overwritten, Subject: source.Name}
	if !source.Type.IsScalar() {
		changed = describe(source)
	}
	s.object = &program.Object{
		Name: source.Name, Identity: source, Type: source.Type.Key, Changed: changed,
		Addressed: !source.Type.IsScalar(), Escaped: source.IsExposed, Volatile: source.IsVolatile || source.IsRaced, Access: wholeOf(s),
	}
	return s
}

// describe says why the value of a variable is not known.
func describe(v *ir.Variable) program.Cause {
	cause := program.Cause{Kind: program.ValueOf, Subject: v.Name, Other: v.Type.Name}
	switch t := v.Type; {
	case t.Kind == ir.UnseenType:
		cause.Kind = program.MissingType
	case v.IsVolatile:
		cause.Kind = program.VolatileVariable
	case v.IsRaced:
		cause.Kind = program.Raced
	case t.Name != "" && (t.Kind == ir.OtherType || t.Kind == ir.FloatType):
		cause.Kind = program.OtherTyped
	case t.Kind == ir.PointerType:
		cause.Kind = program.PointerValue
	}
	return cause
}

// storageOf returns that of a local variable.
func (b *builder) storageOf(source *ir.Variable) *storage {
	if source.IsCaptured {
		return b.capturedStorage(source)
	}
	if b.locals[source] == nil {
		s := b.newStorage(source)
		s.isCopied = b.depth > 0
		s.object.Addressed = s.object.Addressed || source.IsIndirect
		b.locals[source] = s
	}
	return b.locals[source]
}

// capturedStorage returns that of a variable which a literal uses. All the functions of a graph share it, since only one instance is in use at a time.
// Until the graph is seen to declare it, it is taken to come from outside.
func (b *builder) capturedStorage(source *ir.Variable) *storage {
	if b.shared[source] == nil {
		s := b.newStorage(source)
		o := s.object
		o.Addressed, o.Shared, o.Reachable, o.Const = true, true, true, source.IsConstant
		s.isOuter, b.shared[source] = true, s
	}
	return b.shared[source]
}

// adopt is for a captured variable that the graph declares.
func (b *builder) adopt(s *storage) {
	s.object.Const = false
	if s.variable == nil && !b.isLiteralRoot() {
		s.isOuter, s.isCopied = false, b.depth > 0
		s.object.Shared, s.object.Reachable = s.source.IsShared, s.source.IsShared
	}
}

// isLiteralRoot reports whether a run starts in a function that may have captured variables.
func (b *builder) isLiteralRoot() bool { return b.root.Debug.Parent != "" && b.root != b.node }

// registerStorage is for a register that is no temporary.
func (b *builder) registerStorage(r ir.Register) *storage {
	if source := b.node.Debug.Registers[r]; source != nil {
		return b.storageOf(source)
	}
	if b.assigned[r] == nil {
		b.assigned[r] = b.newStorage(&ir.Variable{Name: "value", Type: plainType(b.node.Registers[r]), IsTemporary: true})
	}
	return b.assigned[r]
}

// slotStorage gives nil for a slot that stands for no variable. Nothing is known of what such a one holds.
func (b *builder) slotStorage(slot uint64) *storage {
	source := b.node.Debug.Slots[slot]
	if source == nil {
		return nil
	}
	s := b.storageOf(source)
	s.object.Addressed = s.object.Addressed || b.isAddressed[slot]
	return s
}

// variableOf returns the variable of some storage, and makes it at its first use.
func (b *builder) variableOf(s *storage) *program.Variable {
	if s.variable != nil {
		return s.variable
	}
	v := newVariable(s.source.Name, s.source.Type)
	if over := s.source.Counts; over != "" {
		v = program.NewCount(program.Turns, over)
	}
	v.Object, v.Temporary = s.object, s.isCopied || s.source.IsTemporary
	s.variable, b.sources[v] = v, s.source
	if t := s.source.Type; t.IsScalar() && !t.IsAuxiliary {
		s.object.Variable = v
	}
	if s.global != nil {
		b.startGlobal(s)
	} else if s.isOuter {
		b.startUnknown(s)
	}
	return v
}

// read returns the value of a variable that is one number.
func (b *builder) read(s *storage) value {
	t := s.source.Type
	b.assumeSignOf(t)
	var v value
	switch {
	case s.object.Volatile:
		v = b.unknown(t, b.whyVolatile(s))
	case t.IsDropped:
		v = b.unknown(t, describe(s.source))
	case s.constant != nil:
		v = integer(s.constant, t)
	default:
		v = held(b.variableOf(s), t)
	}
	if t.Instances != nil && program.IsRepeatable(v.expr, 1) {
		b.given(v.expr, b.fitsInstance(v.expr, t))
	}
	v.spelling = ir.Spelling{Text: s.source.Name, Name: s.source.Name}
	if t.Kind == ir.FloatType && !s.object.Volatile {
		v.cause = describe(s.source)
	}
	return v
}

// assign sets a variable. A register that holds the address of one stands for it whatever it is given.
func (b *builder) assign(s *storage, v value) {
	if s.source.IsIndirect {
		return
	}
	b.set(s, v)
	if constant, isConstant := constantOf(v.expr); isConstant && s.source.IsConstant && s.source.Type.IsInteger() && s.variable.IsPrivate() {
		s.constant, _ = constantOf(b.convert(integer(constant, v.typ), s.source.Type).expr)
	}
}

func (b *builder) set(s *storage, v value) {
	if s.source.Type.IsDropped {
		return
	}
	target := b.variableOf(s)
	v = b.convert(b.stepped(v, target), s.source.Type)
	b.beforeAssigning(target)
	b.checked = slices.DeleteFunc(b.checked, func(known *program.Variable) bool { return known == target })
	b.emit(program.Set(target, b.settled(v).expr))
}

// declare starts a new life of a local variable, in which it has no value yet.
func (b *builder) declare(s *storage) {
	if s.source.IsIndirect {
		b.relocate(s)
	}
	b.forget(s)
}

// declareAsZero starts a new life of a local variable, in new storage of zeros.
func (b *builder) declareAsZero(s *storage) {
	if s.source.IsCaptured {
		b.adopt(s)
	}
	b.relocate(s)
	b.clear(wholeOf(s))
}

// relocate says that a local variable may now have another address.
func (b *builder) relocate(s *storage) {
	if s.placement == nil {
		s.placement = &program.Variable{Name: "&" + s.source.Name, Temporary: true}
	}
	b.beforeAssigning(s.placement)
	b.emit(program.Set(s.placement, b.unknownOf(voidPointer, program.Cause{Kind: program.AddressOf, Subject: s.source.Name})))
}

// forget gives a variable the value of one that was never set.
func (b *builder) forget(s *storage) {
	target := b.variableOf(s)
	b.beforeAssigning(target)
	if t := s.source.Type; t.IsInteger() && !s.source.IsTemporary {
		b.emit(program.Set(target, b.choice(t, s.source.Name).expr))
		return
	}
	unset := b.unknownOf(s.source.Type, describe(s.source))
	unset.IsUnset = true
	b.emit(program.Set(target, unset))
}

// startAsInput lets a witness pick the first value of an integer. A pointer is taken to lead to an object of its own, whose members are inputs.
func (b *builder) startAsInput(s *storage) {
	switch v, t := s.variable, s.source.Type; {
	case t.Instances != nil:
		b.inputFacts = append(b.inputFacts, b.fitsInstance(v, t))
	case t.Overflows:
		b.unboundedInputs = append(b.unboundedInputs, v)
	case !t.IsInteger():
		b.startUnknown(s)
		if t.Kind == ir.PointerType && !b.isMain {
			b.inputPointers[v] = t.Element.Key
		}
	}
}

func (b *builder) startUnknown(s *storage) {
	cause := describe(s.source)
	if b.isSafe() && s.object.IsInput {
		cause.Kind = program.Argument
	}
	b.entry.Statements = append(b.entry.Statements, program.Set(s.variable, b.unknownOf(s.source.Type, cause)))
}
