package symex

import (
	"lariat/analysis/internal/ir"
)

// stores says what a module's code puts in one member or global.
type stores struct {
	constants []uint64
	// isGiven says that it stores what a caller or the input has given, and isComputed that it stores anything else.
	isGiven, isComputed bool
}

// storedBy returns what a module stores to a place that [placeOf] names, or nil if it stores nothing there.
func (known *facts) storedBy(module *ir.Module, place string) *stores {
	if module == nil {
		return nil
	}
	if known.byModule[module] == nil {
		known.byModule[module] = storesOf(module)
	}
	return known.byModule[module][place]
}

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
