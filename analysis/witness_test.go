package analysis_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

func proveBody(t *testing.T, body string, index int) analysis.Result {
	t.Helper()
	file := parse(t, analysis.C, "void f(int n, int x, int y) { "+body+" }")
	return newProver(t, "").Prove(t.Context(), file.Loops[index], analysis.Options{Timeout: ample})
}

func TestALoopThatIsPassedOverMayOverflow(t *testing.T) {
	for _, c := range []struct {
		body string
		loop int
		want bool
	}{
		{"x = 1; if (n < 40) return; for (int i = 0; i < n; i++) x = 2*x; while (x > 0) { }", 1, true},
		{"x = n; y = 1; if (n < 1000000) return; while (x > y) { x = 2*x; y = 3*y; } while (y > 0) { }", 1, true},
		{"x = 1; if (n < 40) return; for (int i = 0; i < n; i++) x = 2*x; while ((x+1)*(x+1) > x*x + 2*x) { }", 1, true},
		{"if (n < 40) return; for (;;) { x = 1; for (int i = 0; i < n; i++) x = 2*x; if (x <= 0) break; }", 0, true},
		{"x = 1; if (n < 40) return; for (int i = 0; i < n; i++) x++; while (x > 0) { }", 1, false},
		{"if (n < 40) return; while (n > 0) n--; while (n == 0) { }", 1, false},
	} {
		if r := proveBody(t, c.body, c.loop); r.Witness == nil || r.Witness.MayOverflow != c.want || strings.Contains(r.Detail, "or overflows") != c.want {
			t.Errorf("%s: got %s", c.body, r.Detail)
		}
	}
}

func TestAProductThatOverflowsAtOnceGivesNoWitness(t *testing.T) {
	for _, body := range []string{
		"while (x*x > y*y + 1 && x > 50000) { y = -y; }",
		"if (x < 40000) return; while (x*x*x > y) { y = y; }",
		"while (x*x > y && x > 50000) { y = y - 1; }",
	} {
		if r := proveBody(t, body, 0); r.Verdict != analysis.Unknown {
			t.Errorf("%s: got %s", body, r.Detail)
		}
	}
}

func TestAProductMayOverflowLater(t *testing.T) {
	for y, want := range map[string]string{
		"50000": "never ends, or overflows, when x = 3, y = 50000",
		"40000": "never ends when x = 3, y = 40000",
	} {
		if r := proveBody(t, "if (x != 3 || y != "+y+") return; while (x*x > 5) { int t = x; x = y; y = t; }", 0); r.Detail != want {
			t.Errorf("got %q, want %q", r.Detail, want)
		}
	}
}

func TestOnlyAPeriodicRunIsBackInItsState(t *testing.T) {
	for text, want := range map[string]string{
		"assume x > 0; while (z > x) { x, y := x - y, x; z := z + x*x; }": "it cycles through 6 sets of states",
		"assume x == 0; while (x != 7) { if (x == 0) { x := 9 } else if (x == 9) { x := 3 } else if (x == 3) { x := 20 } else if (x == 20) { x := 5 } else if (x == 5) { x := 14 } else if (x == 14) { x := 0 } else { x := 7 } }": "It is back in that state every 6 iterations",
	} {
		if r := proveLoop(t, text, 0); !strings.Contains(r.Explanation, want) {
			t.Errorf("%s: got %s", text, r.Explanation)
		}
	}
}

func TestAWitnessStaysWithinTheMachineInLaterIterations(t *testing.T) {
	for _, body := range []string{
		"unsigned char k = *(unsigned char *)0x100, c = 1; while (c*10000000 + k >= 0) c++;",
		"x = -2147483640; while (x % -1 == 0) if (x > -2147483647 - 1) x--;",
		"int any(void); for (x = 0;; x = y) if ((y = any()) <= x) break;",
	} {
		if r := proveBody(t, body, 0); r.Witness != nil && !r.Witness.MayOverflow {
			t.Errorf("%s: got %s", body, r.Detail)
		}
	}
}

func TestAWitnessPicksOnlyValuesThatItsTypesHold(t *testing.T) {
	for _, body := range []string{
		"for (long z = 1; any() > z; z *= 2) {}",
		"for (long z = 0; any() > z; z = (z + 1000000) % 10000000000L) {}",
		"for (x = 1; any() >= 2L*x; x++) {}",
		"for (x = 0;;) { x = (x + 7) % 100; if (x == 0 && any() / 1000 < 3000000) break; }",
		"x = 1; for (long z = 1;; z *= 2) { int a = any()*x, b = any()*x; if (a < z || b < z) break; }",
		"long z = 1e10; while (any() > z) {}",
		"for (x = 0; (y = any()) > x; x = y) n++;",
	} {
		if r := proveBody(t, strings.ReplaceAll(body, "any()", "__VERIFIER_nondet_int()"), 0); r.Witness != nil {
			t.Errorf("%s: got %s", body, r.Detail)
		}
	}
}

func TestAPickMayOutgrowItsTypeWhereTheLoopThenOverflows(t *testing.T) {
	r := proveBody(t, "while (x > 1 && x >= 2*y) { y = x; x = __VERIFIER_nondet_int(); }", 0)
	if r.Witness == nil || !r.Witness.MayOverflow {
		t.Errorf("got %s", r.Detail)
	}
}

