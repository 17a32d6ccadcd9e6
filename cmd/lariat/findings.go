package main

import (
	"slices"
	"strings"
	"unicode"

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
	case l.Ignored, l.Inactive, l.Routine, l.Verdict == analysis.Terminates && l.Overflow == nil:
		return noFinding
	case l.Verdict == analysis.Terminates:
		return findingOverflow
	case l.Verdict == analysis.Nonterminating:
		return findingNonterminating
	case l.Reason == analysis.Conditional:
		return findingConditional
	}
	return findingUnknown
}

// servesSelect leaves out the routine loops that are ranges: one of those that is not proved is worth a look.
func servesSelect(loop *analysis.Loop, text string) bool {
	isBreak := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return loop.IsRoutine && !slices.Contains(strings.FieldsFunc(text[loop.Header.Start:loop.Header.End], isBreak), "range")
}

// failures returns the part of a report that counts for the exit status, and that status.
func (r *fileReport) failures(failOn []finding) (*fileReport, status) {
	if len(r.Errors) > 0 {
		return r, statusBadInput
	}
	part := &fileReport{File: r.File, Verdict: r.Verdict, Loops: []loopReport{}}
	failing := func(loops []loopReport) (kept []loopReport) {
		for _, loop := range loops {
			if loop.Inactive || !slices.Contains(failOn, findingComment) {
				loop.Broken = nil
			}
			loop.commentsOnly = !slices.Contains(failOn, loop.finding())
			if !loop.commentsOnly || len(loop.Broken) > 0 {
				kept = append(kept, loop)
			}
		}
		return kept
	}
	part.Loops, part.Recursions = append(part.Loops, failing(r.Loops)...), failing(r.Recursions)
	if slices.Contains(failOn, findingUnknown) {
		part.Obstacles = r.Obstacles
	}
	if slices.Contains(failOn, findingComment) {
		part.Broken = r.Broken
	}
	if len(part.Loops)+len(part.Recursions)+len(part.otherObstacles())+len(part.Broken) > 0 {
		return part, statusNotProved
	}
	return part, statusOK
}
