package irgen

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

func (f *function) builtin(name string, arguments []ssa.Value, result types.Type) value {
	switch name {
	case "len", "cap":
		return value{f.length(arguments[0], name == "cap")}
	case "append":
		return f.appendTo(arguments[0], arguments[1])
	case "copy":
		return f.copySlice(arguments[0], arguments[1])
	case "clear":
		f.clearAll(arguments[0])
	case "delete":
		f.runtime("mapDelete", f.keyed(arguments[0], arguments[1])...)
	case "close":
		f.runtime("closeChannel", f.scalar(arguments[0]))
	case "min", "max":
		return f.extreme(arguments, result, name == "max")
	case "real":
		return f.value(arguments[0])[:1]
	case "imag":
		return f.value(arguments[0])[1:]
	case "complex":
		return value{f.scalar(arguments[0]), f.scalar(arguments[1])}
	case "panic":
		// This one is deferred, and go/ssa has converted its argument.
		f.runtime("throw", f.value(arguments[0])...)
	case "recover":
		return f.runtime("recoverFrom", f.claimed)
	case "print", "println":
		f.print(arguments, name == "println")
	case "ssa:deferstack":
		return value{f.list}
	case "ssa:wrapnilchk":
		f.check(f.isSet(f.scalar(arguments[0])), "panicOther")
		return f.value(arguments[0])
	default:
		return f.unsafeBuiltin(name, arguments)
	}
	return nil
}

func (f *function) unsafeBuiltin(name string, arguments []ssa.Value) value {
	switch name {
	case "Add":
		return value{f.Element(f.scalar(arguments[0]), f.Resize(f.scalar(arguments[1]), f.target.Word(), isSigned(arguments[1].Type())), 1)}
	case "Slice":
		view := f.unsafeView(arguments[0], arguments[1])
		return append(view, view[1])
	case "String":
		return f.unsafeView(arguments[0], arguments[1])
	case "SliceData", "StringData":
		return f.value(arguments[0])[:1]
	case "Sizeof":
		// This and the next are constants, except in a generic function.
		return value{f.sizeOf(arguments[0].Type())}
	case "Alignof":
		return value{f.word(f.shapeOf(arguments[0].Type()).align)}
	}
	panic(unsupported("the builtin `" + name + "`"))
}

func (f *function) length(v ssa.Value, isCapacity bool) ir.Operand {
	switch t := underlying(v.Type()).(type) {
	case *types.Map:
		return f.runtime("MapLen", f.scalar(v))[0]
	case *types.Chan:
		return f.runtime(either(isCapacity, "channelCap", "channelLen"), f.scalar(v))[0]
	case *types.Pointer:
		return f.word(underlying(t.Elem()).(*types.Array).Len())
	}
	_, length, capacity := f.view(v)
	return either(isCapacity, capacity, length)
}

func (f *function) clearAll(v ssa.Value) {
	if _, isMap := underlying(v.Type()).(*types.Map); isMap {
		f.runtime("mapClear", f.scalar(v))
		return
	}
	start, length, _ := f.view(v)
	f.clear(start, f.bytesIn(length, elementOf(v.Type())))
}

func (f *function) extreme(arguments []ssa.Value, t types.Type, isMax bool) value {
	best := f.value(arguments[0])
	for _, argument := range arguments[1:] {
		next := f.value(argument)
		if has(t, types.IsFloat) {
			wide := f.runtime(either(isMax, "maxFloat", "minFloat"), f.resizeFloats(slices.Concat(best, next), ir.F64)...)
			best = f.resizeFloats(wide, next[0].Type)
			continue
		}
		isBetter := f.less(t, either(isMax, best, next), either(isMax, next, best), false)
		var chosen value
		for i := range best {
			chosen = append(chosen, f.Value(ir.Select, best[i].Type, isBetter, next[i], best[i]))
		}
		best = chosen
	}
	return best
}

// print leaves out addresses, which differ between runs, and floats, whose form differs between releases.
func (f *function) print(arguments []ssa.Value, isLine bool) {
	for i, argument := range arguments {
		if i > 0 && isLine {
			f.runtime("printString", f.literal(" ")...)
		}
		switch t := argument.Type(); {
		case isString(t):
			f.runtime("printString", f.value(argument)...)
		case has(t, types.IsBoolean):
			f.runtime("printBool", f.scalar(argument))
		case has(t, types.IsInteger):
			f.runtime(either(isSigned(t), "printInt", "printUint"), f.Resize(f.scalar(argument), ir.I64, isSigned(t)))
		default:
			panic(unsupported("the builtin `print` of what is no integer, string or bool"))
		}
	}
	if isLine {
		f.runtime("printString", f.literal("\n")...)
	}
}
