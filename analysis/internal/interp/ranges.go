package interp

import (
	"math"
	"math/bits"

	"lariat/analysis/internal/ir"
)

// valueRange holds the integers from a start up to some more, wrapping at the end of their type.
type valueRange struct {
	start, extent uint64
	// same is the number of low bits that are those of the value which the run had.
	same uint8
	// wanders says that, as an address, it may lead to another object than in the run.
	wanders bool
}

func exactly(value uint64) valueRange { return valueRange{start: value, same: 64} }

func anything(width int, wanders bool) valueRange {
	return valueRange{extent: ir.Mask(width), wanders: wanders}
}

func (r valueRange) isExact() bool { return r.extent == 0 }

// unsigned returns the least and the greatest value.
func (r valueRange) unsigned(width int) (least, greatest uint64) {
	if r.extent > ir.Mask(width)-r.start {
		return 0, ir.Mask(width)
	}
	return r.start, r.start + r.extent
}

// signed is like unsigned for the values with their sign bits inverted, which have the order of the signed ones.
func (r valueRange) signed(width int) (least, greatest uint64) {
	r.start ^= 1 << (width - 1)
	return r.unsigned(width)
}

// operateOnRanges returns the range of an operation's result. It takes the bits that its operands had in the run too.
func operateOnRanges(term *Term, x, y valueRange, xBits, yBits uint64) valueRange {
	width, from := int(term.Width), int(term.From)
	if term.Op.IsComparison() {
		if isDecided(term.Op, from, x, y, xBits^yBits) {
			return exactly(term.Bits)
		}
		return anything(1, false)
	}
	r, isBounded := boundsOf(term.Op, from, x, y)
	if !isBounded || r.extent > ir.Mask(width) {
		r = anything(width, false)
	}
	r.start, r.same, r.wanders = r.start&ir.Mask(width), sameBits(term.Op, from, x, y), x.wanders || y.wanders && !isOffset(term.Op, x)
	if r.isExact() || int(r.same) >= width {
		return exactly(term.Bits)
	}
	return r
}

// isOffset finds a sum whose first operand decides the object, whatever the second is.
func isOffset(op ir.Op, x valueRange) bool { return op == ir.Add && x.isExact() }

func isDecided(op ir.Op, width int, x, y valueRange, difference uint64) bool {
	xLeast, xGreatest := x.unsigned(width)
	yLeast, yGreatest := y.unsigned(width)
	if op == ir.SLt || op == ir.SLe {
		xLeast, xGreatest = x.signed(width)
		yLeast, yGreatest = y.signed(width)
	}
	switch op {
	case ir.Eq, ir.Ne:
		areApart := (y.start-x.start)&ir.Mask(width) > x.extent && (x.start-y.start)&ir.Mask(width) > y.extent
		return areApart || bits.TrailingZeros64(difference) < int(min(x.same, y.same))
	case ir.ULt, ir.SLt:
		return xGreatest < yLeast || xLeast >= yGreatest
	case ir.ULe, ir.SLe:
		return xGreatest <= yLeast || xLeast > yGreatest
	case ir.FLt, ir.FLe:
		// Floats from 0 to infinity have the order of their bits.
		infinity := ir.FloatBits(ir.Type{Kind: ir.FloatKind, Bits: uint8(width)}, math.Inf(1))
		return max(xGreatest, yGreatest) <= infinity && (xGreatest < yLeast || xLeast > yGreatest)
	}
	return false
}

// boundsOf returns a range whose start and extent have not been cut to the result's width.
func boundsOf(op ir.Op, width int, x, y valueRange) (r valueRange, isBounded bool) {
	least, greatest := x.unsigned(width)
	switch {
	case op == ir.Add || op == ir.Sub:
		extent, carry := bits.Add64(x.extent, y.extent, 0)
		if op == ir.Sub {
			y.start = -(y.start + y.extent)
		}
		return valueRange{start: x.start + y.start, extent: extent}, carry == 0
	case op == ir.Trunc:
		return x, true
	case op == ir.ZExt:
		return valueRange{start: least, extent: greatest - least}, true
	case op == ir.SExt:
		least, greatest = x.signed(width)
		return valueRange{start: least - 1<<(width-1), extent: greatest - least}, true
	case x.isExact() && !y.isExact() && (op == ir.Mul || op == ir.And):
		return boundsOf(op, width, y, x)
	case !y.isExact():
		return r, false
	}
	switch c := y.start; op {
	case ir.Shl:
		return boundsOf(ir.Mul, width, x, exactly(1<<c))
	case ir.Mul:
		high, extent := bits.Mul64(x.extent, c)
		return valueRange{start: x.start * c, extent: extent}, high == 0
	case ir.And:
		return valueRange{extent: min(c, greatest)}, true
	case ir.URem:
		return valueRange{extent: c - 1}, true
	case ir.UDiv:
		return valueRange{start: least / c, extent: greatest/c - least/c}, true
	case ir.LShr:
		return valueRange{start: least >> c, extent: greatest>>c - least>>c}, true
	}
	return r, false
}

// sameBits returns how many low bits of a result are as they were in the run.
func sameBits(op ir.Op, width int, x, y valueRange) uint8 {
	switch op {
	case ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor:
		return min(x.same, y.same)
	case ir.Trunc, ir.ZExt, ir.SExt:
		return min(x.same, uint8(width))
	case ir.Shl:
		if y.isExact() {
			return uint8(min(64, uint64(x.same)+y.start))
		}
	}
	return 0
}
