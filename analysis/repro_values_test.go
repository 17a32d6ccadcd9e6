package analysis_test

import (
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis"
	"lariat/internal/reprotest"
)

func bindings(list string) (all []analysis.Binding) {
	for item := range strings.SplitSeq(list, ", ") {
		if name, value, found := strings.Cut(item, " = "); found {
			all = append(all, analysis.Binding{Name: name, Value: value})
		}
	}
	return all
}

func lastLoopIn(t *testing.T, path, text string, flags ...string) *analysis.Loop {
	t.Helper()
	writeFile(t, path, text)
	build := analysis.Build{Flags: flags, Projects: []string{filepath.Dir(path)}}
	file := reader.Parse(t.Context(), analysis.Source{Language: analysis.C, Text: text, Path: path, Build: build})
	if len(file.Loops) == 0 {
		t.Fatal(file.Errors)
	}
	return file.Loops[len(file.Loops)-1]
}

func expectHang(t *testing.T, loop *analysis.Loop, w *analysis.Witness, options analysis.ReproOptions) {
	t.Helper()
	program, err := loop.Repro(w, options)
	if err != nil {
		t.Fatal(err)
	}
	if got, output := reprotest.Run(t, program); got != reprotest.Hangs {
		t.Errorf("%s\n%s\n%s", got, output, program)
	}
}

// Each function hangs only if it is given just the values of its witness.
func TestReproValues(t *testing.T) {
	for _, test := range []struct{ name, text, inputs, choices, repeats string }{
		{name: "elements", inputs: "blob[0] = 1, blob[9] = 7, p->items[2].len = 3, p->tail[70] = 5, grid[1][2] = 6", text: `
			struct list { struct { int len; } items[4]; int tail[]; };
			void f(const unsigned char *blob, struct list *p, const int grid[][3]) {
				while (blob[0] == 1 && blob[9] == 7 && !blob[131072] && p->items[2].len == 3 && p->tail[70] == 5 && grid[1][2] == 6) {} }`},
		{name: "const", inputs: "s->a = -2, s->b = 5, s->next->c = 9, *s->next->text = 65, s->next->next = NULL, byValue.b = 1", text: `
			struct s { const int a : 3; unsigned b : 3; const long c; const struct s *const next; const char *text; };
			void f(const struct s *s, const struct s byValue) {
				while (s->a == -2 && s->b == 5 && s->next->c == 9 && *s->next->text == 65 && !s->next->next && !*s->text && byValue.b) {} }`},
		{name: "scalars", inputs: "x = 16777216, least = -9223372036854775808, most = 18446744073709551615, none = NULL, (*deep)->n = 2, f = 1", text: `
			typedef struct { int n; } *handle;
			void f(float x, long least, unsigned long most, int *none, handle *deep, int (*callback)(int), int f) {
				while (x + 1 == x && least < 0 && !(most + 1) && !none && (*deep)->n == 2 && !callback(1) && f) {} }
			#define least 0`},
		{name: "stubs", inputs: "count = 3, settings.mode = 1, current->mode = 2", text: `
			struct settings { int mode; long more[9]; };
			extern int count;
			extern struct settings settings, *current;
			inline int twice(int n) { return 2 * n; }
			int main(void) { return undeclared(); }
			void f(void) { while (twice(count) == 6 && settings.mode && current->mode == 2) {} }`},
		{name: "old style", inputs: "argc = 3", text: `int main(argc, argv) int argc; char **argv; { while (argc == 3 && !*argv[2] && !argv[3]) {} }`},
		{name: "unnamed picks", choices: "__VERIFIER_nondet_int() = -5", text: `
			void f(void) {
				int unused = __VERIFIER_nondet_int(), x = __VERIFIER_nondet_int();
				while (x == -5) {} }`},
		{name: "repeats", choices: "__VERIFIER_nondet_int() = 3", repeats: "__VERIFIER_nondet_int() = 1, __VERIFIER_nondet_int() = 2", text: `
			void f(void) {
				__VERIFIER_assume(__VERIFIER_nondet_int() == 3);
				while (__VERIFIER_nondet_int() == 1 && __VERIFIER_nondet_int() == 2) {} }`},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			w := &analysis.Witness{Inputs: bindings(test.inputs), Choices: bindings(test.choices), Repeats: bindings(test.repeats)}
			expectHang(t, lastLoopIn(t, filepath.Join(t.TempDir(), "a.c"), test.text), w, analysis.ReproOptions{})
		})
	}
}

func TestReproCommandHasTheBuildsFlags(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "it's $HOME *")
	writeFile(t, filepath.Join(folder, "include", "guessed.h"), "#define GUESSED 1\n")
	writeFile(t, filepath.Join(folder, "given", "given.h"), "#define GIVEN 1\n")
	writeFile(t, filepath.Join(folder, "forced.h"), "#define FORCED 1\n")
	loop := lastLoopIn(t, filepath.Join(folder, "a.c"), `#include "guessed.h"
		#include <given.h>
		void f(int n, char *s) { while (GUESSED && GIVEN && FORCED && SUM(1, 2) == 3 && sizeof TEXT == 8 && n + 1 < n && s[5]) {} }`,
		"-std=c89", "-I", filepath.Join(folder, "given"), "-include", filepath.Join(folder, "forced.h"), "-DSUM(a, b)=a + b", "-DTEXT=\"*/ ` /*\"")
	expectHang(t, loop, &analysis.Witness{Inputs: bindings("n = 2147483647, s[5] = 1"), Wraps: true}, analysis.ReproOptions{})
}

func TestReproRefusals(t *testing.T) {
	const text = "void f(int n) { int local; while (n == 1 || n == 2 && local == 1 || n == 3 && __VERIFIER_nondet_int()) {} }"
	for _, test := range []struct{ file, inputs, choices, want string }{
		{"a.c", "n = 0", "", "returns when it is replayed"},
		{"a.c", "n = 4294967297", "", "a value that a replay cannot give it"},
		{"a.c", "n = 3", "__VERIFIER_nondet_int() = n + 1", "a value that a replay cannot give it"},
		{"a.c", "n = 2", "local = 1", "the uninitialised `local`"},
		{`a"b.c`, "n = 1", "", "cannot be written in an #include"},
		{"a\nb.c", "n = 1", "", "cannot be written in an #include"},
	} {
		w := &analysis.Witness{Inputs: bindings(test.inputs), Choices: bindings(test.choices)}
		_, err := lastLoopIn(t, filepath.Join(t.TempDir(), test.file), text).Repro(w, analysis.ReproOptions{})
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: got %v", test, err)
		}
	}
}
