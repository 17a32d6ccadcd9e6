package analysis_test

import (
	"testing"

	"lariat/analysis"
)

func proveWith(t *testing.T, list string, loop *analysis.Loop) analysis.Result {
	t.Helper()
	pool, err := analysis.ParseTemplates(list)
	if err != nil {
		t.Fatal(err)
	}
	return newProver(t, "").Prove(t.Context(), loop, analysis.Options{Timeout: ample, Templates: pool})
}

func TestTemplatesSeeTheIntegralHull(t *testing.T) {
	_, file := parseFile(t, "../testdata/termination/hull.while")
	for _, template := range []string{"affine", "2-nested", "2-phase", "2-lex", "2-parallel"} {
		var results []analysis.Result
		for i, loop := range file.Loops {
			if results = append(results, proveWith(t, template, loop)); results[i].Verdict != analysis.Terminates {
				t.Errorf("%s on loop %d: %s", template, i+1, results[i].Detail)
			}
		}
		confirm(t, results...)
	}
}

func TestARefutationIsOverTheLoopsOwnSorts(t *testing.T) {
	const twoPhases, swings = "while (q > 0) { q, y := q - y, y + 1 }", "while (x > 0 && x < 8) { x := 13 - 3*x }"
	for _, c := range []struct {
		text, template string
		want           analysis.Reason
	}{
		{twoPhases, "affine", analysis.NoRankingFunction},
		{twoPhases, "2-lex", analysis.NoRankingFunction},
		{"y := 0;" + twoPhases, "affine", analysis.NoRankingFunction},
		{"while (a > b && b > 1) { a, b := 2*a, 3*b }", "affine, 3-nested", analysis.NoRankingFunction},
		{swings, "affine", analysis.NoRankingFunction},
		// 13/4 is inside the hull and stays put, yet the integers have a function.
		{swings, "2-piece", ""},
		{"real x;" + swings, "2-piece", analysis.NoRankingFunction},
		// No path has the remainder, which is all that keeps x from 0.
		{"while (x % 3 == 1 && x > -2) { x := -2*x }", "affine", ""},
	} {
		if r := proveWith(t, c.template, parse(t, analysis.While, c.text).Loops[0]); r.Reason != c.want {
			t.Errorf("%s with %s: got %s", c.text, c.template, r.Detail)
		}
	}
}
