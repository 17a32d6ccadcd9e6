package analysis_test

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
	"lariat/internal/reprotest"
)

// witnessOf returns that of a loop which must be found to hang.
func witnessOf(t *testing.T, prover *analysis.Prover, loop *analysis.Loop) *analysis.Witness {
	t.Helper()
	result := prover.Prove(t.Context(), loop, analysis.Options{})
	if result.Verdict != analysis.Nonterminating {
		t.Fatalf("got %s: %s", result.Verdict, result.Detail)
	}
	return result.Witness
}

func TestReprosOfDeepHangsInC(t *testing.T) {
	const programs = 12
	prover := newProver(t, "")
	single, _ := filepath.Glob("../testdata/deep-hangs/c/*.c")
	inProjects, _ := filepath.Glob("../testdata/deep-hangs/c/*/*.c")
	count := 0
	for _, path := range slices.Concat(single, inProjects) {
		if _, file := parseFile(t, path); len(file.Loops) > 0 {
			count++
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				expectHang(t, file.Loops[0], witnessOf(t, prover, file.Loops[0]), analysis.ReproOptions{})
			})
		}
	}
	if count != programs {
		t.Errorf("there are %d programs, want %d", count, programs)
	}
}

// stuck is a loop that only the search finds to hang.
const stuck = "for (unsigned i = 0; i < 4; i += p[i]) {}"

// Each function hangs only if its program builds some kind of input as the run had it.
func TestReprosOfSearchedRuns(t *testing.T) {
	prover := newProver(t, "")
	for _, test := range []struct{ name, text, other, shows, refusal string }{
		{name: "scalars", shows: "/* x */", text: `
			void f(const char *p, double x, long n, _Bool b) { if (n == -5000000000 && b && x == 0) STUCK }`},
		{name: "records by value", shows: "*(pair *)", text: `
			typedef struct { int a; unsigned low : 3, high : 5; } pair;
			pair f(pair v, const char *p) { if (v.a == 7 && v.high == 9) STUCK return v; }`},
		{name: "before the pointer", shows: "lariat_new(20, ", text: `void f(const char *p) { if (p[-20] == '*' && p[-19] == '/') STUCK }`},
		{name: "written and not read", shows: "lariat_new(0, 2004)", text: `void f(const char *p, int *out) { out[500] = 1; STUCK }`},
		{name: "globals", shows: "/* mode = 3 */", other: "int level = 1; void set(void) { level++; }", text: `
			static int mode = 1; extern int level, nowhere; void next(void) { mode++; }
			void f(const char *p) { if (mode == 3 && level == 0 && nowhere == 2) STUCK }
			#define mode 0`},
		{name: "stand-in", shows: "return 42;", text: `void f(int (*get)(void), const char *p) { if (get() == 42) STUCK }`},
		{name: "stream", shows: `"a\042"`, text: `#include <stdio.h>
			void f(FILE *in, const char *p) { if (getc(in) == 'a' && getc(in) == '"' && getc(in) == EOF && ferror(in)) STUCK }`},
		{name: "standard input", shows: "LARIAT_FAILS);", text: `#include <stdio.h>
			void f(const char *p) { if (getchar() == 'x' && getchar() == EOF && !feof(stdin)) STUCK }`},
		{name: "descriptor", shows: "lariat_file(3, ", text: `#include <unistd.h>
			void f(const char *p) { char c; if (read(3, &c, 1) == 1 && c == 'x' && read(3, &c, 1) < 0) STUCK }`},
		{name: "paths", shows: `"b.txt"`, text: `#include <fcntl.h>
			#include <stdio.h>
			#include <unistd.h>
			void f(const char *p) { char c; if (!fopen("repro.c", "r") && read(open("b.txt", O_RDONLY), &c, 1) == 1 && c == 'x') STUCK }`},
		{name: "allocation", shows: "lariat_allocations_left = 2;", text: `#include <stdlib.h>
			#include <string.h>
			void f(const char *p) { if (malloc(1) && strdup("") && !calloc(1, 1) && !malloc(1)) STUCK }`},
		{name: "bodiless", shows: "LARIAT_FUNCTION(int, lariat__sense", text: `
			int sense(void); void note(int);
			void f(const char *p) { note(1); if (sense() == 3 && sense() == 4) STUCK }`},
		{name: "main", shows: "lariat_main(", text: `int main(int argc, char **argv) { if (argc < 2) return 1; const char *p = argv[1]; STUCK }`},
		{name: "inline", shows: "extern __typeof__(f) f;", text: `inline void f(const char *p) { STUCK }`},
		{
			name: "other file", shows: "other.c", text: `int ready(const char *); void f(const char *p) { if (ready(p)) STUCK }`,
			other: `extern int table[]; int absent(void); int ready(const char *p) { return *p == 1; } int main(void) { return absent() + table[3]; }`,
		},
		{
			name: "static of another file", refusal: "`count`, which is static in ", text: `int ready(void); void f(const char *p) { if (ready()) STUCK }`,
			other: `static int count; void add(void) { count++; } int ready(void) { return count == 2; }`,
		},
		{name: "static in a function", refusal: "`calls`, which is static in a function", text: `void f(const char *p) { static int calls; if (calls++ == 2) STUCK }`},
		{name: "opaque", refusal: "an operation that Lariat cannot follow", text: `void f(const char *p) { long double x = *p; if (x < 3) STUCK }`},
		{name: "filled in", refusal: "a value that `fill` stores", text: `void fill(int *); void f(const char *p) { int n; fill(&n); if (n == 2) STUCK }`},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			writeFile(t, filepath.Join(folder, "lariat.toml"), "")
			writeFile(t, filepath.Join(folder, "other.c"), test.other)
			loop := lastLoopIn(t, filepath.Join(folder, "a.c"), strings.ReplaceAll(test.text, "STUCK", stuck)+"\n")
			result := prover.Prove(t.Context(), loop, analysis.Options{})
			program, err := loop.Repro(cmp.Or(result.Witness, result.Stall), analysis.ReproOptions{})
			if test.refusal != "" || err != nil {
				if err == nil || !strings.Contains(err.Error(), cmp.Or(test.refusal, "no refusal")) {
					t.Errorf("got %v, want %q\n%s", err, test.refusal, program)
				}
				return
			}
			if got, output := reprotest.Run(t, program); got != reprotest.Hangs || !strings.Contains(program, test.shows) {
				t.Errorf("%s, want a hang with %q\n%s\n%s", got, test.shows, output, program)
			}
		})
	}
}

func TestASearchedRunHasNoReproForAnotherTarget(t *testing.T) {
	loop := lastLoopIn(t, filepath.Join(t.TempDir(), "a.c"), "void f(const char *p) { "+stuck+" }", "--target=avr")
	if _, err := loop.Repro(witnessOf(t, newProver(t, ""), loop), analysis.ReproOptions{}); err == nil || !strings.Contains(err.Error(), "the build is for `avr") {
		t.Errorf("got %v", err)
	}
}
