package ir

import "slices"

// typesFit reports whether an instruction's operands and results are those that its operation takes and gives.
func typesFit(target Target, f *Function, in *Instruction) bool {
	operands, results := make([]Type, len(in.Operands)), make([]Type, len(in.Results))
	for i, o := range in.Operands {
		operands[i] = o.Type
	}
	for i, r := range in.Results {
		results[i] = f.Registers[r]
	}
	// x, y and result are the zero type where they are missing, and then no shape fits.
	x, y, result, word := typeAt(operands, 0), typeAt(operands, 1), typeAt(results, 0), target.Word()
	gives := func(t Type, from ...Type) bool {
		return slices.Equal(results, []Type{t}) && slices.Equal(operands, from)
	}
	takes := func(types ...Type) bool { return len(results) == 0 && slices.Equal(operands, types) }

	switch in.Op {
	case Move:
		return gives(x, x)
	case Select:
		return gives(y, Bool, y, y)
	case Add, Sub, Mul, SDiv, SRem, UDiv, URem, And, Or, Xor:
		return x.IsInt() && gives(x, x, x)
	case Shl, LShr, AShr:
		return x.IsInt() && y.IsInt() && gives(x, x, y)
	case Eq, Ne, ULt, ULe:
		return !x.IsFloat() && gives(Bool, x, x)
	case SLt, SLe:
		return x.IsInt() && gives(Bool, x, x)
	case FAdd, FSub, FMul, FDiv:
		return x.IsFloat() && gives(x, x, x)
	case FNeg:
		return x.IsFloat() && gives(x, x)
	case FEq, FLt, FLe:
		return x.IsFloat() && gives(Bool, x, x)
	case Trunc, ZExt, SExt, FConvert, SToF, UToF, FToS, FToU, Bitcast:
		return gives(result, x) && converts(target, in.Op, x, result)
	case Offset:
		return gives(Pointer, Pointer, word, word) && in.Operands[2].Kind == ConstantOperand
	case Distance:
		return gives(word, Pointer, Pointer, word) && in.Operands[2].Kind == ConstantOperand && in.Operands[2].Bits > 0
	case Load:
		return isStorable(result) && gives(result, Pointer)
	case Store:
		return isStorable(y) && takes(Pointer, y)
	case Copy:
		return takes(Pointer, Pointer, word)
	case Fill:
		return takes(Pointer, I8, word)
	case New, Alloca:
		return gives(Pointer, word)
	case Call:
		return x == Pointer
	case Check:
		return takes(Bool, Pointer) && in.Operands[1].Kind == SymbolOperand
	case Opaque:
		return true
	case Branch:
		return takes(Bool)
	case Switch:
		return len(results) == 0 && x.IsInt() && areCases(x, in.Operands[1:])
	case Return:
		return takes(f.Results...)
	}
	return takes()
}

func typeAt(types []Type, index int) Type {
	if index >= len(types) {
		return Type{}
	}
	return types[index]
}

// isStorable reports whether a type fills whole bytes. An i1 is widened before it is stored.
func isStorable(t Type) bool { return t.isValid() && t.Bits%8 == 0 }

func converts(target Target, op Op, from, to Type) bool {
	switch op {
	case Trunc:
		return from.IsInt() && to.IsInt() && from.Bits > to.Bits
	case ZExt, SExt:
		return from.IsInt() && to.IsInt() && from.Bits < to.Bits
	case FConvert:
		return from.IsFloat() && to.IsFloat() && from != to
	case SToF, UToF:
		return from.IsInt() && to.IsFloat()
	case FToS, FToU:
		return from.IsFloat() && to.IsInt()
	}
	return from.IsInt() != to.IsInt() && target.BitsOf(from) == target.BitsOf(to)
}

func areCases(t Type, cases []Operand) bool {
	isTaken := map[uint64]bool{}
	for _, c := range cases {
		if c.Kind != ConstantOperand || c.Type != t || isTaken[c.Bits] {
			return false
		}
		isTaken[c.Bits] = true
	}
	return true
}
