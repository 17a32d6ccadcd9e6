package input

import (
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// A process starts with at least one argument, and `argv` has a string for each and then a null.

// mostArguments is a count that a system still lets a program have.
const mostArguments = 1 << 17

// isProgramParameter reports whether an object is the parameter at an index of the function in which a program begins.
func (s *State) isProgramParameter(o *Object, index int) bool {
	return s.Start.Function.Notes.StartsProgram && index < len(s.Parameters) && s.Parameters[index] == o
}

// limitArguments keeps a variable within what a process can have, if it is `argc` or `argv`.
func (s *State) limitArguments(v *Variable) *Variable {
	switch {
	case v.Kind == Number && s.isProgramParameter(v.In, 0):
		v.first, v.least, v.most = 1, 1, min(mostArguments, ir.Mask(v.Width()-1))
	case v.Kind == Choice && s.isProgramParameter(v.In, 1):
		v.first, v.IsFixed = 1, true
	}
	return v
}

// isArgumentList reports whether an object is what `argv` leads to.
func (s *State) isArgumentList(o *Object) bool {
	return o.Owner != nil && s.isProgramParameter(o.Owner.In, 1)
}

// argumentAt returns an element of `argv`. Whether that is null is a decision on `argc`, so a search can ask for more arguments.
func (s *State) argumentAt(r interp.Run, o *Object, l leaf, read interp.Read) interp.Value {
	index := interp.Number(uint64(l.start / s.Target.SizeOf(ir.Pointer)))
	countType := s.Start.Function.Parameters[0]
	count := r.First(s.pointerTo(r, s.Parameters[0]), 0, countType)
	if l.start >= 0 && r.Holds(r.Apply(ir.ULt, s.Target.BitsOf(countType), index, count)) {
		v := s.variable(o, l, Choice, read)
		v.first, v.IsFixed = 1, true
		return s.chosen(r, v, 0)
	}
	if index.Bits() != count.Bits() {
		r.Abandon()
	}
	return interp.Number(0)
}
