package analysis_test

import (
	"strings"
	"testing"

	"lariat/analysis"
)

func TestWhichCommentsBelongToALoop(t *testing.T) {
	const ignore, loop = "// lariat: ignore", "while (true) {}"
	for text, want := range map[string]bool{
		ignore + "\n" + loop:                                 true,
		ignore + "\r\n" + loop:                               true,
		ignore + "\r" + loop:                                 true,
		"\t//lariat:ignore  \n  // why\n\t" + loop:           true,
		ignore + "\nx := 1; " + loop:                         true,
		"/* lariat: ignore */\n" + loop:                      true,
		"/** lariat: ignore,\n * it is a server */\n" + loop: true,
		"/* lariat: ignore */ " + loop:                       true,
		loop + " " + ignore:                                  true,
		"while (true) { " + ignore + "\n}":                   true,
		"while (true) /* lariat: ignore */ {}":               true,
		"while (x > 0 && " + ignore + "\n  y > 0) {}":        true,
		"while (x > 0) { " + ignore + "\n" + loop + "}":      false,
		"while (true) {\n" + ignore + "\n}":                  false,
		"/* lariat: ignore */ x := 1;\n" + loop:              false,
		ignore + "\n\n" + loop:                               false,
		"x := 1; " + ignore + "\n" + loop:                    false,
		ignore + "\nx := 1;\n" + loop:                        false,
		ignore + "\nwhile (x > 0) { x-- } " + loop:           false,
		"/*\n" + ignore + "\n*/\n" + loop:                    false,
		"// not for lariat: ignore\n" + loop:                 false,
		ignore + "\nwhile (x > 0) {\n" + loop + "\n}\n":      false,
	} {
		loops := parse(t, analysis.While, text).Loops
		if got := loops[len(loops)-1].Ignored; got != want {
			t.Errorf("%q: ignored is %v", text, got)
		}
	}
}

