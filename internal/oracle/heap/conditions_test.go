package heap

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
)

// meets reports whether a run meets all the conditions of a proof. Only an endless run tells of its chains.
func meets(t *testing.T, in inputs, r run, provided []analysis.Proviso) bool {
	return !slices.ContainsFunc(provided, func(condition analysis.Proviso) bool {
		switch condition.Kind {
		case "chain":
			return r.outcome == endless && r.cyclic&chainsNamed(condition.Text) != 0
		case "input":
			// Every stream is finite.
			return false
		case "unchanged":
			return in.aliased || in.harmful
		case "rounding":
			return in.extreme
		}
		t.Errorf("no run can be held against the condition %+v", condition)
		return true
	})
}

var quoted = regexp.MustCompile("`[^`]*`")

// chainsNamed returns the bits of [run.cyclic] that a condition speaks of: those of every root, if it names none.
func chainsNamed(text string) uint64 {
	names := quoted.FindAllString(text, -1)
	links := uint64(0b100)
	switch {
	case slices.Contains(names, "`left`") && slices.Contains(names, "`right`"), slices.Contains(names, "`next`") && slices.Contains(names, "`prev`"):
	case slices.Contains(names, "`next`"), slices.Contains(names, "`left`"):
		links = 0b001
	case slices.Contains(names, "`prev`"), slices.Contains(names, "`right`"):
		links = 0b010
	}
	var named, all uint64
	for i, root := range roots {
		if all |= links << (3 * i); mentions(strings.Join(names, " "), root.variable) {
			named |= links << (3 * i)
		}
	}
	if named == 0 {
		return all
	}
	return named
}
