package input

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Relate makes two pointers lead into one object from the next run on, as a pointer and its end do. It reports whether it could.
func (s *State) Relate(lower, upper interp.Origin) bool {
	kept, joined := s.objects[lower], s.objects[upper]
	if joined.isRead && !kept.isRead {
		kept, joined = joined, kept
	}
	return s.link(joined, kept) || s.link(kept, joined)
}

// Linked returns the object into which a distance counts, or nil if its pointer is no longer linked.
func (s *Space) Linked(distance *Variable) *Object {
	for _, v := range distance.In.cells {
		if v.Distance == distance {
			return v.Link
		}
	}
	return nil
}

// link makes all the pointers into one object lead into another.
func (s *Space) link(joined, kept *Object) bool {
	owner := joined.Owner
	if owner == nil || owner.Shape.Kind != ir.PointerShape || owner.IsFixed || kept.Kind != Pointee || kept.isBehind(owner) {
		return false
	}
	// Pointers to two kinds of thing are no pair.
	if a, b := strideOf(owner.Shape), strideOf(kept.Owner.Shape); a != b && min(a, b) > 1 {
		return false
	}
	for _, v := range append(joined.linked, owner) {
		if v.Link = kept; v.Distance == nil {
			size := s.Target.SizeOf(ir.Pointer)
			count := &ir.Shape{Kind: ir.IntegerShape, Size: size, IsSigned: true}
			v.Distance = s.addVariable(&Variable{
				Kind: Distance, In: v.In, Offset: v.Offset, Size: size, Path: v.Path, Shape: count, most: uint64(s.mostBytes / strideOf(v.Shape)),
			})
		}
		kept.linked = append(kept.linked, v)
	}
	joined.linked = nil
	s.Links++
	return true
}

// isBehind reports whether an object is reached through a variable.
func (o *Object) isBehind(v *Variable) bool {
	for owner := o.Owner; owner != nil; owner = owner.In.Owner {
		if owner == v {
			return true
		}
	}
	return false
}

// swapEnds is for the first read of an object, if that comes before its start. The pair was then linked the wrong way round.
func (s *State) swapEnds(o *Object, read interp.Read) bool {
	if read.Offset >= 0 || o.isRead || o.Owner == nil || o.Owner.wasSwapped {
		return false
	}
	at := slices.IndexFunc(o.linked, func(v *Variable) bool { return ir.Signed(s.Values.Of(v.Distance), v.Distance.Width()) < 0 })
	if at < 0 {
		return false
	}
	start := o.linked[at]
	o.linked = slices.Delete(o.linked, at, at+1)
	start.Link, start.wasSwapped, o.Owner.wasSwapped = nil, true, true
	return s.link(o, s.pointee(start, 1, start.Shape.Element))
}

func strideOf(pointer *ir.Shape) int64 {
	if pointer.Element == nil {
		return 1
	}
	return max(1, pointer.Element.Size)
}
