package report

import (
	"strconv"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// In these phrases $1 is a gap's subject, and $2 its limit.
var gaps = map[program.GapKind]string{
	program.Faulty:  "$1",
	program.Unusual: "$1",

	program.UnmarkedCycle:       "a cycle that is no loop of the source",
	program.PostponedRecursion:  "a recursion through `go` or `defer`",
	program.FormattingRecursion: "a recursion through package `fmt`",
	program.IndirectRecursion:   "a recursion through the library, an alias or code that was not read",
	program.MisfitCall:          "a call of `$1` that does not fit its parameters",
	program.TooManyStores:       "a function with so many variables and stores",
	program.TooManyCallers:      "calls that lead through more than $2 tokens of code",
	program.InternalError:       "code that causes an internal error ($1)",
	program.Interrupted:         "code whose reading was cancelled",

	program.Irreducible:     "too many jumps into the middle of loops",
	program.TooWide:         "a loop whose tests depend on more than $2 variables",
	program.TooManyBranches: "a loop with so many branches",
	program.OversizedRun:    "a run that is endless only with a value too large for its type",
}

// gap returns a noun phrase for the code that cannot be analysed.
func gap(g program.Gap) string { return fill(gaps[g.Kind], g.Subject, strconv.Itoa(g.Limit)) }

// In these messages $1 is an obstacle's subject, and $2 its gap.
var obstacles = map[program.ObstacleKind]string{
	program.Worded:        "$1",
	program.Unanalysed:    "this could run for ever, since Lariat cannot analyse $2",
	program.IncludedAgain: "this could run for ever, since Lariat cannot analyse `$1` in the copy of this file that it includes",
	program.Recursive:     "`$1` may call itself, and is not proved to stop doing so",

	program.CycleByPointer: "this pointer could lead back to `$1`, and such recursion is not analysed",
	program.CycleByHeader:  "this call into a header could lead back to `$1`, and such recursion is not analysed",
	program.CycleByCall:    "this call could lead back to `$1`, and such recursion is not analysed",

	program.ContractByPointer: "`$1` may be called through a pointer, where its contract is not checked",
}

// Obstacle returns the message for one.
func Obstacle(o program.Obstacle) source.Error {
	return source.Error{Span: o.Span, Message: fill(obstacles[o.Kind], o.Subject, gap(o.Gap)), IsConsequence: o.Gap.IsFaulty()}
}
