package analysis_test

import (
	"slices"
	"testing"

	"lariat/analysis"
)

func TestAProofSaysThatInputHandsNoWorkOver(t *testing.T) {
	const head = "#include <stdio.h>\nint g; static void await(void) { getchar(); }\nvoid f(int n, int *p) { "
	for loop, want := range map[string]bool{
		"while (g > 0) { g--; getchar(); }":    true,
		"while (g > 0) { g--; await(); }":      true,
		"while (*p > 0) { --*p; getchar(); }":  true,
		"while (n > 0) { n--; getchar(); }":    false,
		"while (g > 0) { g--; }":               false,
		"getchar(); while (g > 0) { g -= 1; }": false,
	} {
		r := proveC(t, head+loop+" }")
		if r.Verdict != analysis.Terminates || slices.Contains(r.Assumptions, "no data race") != want {
			t.Errorf("%s: got %s, assuming %q", loop, r.Verdict, r.Assumptions)
		}
	}
}
