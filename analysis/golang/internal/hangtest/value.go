package hangtest

import (
	"fmt"
	"go/types"
	"math"
	"strconv"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// value spells what is at a place. It first writes the statements that this needs.
func (w *writer) value(at place) expression {
	switch t := at.typ.Underlying().(type) {
	case *types.Basic:
		return w.basic(at, t)
	case *types.Struct:
		return w.record(at, t)
	case *types.Array:
		return w.array(at, t)
	case *types.Slice:
		return w.slice(at, t)
	}
	v, option, pointee := w.follow(at)
	if option == 0 {
		return nothing
	}
	switch t := at.typ.Underlying().(type) {
	case *types.Signature:
		return w.funcValue(t, v.Shape.Cases[option-1], pointee)
	case *types.Interface:
		return w.interfaceValue(at, v.Shape, v.Shape.Cases[option-1], pointee)
	}
	return w.reference(at, pointee)
}

func (w *writer) basic(at place, t *types.Basic) expression {
	if t.Info()&types.IsString != 0 {
		return w.text(at)
	}
	size := w.Sizes.Sizeof(t)
	_, bits := w.take(at, input.Number, size)
	e := expression{text: strconv.FormatUint(bits, 10), own: types.Typ[types.Int], isZero: bits == 0, isUntyped: true}
	switch info := t.Info(); {
	case t.Kind() == types.UnsafePointer:
		return nothing
	case info&types.IsBoolean != 0:
		e.text, e.own = strconv.FormatBool(bits != 0), types.Typ[types.Bool]
	case info&types.IsFloat != 0 && bits != 0:
		return w.float(at, bits, int(8*size))
	case (t.Name() == "byte" || t.Name() == "rune") && ' ' <= bits && bits <= '~':
		e.text, e.own = strconv.QuoteRune(rune(bits)), types.Typ[types.Rune]
	case info&types.IsInteger != 0 && info&types.IsUnsigned == 0:
		e.text = strconv.FormatInt(ir.Signed(bits, int(8*size)), 10)
	}
	return e
}

func (w *writer) float(at place, bits uint64, width int) expression {
	number, wide := ir.FloatValue(ir.Type{Kind: ir.FloatKind, Bits: uint8(width)}, bits), types.Typ[types.Float64]
	var call string
	switch {
	case math.IsNaN(number):
		call = "NaN()"
	case math.IsInf(number, 0):
		call = fmt.Sprintf("Inf(%v)", math.Copysign(1, number))
	case number == 0:
		call = "Copysign(0, -1)"
	default:
		text := strconv.FormatFloat(number, 'g', -1, width)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return expression{text: text, own: wide, isUntyped: true}
	}
	return w.converted(expression{text: w.Imported("math", "math") + "." + call, own: wide}, at.typ)
}

// reference spells a pointer, a map or a channel that leads to an object.
func (w *writer) reference(at place, o *input.Object) expression {
	switch t := at.typ.Underlying().(type) {
	case *types.Pointer:
		return w.pointer(place{object: o, typ: t.Elem(), hint: at.hint})
	case *types.Chan:
		return w.channel(at, t, o)
	}
	w.takeAll(o)
	return expression{text: w.TypeText(at.typ) + "{}", own: at.typ}
}

// pointer spells the address of a new value.
func (w *writer) pointer(to place) expression {
	w.checkExtent(to.object, w.Sizes.Sizeof(to.typ))
	address := expression{text: w.constructed(to), own: types.NewPointer(to.typ)}
	if address.text != "" {
		return address
	}
	// The pointer may need the name itself.
	to.hint += "Value"
	switch e := w.value(to); {
	case isComposite(to.typ) && !e.isVariable && e.hasType(to.typ) && strings.HasSuffix(e.text, "}"):
		address.text = "&" + e.text
	case e.isZero:
		address.text = w.Builtin("new") + "(" + w.TypeText(to.typ) + ")"
	default:
		address.text = "&" + w.variable(to, e).text
	}
	return address
}

func isComposite(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	}
	return false
}

// channel has room for one value, and holds none.
func (w *writer) channel(at place, t *types.Chan, o *input.Object) expression {
	if t.Dir() != types.SendRecv {
		at.typ, at.hint = types.NewChan(types.SendRecv, t.Elem()), at.hint+"Channel"
	}
	w.takeAll(o)
	e := expression{text: w.Builtin("make") + "(" + w.TypeText(at.typ) + ", 1)", own: at.typ}
	for _, v := range w.inside[o] {
		if steps := v.Path.Steps; len(steps) > 0 && steps[0].Field.Name == "closed" && w.Inputs.Values.Of(v) != 0 {
			e = w.variable(at, e)
			w.statement("%s(%s)", w.Builtin("close"), e.text)
		}
	}
	return e
}
