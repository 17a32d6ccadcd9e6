package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis"
)

func TestAReaderFollowsChangesToHeaders(t *testing.T) {
	folder, prover := t.TempDir(), newProver(t, "")
	header, flags := filepath.Join(folder, "vec.h"), filepath.Join(folder, "compile_flags.txt")
	source := analysis.Source{
		Language: analysis.C, Path: filepath.Join(folder, "a.c"),
		Text: "#include \"vec.h\"\nvoid f(struct vec *v) { for (unsigned i = 0; i < v->len; i++) {} }",
	}
	var reader analysis.Reader
	file := reader.Parse(t.Context(), source)
	if len(file.Warnings) != 1 {
		t.Fatalf("without the header, the warnings are %v", file.Warnings)
	}
	write := func(path, text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range []struct {
		name   string
		change func()
		want   analysis.Verdict
	}{
		{"the header comes", func() { write(header, "struct vec { unsigned len; };") }, analysis.Terminates},
		{"it is edited", func() { source.Unsaved = map[string]string{header: "struct vec { long len; };"} }, analysis.Nonterminating},
		{"the edit is dropped", func() { source.Unsaved = nil }, analysis.Terminates},
		{"it changes on disk", func() { write(header, "struct vec { unsigned long len; };") }, analysis.Nonterminating},
		{"flags come", func() { write(flags, "-m32\n") }, analysis.Terminates},
	} {
		before := file.Outdated(source.Unsaved)
		if step.change(); before || !file.Outdated(source.Unsaved) {
			t.Errorf("%s: outdated is %v before, and %v after", step.name, before, file.Outdated(source.Unsaved))
		}
		file = reader.Parse(t.Context(), source)
		if got := prover.Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample}); got.Verdict != step.want {
			t.Errorf("%s: got %s, want %s", step.name, got.Detail, step.want)
		}
	}
}

func TestFalseInvariantsAreNotAccepted(t *testing.T) {
	const declarations = "#include <errno.h>\nstruct s { int n; }; volatile int stop; static int slot(int i) { return i % 8; }\n"
	for before, invariant := range map[string]string{
		"s->n = 1; for (int k = 0; k < s->n; k++) { struct s *s = other;": "s->n == 1",
		"int n = 5;\n#define n s->n\n{ n = 0;":                            "n == 5",
		"\n#define N s->n\n{ N = 5;\n#undef N\n#define N i":               "N == 5",
		"{ errno = 0;":      "errno == 0",
		"{ stop = 0;":       "stop == 0",
		"{ a[slot(i)] = 0;": "a[slot(i)] == 0",
	} {
		text := declarations + "void f(struct s *s, struct s *other, int *a, int i) {" + before +
			"\n// lariat: invariant " + invariant + "\nfor (; i < 3; i++) {} } }"
		loops := parse(t, analysis.C, text).Loops
		if broken := newProver(t, "").Prove(t.Context(), loops[len(loops)-1], analysis.Options{Timeout: ample}).Broken; len(broken) != 1 {
			t.Errorf("%s: the broken comments are %v", invariant, broken)
		}
	}
}

func TestResultsSpeakOfCodeAsItIsWritten(t *testing.T) {
	const macros = "#include <assert.h>\n#include <ctype.h>\n#define NEXT(p) ((p)->links[1])\nstruct node { struct node *links[2]; };\n"
	for statement, want := range map[string]string{
		"while (NEXT(p)) NEXT(p)++;":    "the memory read `NEXT(p)`",
		"while (isspace(n)) n++;":       "the result of `isspace(n)`",
		"for (;;) assert(0);":           "`assert` is not turned off",
		"assert(!\"no\"); for (;;) {}":  "`assert` is not turned off",
		"assert(0); while (n) {}":       "`assert` is not turned off",
		"for (;;) { n++; assert(n<n);}": "`assert` is not turned off",
		"for (;;) n /= 0;":              "dividing by zero stops the program",
	} {
		loop := parse(t, analysis.C, macros+"void f(struct node *p, int n) { "+statement+" }").Loops[0]
		r := newProver(t, "").Prove(t.Context(), loop, analysis.Options{Timeout: ample})
		if got := r.Detail + strings.Join(r.Assumptions, "; "); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", statement, got, want)
		}
	}
}
