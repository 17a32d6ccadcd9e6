package irgen

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// A run has only one order. So it makes the reads of a [doubt] early, repeats them after each later call there, and stops if one has changed.

// listDoubtsOfSource has no types to go by, so it may list too many. That costs only some reads.
func (f *function) listDoubtsOfSource() {
	switch syntax := f.source.Syntax().(type) {
	case *ast.FuncDecl:
		if syntax.Body != nil {
			f.listDoubts(syntax.Body)
		}
	case *ast.FuncLit:
		f.listDoubts(syntax.Body)
	case *ast.RangeStmt:
		f.listDoubts(syntax.Body)
	}
}

// doubtOf returns the one that a value is worked out in, or nil, and the value's place.
func (f *function) doubtOf(v ssa.Value) (*doubt, token.Pos) {
	at := v.Pos()
	if note := f.expressions[v]; note != nil && !at.IsValid() {
		at = note.Expr.Pos()
	} else if load, isLoad := v.(*ssa.UnOp); isLoad && !at.IsValid() {
		at = load.X.Pos()
	}
	for i, d := range f.doubts {
		if d.whole.Pos() <= at && at < d.whole.End() {
			return &f.doubts[i], at
		}
	}
	return nil, at
}

// isDoubtfulRead reports whether a value is a read of memory that the compiler may make on either side of a call.
func (f *function) isDoubtfulRead(v ssa.Value) bool {
	load, isUnary := v.(*ssa.UnOp)
	_, isLookup := v.(*ssa.Lookup)
	if !isLookup && (!isUnary || load.Op != token.MUL || f.registers[load.X] != nil) {
		return false
	}
	d, at := f.doubtOf(v)
	return d != nil && at < d.until
}

// isReadForLiteral reports whether a value is a doubtful read in a `&T{x}`, which a run must not put off.
func (f *function) isReadForLiteral(v ssa.Value) bool {
	if f.debug != nil || !f.isDoubtfulRead(v) {
		return false
	}
	d, at := f.doubtOf(v)
	for n := range ownNodes(d.whole) {
		if isAddressOfLiteral(n) && n.Pos() <= at && at < n.End() {
			return true
		}
	}
	return false
}

// checkOrder follows the lowering of each instruction.
func (f *function) checkOrder(in ssa.Instruction) {
	v, isValue := in.(ssa.Value)
	if !isValue || len(f.doubts) == 0 {
		return
	}
	if f.isDoubtfulRead(v) {
		f.earlyReads = append(f.earlyReads, v)
	}
	call, isCall := v.(*ssa.Call)
	if !isCall {
		return
	}
	d, _ := f.doubtOf(call)
	for _, read := range f.earlyReads {
		if own, _ := f.doubtOf(read); own == d && read.(ssa.Instruction).Block().Dominates(call.Block()) && !f.isUsedUp(read) {
			f.reread(read)
		}
	}
}

// isUsedUp reports whether a value is needed for a branch, or for a call that has been lowered, so that it comes first in every order.
func (f *function) isUsedUp(v ssa.Value) bool {
	return slices.ContainsFunc(usesOf(v), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.If, *ssa.Phi:
			return true
		case *ssa.Call:
			return f.isLowered(use)
		case *ssa.Slice, *ssa.Convert:
			// The compiler treats some of these as calls.
			return !f.comesAfterCalls(use.(ssa.Value)) && f.isLowered(use.(ssa.Value)) || f.isUsedUp(use.(ssa.Value))
		case *ssa.Store:
			literal := f.literalAt(use.Addr)
			return use.Val == v && literal != nil && f.isUsedUp(literal)
		case ssa.Value:
			return f.isUsedUp(use)
		}
		return false
	})
}

func (f *function) isLowered(v ssa.Value) bool {
	_, isSingle := f.values[v]
	_, isTuple := f.tuples[v]
	return isSingle || isTuple
}

// reread stops the run unless a read still gives what it gave.
func (f *function) reread(read ssa.Value) {
	before := f.tuples[read]
	if before == nil {
		before = []value{f.values[read]}
	}
	stopIf := func(differs ir.Operand) {
		f.when(differs, func() {
			f.Emit(ir.Instruction{Op: ir.Opaque, Effects: everyEffect, Reason: "a read that may come before or after a call that changes it"})
		})
	}
	for i, now := range f.evaluateAll(read) {
		if s := f.shapeOf(typesOf(read.Type())[i]); s.inMemory {
			stopIf(f.complement(f.runtime("equalStrings", before[i][0], f.word(s.size), now[0], f.word(s.size))[0]))
			continue
		}
		for j, part := range now {
			if part.Type.IsFloat() {
				stopIf(f.complement(f.Binary(ir.FEq, before[i][j], part)))
			} else {
				stopIf(f.Binary(ir.Ne, before[i][j], part))
			}
		}
	}
}
