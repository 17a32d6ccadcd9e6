package report

import (
	"strings"

	"lariat/analysis/internal/ir"
)

// In these clauses $1 is an assumption's subject.
var assumptions = map[ir.AssumptionKind]string{
	ir.NoOverflow:     "no signed overflow",
	ir.ValidAccess:    "every memory access is valid",
	ir.WithinArray:    "a pointer stays within its array",
	ir.SameArray:      "pointers that are ordered lead to elements of one array",
	ir.StrictAliasing: "a store changes no object of an incompatible type",
	ir.ValidShift:     "a shift is by less than the width of its type",
	ir.NoRace:         "no data race",
	ir.NoBlocking:     "no channel blocks for ever",
	ir.ScanStops:      "`$1` holds an element that stops it",

	ir.CalleeReturns:        "`$1` returns",
	ir.UndeclaredReturns:    "`$1` is a function that returns",
	ir.ReturnsAnyValue:      "`$1` returns, with any value",
	ir.PointerCalleeReturns: "a function that is called through a pointer returns",
	ir.IteratorReturns:      "`$1` yields or returns",
	ir.AssemblyEnds:         "inline assembly runs to its end",

	ir.SignedChar:      "`char` is signed",
	ir.DivisionTraps:   "dividing by zero stops the program",
	ir.AssertsEnabled:  "`assert` is not turned off",
	ir.OnlyInline:      "the build has no other `$1` than the inline one",
	ir.SystemsFunction: "`$1` is the system's function",
	ir.AsRead:          "$1",
}

// Assumption returns a clause, such as "no signed overflow".
func Assumption(a ir.Assumption) string {
	return strings.Replace(assumptions[a.Kind], "$1", a.Subject, 1)
}
