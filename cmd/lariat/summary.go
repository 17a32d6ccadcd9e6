package main

import (
	"fmt"
	"strings"
)

// summary counts what a whole run found.
type summary struct {
	// loops are those that are not ignored, inactive or routine. The next four counts add up to it.
	loops, terminating, conditional, nonterminating, unknown int

	// recursions are among the loops, and overflows among the terminating.
	recursions, overflows, ignored, inactive, routine, broken, obstacles, unread int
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
		switch loop.finding() {
		case findingConditional:
			s.conditional++
		case findingNonterminating:
			s.nonterminating++
		case findingUnknown:
			s.unknown++
		case findingOverflow:
			s.terminating, s.overflows = s.terminating+1, s.overflows+1
		default:
			s.terminating++
		}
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
	add(s.conditional, "conditional", "conditional")
	add(s.nonterminating, "nonterminating", "nonterminating")
	add(s.unknown, "unknown", "unknown")
	add(s.routine, "loop serves a select", "loops serve a select")
	add(s.ignored, "loop ignored", "loops ignored")
	add(s.inactive, "loop inactive", "loops inactive")
	add(s.obstacles, "other place could run for ever", "other places could run for ever")
	add(s.broken, "broken comment", "broken comments")
	add(s.unread, "file not checked", "files not checked")
	return strings.Join(parts, ", ")
}