func TestACauseIsStatedOnlyWhereItIsTrue(t *testing.T) {
	for body, want := range map[string]string{
		"for (; x < n; x += y) {}":                                                           "when `y` is 0, `x` does not move",
		"int i = 0; while (i < n) x++;":                                                      "the loop never changes `i` or `n`",
		"x = 4096; while (x != 3) x /= 4;":                                                   "",
		"for (unsigned char i = 0; i < n; i++) if (i == 200) i = 0;":                         "",
		"for (unsigned char i = 0; i < n;) if (i < 255) i++;":                                "",
		"unsigned d = 1; while (d < n) { d *= 2; if (d > 1000) d = 0; }":                     "",
		"for (unsigned char i = 0; i < 256 && x; i++) {}":                                    "",
		"for (unsigned char i = 0; i / 8 < n; i++) {}":                                       "",
		"unsigned d = 1u << 31; while (d < 3000000000u) d *= 2;":                             "`d` wraps to 0 and stays there",
		"unsigned char l = 200, g = x; if (g == 1) return; while (l < 250) l *= g;":          "",
		"unsigned i = n; do { if (i < 0) break; i = (i + 1) % 8; } while (i != 8);":          "",
		"unsigned r = 0, c = 0, at = -1; while (at != 2000) at = r * 80 + c;":                "",
		"unsigned c = 1, l = x; while (c < 2) c = 2 * ({ unsigned m = c < l ? c : l; m; });": "",
		"if (n < 256) return; for (unsigned char i = 0; n + i < 1024; i++) {}":               "",
		"unsigned i = n; while (1) { if (i < 0) break; i--; }":                               "",
		"for (unsigned char i = 0; i < n; i++) {}":                                           "`i` wraps at 255 before it reaches `n`",
		"unsigned char a = x, b = y; for (unsigned i = 0; i < 9;) i += a + b;":               "when `a` and `b` are 0, `i` does not move",
	} {
		if r := proveBody(t, body, 0); r.Witness == nil || r.Witness.Cause != want {
			t.Errorf("%s: got %s", body, r.Detail)
		}
	}
}

func TestADeadExitCountsEachOtherWayOut(t *testing.T) {
	r := proveBody(t, "int busy(void), tries = 0; while (busy() && n) if (tries > 3) break;", 0)
	if want := "`tries` never changes, so the exit that tests it is never taken"; r.Warning != want {
		t.Errorf("got %q", r.Warning)
	}
}

func TestAProofAssumesThatAnArgumentDoesNotOverflow(t *testing.T) {
	file := parse(t, analysis.C, "static void f(int step) { for (int i = 100; i > 0; i -= step) {} } void g(int w) { if (w > 0) f(w * 4); }")
	r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample})
	if r.Verdict != analysis.Terminates || !slices.Contains(r.Assumptions, "no signed overflow") {
		t.Errorf("got %s %v", r.Detail, r.Assumptions)
	}
}

func TestAContractOnTheGlobalsOfMainIsNotAssumed(t *testing.T) {
	file := parse(t, analysis.C, "int step;\n// lariat: requires step >= 1\nint main(void) { for (int i = 0; i < 9; i += step) {} }")
	prover := newProver(t, "")
	loop, contract := prover.Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample}), prover.Prove(t.Context(), file.Contracts[0], analysis.Options{Timeout: ample})
	if loop.Verdict != analysis.Nonterminating || len(contract.Broken) != 1 {
		t.Errorf("got %s and %v", loop.Detail, contract.Broken)
	}
}

func TestWitnessesFarIntoAFunctionShareTheirWay(t *testing.T) {
	var text strings.Builder
	text.WriteString("assume k == 5;\n")
	for n := range 30 {
		fmt.Fprintf(&text, "while (i%d < k) { i%[1]d = i%[1]d - 1; }\n", n)
	}
	// These need other values of a variable that an earlier leg has fixed, and of none.
	text.WriteString("while (i0 == 77) {}\nwhile (k != 5) {}")
	file, prover := parse(t, analysis.While, text.String()), newProver(t, "")
	var results []analysis.Result
	for _, loop := range file.Loops[29:] {
		results = append(results, prover.Prove(t.Context(), loop, analysis.Options{Timeout: ample}))
	}
	if results[0].Witness == nil || results[1].Witness == nil || results[2].Verdict != analysis.Terminates {
		t.Fatalf("got %s; %s; %s", results[0].Detail, results[1].Detail, results[2].Detail)
	}
	inputs := map[string]int{}
	for _, input := range results[0].Witness.Inputs {
		inputs[input.Name], _ = strconv.Atoi(input.Value)
	}
	for n := range 30 {
		if value := inputs[fmt.Sprint("i", n)]; (value < 5) != (n == 29) || inputs["k"] != 5 {
			t.Errorf("i%d is %d, and k is %d", n, value, inputs["k"])
		}
	}
	if !strings.Contains(results[0].Obligations(), "the run gets through this code") {
		t.Error("the shared way is not among the obligations")
	}
	confirm(t, results...)
}

func TestPickedMemoryFitsItsType(t *testing.T) {
	file := parse(t, analysis.C, "struct s { int n; unsigned char m; };\nvoid f(struct s *s, int *p, int e) { while (*p > s->m) *p = s->n - e - 1; }")
	r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: 15 * time.Second})
	if r.Witness == nil || !slices.Contains(r.Witness.Inputs, analysis.Binding{Name: "s->m", Value: "0"}) {
		t.Errorf("got %s", r.Detail)
	}
}

func TestAWitnessAssumesThatEachCallOnItsWayReturns(t *testing.T) {
	file := parse(t, analysis.Go, "package p\nimport \"strconv\"\nfunc F(n int) {\n_ = strconv.Itoa(n)\nfor n > 99 {\n}\n}")
	r := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: 15 * time.Second})
	if r.Witness == nil || !slices.Contains(r.Assumptions, "`strconv.Itoa` returns") {
		t.Errorf("got %s, assuming %q", r.Detail, r.Assumptions)
	}
}
