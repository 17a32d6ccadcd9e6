package analysis

import "lariat/analysis/internal/program"

// Class says how much a [Nonterminating] verdict should worry its reader.
type Class string

// The classes.
const (
	// A Hang goes on for ever on the machine, or until memory runs out.
	Hang Class = "hang"
	// A Runaway is never ended by the loop's tests, but may leave when overflow wraps, or may crash.
	Runaway Class = "runaway"
	// Intended is for a loop with no exit at all, in a function that is not meant to return.
	Intended Class = "intended"
)

// classOf returns "" for any other verdict.
func (l *Loop) classOf(r Result) Class {
	switch {
	case r.Verdict != Nonterminating:
		return ""
	case l.NoExit && l.isInLastingFunction:
		return Intended
	case !l.NoExit && r.Witness != nil && r.Witness.mayLeave:
		return Runaway
	}
	return Hang
}

// isLasting finds `main`, a function that promises not to return, and one that is only handed out as a task or a handler.
func isLasting(r *program.Routine) bool {
	return r != nil && (r.Name == "main" || r.NoReturn || r.IsExposed && len(r.Callers) == 0)
}
