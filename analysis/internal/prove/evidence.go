package prove

import (
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
)

// Result is all that was found out about a goal.
type Result struct {
	Goal     *goal.Goal
	Evidence Evidence
	// Faults are those of the goal's comments.
	Faults []Fault
	// Requires, if set, is a contract under which an endless loop would end.
	Requires []Conjunct
	// Overflow, if set, is a run that defeats a proof if signed arithmetic wraps.
	Overflow *Finding
	// RestsOn names the other files whose code a proof has used.
	RestsOn []string
	Relies  goal.Reliance
	Trace   []Try
}

// Evidence is a [*Proof] or [*Cases] of them, a [*Witness], a [*Stall], a [*Finding], a [*Failure] or a [*Contract].
type Evidence interface {
	Verdict() Verdict
	isEvidence()
}

// Verdict says whether a loop ends.
type Verdict string

// The verdicts.
const (
	Terminates     Verdict = "terminates"
	Nonterminating Verdict = "nonterminating"
	Unknown        Verdict = "unknown"
)

// Reason says why a verdict is [Unknown].
type Reason string

// The reasons.
const (
	NoRankingFunction Reason = "no-ranking-function"
	Timeout           Reason = "timeout"
	Unsupported       Reason = "unsupported"
	NoSolver          Reason = "no-solver"
	Conditional       Reason = "conditional"
)

// Class says how much a [Nonterminating] verdict should worry its reader.
type Class string

// The classes.
const (
	Hang     Class = "hang"
	Runaway  Class = "runaway"
	Intended Class = "intended"
)

// Verdict is that of the evidence. The check of a call is only about its comments, and passes if none has a fault.
func (r Result) Verdict() Verdict {
	if r.Goal.IsCallCheck() && len(r.Faults) > 0 {
		return Unknown
	}
	return r.Evidence.Verdict()
}

// Reason is empty for any other verdict than [Unknown], and for a goal that is only about its comments.
func (r Result) Reason() Reason {
	if r.Goal.IsCallCheck() {
		return ""
	}
	return reasonOf(r.Evidence)
}

// Class is empty for any other verdict than [Nonterminating].
func (r Result) Class() Class {
	if r.Verdict() != Nonterminating {
		return ""
	}
	witness, _ := r.Evidence.(*Witness)
	finding, _ := r.Evidence.(*Finding)
	mayLeave := witness != nil && witness.MayLeave || finding != nil && finding.MayCrash
	switch {
	case isIntended(r.Goal):
		return Intended
	case mayLeave && !r.Goal.NoExit:
		return Runaway
	}
	return Hang
}

// IsCut reports whether the clock has stopped the search.
func (r Result) IsCut() bool {
	failure, _ := r.Evidence.(*Failure)
	return failure != nil && failure.Kind == Cut
}

func isIntended(g *goal.Goal) bool { return g.NoExit && g.IsInLastingFunction }

func reasonOf(e Evidence) Reason {
	if e.Verdict() != Unknown {
		return ""
	}
	switch e := e.(type) {
	case Termination:
		return Conditional
	case *Failure:
		return e.reason()
	case *Contract:
		return ""
	}
	return Unsupported
}

// showsEndlessRun reports whether some evidence is a hang or a stall.
func showsEndlessRun(e Evidence) bool {
	switch e := e.(type) {
	case *Witness, *Finding:
		return true
	case *Stall:
		return !e.IsDismissed
	}
	return false
}

// Stall is a witness that starts with arguments which the program is not shown to pass.
type Stall struct {
	*Witness
	// Escaping is set if that is because the run starts in a function whose callers cannot be seen.
	Escaping *program.Routine
	// IsDismissed says that the run is not worth a warning: the loop is meant to go on, or each caller speaks against the arguments.
	IsDismissed bool
}

// Finding is a hang or a stall that the search in the exact form has found.
type Finding struct {
	*symex.Finding
	Goal *goal.Goal
}

// Contract is the evidence for a function's `requires` comments, which have no code to end.
type Contract struct{ HasFlaws bool }

func (*Stall) Verdict() Verdict { return Unknown }

func (f *Finding) Verdict() Verdict {
	if f.Kind == symex.Stall {
		return Unknown
	}
	return Nonterminating
}

func (c *Contract) Verdict() Verdict {
	if c.HasFlaws {
		return Unknown
	}
	return Terminates
}

func (*Proof) isEvidence()    {}
func (*Cases) isEvidence()    {}
func (*Witness) isEvidence()  {}
func (*Finding) isEvidence()  {}
func (*Failure) isEvidence()  {}
func (*Contract) isEvidence() {}
