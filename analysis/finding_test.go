package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis"
)

// proveAlone gives the result for the first loop or recursion of a file that is alone in its project.
func proveAlone(t *testing.T, name, text string) (*analysis.Loop, analysis.Result) {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{name: text, "go.mod": "module p\ngo 1.22\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	language, _ := analysis.LanguageOf(name)
	file := new(analysis.Reader).Parse(t.Context(), analysis.Source{Language: language, Text: text, Path: filepath.Join(folder, name)})
	if len(file.Checks()) == 0 {
		t.Fatalf("%s: no loop: %v", text, file.Errors)
	}
	return file.Checks()[0], newProver(t, "").Prove(t.Context(), file.Checks()[0], analysis.Options{})
}

func TestTheLineOfAFindingInC(t *testing.T) {
	const headers = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
	const atEnd = ": at the end of input `getc` keeps returning EOF, which does not end the loop"
	for text, want := range map[string]string{
		`void f(FILE *in) { while (getc(in) != '\n') {} }`:                                                                        atEnd,
		`void f(FILE *in) { if (getc(in) == '#') while (getc(in) != '\n') {} }`:                                                   " when `in` holds \"#\"" + atEnd,
		`void f(FILE *in) { while (!feof(in)) getc(in); }`:                                                                        " when reading `in` fails",
		"#include <unistd.h>\nvoid f(int fd) { while (write(fd, \"x\", 1) < 0) {} }":                                              " when fd = 0 and writing fails: the loop never changes `fd`",
		`void f(void) { void *p; do p = malloc(9); while (!p); free(p); }`:                                                        " when memory has run out",
		"void f(const char *s) { if (!strcmp(s, \"g`\\n\")) while (*s) {} }":                                                      ` when s = "g\140\n": the loop never changes ` + "`*s`",
		`void f(unsigned char *b) { if (!memcmp(b, "PACK", 4)) while (b[4] == 1) {} }`:                                            " when b[0..3] = \"PACK\", b[4] = 1: the loop never changes `b[4]`",
		`void f(float angle) { while (angle > 360) angle -= 360; }`:                                                               " when angle = 1099511627776: rounding swallows the step of `angle`",
		`struct s { int n; unsigned on:1, mode:3; }; void f(struct s *p, char *t) { while (*t == 'x') if (p[1].mode != 5) t++; }`: " when t[0] = 'x', p[1].mode = 5: `t` does not move",
		`void f(const char *path) { FILE *in = fopen(path, "r"); if (in) while (getc(in) != 'x') {} }`:                            " when path[0] = 'a'" + atEnd,
		`void f(const int *p) { int n = p[p[0] & 1]; for (unsigned char i = 0; i < n; i++) {} }`:                                  " when *p = 256: `i` wraps at 255 before it reaches `n`",
	} {
		if _, r := proveAlone(t, "a.c", headers+text); r.Detail != "never ends"+want {
			t.Errorf("%s\n got %s\nwant never ends%s", text, r.Detail, want)
		}
	}
}

func TestARoundThatRereadsACharacterIsNotAtTheEnd(t *testing.T) {
	const loop = `while ((c = getc(in)) != EOF) if (c == '#') ungetc(c, in); }`
	for _, before := range []string{"", `if (getc(in) != EOF) return; ungetc('#', in); `} {
		_, r := proveAlone(t, "a.c", "#include <stdio.h>\nvoid f(FILE *in) { int c; "+before+loop)
		if !strings.HasPrefix(r.Detail, "never ends") || strings.Contains(r.Detail, "end of input") {
			t.Errorf("after %q: got %s", before, r.Detail)
		}
	}
}

func TestTheLineOfAFindingInGo(t *testing.T) {
	for text, want := range map[string]string{
		"func f(ch chan int) {\nfor <-ch != 1 {\n}\n}":                               "never ends when `ch` is closed",
		"func f(s string) {\nfor len(s) > 0 {\nif s[0] != '#' {\ns = s[1:]\n}\n}\n}": "never ends when s = \"#\": `len(s)` does not move",
	} {
		if _, r := proveAlone(t, "a.go", "package p\n"+text); r.Detail != want {
			t.Errorf("%s\n got %s\nwant %s", text, r.Detail, want)
		}
	}
}

func TestClasses(t *testing.T) {
	for text, want := range map[string]analysis.Class{
		"void f(int n) { while (n > 0) n--; }":                                       "",
		"void f(int n) { while (n > 0) {} }":                                         analysis.Hang,
		"int f(int i) { int sum = 0; while (i < 9) sum++; return sum; }":             analysis.Hang,
		"void f(void) { for (;;) {} }":                                               analysis.Hang,
		"int main(int n, char **v) { while (n > 0) {} }":                             analysis.Hang,
		"void f(void) { for (;;) {} } void (*hook)(void) = f; void g(void) { f(); }": analysis.Hang,
		"void f(int n) { while (n--) {} }":                                           analysis.Runaway,
		"int main(void) { for (;;) {} }":                                             analysis.Intended,
		"_Noreturn void f(void) { for (;;) {} }":                                     analysis.Intended,
		"void f(void) __attribute__((noreturn)); void f(void) { for (;;) {} }":       analysis.Intended,
		"static void f(void) { for (;;) {} } void (*hook)(void) = f;":                analysis.Intended,
	} {
		if _, r := proveAlone(t, "a.c", text); r.Class != want {
			t.Errorf("%s: got %q (%s), want %q", text, r.Class, r.Detail, want)
		}
	}
}

func TestARunOfTheSearchThatMayCrashIsOnlyAStall(t *testing.T) {
	_, r := proveAlone(t, "a.c", "void f(char *p, const int *go) { while (*go) *p++ = 0; }")
	if r.Verdict != analysis.Unknown || r.Stall == nil {
		t.Errorf("got %s (%s), want a stall", r.Verdict, r.Detail)
	}
}

func TestOnlyAResultOfTheSearchIsTiedToItsReading(t *testing.T) {
	for text, holds := range map[string]bool{
		"void f(int n) { while (n > 0) n--; }":                              true,
		"void f(const char *s, int i) { while (s[i] == 9) i += s[i + 1]; }": false,
	} {
		loop, r := proveAlone(t, "a.c", text)
		again, _ := proveAlone(t, "a.c", text)
		if !r.HoldsIn(loop.Context) || r.HoldsIn(again.Context) != holds {
			t.Errorf("%s: it relies on %q", text, r.Relies)
		}
	}
}
