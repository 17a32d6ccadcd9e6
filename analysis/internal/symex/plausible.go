package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// A run may start with any values in the fields of a record, but most such states are ones that the program never makes.
// A hang that needs one is true, and of no use to anyone. So each value in a field is held against what the module stores there.

// stores says what a module's code puts in one member.
type stores struct {
	constants []uint64
	// isGiven says that it stores what a caller or the input has given, and isComputed that it stores anything else.
	isGiven, isComputed bool
}

// storesOf returns those of a module, by the place that [placeOf] names.
func storesOf(module *ir.Module) map[string]*stores {
	all := map[string]*stores{}
	for _, f := range module.Functions {
		isGiven := make([]bool, len(f.Registers))
		for parameter := range min(len(f.Parameters), len(isGiven)) {
			isGiven[parameter] = true
		}
		for in := range f.Instructions() {
			switch in.Op {
			case ir.Move, ir.ZExt, ir.SExt, ir.Trunc:
				isGiven[in.Results[0]] = in.Operands[0].Kind == ir.RegisterOperand && isGiven[in.Operands[0].Register()]
			case ir.Load:
				isGiven[in.Results[0]] = in.Tag.Member == "" && f.Registers[in.Results[0]] == ir.I8
			case ir.Store:
				if all[placeOf(in)] == nil {
					all[placeOf(in)] = &stores{}
				}
				all[placeOf(in)].add(in.Operands[1], isGiven)
			}
		}
	}
	return all
}

func (s *stores) add(value ir.Operand, isGiven []bool) {
	switch {
	case value.Kind == ir.ConstantOperand:
		s.constants = append(s.constants, value.Bits)
	case value.Kind == ir.RegisterOperand && isGiven[value.Register()]:
		s.isGiven = true
	default:
		s.isComputed = true
	}
}

// isOdd reports whether a field has been given a value that nothing suggests it can have.
func (f *finder) isOdd(v *input.Variable, value uint64) bool {
	member := v.Path.Member()
	if g := v.In.Global; g != nil && g.Linkage == ir.Local && len(v.Path.Steps) == 0 && v.Kind == input.Number {
		stored := f.stored["@"+g.Name]
		return value != v.First() && stored != nil && !stored.isGiven && !stored.isComputed && !slices.Contains(stored.constants, value)
	}
	if v.Kind != input.Number || member == "" || value == v.First() || len(v.Shape.Constants) > 0 || v.Size == 1 && v.Shape.IsCharacter {
		return false
	}
	stored := f.stored[member]
	if stored == nil || slices.Contains(stored.constants, value) {
		return false
	}
	isNegative := v.Shape.IsSigned && ir.Signed(value, v.Width()) < 0
	return isNegative || !stored.isGiven && !stored.isComputed && len(stored.constants) > 1 && !v.IsBitFields()
}

func (s *search) hasOddField(r *run) bool {
	return slices.ContainsFunc(r.Used, func(v *input.Variable) bool { return s.isOdd(v, r.values.Of(v)) })
}

// needsOddSetting reports whether a finding rests on a field that the loop only reads, and that the program is not seen to give that value:
// a block size of 0, a buffer with no room, or an entry of one of its own tables.
func (f *finder) needsOddSetting(finding *Finding) bool {
	isStep := map[*input.Variable]bool{}
	for _, cell := range finding.Cells {
		isStep[cell.Input] = isStep[cell.Input] || cell.IsStep
	}
	isOddZero := func(v *input.Variable) bool {
		stored := f.stored[v.Path.Member()]
		if stored == nil {
			// Only a caller can have set it. That makes a hang, but is too little for a stall.
			return finding.Kind == Stall
		}
		return !stored.isGiven && !slices.Contains(stored.constants, 0)
	}
	isSetting := func(v *input.Variable) bool {
		return v != nil && finding.Matters[v] && !isStep[v] && v.Kind != input.Choice && len(v.Shape.Constants) == 0 && v.Root().Kind != input.File
	}
	isZeroField := func(v *input.Variable) bool { return v.Path.Member() != "" && finding.Inputs.Values.Of(v) == 0 }
	for _, cell := range finding.Cells {
		if v := cell.Input; cell.IsTested && isSetting(v) && v.Kind == input.Number && isZeroField(v) && f.stored[v.Path.Member()] != nil && isOddZero(v) {
			return true
		}
		for _, v := range cell.Needs {
			isInTable := v.In.Owner != nil && v.In.Owner.Path.Member() != "" && (v.Size > 1 || v.Path.Member() != "")
			if cell.IsStep && isSetting(v) && (isInTable || isZeroField(v) && (v.Kind == input.Length || isOddZero(v))) {
				return true
			}
		}
	}
	return false
}

// needsContrivedHeap reports whether a finding rests on fields deep in a structure that the program keeps for itself.
// Such a structure has invariants that the search cannot know, and a state picked that deep is very likely to break one.
func needsContrivedHeap(finding *Finding) bool {
	fields, deepest, mostFields := 0, 2, 3
	if finding.Kind == Stall {
		deepest, mostFields = 1, 1
	}
	for v := range finding.Matters {
		if !finding.Matters[v] || v.Kind != input.Number || v.Path.Member() == "" || finding.Inputs.Values.Of(v) == v.First() {
			continue
		}
		depth := 0
		for o := v.In; o.Owner != nil && o.Owner.Path.Member() != ""; o = o.Owner.In {
			depth++
		}
		if fields++; depth > deepest || depth > 0 && v.Path.Cast != nil {
			return true
		}
	}
	return fields > mostFields
}
