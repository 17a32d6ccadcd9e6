package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// A run may start with any values in the fields of a record, but most such states are ones that the program never makes.
// A hang that needs one is true, and of no use to anyone. So the search tells the input from the state that the program keeps for itself.

// isKept reports whether a variable is part of the program's own state. The bytes of a buffer are input, and so is a field that only callers set.
func (f *finder) isKept(v *input.Variable) bool {
	member := v.Path.Member()
	switch root := v.Root(); {
	case root.Kind == input.File || v.In.Kind == input.Results || v.IsByteOfBuffer() || v.Kind == input.Distance:
		return false
	case root.Kind == input.Global:
		return isPrivate(root) && !f.isSetByCallers(v)
	case root.Kind == input.Results || v.In.Kind == input.Local || depthOf(v) > 0:
		return true
	case member == "":
		return false
	}
	return !f.isSetByCallers(v) && (f.storedTo(v) != nil || v.Path.IsHidden())
}

func (f *finder) isSetByCallers(v *input.Variable) bool {
	stored := f.storedTo(v)
	return stored != nil && stored.isGiven
}

func isPrivate(o *input.Object) bool { return o.Kind == input.Global && o.Global.IsPrivate() }

// storedTo returns what the code at hand stores to a field or a global, or nil.
func (f *finder) storedTo(v *input.Variable) *stores {
	place := v.Path.Member()
	if v.In.Kind == input.Global && len(v.Path.Steps) == 0 {
		return f.storedBy(v.In.Module, "@"+v.In.Global.Name)
	}
	if stored := f.storedBy(f.loop.module, place); stored != nil || place == "" {
		return stored
	}
	return f.storedBy(v.Root().Module, place)
}

// depthOf counts the pointers that lead to a variable, from the first that is in a field.
func depthOf(v *input.Variable) (depth int) {
	for o, pointers := v.In, 1; o.Owner != nil && !isOpaque(o); o, pointers = o.Owner.In, pointers+1 {
		if o.Owner.Path.IsInField() {
			depth = pointers
		}
	}
	return depth
}

// isOpaque reports whether an object is a record behind a `void *`, as the private state of a module is.
func isOpaque(o *input.Object) bool {
	declared := o.Owner.Shape.Element
	return o.IsCast && o.Shape.Kind == ir.RecordShape && (declared == nil || declared.Kind != ir.RecordShape)
}

// isOdd reports whether a field or a private global has been given a value that nothing suggests it can have.
func (f *finder) isOdd(v *input.Variable, value uint64) bool {
	if value == v.First() || v.Kind != input.Number {
		return false
	}
	stored := f.storedTo(v)
	if stored == nil || slices.Contains(stored.constants, value) {
		return false
	}
	hasOnlyConstants := !stored.isGiven && !stored.isComputed
	switch {
	case v.In.Kind == input.Global && len(v.Path.Steps) == 0:
		return isPrivate(v.In) && (hasOnlyConstants || value == 0 && !stored.isGiven)
	case len(v.Shape.Constants) > 0 || v.Size == 1 && v.Shape.IsCharacter:
		return false
	}
	isNegative := v.Shape.IsSigned && ir.Signed(value, v.Width()) < 0
	return isNegative || hasOnlyConstants && len(stored.constants) > 1 && !v.IsBitFields()
}

func (s *search) hasOddField(r *run) bool {
	return slices.ContainsFunc(r.Used, func(v *input.Variable) bool { return s.isOdd(v, r.values.Of(v)) })
}

// picksPrivateState reports whether a run has what no caller can hand it, and what the program is not shown to make:
// a private global with another value than its first, or a made-up function in a private field.
func (s *search) picksPrivateState(r *run) bool {
	if slices.ContainsFunc(r.Used, func(v *input.Variable) bool { return isPrivate(v.Root()) && r.values.Of(v) != v.First() }) {
		return true
	}
	return slices.ContainsFunc(r.trace.Calls, func(call interp.ForeignCall) bool {
		if call.Kind != interp.StandInCall {
			return false
		}
		holder := s.space.Object(call.Receiver).Owner
		if holder == nil || holder.Shape.Kind != ir.ClosureShape || !holder.Path.IsHidden() {
			return false
		}
		return !s.isSetByCallers(holder)
	})
}
