// Package report has all the English of a result. It words the typed evidence of package prove, and searches for nothing.
//
// Its sentences are plain text, except that they put code between backticks. No other package reads them to decide anything.
package report

import (
	"fmt"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/prove"
)

// Text is a result in words. Its fields are those of the same names in package analysis.
type Text struct {
	Detail, Headline       string
	Explanation, Reasoning string
	Template, Ranking      string
	Invariants             []string
	Iterations             string
	IsCounter              bool
	Ordinal, OrdinalBound  string
	Witness, Stall         *Run
	Overflow               *Run
	OverflowDetail         string
	Provided               []Proviso
	Condition              string
	Warning, Requires      string
	Assumptions            Assumptions
	Broken                 []BrokenComment
	// Obligations is nil for a result without a checked argument.
	Obligations func() string
}

// Proviso is a condition of a proof, as a clause.
type Proviso struct{ Kind, Text string }

// BrokenComment says what is wrong with the comment at some index.
type BrokenComment struct {
	Index   int
	Message string
}

// Describe puts a result into words.
func Describe(r prove.Result) Text {
	v := vocabularyOf(r.Goal)
	text := v.evidence(r)
	for _, file := range r.RestsOn {
		text.Assumptions = text.Assumptions.with(assumptionsOf([]ir.Assumption{{Kind: ir.Links, Subject: file}}))
	}
	for _, fault := range r.Faults {
		text.Broken = append(text.Broken, BrokenComment{fault.Index, v.fault(r.Goal, fault, text.Detail)})
	}
	if r.Goal.IsCallCheck() {
		return ofCallCheck(text)
	}
	text.Requires = prove.Conjunction(r.Requires)
	if r.Overflow != nil {
		found := v.finding(r.Overflow)
		found.Witness.Wraps = true
		text.Overflow, text.OverflowDetail = found.Witness, "if signed overflow wraps, it "+found.Detail
	}
	return text
}

// ofCallCheck keeps what is about the contract. That the start of the callee never repeats is of no interest.
func ofCallCheck(text Text) Text {
	check := Text{Broken: text.Broken, Assumptions: text.Assumptions}
	if len(check.Broken) == 0 {
		check.Obligations = text.Obligations
	}
	return check
}

func (v vocabulary) evidence(r prove.Result) Text {
	switch e := r.Evidence.(type) {
	case prove.Termination:
		return v.termination(e).Text
	case *prove.Witness:
		return v.witness(e)
	case *prove.Stall:
		return v.stall(e)
	case *prove.Finding:
		return v.finding(e)
	case *prove.Failure:
		return v.failure(r.Goal, e)
	}
	return Text{}
}

// InternalError is for the value of a panic.
func InternalError(cause any) string {
	return fmt.Sprintf("a fault in Lariat stopped the analysis (%.200v); please report it", fmt.Sprint(cause))
}
