package memory

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// maxLetters bounds the sets of which each letter is a case of its own.
const maxLetters = 8

// describeSpans says when `strspn` and `strcspn` must get past the first character. A loop that uses one after the other then moves on.
func (r *remover) describeSpans(lengths map[*program.Variable]*cell) {
	for _, s := range r.steps {
		for _, e := range s.evaluations {
			if !s.repeats || e.node.Search != ir.Spans || e.node.Sought == nil {
				continue
			}
			start, offset := split(e.operands[0])
			if lengths[start] == nil {
				continue
			}
			first, isInSet := r.firstOf(e, start, s.time)
			if first == nil {
				continue
			}
			staysPut := not(isInSet)
			if !e.node.Sought.Skips {
				staysPut = or(isInSet, equal(lengths[start].variable, zero))
			}
			s.give(underStrings, e.variable, e.guards, or(or(less(zero, e.variable), not(equal(offset, zero))), staysPut))
			s.uses = append(s.uses, first)
			r.keepWhileStill(first, start, s.time)
		}
	}
}

// firstOf returns a cell that tells of the first character from some start, and the condition that this is in the set of a span. The cell may be nil.
func (r *remover) firstOf(span evaluation, start *program.Variable, time int) (*cell, program.Expr) {
	if letters := span.node.Sought.Letters; letters != "" && len(letters) <= maxLetters {
		for _, s := range r.steps {
			for _, e := range s.evaluations {
				if s.time == time && isCharacter(e.node) && e.operands[0] == program.Expr(start) {
					return e.cell, isAmong(e.variable, e.node, codesOf(letters))
				}
			}
		}
	}
	if slices.Contains(program.Terms(span.operands[1]), program.Expr(start)) {
		return nil, nil
	}
	member := r.ghost(program.Member, start.Name, start, span.operands[1])
	member.reads, member.variable.Range.Max, member.variable.Temporary = span.reads, big.NewInt(1), true
	return member, less(zero, member.variable)
}

// keepWhileStill keeps what is known of the first character over each step of a pointer that turns out to be 0.
func (r *remover) keepWhileStill(first *cell, pointer *program.Variable, time int) {
	for _, s := range r.steps {
		if s.time != time || !s.assignsOnly(pointer) || slices.Contains(s.carried, first.variable) {
			continue
		}
		base, offset := split(s.assign.Values[0])
		if base == pointer && len(program.Terms(offset)) > 0 && program.IsRepeatable(offset, program.MaxOperand) {
			s.carry(underStrings, nil, first, program.If{Cond: equal(offset, zero), Then: first.variable, Else: first.forgotten()})
			s.uses = append(s.uses, first)
		}
	}
}
