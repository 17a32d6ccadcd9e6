package irgen

import (
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/library"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// debugInstruction lowers one that is no terminator. What it has no case for is lowered as ever.
func (f *function) debugInstruction(in ssa.Instruction) {
	f.allowForPanic(in)
	switch in := in.(type) {
	case *ssa.Alloc:
		f.debugAllocate(in)
	case *ssa.Store:
		f.debugStore(in)
	case *ssa.MapUpdate:
		f.leak(f.value(in.Key))
		f.leak(f.value(in.Value))
		f.useMap(f.mapUse(ir.InsertKey, in.Map, in.Key), f.scalar(in.Map))
	case *ssa.Send:
		f.leak(f.value(in.X))
		f.give(synchronises(), in.Chan)
	case *ssa.Go:
		f.postpone(&in.Call)
	case *ssa.Defer:
		f.postpone(&in.Call)
	case *ssa.RunDefers, *ssa.Range:
		// A function that defers is opaque to its callers, and a range starts at its mark.
	case *ssa.Call:
		f.debugCallOrMark(in)
	case ssa.Value:
		if results := f.debugValues(in); results != nil {
			f.defineAll(in, results)
			return
		}
		before := f.Last()
		f.instruction(in.(ssa.Instruction))
		f.noteOperation(in, before)
	}
}

func (f *function) debugCallOrMark(v *ssa.Call) {
	builtin, isBuiltin := v.Call.Value.(*ssa.Builtin)
	if mark, isMark := f.markOf(v); isMark {
		f.lowerMark(v, mark)
	} else if !isBuiltin {
		f.defineAll(v, f.debugCall(&v.Call))
	} else if f.isUnfollowed(v) && !needsNoValues(v, builtin.Name()) {
		f.defineAll(v, f.unfollowedBuiltin(v, builtin.Name()))
	} else if result, isLowered := f.debugBuiltin(v, builtin.Name()); isLowered {
		f.defineAll(v, []value{result})
	} else {
		f.instruction(v)
	}
}

// needsNoValues reports whether the model of a builtin also serves for operands that are not followed.
func needsNoValues(v *ssa.Call, name string) bool {
	return name == "print" || name == "println" || name == "close" || name == "delete" && !isBlob(v.Call.Args[0].Type())
}

func (f *function) unfollowedBuiltin(v *ssa.Call, name string) []value {
	switch name {
	case "len", "cap":
		length := f.lengthType("len", big.NewInt(f.greatestInt()), 0)
		return []value{{f.unknownScalar(f.target.Word(), length, f.spellingOf(v).Text)}}
	case "min", "max", "real", "imag", "complex":
		return []value{f.unknown(v.Type(), f.spellingOf(v).Text)}
	}
	panic(unsupported("`" + name + "` of a value of a type parameter"))
}

// isUnfollowed reports whether an operation is on a value that proofs do without.
func (f *function) isUnfollowed(v ssa.Value) bool {
	isDropped := func(t types.Type) bool {
		_, isTuple := t.(*types.Tuple)
		// The `min` and `max` of floats have rules of their own for a NaN.
		_, isBuiltin := v.(*ssa.Call)
		return !isTuple && (isBlob(t) || has(t, types.IsComplex) || isBuiltin && has(t, types.IsFloat))
	}
	return isDropped(v.Type()) || slices.ContainsFunc(v.(ssa.Instruction).Operands(nil), func(operand *ssa.Value) bool {
		return *operand != nil && isDropped((*operand).Type())
	})
}

// debugValues returns the members of a tuple or else the one value, or nil to have them lowered as ever.
func (f *function) debugValues(v ssa.Value) []value {
	switch v := v.(type) {
	case *ssa.Next:
		return f.nextTurn(v)
	case *ssa.Select:
		return f.debugSelect(v)
	case *ssa.TypeAssert:
		return f.debugAssert(v)
	case *ssa.Lookup:
		return []value{f.debugLookup(v), f.unknown(types.Typ[types.Bool], f.spellingOf(v).Text)}
	case *ssa.UnOp:
		if v.Op == token.ARROW {
			name := f.spellingOf(v.X).Text
			isOpen := f.await(f.scalar(v.X), name)
			return []value{f.unknown(elementOf(v.X.Type()), "<-"+name), {isOpen}}
		}
		if v.Op == token.MUL {
			return f.sentinel(v)
		}
	case *ssa.Phi, *ssa.Extract, *ssa.FieldAddr, *ssa.Field:
		return nil
	}
	if result, isLowered := f.debugValue(v); isLowered {
		return []value{result}
	}
	return nil
}

func (f *function) debugValue(v ssa.Value) (result value, isLowered bool) {
	switch v := v.(type) {
	case *ssa.MakeInterface:
		f.leak(f.value(v.X))
		f.noteBox(v.X.Type())
		// A type parameter may be an interface itself, and so be nil.
		if isBlob(v.X.Type()) {
			return f.unknown(v.Type(), f.spellingOf(v).Text), true
		}
		return f.something(v), true
	case *ssa.MakeClosure:
		// A method value holds its receiver. A literal shares its maker's variables by name.
		if v.Fn.(*ssa.Function).Parent() == nil {
			f.leak(f.value(v.Bindings[0]))
			f.noteBox(v.Bindings[0].Type())
		}
		return f.something(v), true
	case *ssa.MakeChan:
		return f.something(v), true
	case *ssa.MakeMap:
		return f.newMap(v), true
	case *ssa.MakeSlice:
		return f.newSlice(v.Type(), f.index(v.Len), f.index(v.Cap), f.spellingOf(v)), true
	case *ssa.IndexAddr:
		return value{f.debugElement(v.X, v.Index, f.placeSpelling(v))}, true
	case *ssa.Index:
		if isString(v.X.Type()) {
			return f.read(f.shapeOf(v.Type()), f.debugElement(v.X, v.Index, ir.Spelling{}), f.debugTags(v.Type(), f.spellingOf(v))), true
		}
		return f.unknown(v.Type(), f.spellingOf(v).Text), true
	case *ssa.Slice:
		return f.debugSlice(v), true
	case *ssa.ChangeType:
		return f.debugConvert(v, v.X), true
	case *ssa.Convert:
		return f.debugConvert(v, v.X), true
	case *ssa.MultiConvert:
		return f.debugConvert(v, v.X), true
	case *ssa.SliceToArrayPointer:
		return value{f.arrayIn(v)}, true
	case *ssa.BinOp:
		if _, isSlice := underlying(v.X.Type()).(*types.Slice); isSlice {
			return value{f.testForNil(v)}, true
		}
		if f.lacksIdentity(v.X.Type()) && !isZero(v.X) && !isZero(v.Y) {
			return value{f.compareReferences(v)}, true
		}
	}
	if f.isUnfollowed(v) {
		return f.unknown(v.Type(), f.spellingOf(v).Text), true
	}
	return nil, false
}

// noteOperation ties the last instruction of an operator to its expression.
func (f *function) noteOperation(v ssa.Value, before *ir.Instruction) {
	operation, isBinary := v.(*ssa.BinOp)
	unary, isUnary := v.(*ssa.UnOp)
	last := f.Last()
	if !isBinary && (!isUnary || unary.Op == token.MUL) || last == before || last.Origin != nil {
		return
	}
	last.Origin = &ir.Origin{Spelling: f.spellingOf(v), Type: f.datatypeOf(v.Type())}
	if isBinary {
		last.Origin.Sides = f.sidesOf(operation)
	}
}

// noted adds an instruction that has one result.
func (f *function) noted(origin ir.Origin, op ir.Op, result ir.Type, operands ...ir.Operand) ir.Operand {
	return f.Values(ir.Instruction{Op: op, Operands: operands, Origin: &origin}, result)[0]
}

func (f *function) unknownScalar(register ir.Type, t *ir.Datatype, text string) ir.Operand {
	return f.noted(ir.Origin{IsDropped: true, Type: t, Spelling: ir.Spelling{Text: text}}, ir.Opaque, register)
}

// unknown returns any value of a type. The text is that of the expression that gives it.
func (f *function) unknown(t types.Type, text string) (v value) {
	s := f.shapeOf(t)
	if s.inMemory {
		return value{f.scratch}
	}
	for i, part := range f.partTypes(t) {
		v = append(v, f.unknownScalar(s.parts[i].scalar, part, text))
	}
	return v
}

// something returns an interface, a function or a channel that is not nil.
func (f *function) something(v ssa.Value) value {
	isSet := f.unknownScalar(ir.Pointer, notNil(f.partTypes(v.Type())[0]), f.spellingOf(v).Text)
	return append(value{isSet}, f.zero(f.shapeOf(v.Type()))[1:]...)
}

func notNil(reference *ir.Datatype) *ir.Datatype {
	narrowed := *reference
	narrowed.Least = one
	return &narrowed
}

// leak says that what a value leads to may be reached in ways that are not followed.
func (f *function) leak(v value) {
	for _, o := range v {
		if o.Type == ir.Pointer && o != f.scratch && o != ir.Null {
			f.Store(f.scratch, o, ir.Tag{})
		}
	}
}

func (f *function) sentinel(load *ssa.UnOp) []value {
	if global, isGlobal := load.X.(*ssa.Global); isGlobal && library.IsSentinel(f.debug.Package, global.Object().(*types.Var)) {
		return []value{f.something(load)}
	}
	return nil
}

func (f *function) debugAssert(v *ssa.TypeAssert) []value {
	x, text := f.value(v.X), f.spellingOf(v).Text
	holds := f.Binary(ir.And, f.isSet(x[0]), f.unknown(types.Typ[types.Bool], text)[0])
	if !v.CommaOk {
		f.check(holds, "panicAssertion")
	}
	if isInterface(v.AssertedType) {
		return []value{{f.noted(ir.Origin{Type: f.partTypes(v.AssertedType)[0]}, ir.Select, ir.Pointer, holds, x[0], ir.Null), ir.Null}, {holds}}
	}
	return []value{f.unknown(v.AssertedType, text), {holds}}
}

func (f *function) debugConvert(v, operand ssa.Value) value {
	x, from, to := f.value(operand), operand.Type(), v.Type()
	_, isFromSlice := underlying(from).(*types.Slice)
	_, isToSlice := underlying(to).(*types.Slice)
	switch {
	case has(from, types.IsInteger) && has(to, types.IsInteger):
		target := f.shapeOf(to).parts[0].scalar
		if x[0].Kind == ir.ConstantOperand {
			x = value{f.noted(ir.Origin{Type: f.datatypeOf(from)}, ir.Move, x[0].Type, x[0])}
		}
		op := either(x[0].Type.Bits > target.Bits, ir.Trunc, either(isSigned(from), ir.SExt, ir.ZExt))
		return value{f.noted(ir.Origin{Type: f.datatypeOf(to)}, either(x[0].Type == target, ir.Move, op), target, x[0])}
	case survey.Core(from) == nil && isString(from) && (isString(to) || isToSlice), survey.Core(to) == nil && isString(to) && isString(from):
		// The elements may be copied, or may be the very same.
		if isToSlice && !types.Identical(underlying(elementOf(to)), types.Typ[types.Byte]) {
			break
		}
		unknown := f.unknown(to, f.spellingOf(v).Text)
		f.leak(x)
		return slices.Concat(unknown[:1], x[1:2], unknown[2:])
	case f.isUnfollowed(v) || survey.Core(from) == nil || survey.Core(to) == nil:
	case isString(from) != isString(to) && (isFromSlice || isToSlice || isString(to)):
		return f.convert(x, from, to)
	case has(from, types.IsFloat) || has(to, types.IsFloat):
		return f.convertFloat(v, x[0], from)
	case f.isHeldAlike(from, to):
		return x
	}
	f.leak(x)
	return f.unknown(to, f.spellingOf(v).Text)
}

// convertFloat is for a conversion to or from one.
func (f *function) convertFloat(v ssa.Value, x ir.Operand, from types.Type) value {
	to, op := v.Type(), ir.FConvert
	switch {
	case !has(to, types.IsFloat):
		return f.unknown(to, f.spellingOf(v).Text)
	case !has(from, types.IsFloat):
		op = either(isSigned(from), ir.SToF, ir.UToF)
	case x.Type == f.shapeOf(to).parts[0].scalar:
		return value{x}
	}
	return value{f.noted(ir.Origin{Type: f.datatypeOf(to), Spelling: f.spellingOf(v)}, op, f.shapeOf(to).parts[0].scalar, x)}
}

func bigOf(n int) *big.Int { return big.NewInt(int64(n)) }

// noteBox says that a value is copied to the heap. Only a struct or an array matters, since it may hold the copy before it.
func (f *function) noteBox(t types.Type) {
	switch underlying(t).(type) {
	case *types.Struct, *types.Array:
		f.modelled("box", ir.Model{}, ir.Spelling{}, nil)
	}
}
