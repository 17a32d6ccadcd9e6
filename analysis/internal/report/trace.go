package report

import (
	"fmt"
	"strconv"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/prove"
)

var parts = map[prove.Part]string{
	prove.Graph:            "graph",
	prove.OtherSummaries:   "with the summaries of other files",
	prove.OtherBodies:      "with the bodies of other files",
	prove.WithoutProvisos:  "without provisos",
	prove.WithProvisos:     "with provisos",
	prove.Outright:         "outright",
	prove.Excerpt:          "excerpt",
	prove.LookAhead:        "look ahead",
	prove.AllProvisos:      "all of them",
	prove.DroppingProvisos: "dropping some",
	prove.FewerProvisos:    "fewer",
	prove.FewerWithEffort:  "fewer",
	prove.Whole:            "whole search",
	prove.WitnessGlance:    "endless run of the loop alone",
	prove.WitnessSearch:    "endless run from the start",
	prove.Unreachable:      "unreachable",
	prove.OverflowCheck:    "possible overflow",
	prove.ZeroTerms:        "terms that stay 0",
	prove.Counting:         "count of iterations",
	prove.WraparoundCheck:  "wraparound",
	prove.Suggestion:       "contract to suggest",
	prove.Replay:           "replay (interpreter)",
	prove.HangSearch:       "search for a hang (interpreter)",
	prove.OverflowSearch:   "search for an overflow (interpreter)",
}

var outcomes = map[prove.Outcome]string{
	prove.Nothing:             "nothing",
	prove.Proved:              "proved",
	prove.ProvedConditionally: "conditional",
	prove.Inadmissible:        "inadmissible",
	prove.Endless:             "endless",
	prove.Stalls:              "stalls",
	prove.Unrankable:          "unrankable",
	prove.Promising:           "promising",
	prove.TooLarge:            "too large",
	prove.Repeated:            "as before",
	prove.Spent:               "out of steps",
	prove.Found:               "found",
	prove.Confirmed:           "confirmed",
	prove.Withdrawn:           "withdrawn",
}

// Trace returns a table with a line for each try. One that is part of another is indented below it.
func Trace(tries []prove.Try) string {
	var table strings.Builder
	fmt.Fprintf(&table, "%8s  %-12s  %s\n", "steps", "outcome", "try")
	for _, try := range tries {
		fmt.Fprintf(&table, "%8d  %-12s  %s%s\n", try.Steps, outcomes[try.Outcome], strings.Repeat("  ", try.Depth), title(try))
	}
	return table.String()
}

func title(try prove.Try) string {
	text := parts[try.Part]
	if try.Root != nil {
		text += " from " + code(try.Root.Name)
	}
	if try.Rung > 0 {
		text += ", rung " + strconv.Itoa(try.Rung)
	}
	if try.IsSpine {
		text += ", the spine"
	}
	if len(try.Provisos) > 0 {
		text += ", under " + shortList(each(try.Provisos, provisoName))
	}
	return text
}

func provisoName(p program.Proviso) string {
	if p.Subject.Kind == program.Everything {
		return string(p.Kind)
	}
	return string(p.Kind) + " " + subjectOf(p.Subject)
}
