package irgen

import (
	"fmt"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

func instructionsOf(fn *ssa.Function) iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for _, block := range fn.Blocks {
			for _, in := range block.Instrs {
				if !yield(in) {
					return
				}
			}
		}
	}
}

// instruction lowers one that is no terminator.
func (f *function) instruction(in ssa.Instruction) {
	switch in := in.(type) {
	case *ssa.Alloc:
		f.allocate(in)
	case *ssa.FieldAddr:
		f.fieldAddress(in)
	case *ssa.Store:
		f.store(in)
	case *ssa.MapUpdate:
		f.updateMap(in)
	case *ssa.Send:
		f.runtime("send", f.scalar(in.Chan), f.addressOfCopy(in.X))
	case *ssa.Go:
		f.spawn(in)
	case *ssa.Defer:
		f.deferCall(in)
	case *ssa.RunDefers:
		f.runDeferred()
	case ssa.Value:
		f.defineAll(in, f.evaluateAll(in))
	default:
		panic(unsupported(fmt.Sprintf("the instruction %T", in)))
	}
}

// evaluateAll returns the members of a tuple, or else the one value.
func (f *function) evaluateAll(v ssa.Value) []value {
	switch v := v.(type) {
	case *ssa.Call:
		return f.call(&v.Call, v.Type())
	case *ssa.TypeAssert:
		return f.assert(v)
	case *ssa.Lookup:
		return f.lookUp(v)
	case *ssa.Next:
		return f.next(v)
	case *ssa.Select:
		return f.choose(v)
	case *ssa.UnOp:
		if v.Op == token.ARROW {
			return f.receive(v)
		}
	}
	return []value{f.evaluate(v)}
}

func (f *function) evaluate(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Phi:
		return f.phi(v)
	case *ssa.Extract:
		return f.tuples[v.Tuple][v.Index]
	case *ssa.UnOp:
		return f.unary(v)
	case *ssa.BinOp:
		return f.binary(v)
	case *ssa.ChangeType:
		return f.value(v.X)
	case *ssa.ChangeInterface:
		return f.value(v.X)
	case *ssa.Convert:
		return f.convert(f.value(v.X), v.X.Type(), v.Type())
	case *ssa.SliceToArrayPointer:
		return f.sliceToArray(v)
	case *ssa.MakeInterface:
		return f.box(v.X)
	case *ssa.MakeClosure:
		return value{f.newClosure(f.code(v.Fn.(*ssa.Function)), v.Bindings)}
	case *ssa.MakeSlice:
		return f.makeSlice(v)
	case *ssa.MakeMap:
		return f.makeMap(v)
	case *ssa.MakeChan:
		return f.runtime("makeChannel", f.sizeOf(elementOf(v.Type())), f.index(v.Size))
	case *ssa.Slice:
		return f.slice(v)
	case *ssa.Field:
		return f.field(v)
	case *ssa.IndexAddr:
		return value{f.elementAddress(v.X, v.Index)}
	case *ssa.Index:
		return f.read(f.shapeOf(v.Type()), f.elementAddress(v.X, v.Index), f.tagsOf(v))
	case *ssa.Range:
		return f.startRange(v)
	}
	panic(unsupported(fmt.Sprintf("the instruction %T", v)))
}

func (f *function) terminator(in ssa.Instruction) {
	block := in.Block()
	switch in := in.(type) {
	case *ssa.Jump:
		f.follow(block, block.Succs[0])
	case *ssa.If:
		f.branch(in)
	case *ssa.Return:
		f.leave(in)
	case *ssa.Panic:
		// One with no place is go/ssa's own, for an iterator that breaks the rules.
		if in.Pos().IsValid() {
			f.runtime("throw", f.value(in.X)...)
		} else {
			f.runtime("panicOther")
		}
		f.Trap("a panic returned")
	}
}

// branch gives an edge a block of its own only if it has code.
func (f *function) branch(in *ssa.If) {
	block := in.Block()
	taken := caseTakenIf(in.Cond)
	sends := func(edge int) bool { return f.debug != nil && taken != nil && taken.Dir == types.SendOnly && edge == 0 }
	hasCode := func(edge int) bool { return len(phisOf(block.Succs[edge])) > 0 || sends(edge) }
	targets := []ir.Label{f.labels[block.Succs[0].Index], f.labels[block.Succs[1].Index]}
	for edge := range targets {
		if hasCode(edge) {
			targets[edge] = f.NewBlock()
		}
	}
	f.Branch(f.scalar(in.Cond), targets[0], targets[1])
	for edge, successor := range block.Succs {
		if !hasCode(edge) {
			continue
		}
		f.Start(targets[edge])
		if sends(edge) {
			f.give(ir.Model{}, taken.Chan)
		} else if f.debug != nil && isInExpression(successor) {
			f.notes.InExpression = append(f.notes.InExpression, targets[edge])
		}
		f.follow(block, successor)
	}
}

func (f *function) leave(in *ssa.Return) {
	if owner := f.ownerOf(f.source); owner != nil && owner.Incomplete != "" && f.source == owner.Func("init") {
		f.Emit(ir.Instruction{Op: ir.Opaque, Effects: everyEffect, Reason: owner.Incomplete})
	}
	var operands value
	addresses := f.results
	for _, result := range in.Results {
		if !f.heldShapeOf(result.Type()).inMemory {
			operands = append(operands, f.value(result)...)
		} else if f.debug == nil {
			f.assign(addresses[0], result, noTags)
			addresses = addresses[1:]
		}
	}
	f.Do(ir.Return, operands...)
}

func phisOf(block *ssa.BasicBlock) (phis []*ssa.Phi) {
	for _, in := range block.Instrs {
		phi, isPhi := in.(*ssa.Phi)
		if !isPhi {
			break
		}
		phis = append(phis, phi)
	}
	return phis
}

// phi returns the registers that the edges into a block assign.
func (f *function) phi(v *ssa.Phi) value {
	if f.values[v] == nil {
		f.values[v] = f.newRegisters(f.shapeOf(v.Type()).registers())
		if f.debug != nil {
			f.declarePhi(v)
		}
	}
	return f.values[v]
}

// follow goes along an edge. In the naive form no phi reads another of its own block, so the moves may come in any order.
func (f *function) follow(from, to *ssa.BasicBlock) {
	for _, phi := range phisOf(to) {
		f.moveAll(f.phi(phi), f.value(phi.Edges[slices.Index(to.Preds, from)]))
	}
	f.Jump(f.labels[to.Index])
}
