package analysis_test

import (
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

func TestAnswersReadAsAProgrammerWouldWriteThem(t *testing.T) {
	const prelude = `#define MAX_BITS 15
		struct box { int size; unsigned char few; };
		void touch(struct box *);
		int a[4];
	`
	prover := newProver(t, "")
	for _, c := range []struct{ body, detail, iterations, explanation string }{
		{"for (int i = 0; i < n; i++) {}", "decreases n - i", "at most `n - i`", ""},
		{"for (int i = 0; i < 256; i++) {}", "decreases 256 - i", "at most 256", ""},
		{"for (int i = n; i < 256; i++) {}", "decreases 256 - i", "at most `256 - i`", ""},
		{"do {} while (--u);", "decreases u; from 0 it wraps once", "", ""},
		{"for (unsigned long i = 0; i < l; i++) a[0]++;", "decreases l - i", "at most `l - i`", ""},
		{"for (unsigned long i = 0; i < sizeof a / sizeof a[0]; i++) {}", "decreases 4 - i", "at most 4", ""},
		{"for (int bits = 1; bits <= MAX_BITS; bits++) {}", "decreases MAX_BITS - bits + 1", "at most 15", ""},
		{"for (int i = 0; i < b->size; i++) touch(b);", "decreases INT_MAX - i", "at most `INT_MAX - i`", "own bound depends on `b->size`, which `touch` may change"},
		{"for (int i = 0; i < b->few; i++) touch(b);", "decreases UCHAR_MAX - i", "at most `UCHAR_MAX - i`", ""},
		{"while (u) u >>= 1;", "decreases u", "about log2 of `u`", ""},
		{"for (int i = 1; i < n; i *= 2) {}", "decreases n - i, given i >= 1", "about log2 of `n`", ""},
		{"int low = 0; while (low < n) { int mid = low + (n - low) / 2; if (a[0] > mid) low = mid + 1; else n = mid; }", "decreases n - low", "about log2 of `n - low`", ""},
		{"while (l) l <<= 1;", "decreases bits(l)", "at most 64", ""},
		{"for (int i = 0; i < n; i++) if (u-- == 0) break;", "decreases n - i", "at most `n - i`", ""},
	} {
		for _, isCommented := range []bool{false, true} {
			comment := ""
			if ranking, _, _ := strings.Cut(c.detail, ","); isCommented && !strings.ContainsAny(c.detail, ",;") && !strings.HasPrefix(c.body, "int") {
				comment = "// lariat: " + ranking
			}
			file := parse(t, analysis.C, prelude+"void f(int n, unsigned u, unsigned long l, struct box *b) {\n"+comment+"\n"+c.body+"}")
			r := prover.Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: 6 * time.Second})
			if r.Detail != c.detail || r.Iterations != c.iterations || !strings.Contains(r.Explanation, c.explanation) || len(r.Broken) > 0 {
				t.Errorf("%s %s: got %q, %q, %q %v", comment, c.body, r.Detail, r.Iterations, r.Explanation, r.Broken)
			}
		}
	}
}

func TestARecursionOverUnsignedArgumentsIsLexicographic(t *testing.T) {
	file := parse(t, analysis.C, "unsigned f(unsigned m, unsigned n) { return !m ? n + 1 : !n ? f(m - 1, 1) : f(m - 1, f(m, n - 1)); }")
	if r := newProver(t, "").Prove(t.Context(), file.Recursions[0], analysis.Options{Timeout: ample}); r.Ranking != "lex(m, n)" {
		t.Errorf("got %s", r.Detail)
	}
}
