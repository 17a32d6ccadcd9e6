package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// picker hands out the picks of a witness in one run.
//
// A witness leaves out the calls whose results do not matter, and does not say which those are. So a run is told which places to pass over.
type picker struct {
	Witness
	isWhole bool
	// passed lists the calls that get 0 and use up no pick. takers lists those that have used one, and calls all that were picks.
	passed, takers []*ir.Instruction
	calls          map[*ir.Instruction]bool
	// taken counts the picks of each name that have been used.
	taken map[string]int
	// local names a variable that was read before it was set, and whose value the witness picks.
	local string
	// hasMisfit says that the run was given up at a pick that is no constant, or is too large.
	hasMisfit, isInLoop bool
}

func named(bindings []input.Binding, name string) []input.Binding {
	return slices.DeleteFunc(slices.Clone(bindings), func(b input.Binding) bool { return b.Name != name })
}

// next returns the pick of a name that is due, or false if the witness has none.
func (p *picker) next(r interp.Run, name string, width int) (bits uint64, isNamed bool) {
	once, repeated, taken := named(p.Choices, name), named(p.Repeats, name), p.taken[name]
	var due input.Binding
	switch {
	case taken < len(once):
		due = once[taken]
	case p.isInLoop && len(repeated) > 0:
		due = repeated[(taken-len(once))%len(repeated)]
	default:
		return 0, false
	}
	p.taken[name]++
	bits, fits := input.IntegerBits(due.Value, width)
	if !fits {
		p.hasMisfit = true
		r.Abandon()
	}
	return bits, true
}

// hasUsedAll reports whether the run has made each pick on the way to the witness's cycle.
func (p *picker) hasUsedAll() bool {
	return !slices.ContainsFunc(p.Choices, func(b input.Binding) bool { return isCall(b) && p.taken[b.Name] < len(named(p.Choices, b.Name)) })
}

func (p *picker) Answers(name string, declared *ir.Function) bool {
	// To a whole program, a function that neither it nor the system defines is the environment.
	isEnvironment := p.isWhole && declared != nil && !declared.Notes.IsSystems && declared.Traits&ir.Interrupts == 0
	return isEnvironment || p.IsIntrinsic != nil && p.IsIntrinsic(name)
}

func (p *picker) Result(r interp.Run, call interp.ForeignCall) uint64 {
	in := call.Instruction
	p.calls[in] = true
	if slices.Contains(p.passed, in) {
		return 0
	}
	bits, isNamed := p.next(r, call.Name+callSuffix, int(call.Function.Registers[in.Results[0]].Bits))
	if isNamed && !slices.Contains(p.takers, in) {
		p.takers = append(p.takers, in)
	}
	return bits
}

func (p *picker) Unset(r interp.Run, name string) uint64 {
	const widest = 64
	bits, isNamed := p.next(r, name, widest)
	if inputs := named(p.Inputs, name); !isNamed && len(inputs) > 0 {
		bits, isNamed = input.IntegerBits(inputs[0].Value, widest)
	}
	if isNamed {
		p.local = name
	}
	return bits
}

// scripts returns the results that each picked function has given in a run, and would give if the run went on.
func (p *picker) scripts(t *interp.Trace) map[string]input.Script {
	scripts := map[string]input.Script{}
	for i, call := range t.Calls {
		if !p.calls[call.Instruction] || len(call.Results) == 0 {
			continue
		}
		script, bits := scripts[call.Name], t.Terms[call.Results[0]].Bits
		script.Type = call.Function.Registers[call.Instruction.Results[0]]
		if t.Cycle != nil && i >= t.Cycle.FirstCall {
			script.Repeated = append(script.Repeated, bits)
		} else {
			script.Once = append(script.Once, bits)
		}
		scripts[call.Name] = script
	}
	if t.Cycle == nil {
		for name, script := range scripts {
			script.Once, script.Repeated = splitPeriod(script.Once)
			scripts[name] = script
		}
	}
	return scripts
}

// splitPeriod finds the shortest period in the later half of a list. It returns what comes before that first starts, and one period.
func splitPeriod(values []uint64) (once, repeated []uint64) {
	for period := 1; 2*period <= len(values); period++ {
		start := len(values) - period
		for start > 0 && values[start-1] == values[start-1+period] {
			start--
		}
		if start <= len(values)/2 && start+2*period <= len(values) {
			return values[:start], values[start : start+period]
		}
	}
	return values, nil
}
