package analysis_test

import (
	"os/exec"
	"strings"
	"testing"

	"lariat/analysis"
)

// confirm has cvc5, which shares no code with Lariat or Z3, refute every obligation.
func confirm(t *testing.T, results ...analysis.Result) {
	t.Helper()
	var script strings.Builder
	for _, result := range results {
		isProved := result.Verdict != analysis.Unknown || result.Reason == analysis.Conditional
		// A hang that was found by running the code rests on its replay, and has no obligations.
		if hasAny := result.Obligations() != ""; hasAny != isProved && (hasAny || result.Verdict != analysis.Nonterminating) {
			t.Errorf("a loop that is %s has the obligations %q", result.Verdict, result.Obligations())
		}
		script.WriteString(result.Obligations())
	}
	if script.Len() == 0 {
		return
	}
	cvc5 := exec.CommandContext(t.Context(), "cvc5", "--incremental", "--lang=smt2", "--tlimit-per=60000")
	cvc5.Stdin = strings.NewReader(analysis.ObligationsHeader + script.String())
	answers, err := cvc5.CombinedOutput()
	if want := strings.Repeat("unsat\n", strings.Count(script.String(), "(check-sat)")); err != nil || string(answers) != want {
		t.Errorf("cvc5: %v\n%.2000s", err, strings.ReplaceAll(string(answers), "unsat\n", "."))
	}
}

func TestObligationsIncludeTheSummariesThatAProofRestsOn(t *testing.T) {
	result := proveLoop(t, "while (i < n) { while (i < n && *) { i++ } i++ }", 0)
	if !strings.Contains(result.Obligations(), "i.entry.") {
		t.Errorf("the inner loop's summary is not proved in:\n%s", result.Obligations())
	}
	confirm(t, result)
}

func TestNamesStayTextInObligations(t *testing.T) {
	confirm(t, proveLoop(t, "assume größe >= 1; while (and < 数) { and += größe }", 0))
}
