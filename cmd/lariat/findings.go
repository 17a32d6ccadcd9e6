package main

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"lariat/analysis"
)

// A finding is a kind of thing that can fail a check, by its name in --fail-on.
type finding string

const (
	findingNonterminating finding = "nonterminating"
	findingHang           finding = "hang"
	findingStall          finding = "stall"
	findingOverflow       finding = "overflow"
	findingWraparound     finding = "wraparound"
	findingConditional    finding = "conditional"
	findingUnknown        finding = "unknown"
	findingComment        finding = "comment"

	// These name a rule of SARIF and a category of vet. In --fail-on they are a part of nonterminating.
	findingRunaway  finding = "runaway"
	findingIntended finding = "intended"
)

var (
	allFindings   = []finding{findingHang, findingNonterminating, findingStall, findingOverflow, findingWraparound, findingConditional, findingUnknown, findingComment}
	defaultFailOn = []finding{findingNonterminating, findingConditional, findingUnknown, findingComment}
)

// findings are those of the loop's verdict, whatever its comments are. The first describes it best.
func (l loopReport) findings() (all []finding) {
	if l.Ignored || l.Inactive || l.Routine {
		return nil
	}
	if l.Stall != nil {
		all = append(all, findingStall)
	}
	if l.Overflow != nil {
		all = append(all, findingOverflow)
	}
	hasProof := l.Verdict == analysis.Terminates || l.Reason == analysis.Conditional
	if hasProof && l.Warning != "" {
		all = append(all, findingWraparound)
	}
	switch {
	case l.Class == analysis.Runaway:
		all = append(all, findingRunaway, findingNonterminating)
	case l.Class == analysis.Intended:
		all = append(all, findingIntended, findingNonterminating)
	case l.Verdict == analysis.Nonterminating:
		all = append(all, findingNonterminating, findingHang)
	case l.Reason == analysis.Conditional:
		all = append(all, findingConditional)
	case l.Verdict == analysis.Unknown:
		all = append(all, findingUnknown)
	}
	return all
}

// finding returns the one that describes the loop best.
func (l loopReport) finding() finding { return cmp.Or(l.findings()...) }

func (l loopReport) has(f finding) bool { return slices.Contains(l.findings(), f) }

// servesSelect leaves out the routine loops that are ranges: one of those that is not proved is worth a look.
func servesSelect(loop *analysis.Loop, text string) bool {
	isBreak := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return loop.IsRoutine && !slices.Contains(strings.FieldsFunc(text[loop.Header.Start:loop.Header.End], isBreak), "range")
}

// failures returns the part of a report that counts for the exit status, and that status.
// The part keeps the warnings, which say what kept code from being judged.
func (r *fileReport) failures(failOn []finding) (*fileReport, status) {
	if len(r.Errors) > 0 {
		return r, statusBadInput
	}
	part := &fileReport{File: r.File, Verdict: r.Verdict, Loops: []loopReport{}, Warnings: r.Warnings}
	failing := func(loops []loopReport) (kept []loopReport) {
		for _, loop := range loops {
			if loop.Inactive || !slices.Contains(failOn, findingComment) {
				loop.Broken = nil
			}
			loop.commentsOnly = !slices.ContainsFunc(failOn, loop.has)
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
