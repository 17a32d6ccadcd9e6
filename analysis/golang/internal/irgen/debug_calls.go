package irgen

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/library"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// debugCall returns a value for each result of a call that is no builtin.
func (f *function) debugCall(c *ssa.CallCommon) []value {
	syntax := f.at[c.Pos()].(*ast.CallExpr)
	origin := &ir.Origin{Spelling: f.spell(syntax), Callee: f.spanOf(syntax.Fun)}
	callee, signature := f.debug.CalleeOf(syntax), c.Signature()
	described := library.Call{
		Package: f.debug.Package, In: f.definition, Syntax: syntax,
		Effects: f.debug.effects, Datatype: f.datatypeOf,
	}
	code, arguments := ir.Symbol(described.Symbol()), value(nil)
	switch {
	case callee != nil:
		// A generic function holds its values in ways of its own.
		code, signature = ir.Symbol(callee.Symbol), callee.Signature
	case c.IsInvoke() && isInterface(c.Value.Type()):
		f.check(f.isSet(f.scalar(c.Value)), "panicNil")
		arguments = f.value(c.Value)[:1]
	case c.IsInvoke():
		f.leak(f.value(c.Value))
	case c.StaticCallee() == nil:
		f.check(f.isSet(f.scalar(c.Value)), "panicNil")
	}
	receivers := len(c.Args) - signature.Params().Len()
	for i, argument := range c.Args {
		wanted := argument.Type()
		if i >= receivers {
			wanted = signature.Params().At(i - receivers).Type()
			described.Parameters = append(described.Parameters, library.Value{Type: wanted, First: len(arguments)})
		} else if callee != nil {
			wanted = signature.Recv().Type()
		}
		arguments = slices.Concat(arguments, f.passed(argument, wanted))
	}
	var returned []ir.Type
	for result := range signature.Results().Variables() {
		described.Results = append(described.Results, library.Value{Type: result.Type(), First: len(returned)})
		if s := f.shapeOf(result.Type()); s.inMemory {
			arguments = append(arguments, f.scratch)
		} else {
			returned, origin.Results = append(returned, s.registers()...), append(origin.Results, f.partTypes(result.Type())...)
		}
	}
	if origin.Model = described.Model(); !types.Identical(signature, c.Signature()) && origin.Model != nil && origin.Model.HasBody {
		origin.Model = nil
	}
	if origin.Model != nil && origin.Model.Result == ir.Examined && !slices.ContainsFunc(described.Operands(), f.hasEffects) {
		origin.Expansion = origin.Name
	}
	call := func() value {
		return f.Values(ir.Instruction{Op: ir.Call, Operands: slices.Concat(value{code}, arguments), Origin: origin}, returned...)
	}
	boundLengths := f.watchShrinking()
	registers := f.resizing(described.Resize(), syntax, arguments, call)
	boundLengths()
	results := make([]value, len(described.Results))
	for i, result := range described.Results {
		results[i] = f.received(registers[result.First:], result.Type, c.Signature().Results().At(i).Type(), origin.Text)
	}
	return results
}

// isHeldAlike reports whether a value needs no change to be passed as one of another type.
func (f *function) isHeldAlike(a, b types.Type) bool {
	isAlike := func(x, y *ir.Datatype) bool {
		return x.Kind == y.Kind && x.Bits == y.Bits && x.IsSigned == y.IsSigned && (x.Instances == nil && y.Instances == nil || x == y)
	}
	if f.shapeOf(a).inMemory || f.shapeOf(b).inMemory {
		return f.shapeOf(a).inMemory == f.shapeOf(b).inMemory
	}
	return a == b || slices.EqualFunc(f.partTypes(a), f.partTypes(b), isAlike)
}

// passed returns an argument as its callee holds it.
func (f *function) passed(argument ssa.Value, wanted types.Type) value {
	v := f.value(argument)
	switch {
	case f.isHeldAlike(argument.Type(), wanted):
		return v
	case isString(wanted) && len(v) == 3:
		return v[:2]
	}
	f.leak(v)
	return f.unknown(wanted, f.spellingOf(argument).Text)
}

// received returns a result as its caller holds it, from the registers that start with the callee's.
func (f *function) received(registers value, given, wanted types.Type, text string) value {
	if s := f.shapeOf(given); !s.inMemory && f.isHeldAlike(given, wanted) {
		return registers[:len(s.parts)]
	}
	return f.unknown(wanted, text)
}

// postpone is for `go` and `defer`, which work out the operands of a call that is made later.
func (f *function) postpone(c *ssa.CallCommon) {
	for _, operand := range append([]ssa.Value{c.Value}, c.Args...) {
		if _, isBuiltin := operand.(*ssa.Builtin); !isBuiltin {
			f.leak(f.value(operand))
		}
	}
	syntax := f.at[c.Pos()].(*ast.CallExpr)
	model := ir.Model{Name: f.spell(syntax.Fun).Text, Control: ir.MayReturn}
	if callee := f.debug.CalleeOf(syntax); callee != nil {
		model.Runs = []string{callee.Symbol}
	} else if !f.debug.Info.Types[syntax.Fun].IsBuiltin() {
		model.Targets, model.TiedOutside = survey.Symbols(f.debug.MayRun(syntax)), survey.Symbols(f.debug.TiedOutside(syntax))
	}
	f.modelled("postpone", model, f.spell(syntax), nil)
	f.Last().Origin.Callee = f.spanOf(syntax.Fun)
}

// allocators are the calls of the runtime by which a program can hold more and more memory, apart from an insertion into a map.
var allocators = []string{"appendTo", "concat", "makeSlice", "makeMap", "box", "postpone"}

// modelled calls the runtime, which keeps none of the pointers that it is given. It returns the registers of all the results.
func (f *function) modelled(name string, model ir.Model, spelling ir.Spelling, arguments value, results ...types.Type) value {
	model.Uses = slices.Repeat([]ir.Use{ir.Borrows}, len(arguments))
	model.Allocates = slices.Contains(allocators, name)
	origin := &ir.Origin{Spelling: ir.Spelling{Text: spelling.Text}, Model: &model}
	var returned []ir.Type
	for _, t := range results {
		returned, origin.Results = append(returned, f.shapeOf(t).registers()...), append(origin.Results, f.partTypes(t)...)
	}
	return f.Values(ir.Instruction{Op: ir.Call, Operands: slices.Concat(value{ir.Symbol("runtime." + name)}, arguments), Origin: origin}, returned...)
}
