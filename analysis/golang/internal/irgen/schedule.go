package irgen

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Go does not say whether `x + f()` reads x before the call or after it, and programs such as `return v, parse(&v)` rely on what
// the compiler does. go/ssa goes from left to right. The compiler first makes the calls of a statement, each with its own
// arguments, and does the rest afterwards. A scheduler puts the instructions of a block into that order.
type scheduler struct {
	*function
	done []ssa.Instruction
	// waiting lists the instructions that were put off, and isWaiting says which of them still are.
	waiting   []ssa.Instruction
	isWaiting map[ssa.Instruction]bool
	// fillers holds the stores that were put off, by the literal that they fill.
	fillers map[ssa.Value][]ssa.Instruction
}

func (f *function) schedule(block *ssa.BasicBlock) []ssa.Instruction {
	s := scheduler{function: f, isWaiting: map[ssa.Instruction]bool{}, fillers: map[ssa.Value][]ssa.Instruction{}}
	for _, in := range block.Instrs {
		switch in := in.(type) {
		case *ssa.DebugRef:
		case *ssa.Store:
			if literal := s.literalAt(in.Addr); literal != nil {
				s.fillers[literal] = append(s.fillers[literal], in)
				s.putOff(in)
			} else {
				s.endStatement(in)
			}
		case *ssa.MapUpdate:
			if _, isLiteral := in.Map.(*ssa.MakeMap); isLiteral {
				s.emit(in)
			} else {
				s.endStatement(in)
			}
		default:
			s.place(in)
		}
	}
	return s.done
}

func (s *scheduler) place(in ssa.Instruction) {
	switch v, isValue := in.(ssa.Value); {
	case !isValue || s.debug != nil && s.renewsVariable(v):
		s.endStatement(in)
	case s.comesAfterCalls(v) && s.mayWait(v) && !s.isReadForLiteral(v):
		s.putOff(in)
	default:
		s.emit(in)
	}
}

// renewsVariable reports whether a value is new storage for a variable. In debug mode that takes the place of the old, which must have been read by then.
func (s *scheduler) renewsVariable(v ssa.Value) bool {
	_, isNew := v.(*ssa.Alloc)
	return isNew && s.variableName(v) != ""
}

func (s *scheduler) putOff(in ssa.Instruction) {
	s.waiting, s.isWaiting[in] = append(s.waiting, in), true
}

// emit adds an instruction, after those that it needs.
func (s *scheduler) emit(in ssa.Instruction) {
	delete(s.isWaiting, in)
	_, isField := in.(*ssa.FieldAddr)
	_, isElement := in.(*ssa.IndexAddr)
	store, isStore := in.(*ssa.Store)
	for _, operand := range in.Operands(nil) {
		if needed, isInstruction := (*operand).(ssa.Instruction); isInstruction {
			s.release(needed)
		}
		// What uses a literal as a whole needs its content.
		if isFilling := isStore && operand == &store.Addr || (isField || isElement) && s.literalAt(in.(ssa.Value)) != nil; !isFilling {
			s.fill(s.literalAt(*operand))
		}
	}
	s.done = append(s.done, in)
}

func (s *scheduler) fill(literal ssa.Value) {
	fillers := s.fillers[literal]
	delete(s.fillers, literal)
	for _, filler := range fillers {
		s.release(filler)
	}
}

func (s *scheduler) release(in ssa.Instruction) {
	if s.isWaiting[in] {
		s.emit(in)
	}
}

// endStatement adds an instruction that has an effect, after all that were put off.
func (s *scheduler) endStatement(in ssa.Instruction) {
	clear(s.fillers)
	for _, waiting := range s.waiting {
		s.release(waiting)
	}
	s.waiting, s.done = nil, append(s.done, in)
}

// literalAt returns the new object that an address is in, if that is a composite literal or a list of variadic arguments.
func (f *function) literalAt(address ssa.Value) ssa.Value {
	switch v := address.(type) {
	case *ssa.FieldAddr:
		return f.literalAt(v.X)
	case *ssa.IndexAddr:
		return f.literalAt(v.X)
	case *ssa.Alloc:
		if isMadeUp := slices.Contains([]string{"complit", "slicelit", "varargs"}, v.Comment); isMadeUp && f.nameOf(v) == "" {
			return v
		}
	}
	return nil
}

// comesAfterCalls reports whether the compiler leaves an operation until the calls round it have been made.
func (f *function) comesAfterCalls(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.Field, *ssa.IndexAddr, *ssa.Index, *ssa.Lookup,
		*ssa.ChangeType, *ssa.ChangeInterface, *ssa.SliceToArrayPointer, *ssa.MakeClosure:
		return true
	case *ssa.UnOp:
		return v.Op != token.ARROW
	case *ssa.Convert:
		return !isString(v.X.Type())
	case *ssa.Slice:
		return f.literalAt(v.X) != nil
	case *ssa.TypeAssert:
		return isDirect(v.AssertedType)
	case *ssa.MakeInterface:
		return f.isBoxedLate(v.X)
	}
	return false
}

// isBoxedLate is false for a value that the compiler first copies, in order to have its address.
func (f *function) isBoxedLate(v ssa.Value) bool {
	if load, isLoad := v.(*ssa.UnOp); isLoad && load.Op == token.MUL {
		switch load.X.(type) {
		case *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.UnOp:
			return true
		}
	}
	s := &shape{}
	attempt(func() { s = f.shapeOf(v.Type()) })
	_, isSlice := v.Type().Underlying().(*types.Slice)
	isWord := !s.hasPointers && (s.size == 2 || s.size == 4 || s.size == 8) && s.align == min(s.size, f.wordSize())
	return isWord || isSlice || isString(v.Type()) || isDirect(v.Type())
}

// mayWait is false for a value that nothing uses, and for one that must be fixed at once.
func (f *function) mayWait(v ssa.Value) bool {
	uses := usesOf(v)
	return len(uses) > 0 && !slices.ContainsFunc(uses, func(use ssa.Instruction) bool { return f.fixesAtOnce(use, v) })
}

// fixesAtOnce reports whether the compiler works out an operand before the calls that follow it in the text.
func (f *function) fixesAtOnce(use ssa.Instruction, operand ssa.Value) bool {
	switch use := use.(type) {
	case *ssa.Select:
		return true
	case *ssa.BinOp:
		return f.isCaseOfSwitch(use)
	case *ssa.Slice:
		return operand != use.X && !f.readsVariable(operand)
	case *ssa.MakeInterface:
		return !f.isBoxedLate(operand) && !f.readsVariable(operand)
	}
	return false
}

// isCaseOfSwitch reports whether go/ssa made a comparison up, in order to branch on it.
func (f *function) isCaseOfSwitch(comparison *ssa.BinOp) bool {
	return comparison.Op == token.EQL && f.expressions[comparison] == nil && slices.ContainsFunc(usesOf(comparison), func(use ssa.Instruction) bool {
		_, isBranch := use.(*ssa.If)
		return isBranch
	})
}

// readsVariable reports whether a value is that of a whole variable, which the compiler reads where it lies.
func (f *function) readsVariable(v ssa.Value) bool {
	load, isLoad := v.(*ssa.UnOp)
	if !isLoad || load.Op != token.MUL {
		return false
	}
	switch load.X.(type) {
	case *ssa.Global, *ssa.FreeVar, *ssa.Alloc:
		return f.literalAt(load.X) == nil
	}
	return false
}
