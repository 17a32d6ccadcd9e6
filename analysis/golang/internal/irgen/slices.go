package irgen

import (
	"go/types"
	"math"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// index returns an integer as a word. One that does not fit becomes negative, and so fails every check of bounds.
func (f *function) index(v ssa.Value) ir.Operand {
	n, word := f.scalar(v), f.target.Word()
	if n.Type.Bits <= word.Bits {
		return f.Resize(n, word, isSigned(v.Type()))
	}
	fits := f.atMost(n, ir.Constant(n.Type, math.MaxInt32))
	return f.Value(ir.Select, word, fits, f.Resize(n, word, false), f.word(-1))
}

// atMost compares without a sign. It decides what it can at once, so that constant bounds leave no checks.
func (f *function) atMost(x, y ir.Operand) ir.Operand {
	switch {
	case x == y || x == ir.Constant(x.Type, 0):
		return truth(true)
	case x.Kind == ir.ConstantOperand && y.Kind == ir.ConstantOperand:
		return truth(x.Bits <= y.Bits)
	}
	return f.Binary(ir.ULe, x, y)
}

// view returns the start, the length and the capacity of a string, a slice, an array or what points to one.
func (f *function) view(v ssa.Value) (start, length, capacity ir.Operand) {
	switch t := underlying(v.Type()).(type) {
	case *types.Pointer:
		length = f.word(underlying(t.Elem()).(*types.Array).Len())
		return f.dereference(v), length, length
	case *types.Array:
		return f.addressOfCopy(v), f.word(t.Len()), f.word(t.Len())
	}
	parts := f.value(v)
	return parts[0], parts[1], parts[len(parts)-1]
}

func (f *function) elementAddress(sequence, index ssa.Value) ir.Operand {
	start, length, _ := f.view(sequence)
	at := f.index(index)
	if at.Kind != ir.ConstantOperand || length.Kind != ir.ConstantOperand || at.Bits >= length.Bits {
		f.check(f.Binary(ir.ULt, at, length), "panicBounds")
	}
	return f.element(start, at, elementOf(sequence.Type()))
}

func (f *function) element(start, index ir.Operand, t types.Type) ir.Operand {
	if index == f.word(0) {
		return start
	}
	return f.Element(start, index, f.shapeOf(t).size)
}

func (f *function) slice(v *ssa.Slice) value {
	start, length, capacity := f.view(v.X)
	bound := func(given ssa.Value, otherwise ir.Operand) ir.Operand {
		if given == nil {
			return otherwise
		}
		return f.index(given)
	}
	low, high, limit := bound(v.Low, f.word(0)), bound(v.High, length), bound(v.Max, capacity)
	f.check(f.atMost(limit, capacity), "panicBounds")
	if v.High != nil {
		f.check(f.atMost(high, limit), "panicBounds")
	}
	f.check(f.atMost(low, high), "panicBounds")
	fromLow := func(n ir.Operand) ir.Operand {
		if low == f.word(0) {
			return n
		}
		return f.Binary(ir.Sub, n, low)
	}
	result := value{f.element(start, low, elementOf(v.X.Type())), fromLow(high)}
	if isString(v.Type()) {
		return result
	}
	return append(result, fromLow(limit))
}

func (f *function) makeSlice(v *ssa.MakeSlice) value {
	length, capacity := f.index(v.Len), f.index(v.Cap)
	return append(f.runtime("makeSlice", f.sizeOf(elementOf(v.Type())), length, capacity), length, capacity)
}

func (f *function) sliceToArray(v *ssa.SliceToArrayPointer) value {
	start, length, _ := f.view(v.X)
	f.check(f.atMost(f.word(underlying(pointee(v.Type())).(*types.Array).Len()), length), "panicBounds")
	return value{start}
}

func (f *function) appendTo(slice, more ssa.Value) value {
	element := f.shapeOf(elementOf(slice.Type()))
	start, length, capacity := f.view(slice)
	from, count, _ := f.view(more)
	return f.runtime("appendTo", start, length, capacity, from, count, f.word(element.size), truth(element.hasPointers))
}

func (f *function) copySlice(to, from ssa.Value) value {
	target, room, _ := f.view(to)
	origin, length, _ := f.view(from)
	count := f.Value(ir.Select, length.Type, f.Binary(ir.SLt, room, length), room, length)
	f.Do(ir.Copy, target, origin, f.bytesIn(count, elementOf(to.Type())))
	return value{count}
}

func (f *function) bytesIn(count ir.Operand, element types.Type) ir.Operand {
	if size := f.sizeOf(element); size.Bits != 1 {
		return f.Binary(ir.Mul, count, size)
	}
	return count
}

// unsafeView returns the start and the length for unsafe.Slice and unsafe.String.
func (f *function) unsafeView(pointer, count ssa.Value) value {
	start, length := f.scalar(pointer), f.index(count)
	f.check(f.Binary(ir.SLe, f.word(0), length), "panicOther")
	f.check(f.Binary(ir.Or, f.isSet(start), f.Binary(ir.Eq, length, f.word(0))), "panicOther")
	// The elements must not pass the end of the address space.
	if size := f.sizeOf(pointee(pointer.Type())); size.Bits > 0 {
		room := f.Binary(ir.Sub, f.word(0), f.Value(ir.Bitcast, f.target.Word(), start))
		f.check(f.atMost(length, f.Binary(ir.UDiv, room, size)), "panicOther")
	}
	return value{start, length}
}
