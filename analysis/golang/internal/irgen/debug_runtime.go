package irgen

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// runtimeModels holds those of the functions that the exact lowering calls, where anything is known of their results.
var runtimeModels = map[string]ir.Model{
	"equalStrings": {Ensures: "implies(r0, a1 == a3) && implies(a1 == 0 && a3 == 0, r0)"},
	// Only whether an interface is nil is followed.
	"equalInterfaces": {Ensures: "implies(r0, a0 == a2) && implies(a0 == 0 && a2 == 0, r0)"},
	"bytesToString":   {Values: []string{"new", "a1"}},
	"stringToBytes":   {Values: []string{"new", "a1"}},
	"stringToRunes":   {Values: []string{"new"}, Ensures: "r1 <= a1 && implies(0 < a1, 0 < r1)"},
	"runesToString":   {Ensures: "a1 <= r1"},
	"runeToString":    {Ensures: "0 < r1 && r1 <= 4"},
	"channelLen":      {Least: zero},
	"channelCap":      {Least: zero},
}

// debugRuntime is [function.runtime] in debug mode.
func (f *function) debugRuntime(name string, arguments value) value {
	model := runtimeModels[name]
	var spelling ir.Spelling
	results := typesOf(f.Runtime.Func(name).Signature.Results())
	if v, isValue := f.current.(ssa.Value); isValue {
		spelling = f.spellingOf(v)
		if len(results) == 1 && slices.Equal(f.shapeOf(results[0]).registers(), f.shapeOf(v.Type()).registers()) {
			results[0] = v.Type()
		}
	}
	if name == "concat" {
		model = ir.Model{Needs: "a1 + a3 <= " + f.longest(results[0]).String(), Values: []string{"", "a1 + a3"}}
	}
	return f.modelled(name, model, spelling, arguments, results...)
}

// debugBuiltin lowers the calls of those that debug mode has a model for. It reports whether it did.
func (f *function) debugBuiltin(v *ssa.Call, name string) (result value, isLowered bool) {
	arguments := v.Call.Args
	f.rewindElements(name, arguments)
	var first types.Type
	if len(arguments) > 0 {
		first = underlying(arguments[0].Type())
	}
	_, isMap := first.(*types.Map)
	_, isSlice := first.(*types.Slice)
	switch {
	case name == "append":
		return f.debugAppend(v), true
	case name == "cap" && isSlice:
		return value{f.capacity(arguments[0])}, true
	case name == "len" && isMap:
		return f.useMap(f.mapUse(ir.MeasureMap, arguments[0], nil), f.scalar(arguments[0]), types.Typ[types.Int]), true
	case name == "delete":
		f.useMap(f.mapUse(ir.DeleteKey, arguments[0], arguments[1]), f.scalar(arguments[0]))
	case name == "clear" && isMap:
		f.useMap(f.mapUse(ir.ClearMap, arguments[0], nil), f.scalar(arguments[0]))
	case name == "close":
		f.modelled("closeChannel", synchronises(), f.spellingOf(v), nil)
	case name == "recover":
		return f.unknown(v.Type(), "recover()"), true
	case name == "ssa:deferstack":
		return value{ir.Null}, true
	case name != "print" && name != "println":
		return nil, false
	}
	return nil, true
}

func (f *function) debugAppend(v *ssa.Call) value {
	whole, more := f.value(v.Call.Args[0]), f.value(v.Call.Args[1])
	model := ir.Model{Needs: "a1 + a2 <= " + f.longest(v.Type()).String(), Values: []string{"choose(maybe, a0, new)", "a1 + a2"}}
	if f.target.PointerBits < 64 && !f.isInLoop(v) {
		// On its way to a loop, a witness may not join slices into one that there is no room for. To run out of memory inside the loop counts as a hang.
		model.Needs += fmt.Sprintf(" && (a1 + a2 <= %d || lucky)", f.roomFor(v.Type()))
	}
	operands := value{whole[0], whole[1], more[1]}
	if f.followsCapacity {
		// A slice that has room keeps its capacity.
		operands, model.Values = append(operands, whole[2]), append(model.Values, "choose(a1 + a2 <= a3, a3, r2)")
	}
	// The elements that a slice has room for may be those of another.
	f.overwriteElements(whole[0], v.Type())
	return f.modelled("appendTo", model, f.spellingOf(v), operands, v.Type())
}

// overwriteElements forgets all those of the array that a slice is in.
func (f *function) overwriteElements(start ir.Operand, slice types.Type) {
	start = f.noted(ir.Origin{Type: f.partTypes(slice)[0]}, ir.Move, ir.Pointer, start)
	f.Do(ir.Copy, start, f.scratch, f.unknown(types.Typ[types.Int], "")[0])
}

// newSlice gives the start, the length and the capacity of one. No proof may count on a lack of memory for it.
func (f *function) newSlice(t types.Type, length, capacity ir.Operand, spelling ir.Spelling) value {
	// A witness may ask for no more bytes than any machine has.
	const mostBytes = 1 << 24
	model := ir.Model{
		Needs:  fmt.Sprintf("0 <= a0 && a0 <= a1 && (a1 <= %d || lucky)", mostBytes/max(1, f.generousSize(elementOf(t)))),
		Values: []string{"new", fmt.Sprintf("choose(a0 <= %[1]d, a0, %[1]d)", f.longest(t))},
	}
	if f.followsCapacity {
		model.Values = append(model.Values, fmt.Sprintf("choose(a1 <= %[1]d, a1, %[1]d)", f.longest(t)))
	}
	return f.modelled("makeSlice", model, spelling, value{length, capacity}, t)
}

