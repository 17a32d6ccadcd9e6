package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// call is for any call. Its first operand is the callee.
func (b *builder) call(in *ir.Instruction, operands []value) {
	b.callStandIn(in, operands[1:])
	var results []value
	if callee := b.survey.CalleeOf(in); callee != nil {
		results = b.definedCall(in, callee, operands[1:])
	} else {
		results = b.modelledCall(in, operands[1:])
	}
	for i, register := range in.Results {
		results[i].spelling = originOf(in).Spelling
		if types := originOf(in).Results; i < len(types) && results[i].typ.Key != types[i].Key {
			results[i] = b.convert(results[i], types[i])
		}
		b.define(register, results[i])
	}
}

func (f *file) calleeName(call *ir.Instruction) string {
	if callee := f.survey.CalleeOf(call); callee != nil {
		return callee.Debug.Name
	}
	return modelOf(call).Name
}

// definedCall is for a function whose body is in the module. Package calls decides whether to follow it.
func (b *builder) definedCall(in *ir.Instruction, node *project.Node, arguments []value) []value {
	debug, spelling := node.Debug, originOf(in).Spelling
	if node.IsUnjudged || debug.Unsupported != nil && b.isSafe() {
		b.assumeThat(ir.Assumption{Kind: ir.CalleeReturns, Subject: debug.Name})
	}
	if debug.Assumption != nil {
		b.assumeThat(*debug.Assumption)
	}
	cause := program.Cause{Kind: program.CallOf, Subject: spelling.Text}
	call := program.Call{What: cause, At: b.span, IsUnordered: b.isUnordered(in), Callee: &program.Callee{
		Routine: b.routines[node], NoReturn: node.NoReturn,
		NeverStops: !node.Stops && !node.Repeats && !node.Effects.Anything,
		Summary:    program.Clobber{Effects: node.Leaves, By: program.CallTo(debug.Name), Shows: b.shownBy(&ir.Model{HasBody: true, Hands: []string{node.Name}})},
	}}
	fits := fitsParameters(in, node)
	for i, argument := range arguments {
		if fits && i < len(node.Parameters) {
			argument = b.passed(call.Callee, node, i, argument)
		}
		call.Arguments = append(call.Arguments, b.settled(argument).expr)
	}
	results := b.unknownResults(&modelled{Model: &ir.Model{}, in: in, spelling: spelling})
	at := &site{callee: node, name: spelling.Name, way: b.way, isInLoop: b.isInLoop()}
	if fits {
		b.prepareResults(&call, at, results)
	}
	model := originOf(in).Model
	if fits && model == nil && len(results) == 1 && isAccessor(node) {
		model = &ir.Model{Name: debug.Name, Result: ir.Examined, Loads: append([]ir.Place{}, node.Summary().Loads...)}
	}
	if fits && debug.Unsupported == nil {
		// The loops of another file seldom bear on this one's, and would crowd the graph.
		b.offerBody(call.Callee, at, model == nil && (!debug.IsImported || !node.Repeats))
	}
	m := &modelled{Model: model, in: in, spelling: spelling, arguments: arguments, results: results}
	if model != nil {
		b.keepArguments(m)
	}
	b.beforeEffect()
	b.emit(call)
	if model != nil && model.Result == ir.Examined {
		b.giveResult(m, false)
	}
	if model != nil {
		b.describeResults(m, false)
	}
	return results
}

// site is a call for which a body may be copied.
type site struct {
	callee *project.Node
	name   string
	// results take what it returns. They are left out if the caller ignores that.
	results []*program.Variable
	// way and isInLoop are those of the caller.
	way      []*project.Node
	isInLoop bool
}

