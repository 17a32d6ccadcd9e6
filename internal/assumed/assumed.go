// Package assumed words a verdict's assumptions for people.
package assumed

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	ofCall    = regexp.MustCompile("^(`[^`]*`) (?:is a function that )?returns$")
	undefined = regexp.MustCompile(`^(no signed overflow|no data race|every memory access|a pointer stays|pointers that are ordered|a store changes no|a shift is by)`)
)

// mostCalls is how many functions are named.
const mostCalls = 4

// Calls merges the assumptions that functions return into one, which comes last.
func Calls(all []string) (merged []string) {
	var names []string
	for _, assumption := range all {
		if match := ofCall.FindStringSubmatch(assumption); match != nil {
			names = append(names, match[1])
		} else {
			merged = append(merged, assumption)
		}
	}
	switch names = slices.Compact(names); {
	case len(names) < 2:
		return slices.Clone(all)
	case len(names) > mostCalls:
		names = append(names[:mostCalls-1], fmt.Sprintf("%d more functions", len(names)-mostCalls+1))
	}
	last := len(names) - 1
	return append(merged, strings.Join(names[:last], ", ")+" and "+names[last]+" return")
}

// Grouped also merges, into the first, those that rule out undefined behaviour.
func Grouped(all []string) []string {
	kinds := slices.DeleteFunc(slices.Clone(all), func(assumption string) bool { return !undefined.MatchString(assumption) })
	if len(kinds) < 2 {
		return Calls(all)
	}
	rest := slices.DeleteFunc(slices.Clone(all), undefined.MatchString)
	return slices.Insert(Calls(rest), 0, "no undefined behaviour: "+strings.Join(kinds, "; "))
}