func TestACommentThatBelongsToNothingGetsAWarning(t *testing.T) {
	for text, want := range map[string]int{
		"void f(int x) {\n// lariat: ignore\n\nwhile (x) {} }":                  1,
		"void f(int x) { while (x) {\nx++; // lariat: ignore\n} }":              1,
		"// lariat: requires x > 0\ntypedef void f(int x);":                     1,
		"// lariat: ignore\nvoid f(int x) {\n}":                                 1,
		"// lariat: ignore\nvoid f(int x) {\nf(x); }":                           0,
		"void f(int x) { /* lariat: requires x > 0 */\n}":                       0,
		"void f(int x) { do {\n} while (x); // lariat: ignore\n}":               0,
		"void f(int x) {\n#ifdef A\n// lariat: ignore\nwhile (x) {}\n#endif\n}": 0,
	} {
		if got := parse(t, analysis.C, text).Warnings; len(got) != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestCommentsAreChecked(t *testing.T) {
	const program = "assume k >= 1 && i == 0;\n// lariat: %s\nwhile (i < n) { i := i + k; }"
	for comment, want := range map[string]string{
		"decreases n - i":              "",
		"decreases n − i - 1":          "",
		"decreases 0, n - i":           "",
		"decreases every(2, n - i)":    "",
		"invariant 0 <= i":             "",
		"invariant i == 0 || i >= k":   "",
		"decreases n":                  "does not fall in an iteration that starts with k = ",
		"decreases n - i - 2":          "it is negative or does not fall",
		"invariant k >= 2":             "the loop can be entered with k = 1",
		"invariant i <= 0":             "does not hold after an iteration that starts with k = 1, i = 0",
		"invariant false":              "the loop can be entered",
		"decreases m":                  "there is no variable `m` here",
		"decreases n * i":              "must be linear",
		"decreases":                    "found the end of the comment",
		"decreases lex(cases(n if k))": "`cases` can only be outermost",
		"decrease n - i":               "comes `decreases`, `invariant` or `ignore`",
	} {
		r := proveLoop(t, strings.Replace(program, "%s", comment, 1), 0)
		if r.Verdict != analysis.Terminates || (want == "") != (len(r.Broken) == 0) || want != "" && !strings.Contains(r.Broken[0].Message, want) {
			t.Errorf("%s: got %s %v, want %q", comment, r.Verdict, r.Broken, want)
		}
	}
}

func TestAWrongCommentProvesNothing(t *testing.T) {
	r := proveLoop(t, "// lariat: invariant k >= 1\n// lariat: decreases n - i\nwhile (i < n) { i := i + k; }", 0)
	if r.Verdict != analysis.Nonterminating || len(r.Broken) != 2 {
		t.Errorf("got %s %v", r.Verdict, r.Broken)
	}
}

func TestACommentThatHoldsIsTheAnswer(t *testing.T) {
	r := proveLoop(t, "real x;\n// lariat: decreases 3*x + 5\nwhile (x > 0) { x := x - 0.001 }", 0)
	if r.Ranking != "3*x + 5" || len(r.Broken) > 0 {
		t.Errorf("got %s %v", r.Detail, r.Broken)
	}
}

func TestAnInvariantHelpsWhereTheSearchFails(t *testing.T) {
	const loop = "while (x != y) { x, y := x + 2*s, y + s; s := s + 1; if (x > y) { x := y } }"
	r := proveLoop(t, "assume x <= y && s >= 1;\n// lariat: invariant x <= y && s >= 1\n"+loop, 0)
	if r.Verdict != analysis.Terminates || len(r.Broken) > 0 {
		t.Errorf("got %s %v", r.Detail, r.Broken)
	}
}

func proveC(t *testing.T, text string) analysis.Result {
	t.Helper()
	loops := parse(t, analysis.C, text).Loops
	return newProver(t, "").Prove(t.Context(), loops[len(loops)-1], analysis.Options{Timeout: ample})
}

func TestAHiddenVariableHasANameOfItsOwn(t *testing.T) {
	const head, loop = "void f(int i) { int *p = &i; { int i = 0;\n", "while (*p > 0) { --*p; } } }"
	if r := proveC(t, head+loop); r.Ranking != "i#1" && r.Ranking != "i#2" {
		t.Fatal(r.Detail)
	} else if r := proveC(t, head+"// lariat: decreases "+r.Ranking+"\n"+loop); len(r.Broken) > 0 {
		t.Error(r.Broken)
	}
	if r := proveC(t, head+"// lariat: decreases i\n"+loop); len(r.Broken) != 1 {
		t.Errorf("the inner i does not fall, but got %s", r.Detail)
	}
}

func TestACommentCannotNameWhatIsGone(t *testing.T) {
	for _, text := range []string{
		"void f(int n) { { int k = 5; n += k; }\n// lariat: invariant k == 5\nwhile (n > 0) n--; }",
		"struct s { int len; }; void g(void);\nvoid f(struct s *s, int n) { s->len = 5; while (s->len < 5) {} g();\n" +
			"// lariat: invariant s->len == 5\nwhile (n > 0) { n--; g(); } }",
	} {
		if r := proveC(t, text); len(r.Broken) != 1 {
			t.Errorf("the comment passed in:\n%s", text)
		}
	}
}

func TestACommentHoldsOfALargeLoopThatMayWrapOnce(t *testing.T) {
	const text = `struct s { unsigned n, k, m, h; unsigned short *a; };
int more(struct s *);
void f(struct s *s) {
	while (more(s)) {
		if (s->k > s->m) s->n = more(s);
		if (s->k > s->m) s->n = more(s);
		if (s->k > s->m) s->n = more(s);
		s->n -= 2;
		// lariat: decreases s->n
		do {
			if (++s->k <= s->m) {
				s->h = ((s->h << 3) ^ s->a[s->k + 2]) & 255;
				s->a[s->k & s->m] = s->a[s->h];
				s->a[s->h] = s->k;
			}
		} while (--s->n != 0);
	}
}`
	r := newProver(t, "").Prove(t.Context(), parse(t, analysis.C, text).Loops[1], analysis.Options{Timeout: ample})
	if r.Ranking != "s->n" || len(r.Broken) > 0 {
		t.Errorf("got %s %v", r.Detail, r.Broken)
	}
}
