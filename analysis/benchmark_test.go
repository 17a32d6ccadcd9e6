package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"lariat/analysis"
)

// chainOfCalls returns static functions that each have a loop and call the next, and one that is exported to start them.
// No two loops are equal, so that a cache cannot help.
func chainOfCalls(length int) string {
	bodies := []string{
		"for (int i = 0; i < n + K; i++) {} NEXT(n, 2);",
		// This loop needs its caller's argument, and the next its callee's result.
		"for (int i = 0; i < n + K; i += step) {} NEXT(n, step);",
		"while (n > K) n -= NEXT(n, 1);",
		"while (n > K) n -= 2; NEXT(n, step);",
	}
	var text strings.Builder
	fmt.Fprintf(&text, "int f%d(int n, int step) { return 1; }\n", length)
	for k := length - 1; k >= 0; k-- {
		body := strings.NewReplacer("K", fmt.Sprint(k), "NEXT", fmt.Sprint("f", k+1)).Replace(bodies[k%len(bodies)])
		fmt.Fprintf(&text, "static int f%d(int n, int step) { %s return n > 1 ? n : 1; }\n", k, body)
	}
	text.WriteString("int start(int n) { return f0(n, 1); }\n")
	return text.String()
}

// The longer chain should take at most 15 times as long as the shorter.
func BenchmarkChainOfCalls(b *testing.B) {
	for _, length := range []int{100, 1000} {
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			text, prover := chainOfCalls(length), newProver(b, "")
			for b.Loop() {
				checks := parse(b, analysis.C, text).Checks()
				if len(checks) != length {
					b.Fatalf("got %d checks, want %d", len(checks), length)
				}
				for _, check := range checks {
					if r := prover.Prove(b.Context(), check, analysis.Options{}); r.Verdict != analysis.Terminates {
						b.Fatalf("%s is %s: %s", check.Function, r.Verdict, r.Detail)
					}
				}
			}
		})
	}
}
