package project

import (
	"maps"

	"lariat/analysis/internal/ir"
)

// Effects is what some code may change, apart from its own local variables.
type Effects struct {
	// Named holds the user's names for globals.
	Named map[string]bool
	// Memory stands for whatever a pointer can reach, and Anything for that and every global.
	Memory, Anything bool
}

// None reports whether nothing changes.
func (e Effects) None() bool { return !e.Memory && !e.Anything && len(e.Named) == 0 }

// Add includes other in e.
func (e *Effects) Add(other Effects) {
	// A bound on the names keeps a long chain of calls linear.
	const mostNames = 32
	e.Memory = e.Memory || other.Memory
	e.Anything = e.Anything || other.Anything || len(e.Named) > mostNames
	if e.Anything || len(other.Named) == 0 {
		return
	}
	if e.Named == nil {
		e.Named = map[string]bool{}
	}
	maps.Copy(e.Named, other.Named)
}

// EffectsOf returns all that a call or an opaque instruction may have changed when it comes back.
func (s *Survey) EffectsOf(in *ir.Instruction) Effects {
	model := modelOf(in)
	switch {
	case in.Op == ir.Opaque:
		return Effects{Anything: in.Effects&ir.WritesMemory != 0}
	case s.CalleeOf(in) != nil:
		return s.CalleeOf(in).Leaves
	case model == nil:
		return Effects{Anything: true}
	}
	writesMap := model.Map != nil && ir.InsertKey <= model.Map.Op && model.Map.Op <= ir.ClearMap
	effects := Effects{Memory: model.Writes == ir.Memory || len(model.Elements) > 0 || writesMap, Anything: model.Writes == ir.Anything || model.Acquires}
	for _, stored := range model.Stores {
		if g := s.Global(stored.Global); g != nil {
			effects.Add(Effects{Named: map[string]bool{g.Notes.Variable.Name: true}})
		}
	}
	for _, use := range model.Uses {
		effects.Memory = effects.Memory || use >= ir.Fills
	}
	return effects
}

// MayStop reports whether a call or an opaque instruction may end the run.
func (s *Survey) MayStop(in *ir.Instruction) bool {
	switch model := modelOf(in); {
	case in.Op == ir.Opaque:
		return in.Effects&ir.Diverts != 0
	case s.CalleeOf(in) != nil:
		return s.CalleeOf(in).Stops || s.CalleeOf(in).NoReturn
	default:
		return model == nil || model.Control != ir.Returns || model.Needs != ""
	}
}

func modelOf(in *ir.Instruction) *ir.Model {
	if in.Origin == nil {
		return nil
	}
	return in.Origin.Model
}
