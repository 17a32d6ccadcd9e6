package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// fakeLariat runs the problem as a shell script, so that each problem gives its own report.
const fakeLariat = "#!/bin/sh\nfor problem; do :; done\n. \"$problem\"\n"

func says(verdict string) string { return `echo '{"verdict":"` + verdict + `"}'` }

const saysNone = `echo '{"verdict":"unknown","loops":[{},{"reason":"no-ranking-function"}]}'`

func runOn(t *testing.T, files map[string]string, flags ...string) (string, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	files["lariat"] = fakeLariat
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o700)); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	err := bench(append(flags, "./lariat", "p"), &out)
	return out.String(), err
}

func TestScoresAgainstTables(t *testing.T) {
	got, err := runOn(t, map[string]string{
		"p/loose.C":      says("nonterminating"),
		"p/notes.txt":    says("error"),
		"p/t/yes.c":      says("terminates"),
		"p/t/none.c":     saysNone,
		"p/t/crash.c":    "echo boom >&2; exit 3",
		"p/t/unlisted.c": says("error"),
		"p/t/pool.c":     `case "$*" in *"--timeout 1s --templates lex(a, b) "*) ` + says("terminates") + ";; esac",
		"p/t/expected.tsv": "\ufeffexpected\tfile\ttemplates\r\n" +
			"terminates\tyes.c\r\nnonterminating\tyes.c\t\r\nopen\tyes.c\r\n" +
			"none\tnone.c\taffine\r\nterminates\tnone.c\r\nterminates\tnone.c\taffine\r\n\r\n" +
			"terminates\tcrash.c\r\nterminates\tpool.c\tlex(a, b)",
	}, "-timeout", "1s")
	const want = `wrong    p/t/yes.c, expected nonterminating: got terminates
claimed  p/t/yes.c, expected open: got terminates
unsolved p/t/none.c, expected terminates: got none no-ranking-function
wrong    p/t/none.c with affine, expected terminates: got none no-ranking-function
error    p/t/crash.c, expected terminates: got error exit status 3: "boom\n"
4 of 9 solved, 2 wrong, 1 errors
whole process: median `
	if !errors.Is(err, errFailures) || !strings.HasPrefix(got, want) || !strings.Contains(got, "empty query: median ") {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got, want)
	}
}

func TestScoresConditionalProofs(t *testing.T) {
	const opening = `echo '{"verdict":"unknown","loops":[{},{"reason":"conditional"}`
	got, err := runOn(t, map[string]string{
		"p/yes.c":       says("terminates"),
		"p/list.c":      opening + `]}'`,
		"p/mixed.c":     opening + `,{"reason":"timeout"}]}'`,
		"p/recursive.c": opening + `],"obstacles":[{}]}'`,
		"p/expected.tsv": "file\texpected\n" +
			"list.c\tconditional\nlist.c\tunknown\nlist.c\tterminates|conditional\nyes.c\tterminates|conditional\n" +
			"list.c\tterminates\nyes.c\tconditional\nmixed.c\tterminates|conditional\nrecursive.c\tconditional\n",
	})
	const want = `unsolved p/list.c, expected terminates: got conditional
wrong    p/yes.c, expected conditional: got terminates
unsolved p/mixed.c, expected terminates or conditional: got unknown conditional timeout
unsolved p/recursive.c, expected conditional: got unknown conditional
4 of 8 solved, 1 wrong, 0 errors
`
	if !errors.Is(err, errFailures) || !strings.HasPrefix(got, want) {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got, want)
	}
}

func TestComparesAProjectWithGCC(t *testing.T) {
	const loops = `{"verdict":"terminates"},{"verdict":"nonterminating"},{"reason":"conditional"},{"reason":"timeout"},{"inactive":true}`
	got, err := runOn(t, map[string]string{
		// It is both a script and C.
		"p/a.c":       "#if 0\n" + `[ "$GOMAXPROCS" = 1 ] && echo '{"loops":[` + loops + `]}'` + "\n#endif\n",
		"p/below/b.c": "",
	}, "-project")
	const want = "4 active loops: 1 (25.0%) proved, 2 (50.0%) explained, 1 (25.0%) timed out\n"
	if err != nil || !strings.HasPrefix(got, "1 files\nlariat check: ") || !strings.Contains(got, "gcc -O1 -c: ") || !strings.HasSuffix(got, want) {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestHidesZ3(t *testing.T) {
	needsZ3 := "if command -v z3 >/dev/null; then " + says("terminates") + "; else " + says("unknown") + "; fi"
	for flag, want := range map[string]string{"-no-z3=false": "1 of 1 solved", "-no-z3": "0 of 1 solved"} {
		if got, err := runOn(t, map[string]string{"p/a.while": needsZ3}, flag); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %v and\n%s\nwant %s", flag, err, got, want)
		}
	}
}

func TestBadInput(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"in p: ":           {},
		"no problems in p": {"p/notes.txt": ""},
		"expected.tsv:1: ": {"p/expected.tsv": "file expected\n"},
		"expected.tsv:3: ": {"p/expected.tsv": "file\texpected\na.c\topen\nb.c\tyes\n"},
		"expected.tsv:2: ": {"p/expected.tsv": "file\texpected\na.c\topen|\n"},
		"cannot hide ./z3": {"p/a.c": "", "z3": ""},
	} {
		if _, err := runOn(t, files, "-no-z3"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPercentile(t *testing.T) {
	times := []time.Duration{10, 9, 8, 7, 6, 5, 4, 3, 2, 1}
	got := [...]time.Duration{percentile(times, 50), percentile(times, 90), percentile(times[:3], 50), percentile(times[:1], 90)}
	if want := [...]time.Duration{5, 9, 9, 10}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
