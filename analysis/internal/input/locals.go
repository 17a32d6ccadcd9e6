package input

import (
	"strings"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Local makes up a register of the start's, for a run that begins at the head of a loop. Its uses show what a pointer leads to.
func (s *State) Local(r interp.Run, register ir.Register) interp.Value {
	f := s.Start.Function
	held := f.Registers[register]
	name := f.Notes.RegisterName(register)
	// A Go slice, string or interface has a register for each of its parts.
	switch whole, part, _ := strings.Cut(name, "."); part {
	case "len", "cap":
		name = part + "(" + whole + ")"
	case "ptr", "type", "data":
		name = whole
	}
	shape := plainShape(held, s.Target)
	if held == ir.Bool {
		shape = truthShape
	}
	o := s.root(register, Object{Kind: Local, Name: name, Shape: shape, Module: s.Start.Module})
	return r.First(s.pointerTo(r, o), 0, held)
}

// Slot is like [State.Local] for a variable that lives in memory.
func (s *State) Slot(index int) interp.Origin {
	type key int
	return s.root(key(index), Object{Kind: Local, Name: s.Start.Function.Notes.SlotName(index), Module: s.Start.Module}).origin
}
