package symex

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// A keyword or a signature is compared a letter at a time, and is of use only when it is whole. So once a run has been made
// to match one letter, the run that matches the next goes before all others.

// farthestLetter is the most decisions from one letter to the next.
const farthestLetter = 8

// offerNextLetter does that if a decision is about such a letter.
func (x *expansion) offerNextLetter(d *interp.Decision, t turn) {
	last := x.run.turned - 1
	if last < 0 || last >= x.index || x.index-last > farthestLetter {
		return
	}
	before := &x.trace.Decisions[last]
	if before.Instruction != d.Instruction || before.Caller != d.Caller || before.Visits != d.Visits {
		return
	}
	matched, wanted, isLetter := x.letterIn(before)
	if !isLetter || x.nodes[matched].value != x.nodes[wanted].value {
		return
	}
	if next, wanted, isLetter := x.letterIn(d); isLetter && next != matched && x.nodes[next].value != x.nodes[wanted].value {
		t.part = letterPart
		x.offerOutcome(t, 0, x.equation(next, wanted))
	}
}

// letterIn returns the nodes of a decision that compares some input with a byte of a word. A constant in the code itself is no such byte.
func (x *expansion) letterIn(d *interp.Decision) (given, wanted nodeID, isLetter bool) {
	term := &x.trace.Terms[d.Term]
	if term.Kind != interp.OperationTerm || !term.Op.IsComparison() {
		return 0, 0, false
	}
	given, wanted = x.operand(term.X), x.operand(term.Y)
	if x.nodes[given].kind == constantNode {
		given, wanted = wanted, given
	}
	letter := x.nodes[wanted]
	return given, wanted, letter.kind == constantNode && letter.value != 0 && letter.value <= 0xff && !x.comparesWithConstant(d)
}

// comparesWithConstant reports whether the comparison before a branch has a constant for an operand.
func (x *expansion) comparesWithConstant(d *interp.Decision) bool {
	at := x.blockOf(d)
	if at < 0 || len(d.Function.Blocks[at]) < 2 {
		return true
	}
	block := d.Function.Blocks[at]
	return slices.ContainsFunc(block[len(block)-2].Operands, func(o ir.Operand) bool { return o.Kind == ir.ConstantOperand })
}
