package analysis_test

import (
	"cmp"
	"os"
	"strings"
	"testing"

	"lariat/analysis"
)

type paperCase struct{ file, expected, templates string }

func paperCases(t *testing.T) []paperCase {
	t.Helper()
	table, err := os.ReadFile("../testdata/paper/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	var cases []paperCase
	for _, row := range strings.Split(strings.TrimRight(string(table), "\n"), "\n")[1:] {
		fields := strings.Split(row, "\t")
		cases = append(cases, paperCase{"../testdata/paper/" + fields[0], fields[1], fields[2]})
	}
	return cases
}

func (c paperCase) prove(t *testing.T, prover *analysis.Prover) analysis.Result {
	t.Helper()
	pool, err := analysis.ParseTemplates(c.templates)
	if err != nil {
		t.Fatal(err)
	}
	_, file := parseFile(t, c.file)
	return prover.Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample, Templates: pool})
}

// TestPaper checks which template fits which of the paper's loops, and that the others are refuted.
func TestPaper(t *testing.T) {
	solvers := map[string]string{"installed": "", "current": cmp.Or(os.Getenv("LARIAT_Z3_CURRENT"), "../.cache/bin/z3-current")}
	for name, z3 := range solvers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			prover := newProver(t, z3)
			var results []analysis.Result
			for _, c := range paperCases(t) {
				result := c.prove(t, prover)
				if c.expected == "none" && result.Reason != analysis.NoRankingFunction || c.expected != "none" && string(result.Verdict) != c.expected {
					t.Errorf("%s with %q: got %s (%s), want %s", c.file, c.templates, result.Verdict, result.Detail, c.expected)
				}
				results = append(results, result)
			}
			confirm(t, results...)
		})
	}
}

func TestPaperNeedsNoZ3WithTheDefaultPool(t *testing.T) {
	prover := newProver(t, t.TempDir()+"/no-z3")
	for _, c := range paperCases(t) {
		if c.templates != "" {
			continue
		}
		if result := c.prove(t, prover); result.Verdict != analysis.Terminates {
			t.Errorf("%s: %s", c.file, result.Detail)
		}
	}
}

func TestATemplateThatNeedsZ3SaysSo(t *testing.T) {
	result := paperCase{file: "../testdata/paper/two-phase.while", templates: "2-phase"}.prove(t, newProver(t, t.TempDir()+"/no-z3"))
	if result.Reason != analysis.NoSolver || !strings.Contains(result.Detail, "install") {
		t.Errorf("got %s: %s", result.Reason, result.Detail)
	}
}

func TestAHardTemplateDoesNotStarveTheRest(t *testing.T) {
	result := paperCase{file: "../testdata/paper/two-phase.while", templates: "4-piece, 2-phase"}.prove(t, newProver(t, ""))
	if result.Template != "2-phase" {
		t.Error(result.Detail)
	}
}

func TestASupportingInvariantMayContract(t *testing.T) {
	result := paperCase{file: "../testdata/termination/contracting.while", templates: "affine"}.prove(t, newProver(t, ""))
	if result.Detail != "decreases x, given y >= 9" {
		t.Error(result.Detail)
	}
	confirm(t, result)
}
