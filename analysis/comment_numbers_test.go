package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
)

func TestANumberThatTheCodeReadsAsOctalIsAFlaw(t *testing.T) {
	const (
		c        = "void f(void) { int x = 10;\n// lariat: invariant %s\nfor (int i = 0; i < 3; i++) {} }"
		contract = "// lariat: requires %s\nvoid f(int x) {}"
		golang   = "package p\nfunc f() { x := 10\n// lariat: invariant %s\nfor i := 0; i < x; i++ {} }"
		while    = "x := 10;\n// lariat: invariant %s\nwhile (i < x) { i := i + 1; }"
	)
	prover := newProver(t, "")
	for _, test := range []struct {
		language         analysis.Language
		program, comment string
		isFlawed         bool
	}{
		{analysis.C, c, "x == 010", true},
		{analysis.C, contract, "x == 010", true},
		{analysis.Go, golang, "x == 010", true},
		{analysis.C, c, "x > 007 && x > 09 && x < 010.5 && x > 0", false},
		{analysis.While, while, "x == 010", false},
	} {
		text := fmt.Sprintf(test.program, test.comment)
		file := parse(t, test.language, text)
		result := prover.Prove(t.Context(), slices.Concat(file.Loops, file.Contracts)[0], analysis.Options{})
		isExplained := strings.Contains(fmt.Sprint(result.Broken), "write `8` or `10`")
		if isExplained != test.isFlawed || len(result.Broken) > 0 != test.isFlawed {
			t.Errorf("%q: got %v", text, result.Broken)
		}
	}
}

func TestACommentOnAFloatSaysThatItIsFinite(t *testing.T) {
	const (
		inComment  = "a comment speaks of `x` only while it is finite"
		inContract = "`x` is finite where a contract names it"
	)
	prover := newProver(t, "")
	for text, want := range map[string]string{
		"void f(double x) {\n// lariat: invariant x >= 0 || x < 0\nfor (int i = 0; i < 3; i++) x += 1; }":    inComment,
		"void f(double x) {\n// lariat: decreases x - i\nfor (int i = 0; i < x; i++) {} }":                   inComment,
		"// lariat: requires x >= y + 1\nvoid f(double x, double y) { while (x <= y) {} }":                   inContract,
		"// lariat: requires x != x || k > 0\nvoid f(double x, int k) { for (int i = 0; i < 9; i += k) {} }": inContract,
		"void f(double x) {\n// lariat: invariant i >= 0\nfor (int i = 0; i < x; i++) {} }":                  "",
	} {
		result := prover.Prove(t.Context(), parse(t, analysis.C, text).Loops[0], analysis.Options{})
		listed := strings.Join(result.Assumptions, "; ")
		isListed := strings.Contains(listed, want) && strings.Contains(listed, "finite") == (want != "")
		if result.Verdict != analysis.Terminates || len(result.Broken) > 0 || !isListed {
			t.Errorf("%q: got %s %v, assuming %s", text, result.Verdict, result.Broken, listed)
		}
	}
}
