package analysis_test

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"lariat/analysis"
	"lariat/internal/halt"
)

func proveLoop(t *testing.T, text string, index int) analysis.Result {
	t.Helper()
	return newProver(t, "").Prove(t.Context(), parse(t, analysis.While, text).Loops[index], analysis.Options{Timeout: ample})
}

func TestResultOfAProof(t *testing.T) {
	r := proveLoop(t, "real q, y; while (q > 0) { q := q - y; y := y + 1 }", 0)
	got := []string{r.Template, r.Ranking, r.Ordinal, r.OrdinalBound, r.Explanation}
	want := []string{
		"2-nested", "nested(1 - y, q)", "ω + ⌈1 - y⌉ if y < 1, else ⌈q⌉", "ω·2",
		"`1 - y` falls until `y` is at least 1; then `q` falls to 0.",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyTheInvariantsThatAreUsedArePrinted(t *testing.T) {
	r := proveLoop(t, "assume k >= 1 && n >= 7 && i >= 0 && i <= n; while (i < n) { i := i + k }", 0)
	if r.Detail != "decreases n - i, given k >= 1" {
		t.Error(r.Detail)
	}
}

func TestATinyStepKeepsSmallCoefficients(t *testing.T) {
	r := proveLoop(t, "real x; while (x > 0) { x := x - 0."+strings.Repeat("0", 60)+"1 }", 0)
	if r.Ranking != "x" {
		t.Error(r.Detail)
	}
}

func TestWitness(t *testing.T) {
	r := proveLoop(t, "assume a == 3; havoc x; assume x == a + 1; while (x > 1) { step x' >= 2*x }", 0)
	binding := func(name, value string) []analysis.Binding { return []analysis.Binding{{Name: name, Value: value}} }
	want := &analysis.Witness{
		Inputs: binding("a", "3"), Choices: binding("x", "4"), State: binding("x", "4"),
		Recurrent: "x >= 2", Repeats: binding("x", "2*x"), Named: binding("x", "4"),
	}
	if diff := cmp.Diff(want, r.Witness, cmpopts.IgnoreUnexported(analysis.Witness{})); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyARunThatGrowsMayOverflow(t *testing.T) {
	for body, want := range map[string]string{
		"i++;":                             "never ends, or overflows, when i = 1",
		"sum += i;":                        "never ends, or overflows, when i = 1",
		"sum = 2;":                         "never ends when i = 1",
		"if (i < 50) i++; else i = i - 7;": "never ends when i = 1",
	} {
		file := parse(t, analysis.C, "void f(void) { int i = 1, sum = 0; while (i > 0) { "+body+" } }")
		if r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample}); !strings.HasPrefix(r.Detail, want) {
			t.Errorf("%s: got %q, want %q", body, r.Detail, want)
		}
	}
}

func TestUnknownSaysWhatIsMissing(t *testing.T) {
	file := parse(t, analysis.C, `void f(int x, int y, int (*a)(int)) {
		while (x > 0) { if (y >= 1) x -= y; else x -= a(x); }
	}`)
	r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample})
	if r.Reason != analysis.Unsupported || r.Condition != "y >= 1" || !strings.Contains(r.Detail, "a(x)") ||
		!strings.Contains(r.Explanation, "the branch where `y <= 0`") {
		t.Errorf("got %s, %s, %q: %s", r.Reason, r.Detail, r.Condition, r.Explanation)
	}
}

func TestAFixedPoolLooksForNoEndlessRun(t *testing.T) {
	pool, _ := analysis.ParseTemplates("affine")
	file := parse(t, analysis.While, "assume k >= 0; while (i < n) { i := i + k }")
	if r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample, Templates: pool}); r.Reason != analysis.NoRankingFunction {
		t.Error(r.Detail)
	}
}

func TestTheSameInputGivesTheSameAnswer(t *testing.T) {
	for _, path := range []string{"../testdata/termination/cases.while", "../testdata/nontermination/cycles.while"} {
		var first []string
		for round := range 3 {
			_, file := parseFile(t, path)
			var answers []string
			for _, loop := range file.Loops {
				r := newProver(t, "").Prove(t.Context(), loop, analysis.Options{Timeout: ample})
				answers = append(answers, r.Detail, r.Explanation, r.Obligations())
			}
			if round == 0 {
				first = answers
			} else if diff := cmp.Diff(first, answers); diff != "" {
				t.Error(diff)
			}
		}
	}
}

func TestACancelledProofIsUnknownAndCanBeRedone(t *testing.T) {
	loop := parse(t, analysis.While, "while (i < n) { while (i < n && *) { i++ } i++ }").Loops[0]
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	prover := newProver(t, "")
	if r := prover.Prove(ctx, loop, analysis.Options{}); r.Reason != analysis.Timeout || !r.Cut {
		t.Errorf("got %s", r.Detail)
	}
	if r := prover.Prove(t.Context(), loop, analysis.Options{Timeout: ample}); r.Verdict != analysis.Terminates {
		t.Errorf("got %s", r.Detail)
	}
}

