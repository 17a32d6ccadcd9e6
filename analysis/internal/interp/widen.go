package interp

import (
	"math"
	"math/bits"
	"slices"

	"lariat/analysis/internal/ir"
)

// A round in which some cells that feed it move may still repeat, as when a byte counts up to a bound of 300.
// To show that, each such cell is widened to all the values that it can come to, and the round's terms are worked out
// again over those ranges. If the cells stay within their ranges, and each decision that steers can still go only the way
// that it went, then every later round takes the same path.

// widening holds the range of each marked term of a slice.
type widening struct {
	*slice
	ranges []valueRange
	// widened holds the range of each source that has been widened, by its carried term.
	widened map[TermID]valueRange
	// isScattered holds the objects whose bytes later rounds may write in other places.
	isScattered map[*Object]bool
	extents     map[Origin]int64
}

// mostWidenings bounds the passes over the round.
const mostWidenings = 12

// staysWhenWidened reports whether the round repeats although some of its cells move. If so it completes a cycle.
func (s *slice) staysWhenWidened(cycle *Cycle) bool {
	if s.cannotStay() {
		return false
	}
	w := &widening{slice: s, ranges: make([]valueRange, len(s.marks)), widened: map[TermID]valueRange{}, isScattered: map[*Object]bool{}}
	for range mostWidenings {
		s.m.spend(int64(len(s.marks)) / 8)
		w.extents = map[Origin]int64{}
		w.evaluate()
		if !w.keepsCourse(cycle) {
			return false
		}
		hasWidened := w.widenSources()
		hasScattered, isConfined := w.scatter()
		if !isConfined {
			return false
		}
		if !hasWidened && !hasScattered {
			cycle.extents = w.extents
			return true
		}
	}
	return false
}

// cannotStay is a quick test for the commonest round, in which a pointer or a wide counter that steers has moved.
func (s *slice) cannotStay() bool {
	return slices.ContainsFunc(s.sources, func(source Source) bool {
		return source.HasMoved && *s.markOf(source.Before)&feedsTest != 0 && source.IsPointer
	})
}

func (w *widening) rangeOf(id TermID) valueRange {
	if index := int(id) - w.from.terms; index >= 0 && w.marks[index] != 0 {
		return w.ranges[index]
	}
	return exactly(w.Terms[id].Bits)
}

func (w *widening) evaluate() {
	for index, how := range w.marks {
		if how != 0 {
			w.ranges[index] = w.rangeFor(TermID(w.from.terms + index))
		}
	}
}

func (w *widening) rangeFor(id TermID) valueRange {
	term := &w.Terms[id]
	if _, isSource := w.sourceOf[id]; isSource {
		if widened, isWidened := w.widened[id]; isWidened {
			return widened
		}
		return exactly(term.Bits)
	}
	x, y := w.rangeOf(term.X), w.rangeOf(term.Y)
	switch {
	case term.Kind == LoadedTerm && (w.isScattered[w.objects[term.Ref]] || !y.isExact()):
		if w.isBlank(w.objects[term.Ref], y, int64(term.Width/8)) {
			return exactly(0)
		}
		return anything(int(term.Width), true)
	case x.isExact() && y.isExact():
		return exactly(term.Bits)
	case term.Kind == OperationTerm:
		return operateOnRanges(term, x, y, w.Terms[term.X].Bits, w.Terms[term.Y].Bits)
	case term.Kind == JoinedTerm:
		return anything(int(term.Width), true)
	case !y.isExact():
		// A pointer that a quiet call gives leads to the same object as this time, or to a new one.
		return anything(int(term.Width), x.wanders)
	}
	return x
}

// isBlank reports whether a bounded stretch of made-up memory can be all zeros. If so it notes that it must be.
func (w *widening) isBlank(o *Object, addresses valueRange, size int64) bool {
	first, end, isInside := addresses.within(o, size)
	if o.kind != madeUpObject || o.shadow.isWritten || o.shadow.initial.shadow.isTied || !isInside || addresses.wanders {
		return false
	}
	known := o.shadow.initial.data
	if slices.ContainsFunc(known[min(first, int64(len(known))):min(end, int64(len(known)))], func(b byte) bool { return b != 0 }) {
		return false
	}
	w.extents[o.shadow.origin] = max(w.extents[o.shadow.origin], end-backRoom)
	return true
}

