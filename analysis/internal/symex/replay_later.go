package symex

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// A replay that does not repeat has made only the first rounds of its run, and a later one may crash:
//
//	for (unsigned i = 0; k > 0; i++) if (i == 5000) *p = 1;
//
// So where a branch may yet go another way, the code that has not been run must be plainly safe.
// As in the rest of a witness, memory that the caller supplies is taken to be valid.

// mayCrashInUntriedCode reports whether it is not.
func (run *replayedRun) mayCrashInUntriedCode() bool {
	outlook, isSeen := &run.trace.Outlook, map[*ir.Function]bool{}
	mayTurn, mayCrash, start := false, outlook.HasIndex, newUntried(run.Start, true, isSeen)
	for function, isEntered := range outlook.Entered {
		l := run.replayer.loop
		// The prover has shown that the run does not leave the loop.
		isUntried := func(block ir.Label) bool {
			return !isEntered[block] && (function.Function != l.Function || !l.leaves(block))
		}
		mayTurn = mayTurn || slices.ContainsFunc(outlook.Unsettled, func(d *interp.Decision) bool {
			return d.Function == function.Function && slices.ContainsFunc(d.Instruction.Targets, isUntried)
		})
		hasCallersPointers := function.Function == start.Function || start.passesOnTo(function.Function)
		mayCrash = mayCrash || newUntried(function, hasCallersPointers, isSeen).mayCrash(isUntried)
	}
	return mayTurn && mayCrash
}

// untried is a function of which some code has not been run.
type untried struct {
	ir.Definition
	// hasCallersPointers says that its arguments are the caller's.
	hasCallersPointers bool
	// assignments holds the instructions that set each register, and isSeen the callees that have been looked at.
	assignments map[ir.Register][]*ir.Instruction
	isSeen      map[*ir.Function]bool
}

func newUntried(function ir.Definition, hasCallersPointers bool, isSeen map[*ir.Function]bool) *untried {
	u := &untried{Definition: function, hasCallersPointers: hasCallersPointers, assignments: map[ir.Register][]*ir.Instruction{}, isSeen: isSeen}
	for in := range function.Function.Instructions() {
		for _, r := range in.Results {
			u.assignments[r] = append(u.assignments[r], in)
		}
	}
	return u
}

// passesOnTo reports whether only this function calls another, and hands it no pointers but the caller's.
func (u *untried) passesOnTo(callee *ir.Function) bool {
	for in := range u.Function.Instructions() {
		if in.Op == ir.Call && in.Operands[0].Symbol == callee.Name && slices.ContainsFunc(in.Operands[1:], u.isStray) {
			return false
		}
	}
	return slices.Equal(callee.Notes.Callers, []string{u.Function.Name})
}

func (u *untried) isStray(o ir.Operand) bool { return o.Type == ir.Pointer && !u.isCallers(o, nil) }

func (u *untried) mayCrash(isUntried func(ir.Label) bool) bool {
	for label, block := range u.Function.Blocks {
		if isUntried(ir.Label(label)) && slices.ContainsFunc(block, u.isUnsafe) {
			return true
		}
	}
	return false
}

// isUnsafe also finds an instruction that hands a pointer to other code, which may then crash on it. The prover sees to divisions and traps.
func (u *untried) isUnsafe(in ir.Instruction) bool {
	switch in.Op {
	case ir.Load:
		return !u.isValid(in.Operands[0], false)
	case ir.Store:
		return !u.isValid(in.Operands[0], true) || u.isStray(in.Operands[1])
	case ir.Copy, ir.Fill:
		return !u.isValid(in.Operands[0], true) || in.Op == ir.Copy && !u.isValid(in.Operands[1], false)
	case ir.Move, ir.Return:
		return slices.ContainsFunc(in.Operands, u.isStray)
	case ir.Offset:
		return len(u.assignments[in.Results[0]]) > 1 && u.isStray(in.Operands[0])
	case ir.Call:
		return u.isUnsafeCall(in)
	}
	return in.Op == ir.Alloca || in.Op == ir.Opaque
}

