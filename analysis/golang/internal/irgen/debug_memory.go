package irgen

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// backingArray returns the type of the array that go/ssa makes for a new slice, or nil for any other value. Its elements are not followed.
func (f *function) backingArray(v ssa.Value) *types.Array {
	made, _ := v.(*ssa.Alloc)
	if made == nil || made.Comment != "slicelit" && made.Comment != "varargs" && made.Comment != "makeslice" || f.variableName(v) != "" {
		return nil
	}
	return pointee(v.Type()).(*types.Array)
}

func (f *function) debugAllocate(v *ssa.Alloc) {
	if array := f.backingArray(v); array != nil {
		f.values[v] = f.modelled("makeSlice", ir.Model{Result: ir.Allocated}, ir.Spelling{Text: "a new slice"}, nil, types.NewSlice(array.Elem()))[:1]
		return
	}
	f.allocate(v)
	f.declareLocal(v)
}

func (f *function) debugStore(in *ssa.Store) {
	declared, _ := in.Addr.(*ssa.Alloc)
	if f.debug.MayBeStream(in.Val.Type()) && (declared == nil || firstStore(declared) != in) && f.literalAt(in.Addr) == nil {
		f.modelled("rewind", ir.Model{Back: ir.BackAnywhere}, ir.Spelling{}, nil)
	}
	f.store(in)
}

// rewindElements is for the builtins that store to the elements of a slice, which may be streams.
func (f *function) rewindElements(name string, arguments []ssa.Value) {
	if name != "copy" && name != "append" && name != "clear" {
		return
	}
	if slice, isSlice := underlying(arguments[0].Type()).(*types.Slice); isSlice && f.debug.MayBeStream(slice.Elem()) {
		f.modelled("rewind", ir.Model{Back: ir.BackAnywhere}, ir.Spelling{}, nil)
	}
}

// debugTags ties the accesses to a value to its type and its text.
func (f *function) debugTags(t types.Type, spelling ir.Spelling) tags {
	if f.shapeOf(t).inMemory {
		return tags{origins: []*ir.Origin{{Spelling: spelling}}}
	}
	var noted tags
	for _, part := range f.partTypes(t) {
		noted.origins = append(noted.origins, &ir.Origin{Spelling: spelling, Type: part})
	}
	return noted
}

// memberAddress returns that of a field. It has an instruction even for the first.
func (f *function) memberAddress(v *ssa.FieldAddr) ir.Operand {
	record := f.datatypeOf(pointee(v.X.Type()))
	member := &record.Members[v.Field]
	origin := ir.Origin{Spelling: f.placeSpelling(v), Record: record, Member: member}
	return f.noted(origin, ir.Offset, ir.Pointer, f.dereference(v.X), f.word(member.Offset), f.word(1))
}

// debugView returns the start and the length of a string, a slice, or the array that a pointer leads to.
func (f *function) debugView(v ssa.Value) (start, length ir.Operand) {
	pointer, isPointer := underlying(v.Type()).(*types.Pointer)
	if isBlob(v.Type()) || isPointer && isBlob(pointer.Elem()) {
		panic(unsupported("an element of a value of a type parameter"))
	}
	if !isPointer {
		return f.value(v)[0], f.value(v)[1]
	}
	length = f.word(underlying(pointer.Elem()).(*types.Array).Len())
	if f.backingArray(v) != nil {
		return f.scalar(v), length
	}
	origin := ir.Origin{Decays: true, Record: f.datatypeOf(pointer.Elem()), Spelling: f.placeSpelling(v)}
	return f.noted(origin, ir.Move, ir.Pointer, f.dereference(v)), length
}

func (f *function) debugElement(sequence, index ssa.Value, spelling ir.Spelling) ir.Operand {
	if f.backingArray(sequence) != nil {
		return f.scratch
	}
	start, length := f.debugView(sequence)
	at := f.index(index)
	f.checkBound(ir.ULt, at, length)
	return f.advanced(start, at, sequence.Type(), spelling)
}

