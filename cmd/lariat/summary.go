package main

import (
	"fmt"
	"strings"
)

// summary counts what a whole run found.
type summary struct {
	// loops are those that are not ignored, inactive or routine. The next five counts add up to it.
	loops, terminating, conditional, nonterminating, stalls, unknown int
	// These are among the nonterminating ones.
	runaways, intended int

	// recursions are among the loops, and overflows and wraparounds among those with a proof.
	recursions, overflows, wraparounds, ignored, inactive, routine, broken, obstacles, unread int
}

func (s *summary) add(report *fileReport) {
	if len(report.Errors) > 0 {
		s.unread++
	}
	s.obstacles, s.broken = s.obstacles+len(report.otherObstacles()), s.broken+len(report.Broken)
	for _, loop := range report.judged() {
		if loop.Inactive {
			s.inactive++
			continue
		}
		s.broken += len(loop.Broken)
		if loop.Ignored {
			s.ignored++
			continue
		}
		if loop.Routine {
			s.routine++
			continue
		}
		if s.loops++; loop.isRecursion {
			s.recursions++
		}
		s.addVerdict(loop)
	}
}

func (s *summary) addVerdict(loop loopReport) {
	switch {
	case loop.has(findingNonterminating):
		s.nonterminating++
	case loop.has(findingStall):
		s.stalls++
	case loop.has(findingConditional):
		s.conditional++
	case loop.has(findingUnknown):
		s.unknown++
	default:
		s.terminating++
	}
	if loop.has(findingRunaway) {
		s.runaways++
	}
	if loop.has(findingIntended) {
		s.intended++
	}
	if loop.has(findingOverflow) {
		s.overflows++
	}
	if loop.has(findingWraparound) {
		s.wraparounds++
	}
}

func (s *summary) String() string {
	var parts []string
	add := func(n int, one, many string) {
		if n == 1 {
			parts = append(parts, "1 "+one)
		} else if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", many))
		}
	}
	one, many := "loop", "loops"
	if s.recursions == s.loops {
		one, many = "recursion", "recursions"
	} else if s.recursions > 0 {
		many = "loops and recursions"
	}
	switch {
	case s.loops == 1:
		parts = append(parts, fmt.Sprintf("%d of 1 %s terminates", s.terminating, one))
	case s.loops > 1:
		parts = append(parts, fmt.Sprintf("%d of %d %s terminate", s.terminating, s.loops, many))
	case s.ignored == 0 && s.inactive == 0 && s.routine == 0 && s.unread == 0:
		parts = append(parts, "no loops")
	}
	add(s.overflows, "hangs if overflow wraps", "hang if overflow wraps")
	add(s.wraparounds, "may count to the end of its type", "may count to the end of their types")
	add(s.conditional, "conditional", "conditional")
	add(s.nonterminating, "nonterminating", "nonterminating")
	others := len(parts)
	add(s.runaways, "runaway", "runaways")
	add(s.intended, "intended", "intended")
	if classes := strings.Join(parts[others:], ", "); classes != "" {
		parts = parts[:others]
		parts[others-1] += " (" + classes + ")"
	}
	add(s.stalls, "stall", "stalls")
	add(s.unknown, "unknown", "unknown")
	add(s.routine, "loop serves a select", "loops serve a select")
	add(s.ignored, "loop ignored", "loops ignored")
	add(s.inactive, "loop inactive", "loops inactive")
	add(s.obstacles, "other place could run for ever", "other places could run for ever")
	add(s.broken, "broken comment", "broken comments")
	add(s.unread, "file not checked", "files not checked")
	return strings.Join(parts, ", ")
}
