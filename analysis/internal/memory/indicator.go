package memory

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// keepIndicators keeps, for each stream that a loop asks about its end or an error, an [ir.Indicator] that is known to be set.
// A read that fails sets one of the two, so a loop that leaves on both has no use for the results of its reads.
func (r *remover) keepIndicators() {
	var asked []*cell
	for _, s := range r.steps {
		question, isRead := s.original.(program.Consume)
		if !isRead || question.Asks == ir.NoIndicator || !s.repeats || len(asked) == maxGhosts {
			continue
		}
		known := r.ghost(program.Stopped, question.Name, question.Stream...)
		if known == nil {
			continue
		}
		known.isLabelled, known.variable.Range.Max = true, big.NewInt(int64(ir.AtError))
		if !slices.Contains(asked, known) {
			asked = append(asked, known)
		}
		isSet := equal(known.variable, program.Integer(int64(question.Asks)))
		s.give(finiteInput(question), question.Result, []program.Expr{isSet}, not(equal(question.Result, zero)))
	}
	for _, s := range r.steps {
		for _, known := range asked {
			r.moveIndicator(s, known)
		}
	}
}

// moveIndicator adds what a step may do to one. It is set by a read that fails, and stays so until some code clears it.
func (r *remover) moveIndicator(s *step, known *cell) {
	v, c := known.variable, s.clobber
	read, isRead := s.original.(program.Consume)
	_, rewinds := s.original.(program.Rewind)
	value := known.forgotten()
	switch {
	case isRead && read.Failed != nil && s.repeats && r.hasGhost(known, read.Stream):
		either := v.Forgotten(known.what)
		either.Range.Min = big.NewInt(int64(ir.AtEnd))
		value = s.provided(finiteInput(read), read.Result, program.If{Cond: and(equal(v, zero), read.Failed), Then: either, Else: v}, value)
	case rewinds || c != nil && c.Shows != nil && c.Shows(program.Rewinding) || s.pointer != nil && r.isStream(s.pointer, v):
	case c == nil || !c.Anything || c.IsModelled:
		return
	case c.Shows != nil && s.repeats:
		// Unseen code may have the stream from elsewhere, and that an input ends does not keep it from clearing these.
		frame := s.leavesAlone(program.Subject{Kind: program.PositionIn, Name: v.Of}, v)
		value = framed(v, value, change{frame})
	}
	s.after = append(s.after, program.Set(v, value))
}

// hasGhost reports whether a ghost is the one of its kind for some operands.
func (r *remover) hasGhost(ghost *cell, operands []program.Expr) bool {
	key, _, _ := r.identify(ghost.variable.Counts.Function(), operands)
	return r.byKey[key] == ghost
}
