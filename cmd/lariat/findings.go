package main

import (
	"slices"

	"lariat/analysis"
)

// A finding is a kind of thing that can fail a check, by its name in --fail-on.
type finding string

const (
	noFinding             finding = ""
	findingNonterminating finding = "nonterminating"
	findingOverflow       finding = "overflow"
	findingConditional    finding = "conditional"
	findingUnknown        finding = "unknown"
	findingComment        finding = "comment"
)

var (
	allFindings   = []finding{findingNonterminating, findingOverflow, findingConditional, findingUnknown, findingComment}
	defaultFailOn = []finding{findingNonterminating, findingConditional, findingUnknown, findingComment}
)

// finding is that of the loop's verdict, whatever its comments are.
func (l loopReport) finding() finding {
	switch {
	case l.Ignored, l.Inactive, l.Verdict == analysis.Terminates:
		return noFinding
	case l.Verdict == analysis.Nonterminating:
		return findingNonterminating
	case l.Reason == analysis.Conditional:
		return findingConditional
	}
	return findingUnknown
}

// failures returns the part of a report that counts for the exit status, and that status.
func (r *fileReport) failures(failOn []finding) (*fileReport, status) {
	if len(r.Errors) > 0 {
		return r, statusBadInput
	}
	part := &fileReport{File: r.File, Verdict: r.Verdict, Loops: []loopReport{}}
	if slices.Contains(failOn, findingUnknown) {
		part.Obstacles = r.Obstacles
	}
	for _, loop := range r.Loops {
		if loop.Inactive || !slices.Contains(failOn, findingComment) {
			loop.Broken = nil
		}
		loop.commentsOnly = !slices.Contains(failOn, loop.finding())
		if !loop.commentsOnly || len(loop.Broken) > 0 {
			part.Loops = append(part.Loops, loop)
		}
	}
	if len(part.Loops) > 0 || len(part.Obstacles) > 0 {
		return part, statusNotProved
	}
	return part, statusOK
}
