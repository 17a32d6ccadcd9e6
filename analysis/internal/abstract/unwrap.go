package abstract

import (
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// wrapOrUnwrap converts an integer to a type that may not hold it. A signed one that goes through an unsigned type and back,
// as in `(long)(size_t)(p - s)`, is what it was. Two wraps would not show that, since the model leaves out the range of its type.
func (b *builder) wrapOrUnwrap(v value, to *ir.Datatype) value {
	wrap, isWrap := v.expr.(program.Wrap)
	if isWrap && v.wrappedFrom != nil && v.wrappedFrom.Key == to.Key && to.Overflows {
		b.assume(ir.NoOverflow)
		return value{expr: wrap.Operand, typ: to, bounds: rangeOf(to), spelling: v.spelling, cause: v.cause}
	}
	converted := b.wrap(v, to)
	if !isWrap && v.typ.Overflows && to.Bits >= v.typ.Bits {
		converted.wrappedFrom = v.typ
	}
	return converted
}
