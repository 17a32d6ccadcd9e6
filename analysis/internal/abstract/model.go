package abstract

import (
	"math/big"
	"slices"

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
	return program.Cause{Kind: kind, Subject: m.spelling.Text}
}

func (b *builder) modelledCall(in *ir.Instruction, arguments []value) []value {
	m := &modelled{Model: modelOf(in), in: in, spelling: originOf(in).Spelling, arguments: arguments}
	isChosen := m.Result == ir.Chosen || m.Result == ir.External && b.Entry != ""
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
	hasEffects := isChosen || m.Stream != nil || !b.survey.EffectsOf(in).None()
	if hasEffects {
		b.beforeEffect()
	}
	m.results = b.unknownResults(m)
	if len(m.results) > 0 {
		b.giveResult(m, isChosen)
	}
	b.describeResults(m, hasEffects)
	b.useStream(m)
	b.writeAsModelled(m)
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
		if declared := originOf(m.in).Type; declared != nil {
			t = declared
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
}

// examined returns the result of a function that only looks at its arguments.
func (b *builder) examined(m *modelled, result value) value {
	f := formula{operation: m.Name, search: m.Search, typ: result.typ, bounds: result.bounds, spelling: m.spelling, cause: result.cause}
	for i := range m.arguments {
		m.arguments[i] = b.reusable(m.arguments[i])
		f.operands = append(f.operands, m.arguments[i].expr)
		f.operation += m.arguments[i].typ.Key
	}
	if m.Result == ir.Examined {
		f.kind = program.Examined
		if result.typ.Kind == ir.PointerType {
			f.kind, f.bounds = program.Found, program.Range{}
		}
	}
	// Only a search through a text is a scan.
	if m.Result != ir.Examined || len(m.arguments) == 0 || !isText(m.arguments[0].typ) {
		f.spelling.Array = ""
	}
	return b.computed(f)
}

// describeResults states what the model ensures. It speaks of the arguments and the results as they are before the writes.
func (b *builder) describeResults(m *modelled, hasEffects bool) {
	isUsedAgain := m.Ensures != "" || m.Stream != nil && m.Stream.Took != ""
	for i, result := range m.results {
		_, isUnknown := result.expr.(program.Unknown)
		_, isChoice := result.expr.(program.Choice)
		if isUsedAgain && !program.IsRepeatable(result.expr, 1) || hasEffects && !isUnknown && !isChoice {
			m.results[i] = b.snapshot(result)
		}
	}
	if m.Ensures == "" || len(m.results) == 0 {
		return
	}
	about := m.results[0].expr
	for _, other := range m.results[1:] {
		about = program.Binary{Op: program.Add, Left: about, Right: other.expr}
	}
	b.given(about, b.formulaOf(m, m.Ensures))
}

// useStream says what a call does to the position in a stream.
func (b *builder) useStream(m *modelled) {
	use := m.Stream
	if use == nil {
		return
	}
	if use.Took != "" && len(m.results) > 0 {
		read := program.Consume{Name: use.Name, Stream: []program.Expr{program.Integer(int64(use.Argument))}, Took: b.formulaOf(m, use.Took)}
		if use.Argument >= 0 {
			read.Stream = []program.Expr{b.settled(m.arguments[use.Argument]).expr, zero}
		}
		read.Result, _ = m.results[len(m.results)-1].expr.(*program.Variable)
		if read.Result != nil && program.IsRepeatable(read.Took, program.MaxOperand) {
			b.emit(read)
		}
	}
	if use.Back != ir.NotBack {
		b.emit(program.Rewind{ByOne: use.Back == ir.BackByOne})
	}
}

// writeAsModelled adds all that a call may write.
func (b *builder) writeAsModelled(m *modelled) {
	writes := program.Clobber{
		Effects: project.Effects{Memory: m.Writes == ir.Memory, Anything: m.Writes == ir.Anything},
		By:      program.CallTo(m.Name), Shows: b.shownBy(m.Model), IsModelled: m.IsComplete,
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
	for _, i := range filled {
		b.fill(m, wholeVariable(m.arguments[i]), m.UseOf(i) == ir.Parses && writes.None())
	}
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

// shownBy returns the test of whether a call is seen to write something of a name, or nil if it hides nothing.
func (b *builder) shownBy(model *ir.Model) func(name string) bool {
	if model.HidesNothing {
		return nil
	}
	survey := b.survey
	return func(name string) bool {
		return slices.Contains(model.Shown, name) || slices.ContainsFunc(model.Hands, func(symbol string) bool {
			return survey.Node(symbol) != nil && survey.Node(symbol).Shows(name)
		})
	}
}
