package analysis_test

import (
	"strings"
	"testing"

	"lariat/analysis"
)

func TestAClosedFormSaysWhichTermWins(t *testing.T) {
	for text, want := range map[string]string{
		"while (slow > fast && fast >= 1) { slow, fast := 3*slow + 1, 4*fast }":        "`fast` grows by 4 and overtakes `2*slow + 1`, which grows by 3",
		"while (x + y > 0 && x != 0) { x, y := -3*x, 2*y }":                            "every 2 iterations, `x` grows by 9 and overtakes `y`, which grows by 4",
		"assume x > 0; while (x < y*y) { x, y := 5*x, 2*y }":                           "`x` grows by 5 and overtakes `y*y`, which grows by 4, given x >= 1",
		"while (i < n*m) { i++ }":                                                      "`n*m - i` moves one way by a constant step",
		"real x, y; while (x > y && y > 0) { x, y := x / 3, y / 2 }":                   "`y` shrinks by 1/2 and outlasts `x`, which shrinks by 1/3",
		"real x, v, g; while (x > 0 && g > 0) { x, v := x + v, v - g }":                "`g` stays the same and piles up in `x`",
		"real x; assume x == 0; while (x*x < 99) { x := x/2 + 5 }":                     "`x - 10` shrinks by 1/2 and fades away",
		"real x; assume x > 0 && x < 1; while (x*x < 1 && x > 0.001) { x := 2*x - 1 }": "`x - 1` grows by 2",
	} {
		if r := proveLoop(t, text, 0); r.Detail != want || r.Ranking != "" {
			t.Errorf("%s: got %s", text, r.Detail)
		}
	}
}

func TestATermThatIsAlwaysZeroWinsNothing(t *testing.T) {
	const want = "`a*a` grows by 4 and overtakes `c`, which stays the same"
	for _, text := range []string{
		"assume b*b == 0 && a > 0; while (a*a < c + b) { a := 2*a; b := 7*b }",
		"assume b == d && a > 0; while (a*a < c + b*b - d*d) { a := 2*a; b := 7*b; d := 7*d }",
		"assume b == 0 && a > 0; while (a*a < c + b) { a := 2*a; b := 3*b }",
		"while (a*a < c + b && b*b <= 0 && a > 0) { a := 2*a; b := 7*b }",
	} {
		if r := proveLoop(t, "real a, b, c, d; "+text, 0); !strings.Contains(r.Detail, want) || strings.Contains(r.Detail, "`b` grows by 7 and") {
			t.Errorf("%s: got %s", text, r.Detail)
		}
	}
}

func TestAClosedFormThatUsesTheEntryHasAContext(t *testing.T) {
	r := proveLoop(t, "assume x*y > 0; while (x*y < z) { x, y, z := 2*x, 3*y, 5*z }", 0)
	if r.Verdict != analysis.Terminates || r.Context == "" || !strings.Contains(r.Explanation, "on entry") {
		t.Errorf("got %s with the context %q: %s", r.Detail, r.Context, r.Explanation)
	}
	confirm(t, r)
}

func TestZ3SettlesWhatSignsCannot(t *testing.T) {
	r := proveLoop(t, "while (a*a + a*b + b*b < c && a != 0) { a, b, c := 2*a, 2*b, 3*c }", 0)
	if r.Verdict != analysis.Terminates {
		t.Error(r.Detail)
	}
	confirm(t, r)
}

func TestAPolynomialWitnessNamesItsSet(t *testing.T) {
	r := proveLoop(t, "assume x == 7; while (x*x < y) { x, y := 2*x, 4*y }", 0)
	if r.Witness == nil || r.Witness.Recurrent != "y > x*x" {
		t.Errorf("got %s: %s", r.Detail, r.Explanation)
	}
}

func TestAPacedFunctionSaysItsStep(t *testing.T) {
	const loop = "while (t < 1) { t := t + dt }"
	r := proveLoop(t, "real t, dt; assume dt > 0;"+loop, 0)
	if r.Template != "paced" || r.Ordinal != "⌈(1 - t)/(dt)⌉" || !strings.Contains(r.Explanation, "by at least `dt`, which is positive and never falls") {
		t.Errorf("got %s, %s: %s", r.Template, r.Ordinal, r.Explanation)
	}
	for comment, want := range map[string]string{
		"1 - t by dt": "", "2 - t by dt/2 at 1": "", "1 - t by 2*dt": "does not hold", "1 - t": "does not hold",
		"1 - t by dt at 0": "a rate must be a positive constant", "1 - t by dt at t": "a rate must be a positive constant",
		"1 - t by": "found the end", "nested(1 - t by dt)": "must be plain expressions",
	} {
		broken := proveLoop(t, "real t, dt; assume dt > 0;\n// lariat: decreases "+comment+"\n"+loop, 0).Broken
		if (want == "") != (len(broken) == 0) || want != "" && !strings.Contains(broken[0].Message, want) {
			t.Errorf("%s: got %v, want %q", comment, broken, want)
		}
	}
}

func TestTheWordsOfAPaceAreStillNames(t *testing.T) {
	for _, comment := range []string{"by - at + or", "by - at + or by 1 at 1 or 2"} {
		if r := proveLoop(t, "// lariat: decreases "+comment+"\nwhile (at < by + or) { at++ }", 0); len(r.Broken) > 0 {
			t.Errorf("%s: %v", comment, r.Broken)
		}
	}
}
