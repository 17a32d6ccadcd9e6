package abstract

import (
	"math/big"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// unknownCode is the model of a call that has neither a body nor a model.
var unknownCode = ir.Model{Control: ir.MayReturn, Writes: ir.Anything, HidesNothing: true}

func modelOf(in *ir.Instruction) *ir.Model {
	if model := originOf(in).Model; model != nil {
		return model
	}
	return &unknownCode
}

// modelled is one call that a model stands for.
type modelled struct {
	*ir.Model
	in                 *ir.Instruction
	spelling           ir.Spelling
	arguments, results []value
}

func (m *modelled) cause(kind program.CauseKind) program.Cause {
	if m.Result == ir.ReadyCase {
		kind = program.ReadyCase
	}
	return program.Cause{Kind: kind, Subject: m.spelling.Text}
}

func (b *builder) modelledCall(in *ir.Instruction, arguments []value) []value {
	m := &modelled{Model: modelOf(in), in: in, spelling: originOf(in).Spelling, arguments: arguments}
	isChosen := m.Result == ir.Chosen || m.Result == ir.External && b.input.Entry != ""
	if m.Control == ir.Requires {
		b.require(b.formulaOf(m, m.Formula), m.Assumptions...)
		return b.unknownResults(m)
	}
	for _, assumption := range m.Assumptions {
		if isChosen && assumption.Kind == ir.CalleeReturns {
			assumption.Kind = ir.ReturnsAnyValue
		}
		b.assumeThat(assumption)
	}
	if m.Needs != "" {
		b.stopUnless(b.formulaOf(m, m.Needs))
	}
	hasEffects := isChosen || m.Reads != nil || m.Map != nil || !b.survey.EffectsOf(in).None()
	if hasEffects {
		b.beforeEffect()
	}
	m.results = b.unknownResults(m)
	if len(m.results) > 0 {
		b.giveResult(m, isChosen)
	}
	if m.Map != nil {
		b.useMap(m)
	}
	b.describeResults(m, hasEffects)
	b.useStreams(m)
	b.advancing(m, func() { b.writeAsModelled(m) })
	switch m.Control {
	case ir.NeverReturns:
		b.jump(nil)
	case ir.MayReturn:
		b.mayStop(m.cause(program.CallOf))
	}
	return m.results
}

func (b *builder) unknownResults(m *modelled) []value {
	results := make([]value, len(m.in.Results))
	for i, register := range m.in.Results {
		t := plainType(b.node.Registers[register])
		if declared := originOf(m.in).Results; i < len(declared) {
			t = declared[i]
		}
		unknown := b.unknownOf(t, m.cause(program.ResultOf))
		if i == 0 && m.Least != nil {
			unknown.Range, unknown.Machine = program.Range{Min: m.Least, Max: m.Greatest}, program.Range{}
		}
		results[i] = value{expr: unknown, typ: t, bounds: unknown.Range, spelling: m.spelling, cause: m.cause(program.ResultOf)}
	}
	return results
}

// giveResult works out the first result, before the call's writes.
func (b *builder) giveResult(m *modelled, isChosen bool) {
	result := &m.results[0]
	switch {
	case isChosen && result.typ.IsInteger():
		*result = b.choice(result.typ, m.Name+"()")
	case m.Result == ir.Computed || m.Result == ir.Examined:
		*result = b.examined(m, *result)
	case m.Result == ir.Allocated:
		*result = b.allocate(result.typ, m.spelling)
	case m.Result == ir.First:
		*result = b.convert(m.arguments[0], result.typ)
	case m.Result == ir.Absolute:
		x := b.reusable(b.convert(m.arguments[0], result.typ))
		negated := b.fit(exact(program.Sub, integer(new(big.Int), x.typ), x), x.typ)
		*result = value{expr: choose(less(x.expr, zero), negated.expr, x.expr), typ: x.typ, bounds: rangeOf(x.typ)}
	case m.Result == ir.FirstOrNull:
		first := b.settled(b.convert(m.arguments[0], result.typ))
		*result = value{expr: choose(maybe(result.cause), first.expr, zero), typ: result.typ}
	}
	result.spelling = m.spelling
	for i, text := range m.Values {
		if text != "" {
			m.results[i].expr = b.formulaOf(m, text)
		}
	}
}

// examined returns the result of a function that only looks at its arguments.
func (b *builder) examined(m *modelled, result value) value {
	f := formula{operation: m.Name, search: m.Search, sought: m.Sought, typ: result.typ, bounds: result.bounds, spelling: m.spelling, cause: result.cause}
	for i := range m.arguments {
		m.arguments[i] = b.reusable(m.arguments[i])
		f.operands = append(f.operands, m.arguments[i].expr)
		f.operation += m.arguments[i].typ.Key
	}
	if m.Result == ir.Examined {
		f.kind = program.Examined
		if result.typ.Kind == ir.PointerType && m.Loads == nil {
			f.kind, f.bounds = program.Found, program.Range{}
		}
	}
	if m.Loads != nil {
		f.loads = b.placesOf(m.Loads)
		// Two files may each have a function of this name.
		f.operation += m.in.Operands[0].Symbol
		f.callee = m.Name
	}
	// Only a search through a text is a scan.
	if m.Result != ir.Examined || m.Loads != nil || len(m.arguments) == 0 || !isText(m.arguments[0].typ) {
		f.spelling.Array = ""
	}
	return b.computed(f)
}

// describeResults states what the model ensures. It speaks of the arguments and the results as they are before the writes.
func (b *builder) describeResults(m *modelled, hasEffects bool) {
	isUsedAgain := m.Ensures != "" || m.Reads != nil
	for i, result := range m.results {
		_, isUnknown := result.expr.(program.Unknown)
		_, isChoice := result.expr.(program.Choice)
		if isUsedAgain && !result.typ.IsDropped && !program.IsRepeatable(result.expr, 1) || hasEffects && !isUnknown && !isChoice {
			m.results[i] = b.snapshot(result)
		}
	}
	if m.Ensures == "" || len(m.results) == 0 {
		return
	}
	var about program.Expr
	for _, result := range m.results {
		switch {
		case result.typ.IsAuxiliary:
		case about == nil:
			about = result.expr
		default:
			about = program.Binary{Op: program.Add, Left: about, Right: result.expr}
		}
	}
	b.given(about, b.formulaOf(m, m.Ensures))
}

// keepArguments saves those that a call may change, so that a formula can speak of them afterwards.
func (b *builder) keepArguments(m *modelled) {
	for i, argument := range m.arguments {
		if !argument.typ.IsDropped {
			m.arguments[i] = b.pinned(b.reusable(argument), dependsOnEffects)
		}
	}
}

// writeAsModelled adds all that a call may write.
func (b *builder) writeAsModelled(m *modelled) {
	writes := program.Clobber{
		Effects: project.Effects{Memory: m.Writes == ir.Memory, Anything: m.Writes == ir.Anything},
		By:      writerOf(m.Model), Shows: b.shownBy(m.Model), IsModelled: m.IsComplete,
	}
	if m.Stores != nil {
		writes.Places = b.placesOf(m.Stores)
	}
	if m.Moves {
		writes.Move = b.moveOf(m)
	}
	var filled []int
	for i, argument := range m.arguments {
		use := m.UseOf(i)
		switch p := wholeVariable(argument); {
		case use == ir.Keeps:
			writes.Keeps = append(writes.Keeps, b.pointersIn(argument)...)
		case use == ir.Copies:
			writes.Copies = append(writes.Copies, b.pointersIn(argument)...)
		case use == ir.Borrows || argument.isScratch || isZero(argument.expr):
		case use != ir.Overwrites && p != nil:
			// A variable does not escape by being read into, as in `scanf("%d", &n)`.
			filled = append(filled, i)
		default:
			pointer := b.settled(argument).expr
			writes.Through, writes.Overwrites = append(writes.Through, pointer), append(writes.Overwrites, filledBy(argument)...)
			if use == ir.Overwrites {
				writes.Keeps = append(writes.Keeps, pointer)
			}
		}
	}
	if !writes.None() || len(writes.Through)+len(writes.Keeps)+len(writes.Copies) > 0 {
		b.emit(writes)
	}
	if m.Acquires && !writes.Anything {
		b.emit(program.Clobber{Effects: project.Effects{Anything: true}, By: program.Writer{Kind: program.ByThread}, Shows: writes.Shows, IsModelled: m.IsComplete})
	}
	for _, element := range m.Elements {
		b.overwriteElements(element, b.unknownOf(voidPointer, m.cause(program.CallOf)))
	}
	for _, i := range filled {
		b.fill(m, wholeVariable(m.arguments[i]), m.UseOf(i) == ir.Parses && writes.None())
	}
}

// moveOf returns the arguments of a copy, if its pointers count bytes. Otherwise it gives nil.
func (b *builder) moveOf(m *modelled) (move []program.Expr) {
	for i, argument := range m.arguments {
		if argument.uncast != nil {
			argument = *argument.uncast
		}
		if isPointer := i < 2; isPointer && (!isText(argument.typ) || argument.isScratch || argument.place != nil) {
			return nil
		}
		if !program.IsRepeatable(argument.expr, program.MaxOperand) {
			return nil
		}
		move = append(move, argument.expr)
	}
	return move
}

// wholeVariable returns the one whose address a value is, even under a cast, or nil.
func wholeVariable(v value) *place {
	if v.uncast != nil {
		v = *v.uncast
	}
	if v.place == nil || !v.place.isWhole() || v.skew != 0 {
		return nil
	}
	return v.place
}

func (b *builder) fill(m *modelled, p *place, isEndOfText bool) {
	switch {
	case !p.typ.IsScalar():
		b.storeUnknown(p)
	case isEndOfText && isText(p.typ) && isText(m.arguments[0].typ):
		b.set(p.root, b.endOfNumber(m, b.read(p.root)))
	default:
		b.set(p.root, b.unknown(p.typ, program.Cause{Kind: program.ReadInto, Subject: p.spelling.Text}))
	}
}

// endOfNumber returns what a call leaves in its end pointer. Where the model's formula fails, it may leave that alone, or set it to the start of the text.
func (b *builder) endOfNumber(m *modelled, before value) value {
	text, cause := b.reusable(m.arguments[0]), m.cause(program.Parsed)
	// Another argument may change, and the length with it.
	call := b.snapshot(b.unknown(signedType(ir.I64), cause))
	length := b.derived(formula{
		operation: "parse", kind: program.Examined, search: ir.Spans, operands: []program.Expr{text.expr, call.expr},
		typ: signedType(ir.I64), bounds: program.Range{Min: new(big.Int)}, cause: cause,
		spelling: ir.Spelling{Array: m.spelling.Array},
	})
	length.Name = m.spelling.Name
	otherwise := before.expr
	if !m.LeavesEndAlone {
		otherwise = program.If{Cond: program.Maybe(cause), Then: before.expr, Else: text.expr}
	}
	return value{expr: choose(b.formulaOf(m, m.Formula), add(text.expr, length), otherwise), typ: text.typ}
}

func writerOf(model *ir.Model) program.Writer {
	if model.Name == "" {
		return program.Writer{Kind: program.ByGoroutine}
	}
	return program.CallTo(model.Name)
}