// within returns the offsets that accesses at a range of addresses touch, if they are all inside an object.
func (r valueRange) within(o *Object, size int64) (first, end int64, isInside bool) {
	first = int64(r.start) - o.address
	if first < 0 || first > o.size || r.extent > uint64(o.size) {
		return 0, 0, false
	}
	end = first + int64(r.extent) + size
	return first, end, end <= o.size
}

// keepsCourse reports whether every decision that steers must go as it went. It notes whether any other may fail.
func (w *widening) keepsCourse(cycle *Cycle) bool {
	const widestAccess = 8
	for i := range w.Decisions[w.from.decisions:] {
		d := &w.Decisions[w.from.decisions+i]
		r := w.rangeOf(d.Term)
		switch {
		case r.isExact() || d.Kind == ChoiceDecision || d.IsQuiet && !w.Loop.IsRecursion:
		case d.Steers():
			return false
		case d.Kind == AddressDecision && d.object != nil && !r.wanders:
			size := int64(1)
			if d.object.kind == madeUpObject {
				size = widestAccess
			}
			_, end, isInside := r.within(d.object, size)
			if isInside && d.object.kind == madeUpObject {
				w.extents[d.object.shadow.origin] = max(w.extents[d.object.shadow.origin], end-backRoom)
			}
			cycle.MayCrash = cycle.MayCrash || !isInside
		default:
			cycle.MayCrash = true
		}
	}
	return true
}

// widenSources gives each cell a range that holds its next values too. It reports whether any range has grown.
func (w *widening) widenSources() (hasGrown bool) {
	for i := range w.sources {
		source := &w.sources[i]
		before, after := w.rangeOf(source.Before), w.rangeOf(source.After)
		if !source.HasMoved && after.isExact() && (source.object == nil || !w.isScattered[source.object]) {
			continue
		}
		if held, isHeld := w.absorbing(source); isHeld {
			w.widened[source.Before], hasGrown = held, hasGrown || held != before
			continue
		}
		// The low bits stay as they are if the round keeps them.
		wider := anything(int(w.Terms[source.Before].Width), after.wanders)
		wider.same = min(after.same, before.same, uint8(bits.TrailingZeros64(w.Terms[source.Before].Bits^w.Terms[source.After].Bits)))
		if from, to, _ := w.pointees(source); from != to || source.object != nil && w.isScattered[source.object] {
			wider.wanders, wider.same = true, 0
		}
		if wider.wanders = wider.wanders || before.wanders; wider != before {
			w.widened[source.Before], hasGrown = wider, true
		}
	}
	return hasGrown
}

// absorbing returns the range of a float, not below 0, to which each round adds one positive step. It stops where rounding swallows that step.
func (w *widening) absorbing(source *Source) (r valueRange, isHeld bool) {
	sum := w.Terms[w.Unwrapped(source.After)]
	if sum.Kind != OperationTerm || sum.Op != ir.FAdd || sum.X != source.Before || source.IsInMemory() {
		return r, false
	}
	step, start := w.rangeOf(sum.Y), w.Terms[source.Before].Bits
	t := ir.Type{Kind: ir.FloatKind, Bits: sum.Width}
	if size := ir.FloatValue(t, step.start); !step.isExact() || size <= 0 || math.IsNaN(size) {
		return r, false
	}
	// Floats that are not negative have the order of their bits. Addition keeps that order, so none passes one that stays as it is.
	infinity := ir.FloatBits(t, math.Inf(1))
	for end := ir.FloatBits(t, 1); end < infinity; end = ir.FloatBits(t, 2*ir.FloatValue(t, end)) {
		if end > start && floatBinary(ir.FAdd, t, Number(end), Number(step.start)).bits == end {
			return valueRange{start: start, extent: end - start}, true
		}
	}
	return r, false
}

// scatter finds the objects in which later rounds may write other bytes. It fails if a write may go to another object altogether.
func (w *widening) scatter() (hasGrown, isConfined bool) {
	for _, write := range w.transfers[w.from.transfers:] {
		where := w.rangeOf(write.where)
		// Where a quiet call may write is covered by its promise.
		if where.wanders && !write.isQuiet {
			return false, false
		}
		varies := !where.isExact() || !w.rangeOf(write.whence).isExact() || !w.rangeOf(write.size).isExact() || w.isScattered[write.from]
		if varies && !w.isScattered[write.to] {
			w.isScattered[write.to], hasGrown = true, true
		}
	}
	for before, after := range w.renamed {
		if w.isScattered[before] != w.isScattered[after] {
			w.isScattered[before], w.isScattered[after], hasGrown = true, true, true
		}
	}
	return hasGrown, true
}
