package prove

import "lariat/analysis/internal/program"

// Try is one line of a trace, which lists the parts of a search in the order in which they began.
type Try struct {
	Part Part
	// Depth counts the tries that this one is inside.
	Depth   int
	Outcome Outcome
	// Steps includes those of the tries inside it.
	Steps int64
	// Root is where a Graph starts, if the language has functions. Rung counts from 1, and is set for an Excerpt.
	Root *program.Routine
	Rung int
	// IsSpine marks the Excerpt that is on no rung, since it has only the spine of a loop.
	IsSpine bool
	// Provisos are those that are on.
	Provisos []program.Proviso
}

// Outcome is what has come of a try.
type Outcome uint8

// The outcomes.
const (
	Nothing Outcome = iota
	Proved
	ProvedConditionally
	// Inadmissible is an argument that breaks a side condition.
	Inadmissible
	Endless
	Stalls
	// Unrankable is an endless run of an abstraction, which need not be a real one.
	Unrankable
	Promising
	TooLarge
	// Repeated is an excerpt that adds nothing to the one before it.
	Repeated
	Spent
	// Found is for an extra, and Confirmed and Withdrawn are for a replay.
	Found
	Confirmed
	Withdrawn
)

// tracer records the tries.
type tracer struct {
	tries []Try
	// open holds the places of those that have not finished, the innermost last.
	open []int
}

// traced runs some work as a try, and notes what it costs and whether it runs out of steps.
func (p *prover) traced(part Part, work func()) {
	isTraced, solver := !allowances[part].isUntraced, p.solver
	if isTraced {
		p.tries = append(p.tries, Try{Part: part, Depth: len(p.open)})
		p.open = append(p.open, len(p.tries)-1)
	}
	before, isFinished := solver.Remaining(), false
	defer func() {
		if !isFinished && len(p.open) > 0 && part != candidate {
			p.note(Spent)
		}
		if isTraced {
			p.current().Steps += before - solver.Remaining()
			p.open = p.open[:len(p.open)-1]
		}
	}()
	work()
	isFinished = true
}

// current returns the innermost try that has not finished.
func (t *tracer) current() *Try { return &t.tries[t.open[len(t.open)-1]] }

func (t *tracer) note(outcome Outcome) { t.current().Outcome = outcome }

func (t *tracer) noteIf(isSo bool, outcome Outcome) {
	if isSo {
		t.note(outcome)
	}
}

func (t *tracer) noteEvidence(e Evidence) {
	switch {
	case e.Verdict() == Terminates:
		t.note(Proved)
	case e.Verdict() == Nonterminating:
		t.note(Endless)
	case showsEndlessRun(e):
		t.note(Stalls)
	case reasonOf(e) == Conditional:
		t.note(ProvedConditionally)
	case reasonOf(e) == Timeout:
		t.note(Spent)
	}
}

func (t *tracer) noteTrial(best trial) {
	t.noteIf(best.Unrankable, Unrankable)
	t.noteIf(best.proves(), Proved)
	t.noteIf(best.proves() && len(conditionsIn(best.provisos)) > 0, ProvedConditionally)
}

func (t *tracer) noteProvisos(provisos []program.Provided) {
	t.current().Provisos = distinct(provisos, func(program.ProvisoKind) bool { return true })
}