func TestAPanicCostsOneLoop(t *testing.T) {
	prover := newProver(t, "")
	if r := prover.Prove(t.Context(), &analysis.Loop{}, analysis.Options{}); r.Verdict != analysis.Unknown || !strings.Contains(r.Detail, "fault in Lariat") {
		t.Errorf("a loop from no file gave %s: %s", r.Verdict, r.Detail)
	}
	if r := prover.Prove(t.Context(), parse(t, analysis.While, "while (x > 0) { x-- }").Loops[0], analysis.Options{Timeout: ample}); r.Ranking != "x" {
		t.Error(r.Detail)
	}
}

func TestAFactReachesPastManyLoops(t *testing.T) {
	var text strings.Builder
	text.WriteString("assume k >= 1;\n")
	for i := range 300 {
		fmt.Fprintf(&text, "while (i%d < n) { i%[1]d += k }\n", i)
	}
	if r := proveLoop(t, text.String(), 299); !slices.Equal(r.Invariants, []string{"k >= 1"}) {
		t.Error(r.Detail)
	}
}

func TestWhatFarLoopsChangeIsForgotten(t *testing.T) {
	far := "i := 0; assume k >= 1; while (i < 1) { i++ }" + strings.Repeat("while (*) { i += 2 }", 6)
	if r := proveLoop(t, far+"while (i < n) { i += k }", 7); !slices.Equal(r.Invariants, []string{"k >= 1"}) {
		t.Error(r.Detail)
	}
	if r := proveLoop(t, far+"while (i % 2 == 1 && k >= 1) {}", 7); r.Verdict != analysis.Nonterminating {
		t.Error(r.Detail)
	}
}

func TestLongBodiesAndDeepConditionsStaySmall(t *testing.T) {
	if r := proveLoop(t, "while (n > 0) {"+strings.Repeat("if (*) { n-- }", 120)+"n-- }", 0); r.Ranking != "n" {
		t.Error(r.Detail)
	}
	nest := strings.Repeat("(", 60) + "x > 0" + strings.Repeat(") ? y > 0 : y < x", 60)
	if r := proveC(t, "void f(int x, int y) { while (x > 0 && ("+nest+")) x--; }"); r.Ranking != "x" {
		t.Error(r.Detail)
	}
}

func TestKeyChangesExactlyWithWhatCanAffectTheLoop(t *testing.T) {
	const before, loop, after = "assume k >= 1;\n", "while (i < n) { i := i + k; }\n", "while (j > 0) { j-- }\n"
	key := func(text string) string { return parse(t, analysis.While, text).Loops[0].Key }
	original := key(before + loop + after)
	for text, same := range map[string]bool{
		"\n\n// moved\n" + before + "  " + loop + after:      true,
		before + loop + "x := 1; while (j > 9) { j -= 2 }\n": true,
		before + loop:                                                    true,
		"assume k >= 0;\n" + loop + after:                                false,
		"real i;\n" + before + loop + after:                              false,
		before + strings.ReplaceAll(loop, "n)", "m)") + after:            false,
		before + strings.ReplaceAll(loop, "+", "-") + after:              false,
		before + "// lariat: decreases n\n" + loop + after:               false,
		"if (k >= 1) {} else {\n" + loop + "}" + after:                   false,
		before + strings.ReplaceAll(loop, "k; }", "k; break; }") + after: false,
	} {
		if (key(text) == original) != same {
			t.Errorf("want same=%v for:\n%s", same, text)
		}
	}
}

func TestOnlyAResultThatReliesOnUnrelatedCodeHasAContext(t *testing.T) {
	for loop, reliant := range map[string]bool{
		"while (x > 0) { x-- }":                  false,
		"while (x div 0 > 0) {}":                 false,
		"assume k > 0; while (x > 0) { x -= k }": true,
		"while (x > 0) { x++ }":                  true,
	} {
		before, after := parse(t, analysis.While, "while (j > 0) { j-- } "+loop).Loops[1], parse(t, analysis.While, "j := 1; while (j > 0) { if (*) { j++ } } "+loop).Loops[1]
		if before.Key != after.Key || before.Context == after.Context {
			t.Errorf("%s: an edit to an unrelated loop must change the context only", loop)
		}
		if r := newProver(t, "").Prove(t.Context(), before, analysis.Options{Timeout: ample}); (r.Context == before.Context) != reliant {
			t.Errorf("%s: the result has the context %q", loop, r.Context)
		}
	}
}

// The loops of a function share summaries. Whichever asks first, each must get what it would by itself, to the last step.
func TestAResultDoesNotDependOnWhichLoopIsProvedFirst(t *testing.T) {
	var text strings.Builder
	text.WriteString("assume k >= 1 && i0 >= 1;\n")
	for i := range 12 {
		fmt.Fprintf(&text, "i%d := 1; while (i%[1]d < n) { i%[1]d += i%d }\n", i+1, i)
	}
	for _, steps := range []int64{300, 3000} {
		results := func(order func([]*analysis.Loop) iter.Seq2[int, *analysis.Loop]) map[int]string {
			details := map[int]string{}
			for i, loop := range order(parse(t, analysis.While, text.String()).Loops) {
				ctx := halt.WithBudget(t.Context(), steps)
				details[i] = fmt.Sprint(newProver(t, "").Prove(ctx, loop, analysis.Options{}).Detail, halt.Left(ctx))
			}
			return details
		}
		if diff := cmp.Diff(results(slices.All), results(slices.Backward)); diff != "" {
			t.Errorf("with %d steps: %s", steps, diff)
		}
	}
}
