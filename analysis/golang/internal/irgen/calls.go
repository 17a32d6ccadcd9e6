package irgen

import (
	"go/constant"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// runtime calls a function of the runtime's model.
func (f *function) runtime(name string, arguments ...ir.Operand) value {
	if f.debug != nil {
		return f.debugRuntime(name, arguments)
	}
	callee := f.Runtime.Func(name)
	return f.Call(f.code(callee), f.signatureOf(callee).Results, arguments...)
}

// call returns a value for each result.
func (f *function) call(c *ssa.CallCommon, result types.Type) []value {
	if builtin, isBuiltin := c.Value.(*ssa.Builtin); isBuiltin {
		return []value{f.builtin(builtin.Name(), c.Args, result)}
	}
	var arguments value
	for _, argument := range c.Args {
		arguments = append(arguments, f.value(argument)...)
	}
	if callee, isStatic := c.Value.(*ssa.Function); isStatic && callee.Blocks == nil {
		if v, isIntrinsic := f.intrinsic(callee, c, arguments); isIntrinsic {
			return []value{v}
		}
	}
	code, receiver, closure := f.callee(c)
	f.passOffer(code)

	results := make([]value, c.Signature().Results().Len())
	var returned []ir.Type
	for i := range results {
		if s := f.heldShapeOf(c.Signature().Results().At(i).Type()); s.inMemory {
			results[i] = value{f.temporary(s)}
			arguments = append(arguments, results[i]...)
		} else {
			returned = append(returned, s.registers()...)
		}
	}
	registers := f.Values(ir.Instruction{Op: ir.Call, Operands: slices.Concat(value{code}, receiver, arguments, closure), View: f.viewOf(c)}, returned...)
	for i := range results {
		if s := f.heldShapeOf(c.Signature().Results().At(i).Type()); !s.inMemory {
			results[i], registers = registers[:len(s.parts)], registers[len(s.parts):]
		}
	}
	return results
}

// callee returns the code to call, with what goes before and after the arguments.
func (f *function) callee(c *ssa.CallCommon) (code ir.Operand, receiver, closure value) {
	if static, isStatic := c.Value.(*ssa.Function); isStatic {
		return f.code(static), nil, nil
	}
	v := f.value(c.Value)
	if static := c.StaticCallee(); static != nil {
		return f.code(static), nil, v
	}
	// A func value and a descriptor both start with the address of code.
	f.check(f.isSet(v[0]), "panicNil")
	code = f.Load(ir.Pointer, v[0], ir.Tag{})
	if !c.IsInvoke() {
		return code, nil, v
	}
	code = f.Call(code, []ir.Type{ir.Pointer}, ir.Constant(ir.I64, f.methodNumber(c.Method)))[0]
	f.Name(code, "."+c.Method.Name())
	return code, v[1:], nil
}

// intrinsic lowers a call of a function that stands for one instruction.
func (f *function) intrinsic(callee *ssa.Function, c *ssa.CallCommon, arguments value) (result value, isIntrinsic bool) {
	if callee.Name() == universe.Cgo {
		effects := either(constant.BoolVal(c.Args[0].(*ssa.Const).Value), everyEffect, ir.ReadsMemory|ir.WritesMemory)
		use := ir.Instruction{Op: ir.Opaque, Operands: arguments[1:2], Effects: effects, Reason: "a use of cgo"}
		return f.Values(use, ir.Pointer, ir.Pointer), true
	}
	if callee.Pkg != f.Runtime.Package {
		return nil, false
	}
	switch callee.Name() {
	case "allocate":
		return value{f.Value(ir.New, ir.Pointer, arguments...)}, true
	case "move":
		f.Do(ir.Copy, arguments...)
	case "zero":
		f.clear(arguments[0], arguments[1])
	case "unwind":
		f.Do(ir.Unwind)
	default:
		return nil, false
	}
	return nil, true
}

// newClosure makes a func value: the address of its code, and then what it captures, each at the start of a word.
func (f *function) newClosure(code ir.Operand, captured []ssa.Value) ir.Operand {
	offsets, size := f.closureLayout(captured)
	closure := f.Value(ir.New, ir.Pointer, f.word(size))
	f.Store(closure, code, ir.Tag{})
	for i, v := range captured {
		f.assign(f.Field(closure, offsets[i]), v, noTags)
	}
	return closure
}

func (g *generator) closureLayout(captured []ssa.Value) (offsets []int64, size int64) {
	size = g.wordSize()
	for _, v := range captured {
		offsets = append(offsets, size)
		size += roundUp(g.shapeOf(v.Type()).size, g.wordSize())
	}
	return offsets, size
}

func (f *function) box(v ssa.Value) value {
	descriptor := f.descriptor(types.Default(v.Type()))
	if isDirect(v.Type()) {
		return value{descriptor, f.scalar(v)}
	}
	data := f.Value(ir.New, ir.Pointer, f.sizeOf(v.Type()))
	f.assign(data, v, tags{areKnown: f.isTagged})
	return value{descriptor, data}
}

func (f *function) assert(v *ssa.TypeAssert) []value {
	x, t := f.value(v.X), v.AssertedType
	var holds ir.Operand
	var result value
	wanted, isInterface := t.Underlying().(*types.Interface)
	switch {
	case isInterface && types.Implements(v.X.Type(), wanted):
		holds, result = f.isSet(x[0]), x
	case isInterface:
		holds, result = f.runtime("Implements", x[0], f.descriptor(t))[0], x
	default:
		holds, result = f.Binary(ir.Eq, x[0], f.descriptor(t)), x[1:]
	}
	isBoxed := !isInterface && !isDirect(t)
	if !v.CommaOk {
		// go/ssa asserts a value to its own type where it takes a method value, which is an error of another kind.
		f.check(holds, either(isInterface && f.expressions[v] == nil, "panicNil", "panicAssertion"))
		if isBoxed {
			result = f.read(f.shapeOf(t), x[1], tags{areKnown: f.isTagged})
		}
		return []value{result}
	}
	if isBoxed {
		return []value{f.readOrZero(f.shapeOf(t), holds, x[1]), {holds}}
	}
	var orNil value
	for _, pointer := range result {
		orNil = append(orNil, f.Value(ir.Select, ir.Pointer, holds, pointer, ir.Null))
	}
	return []value{orNil, {holds}}
}
