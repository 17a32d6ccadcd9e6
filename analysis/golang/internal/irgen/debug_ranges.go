package irgen

import (
	"go/ast"
	"go/types"
	"math/big"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/library"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// rangeState says how a range goes from one turn to the next. The values of its turns are unknown, but for an index.
type rangeState struct {
	syntax *ast.RangeStmt
	// goesOn is lowered at the head, and gives the key too if that is known. step, if set, is lowered after each turn.
	goesOn func() (goesOn ir.Operand, key value)
	step   func()
}

// startTurns is for the mark round the operand of a range.
func (f *function) startTurns(s *ast.RangeStmt, mark *ssa.Call) {
	t := f.debug.Info.TypeOf(s.X)
	var operand value
	if len(mark.Call.Args) > 0 {
		operand = f.value(mark.Call.Args[0])
	}
	var state rangeState
	array, isArray := universe.ArrayOf(t)
	switch u := underlying(types.Default(t)).(type) {
	case *types.Map:
		state = f.overMap(s, s.X, s.Key, operand[0], u)
	case *types.Chan:
		channel := f.owned(operand)[0]
		state.goesOn = func() (ir.Operand, value) { return f.await(channel, f.spell(s.X).Text), nil }
	case *types.Signature:
		if walked, key := library.MapWalkedBy(f.debug.Info, s); walked != nil {
			table := mark.Call.Args[0].(*ssa.Call).Call.Args[0]
			state = f.overMap(s, walked, key, f.scalar(table), underlying(table.Type()).(*types.Map))
		} else {
			state = f.overFunction(s, f.owned(operand)[0])
		}
	default:
		switch {
		case isArray:
			state = f.overCount(s, f.word(array.Len()), types.Typ[types.Int])
		case has(u, types.IsInteger):
			state = f.overCount(s, f.owned(operand)[0], types.Default(t))
		default:
			state = f.overCount(s, f.owned(operand[1:2])[0], types.Typ[types.Int])
		}
	}
	state.syntax = s
	f.ranges[usesOf(mark)[0].(*ssa.Range)] = &state
}

// nextTurn returns whether there is one, and its two values.
func (f *function) nextTurn(v *ssa.Next) []value {
	state, block := f.ranges[v.Iter.(*ssa.Range)], v.Block()
	f.setSpanBetween(state.syntax.For, state.syntax.For+1)
	if f.startHead(state.syntax, v) && state.step != nil {
		// The way in has been lowered, so all the jumps to this block that are still to come end a turn.
		head, latch, span := f.labels[block.Index], f.NewBlock(), f.Span
		f.labels[block.Index] = latch
		f.latches = append(f.latches, func() {
			f.Start(latch)
			f.Span = span
			state.step()
			f.Jump(head)
		})
	}
	goesOn, key := state.goesOn()
	turn := v.Iter.(*ssa.Range).X.Type().(*types.Map)
	if key == nil {
		key = f.unknownTurn(state.syntax, state.syntax.Key, turn.Key())
	}
	return []value{{goesOn}, key, f.unknownTurn(state.syntax, state.syntax.Value, turn.Elem())}
}

func (f *function) unknownTurn(s *ast.RangeStmt, target ast.Expr, t types.Type) value {
	if target == nil {
		return nil
	}
	return f.unknown(t, "range "+f.spell(s.X).Text)
}

// newCount gives a range the variable that counts its turns to come.
func (f *function) newCount(s *ast.RangeStmt, t types.Type) *ir.Variable {
	name := "range"
	if isPath(s.X) {
		name = f.debug.Text(s.X)
	}
	loop := f.loopOf[s]
	loop.Count, loop.IsRoutine = &ir.Variable{Name: "left(" + name + ")", Counts: name, Type: f.datatypeOf(t)}, true
	return loop.Count
}

// overCount is for an integer, a string, an array or a slice.
func (f *function) overCount(s *ast.RangeStmt, count ir.Operand, t types.Type) rangeState {
	left := f.Register(count.Type, "")
	f.Declare(left, f.newCount(s, t))
	f.Move(left, count)
	if count.Kind == ir.ConstantOperand {
		count = f.noted(ir.Origin{Type: f.datatypeOf(t)}, ir.Move, count.Type, count)
	}
	index := *f.datatypeOf(t)
	if index.Least = zero; index.Instances == nil {
		_, index.Greatest = index.Limits()
	}
	return rangeState{
		goesOn: func() (ir.Operand, value) {
			key := f.noted(ir.Origin{IsExact: true, Type: &index, Spelling: ir.Spelling{Name: "index"}}, ir.Sub, count.Type, count, left)
			return f.less(t, value{ir.Constant(count.Type, 0)}, value{left}, false), value{key}
		},
		step: func() {
			width := ir.Constant(count.Type, 1)
			if isString(f.debug.Info.TypeOf(s.X)) {
				inRune := index
				inRune.Least, inRune.Greatest = one, big.NewInt(4)
				width = f.unknownScalar(count.Type, &inRune, "range "+f.spell(s.X).Text)
			}
			f.Move(left, f.noted(ir.Origin{IsExact: true, Type: f.datatypeOf(t)}, ir.Sub, count.Type, left, width))
		},
	}
}

func (f *function) overMap(s *ast.RangeStmt, walked, target ast.Expr, table ir.Operand, t *types.Map) rangeState {
	loop := f.loopOf[s]
	f.newCount(s, types.Typ[types.Int])
	name, _ := target.(*ast.Ident)
	if key, isNew := f.debug.Info.Defs[name].(*types.Var); isNew && !f.debug.UseOf(key).IsAssigned && isPlainKey(t.Key()) {
		f.keys[key.Pos()] = loop
	}
	use := func(op ir.MapOp, table ir.Operand, results ...types.Type) value {
		return f.useMap(ir.MapUse{Op: op, Type: f.datatypeOf(t), Spelling: f.spell(walked), Loop: loop}, table, results...)
	}
	use(ir.StartRange, table)
	return rangeState{
		goesOn: func() (ir.Operand, value) { return use(ir.NextTurn, ir.Null, types.Typ[types.Bool])[0], nil },
		step:   func() { use(ir.EndTurn, ir.Null) },
	}
}

// isPlainKey reports whether a key always equals itself.
func isPlainKey(t types.Type) bool {
	_, isPointer := underlying(t).(*types.Pointer)
	return isPointer || has(t, types.IsInteger|types.IsString|types.IsBoolean)
}

// overFunction takes the function for an input, which may do anything outside the turns.
func (f *function) overFunction(s *ast.RangeStmt, iterator ir.Operand) rangeState {
	text := f.spell(s.X).Text
	if isFinite, _ := library.IsFinite(f.debug.Info, s.X); isFinite {
		state := f.overCount(s, f.unknown(types.Typ[types.Int], text)[0], types.Typ[types.Int])
		counted := state.goesOn
		state.goesOn = func() (ir.Operand, value) {
			f.resume(s)
			goesOn, _ := counted()
			return goesOn, nil
		}
		return state
	}
	f.check(f.isSet(iterator), "panicNil")
	return rangeState{goesOn: func() (ir.Operand, value) {
		model := f.iteratorModel(s)
		model.Reads = []ir.Read{{Name: text, Took: "r0"}}
		return f.modelled("next", model, f.spell(s.X), value{iterator}, types.Typ[types.Bool])[0], nil
	}}
}

// resume lets the function of a range run.
func (f *function) resume(s *ast.RangeStmt) {
	if walked, _ := library.MapWalkedBy(f.debug.Info, s); walked != nil {
		return
	}
	if isFinite, runsCode := library.IsFinite(f.debug.Info, s.X); !isFinite || runsCode {
		f.modelled("resume", f.iteratorModel(s), f.spell(s.X), nil)
	}
}

func (f *function) iteratorModel(s *ast.RangeStmt) ir.Model {
	own := survey.Symbols(f.debug.MayBe(s.X))
	model := ir.Model{Name: f.spell(s.X).Text, Writes: ir.Anything, IsComplete: true, Hands: own, Targets: own}
	if isFinite, _ := library.IsFinite(f.debug.Info, s.X); isFinite {
		return model
	}
	model.Assumptions = []ir.Assumption{{Kind: ir.IteratorReturns, Subject: model.Name}}
	if len(own) > 0 {
		model.Needs = "lucky"
	}
	return model
}