func (u *untried) isUnsafeCall(call ir.Instruction) bool {
	at := slices.IndexFunc(u.Module.Functions, func(f *ir.Function) bool { return f.Name == call.Operands[0].Symbol })
	if at < 0 {
		return true
	}
	callee, arguments := u.Module.Functions[at], call.Operands[1:]
	switch {
	case u.isSeen[callee]:
		return false
	case callee.HasBody():
		u.isSeen[callee] = true
		return newUntried(ir.Definition{Module: u.Module, Function: callee}, false, u.isSeen).mayCrash(func(ir.Label) bool { return true })
	case !callee.Notes.IsSystems:
		// The witness assumes that it returns.
		return false
	}
	// The library may free or overrun anything but a literal and its own streams. What it prints need only be there.
	fixed := min(len(arguments), len(callee.Parameters))
	isMissing := func(o ir.Operand) bool { return o.Type == ir.Pointer && !u.isValid(o, false) }
	return slices.ContainsFunc(arguments[fixed:], isMissing) || slices.ContainsFunc(arguments[:fixed], func(o ir.Operand) bool {
		if load := u.onlyAssignment(o); load != nil && load.Op == ir.Load {
			g := u.global(load.Operands[0])
			return o.Type == ir.Pointer && (g == nil || !g.Notes.IsInSystemHeader)
		}
		return o.Type == ir.Pointer && (u.global(o) == nil || !u.global(o).ReadOnly)
	})
}

// isValid reports whether an address is the caller's, or is at a constant place in a variable.
func (u *untried) isValid(address ir.Operand, isWritten bool) bool {
	offset := int64(0)
	for in := u.onlyAssignment(address); in != nil && in.Op == ir.Offset && in.Operands[1].Kind == ir.ConstantOperand; in = u.onlyAssignment(address) {
		index := in.Operands[1]
		address, offset = in.Operands[0], offset+ir.Signed(index.Bits, int(index.Type.Bits))*int64(in.Operands[2].Bits)
	}
	if g := u.global(address); g != nil {
		return 0 <= offset && offset < g.Size && (!isWritten || !g.ReadOnly)
	}
	if address.Kind == ir.SlotOperand {
		return 0 <= offset && offset < u.Function.Slots[address.Bits].Size
	}
	return u.isCallers(address, nil)
}

// isCallers reports whether a pointer only ever comes from the arguments. Those on the way to it are taken to do so.
func (u *untried) isCallers(o ir.Operand, isOnTheWay map[ir.Register]bool) bool {
	if o.Kind != ir.RegisterOperand || !u.hasCallersPointers {
		return o.Kind == ir.UndefinedOperand
	}
	if isOnTheWay == nil {
		isOnTheWay = map[ir.Register]bool{}
	} else if isOnTheWay[o.Register()] {
		return true
	}
	isOnTheWay[o.Register()] = true
	return !slices.ContainsFunc(u.assignments[o.Register()], func(in *ir.Instruction) bool {
		return in.Op != ir.Move && in.Op != ir.Offset && in.Op != ir.Load || !u.isCallers(in.Operands[0], isOnTheWay)
	})
}

// onlyAssignment returns the instruction that gives a temporary its value, or nil.
func (u *untried) onlyAssignment(o ir.Operand) *ir.Instruction {
	if o.Kind != ir.RegisterOperand || u.Function.Notes.RegisterName(o.Register()) != "" || len(u.assignments[o.Register()]) != 1 {
		return nil
	}
	return u.assignments[o.Register()][0]
}

func (u *untried) global(o ir.Operand) *ir.Global {
	at := slices.IndexFunc(u.Module.Globals, func(g *ir.Global) bool { return o.Kind == ir.SymbolOperand && g.Name == o.Symbol })
	if at < 0 {
		return nil
	}
	return u.Module.Globals[at]
}