// debugLiteral returns a string, which is the same wherever it is written.
func (f *function) debugLiteral(text string) value {
	length := f.word(int64(len(text)))
	if text == "" {
		return value{ir.Null, length}
	}
	model := ir.Model{Name: strconv.Quote(text), Result: ir.Computed}
	return value{f.modelled("literal", model, ir.Spelling{}, value{length}, types.Typ[types.String])[0], length}
}

func (f *function) mapUse(op ir.MapOp, table, key ssa.Value) ir.MapUse {
	use := ir.MapUse{Op: op, Type: f.datatypeOf(table.Type()), Spelling: f.spellingOf(table)}
	if load, isLoad := key.(*ssa.UnOp); isLoad && f.variableName(load.X) != "" {
		use.Loop = f.keys[load.X.Pos()]
	}
	return use
}

func (f *function) useMap(use ir.MapUse, table ir.Operand, results ...types.Type) value {
	return f.modelled("map", ir.Model{Map: &use}, use.Spelling, value{table}, results...)
}

func (f *function) newMap(v *ssa.MakeMap) value {
	use := f.mapUse(ir.MakeMap, v, nil)
	use.Spelling = ir.Spelling{Text: use.Spelling.Text}
	return f.modelled("makeMap", ir.Model{Result: ir.Allocated, Map: &use}, use.Spelling, nil, v.Type())
}

// synchronises is the model of an operation on a channel. It may block or panic, and lets other goroutines change all that they can reach.
func synchronises() ir.Model {
	return ir.Model{Control: ir.MayReturn, Writes: ir.Anything, IsComplete: true, Assumptions: []ir.Assumption{{Kind: ir.NoBlocking}}}
}

// await receives from a channel, and returns whether it was still open.
func (f *function) await(channel ir.Operand, name string) ir.Operand {
	model := synchronises()
	model.Reads = []ir.Read{{Name: name, Took: "r0"}}
	return f.modelled("receive", model, ir.Spelling{Text: "<-" + name}, value{channel}, types.Typ[types.Bool])[0]
}

// give sends on a channel, which may be one that a loop reads.
func (f *function) give(model ir.Model, channel ssa.Value) {
	model.Back = either(f.mayReceive(channel.Type()), ir.BackByOne, ir.BackForCaller)
	f.modelled("send", model, ir.Spelling{Text: f.spellingOf(channel).Text + " <- …"}, nil)
}

// mayReceive reports whether the function, or one that it calls, may receive from a channel of some type.
func (f *function) mayReceive(channel types.Type) bool {
	sent := classOf(elementOf(channel), 0)
	for n := range ast.Preorder(f.definition.Body) {
		var from ast.Expr
		switch n := n.(type) {
		case *ast.RangeStmt:
			from = n.X
		case *ast.UnaryExpr:
			from = n.X
		default:
			continue
		}
		if read, isChannel := underlying(f.debug.Info.TypeOf(from)).(*types.Chan); isChannel {
			if class := classOf(read.Elem(), 0); class == sent || class == "" || sent == "" {
				return true
			}
		}
	}
	return len(f.definition.Callees()) > 0
}

// debugSelect picks any case. What a send does to its channel is lowered on the way to its body, by [function.branch].
func (f *function) debugSelect(v *ssa.Select) []value {
	model := synchronises()
	model.Result = ir.ReadyCase
	if len(v.States) > 0 {
		model.Least, model.Greatest = bigOf(either(v.Blocking, 0, -1)), bigOf(len(v.States)-1)
	}
	var channels value
	for i, state := range v.States {
		if state.Dir == types.SendOnly {
			f.leak(f.value(state.Send))
			continue
		}
		model.Reads = append(model.Reads, ir.Read{Argument: len(channels), Name: f.spellingOf(state.Chan).Text, Took: fmt.Sprintf("r0 == %d && r1", i)})
		channels = append(channels, f.scalar(state.Chan))
	}
	chosen := f.modelled("choose", model, ir.Spelling{Text: "select"}, channels, types.Typ[types.Int], types.Typ[types.Bool])
	results := []value{chosen[:1], chosen[1:]}
	for _, state := range v.States {
		if state.Dir != types.SendOnly {
			results = append(results, f.unknown(elementOf(state.Chan.Type()), "<-"+f.spellingOf(state.Chan).Text))
		} else if !f.branchesTo(state) {
			f.give(ir.Model{}, state.Chan)
		}
	}
	return results
}

// branchesTo reports whether a case has an edge of its own. go/ssa drops the test for one that leads where the next does.
func (f *function) branchesTo(state *ssa.SelectState) bool {
	return slices.ContainsFunc(f.source.Blocks, func(block *ssa.BasicBlock) bool {
		branch, isBranch := block.Instrs[len(block.Instrs)-1].(*ssa.If)
		if !isBranch {
			return false
		}
		return caseTakenIf(branch.Cond) == state
	})
}

// caseTakenIf returns the case of a `select` that a condition tests for, if it does.
func caseTakenIf(condition ssa.Value) *ssa.SelectState {
	test, _ := condition.(*ssa.BinOp)
	if test == nil {
		return nil
	}
	index, _ := test.X.(*ssa.Extract)
	if index == nil || index.Index != 0 {
		return nil
	}
	choice, isSelect := index.Tuple.(*ssa.Select)
	if !isSelect {
		return nil
	}
	return choice.States[test.Y.(*ssa.Const).Int64()]
}