// prepareResults gives each result of a call a variable, which is unknown unless the callee sets it.
func (b *builder) prepareResults(call *program.Call, at *site, results []value) {
	for i, t := range at.callee.Debug.Results {
		v := newVariable(at.name, t)
		v.Temporary = true
		if isSummarised(t) {
			call.Results = append(call.Results, v)
		} else if len(results) > 0 {
			b.emit(program.Set(v, b.unknownOf(t, results[i].cause)))
		}
		if len(results) == 0 {
			continue
		}
		at.results = append(at.results, v)
		// The result of a generic function has another type here.
		results[i] = value{expr: v, typ: t, bounds: v.Range, cause: results[i].cause, spelling: results[i].spelling}
	}
}

// fitsParameters reports whether a body can stand for a call, which C lets differ from the definition.
func fitsParameters(call *ir.Instruction, callee *project.Node) bool {
	arguments := call.Operands[1:]
	if callee.Debug.IsGeneric || len(arguments) < len(callee.Parameters) || len(arguments) > len(callee.Parameters) && !callee.Variadic {
		return false
	}
	hasItsType := func(parameter ir.Type, argument ir.Operand) bool { return parameter == argument.Type }
	return slices.EqualFunc(callee.Parameters, arguments[:len(callee.Parameters)], hasItsType) &&
		(len(call.Results) == 0 || len(call.Results) == len(callee.Results))
}

// passed converts an argument for its parameter, and notes what the callee may do with it.
func (b *builder) passed(callee *program.Callee, node *project.Node, index int, argument value) value {
	parameter := node.Debug.Registers[index]
	callee.Borrows = append(callee.Borrows, node.Borrows(index))
	callee.OnlyReads = append(callee.OnlyReads, node.OnlyReads(index))
	switch {
	case parameter == nil:
		return b.convert(argument, plainType(node.Parameters[index]))
	case parameter.IsIndirect:
		return value{expr: zero, typ: voidPointer}
	case parameter.Type.IsDropped:
		return value{expr: zero, typ: parameter.Type}
	case isText(parameter.Type) && !b.isSafe() && !parameter.Type.IsReadOnly:
		callee.AsBytes = append(callee.AsBytes, filledBy(argument)...)
	}
	return b.convert(argument, parameter.Type)
}

func (b *builder) offerBody(callee *program.Callee, call *site, mayCopy bool) {
	node := call.callee
	callee.Enter = func() *program.Body { return b.ownBody(node, false, false) }
	if mayCopy && node.Cycle == nil && !node.Debug.IsDamaged && !node.Debug.IsOpaque && !b.hasMadeRoot(node) {
		callee.Body = func(arguments []program.Expr, depth int) *program.Body { return b.copyOfBody(call, arguments, depth) }
	}
}

// hasMadeRoot reports whether a run starts in a literal of a function. A copy of that would take the variables that the literal has captured for its own.
func (b *builder) hasMadeRoot(node *project.Node) bool {
	for around := b.survey.Node(b.root.Debug.Parent); around != nil; around = b.survey.Node(around.Debug.Parent) {
		if around == node {
			return true
		}
	}
	return false
}

// isText reports whether a type is a pointer to characters, or to bytes of no type.
func isText(t *ir.Datatype) bool {
	return t.Kind == ir.PointerType && (t.Element.Kind == ir.VoidType || t.Element.Kind == ir.IntegerType && t.Element.Bits == 8)
}

// filledBy returns a place of the type that an argument pointed to before any cast, unless it is a local variable.
func filledBy(argument value) []*program.Place {
	pointer := argument
	if argument.uncast != nil {
		pointer = *argument.uncast
	}
	if pointer.isScratch || pointer.typ.Kind != ir.PointerType {
		return nil
	}
	if p := pointer.place; p != nil && p.root != nil && p.root.global == nil && (p.isWhole() || p.outer.isWhole() && p.isElement()) {
		return nil
	}
	filled := pointer.typ.Element
	for filled.Kind == ir.ArrayType {
		filled = filled.Element
	}
	return []*program.Place{(&place{typ: filled, base: filled}).numeric()}
}
