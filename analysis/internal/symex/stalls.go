package symex

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Two kinds of round are stuck though the run as a whole does not repeat. Each may yet end in another way, so each is only a stall.

// isFrozen reports whether a round has come back to a test that nothing in the loop can change, as when the step has been left out.
func (s *search) isFrozen(t *interp.Trace, round *interp.Round) bool {
	if !round.IsTestStill || !s.loop.mayBeFrozen || s.mayMoveThroughAlias(t, round) {
		return false
	}
	stored, isTested := s.storedIn(t, round), false
	for _, source := range round.Sources {
		if source.Tested && (s.isStep(&source, stored) || t.HasThreads && t.IsShared(&source.Cell)) {
			return false
		}
		if source.Tested && source.IsInMemory() && s.startsAtHead && s.mayBeHandedOut(&source) {
			return false
		}
		isTested = isTested || source.Tested
	}
	return isTested
}

// mayBeHandedOut reports whether the code before the loop may have given a tested cell to a thread or a closure, whose job it is to change it.
func (s *search) mayBeHandedOut(source *interp.Source) bool {
	return !s.loop.hasCounter || s.loop.mayWriteAnything && source.Reader.Instruction().Tag.Member == ""
}

// leavesTestAlone reports whether the loop's code shows no way to change what its own test reads.
func (l *loop) leavesTestAlone() bool {
	mayBeWritten := false
	for _, in := range l.testCode() {
		for _, o := range in.Operands {
			if o.Kind != ir.RegisterOperand || l.Function.Notes.RegisterName(o.Register()) == "" {
				continue
			}
			if l.isAssigned[o.Register()] {
				return false
			}
			l.hasCounter = l.hasCounter || l.isCounter(o.Register())
		}
		if in.Op == ir.Load && placeOf(in) != "*" && l.stored[placeOf(in)] {
			return false
		}
		// A store of a byte may change anything, but is hardly meant for a field.
		mayBeStoredTo := l.stored["*"] && in.Tag.Member == ""
		mayBeWritten = mayBeWritten || (in.Op == ir.Load || in.Op == ir.Call) && (l.mayWriteAnything || mayBeStoredTo)
	}
	// A call may be there to change what the test reads in memory. If the test has a counter, it is that which is meant to move.
	return l.hasCounter || !mayBeWritten
}

// testCode lists the loop's own tests, and the instructions in the loop that work out their temporaries.
func (l *loop) testCode() []*ir.Instruction {
	f := l.Function
	definitions := map[ir.Register][]*ir.Instruction{}
	for block := range f.Blocks {
		for i := range f.Blocks[block] {
			for _, r := range f.Blocks[block][i].Results {
				if l.Body[block] && f.Notes.RegisterName(r) == "" {
					definitions[r] = append(definitions[r], &f.Blocks[block][i])
				}
			}
		}
	}
	code := slices.Clone(l.Tests)
	for i := 0; i < len(code); i++ {
		for _, o := range code[i].Operands {
			if o.Kind == ir.RegisterOperand {
				code = append(code, definitions[o.Register()]...)
				delete(definitions, o.Register())
			}
		}
	}
	return code
}

// isCounter reports whether a named register is a local number, as an index is.
func (l *loop) isCounter(r ir.Register) bool {
	return int(r) >= len(l.Function.Parameters) && l.Function.Registers[r] != ir.Pointer
}

// staysBesideCalls reports whether a round has left the loop's own counter where it was, and only the calls whose results it drops have gone on.
// A logger that counts its lines, or that rests on unseen code, does that.
func (s *search) staysBesideCalls(t *interp.Trace, round *interp.Round) bool {
	if !round.IsOwnCourseStill {
		return false
	}
	stored, hasCounter := s.storedIn(t, round), false
	for _, source := range round.Sources {
		switch isStep := s.isStep(&source, stored); {
		case !source.SteersOwn:
		case source.IsInMemory() && (isStep || source.IsDisturbed || t.HasThreads || isPolled(t, round, &source)):
			return false
		case isStep && source.Tested:
			hasCounter = true
		}
	}
	return hasCounter
}
