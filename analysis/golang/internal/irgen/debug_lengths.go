package irgen

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/effects"
	"lariat/analysis/golang/internal/library"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// This file states what is known of the lengths that a loop may test, beyond those of plain strings and slices.

// given states a fact about an `int`, which is the first of the operands that the formula speaks of.
func (f *function) given(formula string, operands value) {
	f.modelled("given", ir.Model{Result: ir.First, Ensures: formula}, ir.Spelling{}, operands, types.Typ[types.Int])
}

// resizing makes a call, and says how that changes the length of its receiver if it is known to.
func (f *function) resizing(resize *library.Resize, syntax *ast.CallExpr, arguments value, call func() value) value {
	if resize == nil {
		return call()
	}
	spelling := respelt(f.spell(ast.Unparen(syntax.Fun).(*ast.SelectorExpr).X), func(text string) string { return text + ".Len()" })
	measure := func() value {
		origin := &ir.Origin{Spelling: spelling, Model: resize.Measure, Results: f.partTypes(types.Typ[types.Int])}
		return f.Values(ir.Instruction{Op: ir.Call, Operands: value{ir.Symbol(resize.Symbol), arguments[0]}, Origin: origin}, f.target.Word())
	}
	before := measure()
	results := call()
	after := measure()
	f.given(resize.Relation(len(arguments)), slices.Concat(after, before, arguments, results))
	return results
}

// watchShrinking comes before a call. It returns a function for after the call, which says that no captured variable that only ever shrinks has grown.
func (f *function) watchShrinking() (boundLengths func()) {
	var watched []*ssa.FreeVar
	for _, captured := range f.source.FreeVars {
		variables := f.variablesAt(captured, captured.Name())
		if f.definition.HasLoops && len(variables) == 1 && f.debug.UseOf(variables[0]).OnlyShrinks {
			watched = append(watched, captured)
		}
	}
	lengths := func() (all value) {
		for _, captured := range watched {
			t := pointee(captured.Type())
			all = append(all, f.read(f.shapeOf(t), f.scalar(captured), f.debugTags(t, f.placeSpelling(captured)))[1])
		}
		return all
	}
	before := lengths()
	return func() {
		for i, after := range lengths() {
			f.given("a0 <= a1", value{after, before[i]})
		}
	}
}

// isInTest reports whether an instruction is in the condition of a `for`.
func (f *function) isInTest(in ssa.Instruction) bool {
	for statement := range f.loopOf {
		if loop, isFor := statement.(*ast.ForStmt); isFor && loop.Cond != nil && loop.Cond.Pos() <= in.Pos() && in.Pos() < loop.Cond.End() {
			return true
		}
	}
	return false
}

// debugLookup returns what a map holds for a key. In a loop's test, that is the same until some map of its type is written.
// Elsewhere it is unknown, since to follow it lets the map escape.
func (f *function) debugLookup(v *ssa.Lookup) value {
	table, spelling := underlying(v.X.Type()).(*types.Map), f.spellingOf(v)
	found := f.unknown(table.Elem(), spelling.Text)
	if !f.isInTest(v) || !library.IsFollowed(table.Key()) || !library.IsFollowed(table.Elem()) {
		return found
	}
	operands := slices.Concat(f.value(v.X), f.value(v.Index))
	loads := library.PlacesOf(effects.Place{Kind: effects.Entries, Type: table}, f.datatypeOf)
	for i, part := range partsOf("%s", f.datatypeOf(table.Elem())) {
		if part.IsTemporary {
			continue
		}
		model := &ir.Model{Name: "lookup", Result: ir.Examined, Loads: loads}
		spelt := respelt(spelling, func(text string) string { return fmt.Sprintf(part.Name, text) })
		origin := &ir.Origin{Spelling: spelt, Model: model, Results: []*ir.Datatype{part.Type}}
		found[i] = f.Values(ir.Instruction{Op: ir.Call, Operands: slices.Concat(value{ir.Symbol("runtime.lookup")}, operands), Origin: origin}, found[i].Type)[0]
	}
	return found
}

// testsCapacity reports whether the condition of some `for` in a body uses `cap`.
// Only then are the capacities of its variables followed, since each would add a variable to every loop that slices.
func testsCapacity(body *ast.BlockStmt) bool {
	for n := range ownNodes(body) {
		if loop, isFor := n.(*ast.ForStmt); isFor && loop.Cond != nil && slices.Contains(namesIn(loop.Cond), "cap") {
			return true
		}
	}
	return false
}

// capacity returns that of a slice. It is at least the length.
func (f *function) capacity(slice ssa.Value) ir.Operand {
	t, parts := f.partTypes(slice.Type())[1], f.value(slice)
	text := "cap(" + f.spellingOf(slice).Text + ")"
	if f.followsCapacity && len(parts) == 3 {
		model := ir.Model{Result: ir.First, Ensures: "a1 <= r0 && r0 <= " + t.Greatest.String()}
		return f.modelled("capacity", model, ir.Spelling{Text: text}, value{parts[2], parts[1]}, types.Typ[types.Int])[0]
	}
	spare := f.unknownScalar(f.target.Word(), t, text)
	return f.noted(ir.Origin{IsExact: true, Type: t}, ir.Add, spare.Type, parts[1], spare)
}

// capacityOfPart returns that of the slice which a slice expression gives. Its bounds have been checked.
func (f *function) capacityOfPart(v *ssa.Slice) ir.Operand {
	parts := f.partTypes(v.Type())
	_, isOfSlice := survey.Core(v.X.Type()).(*types.Slice)
	if !f.followsCapacity || !isOfSlice || v.Max != nil {
		return f.unknownScalar(f.target.Word(), parts[2], "cap("+f.spellingOf(v).Text+")")
	}
	whole := f.capacity(v.X)
	if v.Low == nil {
		return whole
	}
	return f.noted(ir.Origin{IsExact: true, Type: parts[1]}, ir.Sub, whole.Type, whole, f.index(v.Low))
}

// forgetCapacity keeps a witness from picking that of a parameter, since a replay could not give it.
func (f *function) forgetCapacity(registers value, t types.Type, name string) {
	if _, isSlice := underlying(t).(*types.Slice); isSlice && f.followsCapacity {
		f.Move(registers[2], f.unknownScalar(f.target.Word(), f.partTypes(t)[1], "cap("+name+")"))
	}
}
