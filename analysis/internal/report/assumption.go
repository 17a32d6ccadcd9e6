package report

import (
	"fmt"
	"slices"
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

	ir.CalleeReturns:         "`$1` returns",
	ir.UndeclaredReturns:     "`$1` is a function that returns",
	ir.ReturnsAnyValue:       "`$1` returns, with any value",
	ir.PointerCalleeReturns:  "a function that is called through a pointer returns",
	ir.IteratorReturns:       "`$1` yields or returns",
	ir.AssemblyEnds:          "inline assembly runs to its end",
	ir.BodilessWritesNothing: "a function without a body leaves alone what it is not handed",

	ir.SignedChar:      "`char` is signed",
	ir.DivisionTraps:   "dividing by zero stops the program",
	ir.AssertsEnabled:  "`assert` is not turned off",
	ir.OnlyInline:      "the build has no other `$1` than the inline one",
	ir.SystemsFunction: "`$1` is the system's function",
	ir.AsRead:          "$1",
}

// Assumption returns a clause, such as "no signed overflow".
func Assumption(a ir.Assumption) string { return fill(assumptions[a.Kind], a.Subject, "") }

// Assumptions are those of a result, once each and in the order of their clauses.
type Assumptions []assumed

type assumed struct {
	ir.Assumption
	text string
}

func assumptionsOf(all []ir.Assumption) Assumptions {
	var list Assumptions
	for _, a := range all {
		list = append(list, assumed{a, Assumption(a)})
	}
	return list.with(nil)
}

func (list Assumptions) with(more Assumptions) Assumptions {
	all := slices.Concat(list, more)
	slices.SortStableFunc(all, func(a, b assumed) int { return strings.Compare(a.text, b.text) })
	return slices.CompactFunc(all, func(a, b assumed) bool { return a.text == b.text })
}

// split parts the assumptions that are of some kinds from the rest.
func (list Assumptions) split(kinds ...ir.AssumptionKind) (chosen, rest Assumptions) {
	for _, a := range list {
		if slices.Contains(kinds, a.Kind) {
			chosen = append(chosen, a)
		} else {
			rest = append(rest, a)
		}
	}
	return chosen, rest
}

// Each returns a clause for each.
func (list Assumptions) Each() []string { return each(list, func(a assumed) string { return a.text }) }

// Merged has one clause, which comes last, for all the functions that are taken to return.
func (list Assumptions) Merged() []string {
	const mostNamed = 4
	calls, rest := list.split(ir.CalleeReturns, ir.UndeclaredReturns)
	names := slices.Compact(each(calls, func(a assumed) string { return code(a.Subject) }))
	switch {
	case len(names) < 2:
		return list.Each()
	case len(names) > mostNamed:
		names = append(names[:mostNamed-1], fmt.Sprintf("%d more functions", len(names)-mostNamed+1))
	}
	return append(rest.Each(), listed(names, "and")+" return")
}

// Grouped also has one clause, which comes first, for all that rule out undefined behaviour.
func (list Assumptions) Grouped() []string {
	undefined, rest := list.split(ir.NoOverflow, ir.ValidAccess, ir.WithinArray, ir.SameArray, ir.StrictAliasing, ir.ValidShift, ir.NoRace)
	if len(undefined) < 2 {
		return list.Merged()
	}
	return slices.Insert(rest.Merged(), 0, "no undefined behaviour: "+strings.Join(undefined.Each(), "; "))
}