// checkBound compares an index with a bound that is not negative.
func (f *function) checkBound(op ir.Op, index, bound ir.Operand) {
	f.check(f.noted(ir.Origin{IsExact: true}, op, ir.Bool, index, bound), "panicBounds")
}

func (f *function) advanced(start, count ir.Operand, sequence types.Type, spelling ir.Spelling) ir.Operand {
	element := elementOf(sequence)
	if _, isArray := underlying(sequence).(*types.Pointer); !isArray {
		// The start of a nil slice, or of one from a generic function, has another type.
		start = f.noted(ir.Origin{Type: f.partTypes(sequence)[0]}, ir.Move, ir.Pointer, start)
	}
	return f.noted(ir.Origin{Spelling: spelling}, ir.Offset, ir.Pointer, start, count, f.sizeOf(element))
}

func (f *function) debugSlice(v *ssa.Slice) value {
	start, high := f.debugView(v.X)
	limit, parts := high, f.partTypes(v.Type())
	if _, isText := underlying(v.X.Type()).(*types.Basic); v.High != nil && len(f.value(v.X)) > 1 && (!isText || survey.Core(v.X.Type()) == nil) {
		limit = f.capacity(v.X)
	}
	for _, given := range []ssa.Value{v.Max, v.High} {
		if given != nil {
			high = f.index(given)
			f.checkBound(ir.ULe, high, limit)
			limit = high
		}
	}
	length := high
	if v.Low != nil {
		low := f.index(v.Low)
		f.checkBound(ir.ULe, low, high)
		start = f.advanced(start, low, v.X.Type(), ir.Spelling{})
		length = f.noted(ir.Origin{IsExact: true, Type: parts[1]}, ir.Sub, low.Type, high, low)
	}
	start = f.noted(ir.Origin{Type: parts[0]}, ir.Move, ir.Pointer, start)
	if len(parts) == 2 {
		return value{start, length}
	}
	return value{start, length, f.capacityOfPart(v)}
}

// arrayIn returns the address of the array that a slice is converted to. Only the types say that the two may overlap.
func (f *function) arrayIn(v *ssa.SliceToArrayPointer) ir.Operand {
	slice, t := f.value(v.X), f.datatypeOf(v.Type())
	if array, isArray := survey.Core(pointee(v.Type())).(*types.Array); isArray && array.Len() > 0 {
		f.checkBound(ir.ULe, f.word(array.Len()), slice[1])
		t = notNil(t)
	}
	f.leak(slice)
	return f.unknownScalar(ir.Pointer, t, f.spellingOf(v).Text)
}

// testForNil compares a slice with nil. The length is tested too, so that a proof learns that a nil slice has none.
func (f *function) testForNil(v *ssa.BinOp) ir.Operand {
	slice := f.value(either(isZero(v.X), v.Y, v.X))
	isNil := f.Binary(ir.And, f.Binary(ir.Eq, slice[0], ir.Null), f.Binary(ir.Eq, slice[1], f.word(0)))
	return f.unlessEqual(either(v.Op == token.EQL, ir.Eq, ir.Ne), isNil)
}

// lacksIdentity reports whether the number that stands for a reference says only whether it is nil.
// That is so for a channel, and for a pointer to what has no size, which may equal any other.
func (f *function) lacksIdentity(t types.Type) bool {
	if pointer, isPointer := underlying(t).(*types.Pointer); isPointer {
		return !takesRoom(pointer.Elem())
	}
	return f.datatypeOf(t).Element == hiddenContent
}

func (f *function) compareReferences(v *ssa.BinOp) ir.Operand {
	model := ir.Model{Ensures: "implies(r0, (a0 == 0) == (a1 == 0)) && implies(a0 == 0 && a1 == 0, r0)"}
	isEqual := f.modelled("equalReferences", model, f.spellingOf(v), value{f.scalar(v.X), f.scalar(v.Y)}, types.Typ[types.Bool])[0]
	return f.unlessEqual(either(v.Op == token.EQL, ir.Eq, ir.Ne), isEqual)
}
