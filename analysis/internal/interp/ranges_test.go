package interp

import (
	"math/rand/v2"
	"testing"

	"lariat/analysis/internal/ir"
)

// holds reports whether a value is in a range, given the one that the run had.
func (r valueRange) holds(value, inRun uint64, width int) bool {
	return (value-r.start)&ir.Mask(width) <= r.extent && (value^inRun)&ir.Mask(int(r.same)) == 0
}

// operand is a range, the value that the run had, and some values of the range.
type operand struct {
	valueRange
	inRun   uint64
	samples []uint64
}

// randomOperand favours the places at which numbers wrap. It samples all the values of a range of bytes.
func randomOperand(random *rand.Rand, width int) operand {
	mask := ir.Mask(width)
	ofAnySize := func() uint64 { return random.Uint64() & mask >> random.IntN(width) }
	start := []uint64{ofAnySize(), -ofAnySize(), mask>>1 - ofAnySize(), uint64(random.IntN(width))}[random.IntN(4)] & mask
	extent := ofAnySize()
	if extent == 0 || random.IntN(3) == 0 {
		return operand{exactly(start), start, []uint64{start}}
	}
	o := operand{valueRange: valueRange{start: start, extent: extent, same: uint8(random.IntN(2) * random.IntN(4))}, inRun: (start + random.Uint64N(extent) + random.Uint64N(2)) & mask}
	candidates := []uint64{o.inRun, start, start + extent, 0, mask, mask >> 1, mask>>1 + 1}
	for i := range min(extent, 255) {
		if width == 8 {
			candidates = append(candidates, start+i)
		} else if i < 16 {
			candidates = append(candidates, start+random.Uint64N(extent))
		}
	}
	for _, value := range candidates {
		if o.holds(value&mask, o.inRun, width) {
			o.samples = append(o.samples, value&mask)
		}
	}
	return o
}

// concreteResult returns false where a run would crash.
func concreteResult(term *Term, x, y uint64) (result uint64, isDefined bool) {
	from := int(term.From)
	switch op := term.Op; {
	case op == ir.Trunc || op == ir.ZExt:
		result = x
	case op == ir.SExt:
		result = uint64(ir.Signed(x, from))
	case (op == ir.Shl || op == ir.LShr || op == ir.AShr) && y >= uint64(from),
		(op == ir.UDiv || op == ir.URem) && y == 0,
		(op == ir.SDiv || op == ir.SRem) && (y == 0 || y == ir.Mask(from) && x == 1<<(from-1)):
		return 0, false
	default:
		result = binary(&ir.Instruction{Op: op}, from, Number(x), Number(y)).bits
	}
	return result & ir.Mask(int(term.Width)), true
}

// checkRanges holds an operation on random ranges against its results on their values.
func checkRanges(t *testing.T, term Term) {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(term.Op), uint64(term.From)))
	for range 1000 {
		x, y := randomOperand(random, int(term.From)), randomOperand(random, int(term.From))
		var isDefined bool
		if term.Op == ir.Trunc || term.Op == ir.ZExt || term.Op == ir.SExt {
			y = operand{exactly(0), 0, []uint64{0}}
		}
		// The widening does not ask about an operation on two exact values.
		if term.Bits, isDefined = concreteResult(&term, x.inRun, y.inRun); !isDefined || x.isExact() && y.isExact() {
			continue
		}
		r := operateOnRanges(&term, x.valueRange, y.valueRange, x.inRun, y.inRun)
		for _, a := range x.samples {
			for _, b := range y.samples {
				if result, isDefined := concreteResult(&term, a, b); isDefined && !r.holds(result, term.Bits, int(term.Width)) {
					t.Errorf("%s in %d bits of %+v and %+v, which were %d and %d, is %+v, but %d and %d give %d",
						term.Op, term.From, x.valueRange, y.valueRange, x.inRun, y.inRun, r, a, b, result)
					return
				}
			}
		}
	}
}

func TestARangeHoldsEveryResult(t *testing.T) {
	for _, width := range []uint8{8, 32, 64} {
		for _, op := range []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor, ir.Shl, ir.LShr, ir.AShr, ir.UDiv, ir.SDiv, ir.URem, ir.SRem} {
			checkRanges(t, Term{Op: op, Width: width, From: width})
		}
	}
}

func TestAComparisonIsDecidedOnlyIfAllValuesAgree(t *testing.T) {
	for _, width := range []uint8{8, 32, 64} {
		for _, op := range []ir.Op{ir.Eq, ir.Ne, ir.ULt, ir.ULe, ir.SLt, ir.SLe} {
			checkRanges(t, Term{Op: op, Width: 1, From: width})
		}
	}
}

func TestARangeHoldsEveryConversion(t *testing.T) {
	for _, widths := range [][2]uint8{{1, 8}, {8, 16}, {8, 64}, {32, 64}} {
		narrow, wide := widths[0], widths[1]
		checkRanges(t, Term{Op: ir.Trunc, Width: narrow, From: wide})
		checkRanges(t, Term{Op: ir.ZExt, Width: wide, From: narrow})
		checkRanges(t, Term{Op: ir.SExt, Width: wide, From: narrow})
	}
}

// Ranges that held everything would pass the tests above.
func TestRangesAreNarrowEnoughToDecide(t *testing.T) {
	digits, even := valueRange{extent: 9}, valueRange{extent: 255, same: 1}
	for _, c := range []struct {
		term       Term
		x, y, want valueRange
	}{
		{Term{Op: ir.Add, Width: 8, From: 8, Bits: 250}, digits, exactly(250), valueRange{start: 250, extent: 9}},
		{Term{Op: ir.Shl, Width: 8, From: 8}, digits, exactly(2), valueRange{extent: 36, same: 2}},
		{Term{Op: ir.UDiv, Width: 8, From: 8}, digits, exactly(10), exactly(0)},
		{Term{Op: ir.ULt, Width: 1, From: 8, Bits: 1}, digits, exactly(10), exactly(1)},
		{Term{Op: ir.Ne, Width: 1, From: 8, Bits: 1}, even, exactly(7), exactly(1)},
	} {
		if got := operateOnRanges(&c.term, c.x, c.y, c.x.start, c.y.start); got != c.want {
			t.Errorf("%s of %+v and %+v is %+v, want %+v", c.term.Op, c.x, c.y, got, c.want)
		}
	}
}
