package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis"
)

func TestHiddenRecursionInGoIsAnObstacle(t *testing.T) {
	const tiesPut = "type put func(string) (int, error)\nfunc (f put) Write(p []byte) (int, error) { return f(string(p)) }\nfunc Tie(t *T) { t.w.Reset(put(t.Put)) }"
	for name, c := range map[string]struct {
		own, sibling string
		want         int
	}{
		"generic":           {"func apply[T any](f func(T), v T) { f(v) }\nfunc visit(n int) { apply(visit, n) }", "", 1},
		"method expression": {"type T struct{}\nfunc (t *T) walk(n int) { f := (*T).walk; f(t, n) }", "", 1},
		"direct expression": {"type T struct{}\nfunc (t *T) walk(n int) { (*T).walk(t, n) }", "", 1},
		"another file":      {"func visit(n int) { apply(visit, n) }", "func apply(f func(int), n int) { f(n) }", 1},
		"callback":          {"import \"sync\"\nfunc f() { var o sync.Once; o.Do(f) }", "", 1},
		"printed":           {"import \"fmt\"\ntype T int\nfunc (t T) String() string { return fmt.Sprint(t) }", "", 1},
		"wrapped":           {"import \"fmt\"\ntype T int\nfunc show(a any) string { return fmt.Sprint(a) }\nfunc (t T) String() string { return show(t) }", "", 1},
		"optional method":   {"import \"io\"\ntype T struct{ io.Writer }\nfunc (t T) WriteString(s string) (int, error) { return io.WriteString(t, s) }", "", 1},
		"kept":              {"import \"bufio\"\ntype T struct{ in *bufio.Reader }\nfunc (t T) Read(p []byte) (int, error) { return t.in.Read(p) }", "func Tie(t *T) { t.in.Reset(t) }", 1},
		"ranged":            {"func all(func() bool) { empty() }\nfunc empty() {\nfor range all {\n}\n}", "", 1},
		"map key":           {"import \"fmt\"\ntype T struct{ m map[*T]int }\nfunc (t *T) String() string { return fmt.Sprint(t.m) }", "", 1},
		"embedded":          {"import \"fmt\"\ntype up struct{ P *T }\ntype T struct{ up }\nfunc (t *T) String() string { return fmt.Sprint(struct{ up }{t.up}) }", "", 1},
		"same shape":        {"import \"bufio\"\ntype T struct{ w *bufio.Writer }\nfunc (t T) Put(s string) (int, error) { return t.w.WriteString(s) }", tiesPut, 1},
		"method value":      {"import \"io\"\ntype T struct{ io.Closer }\nfunc (t T) Close() error { f := t.Closer.Close; return f() }", "func Tie(t *T) { t.Closer = t }", 1},
		"only ranged":       {"func each(func() bool) {\nfor range each {\nreturn\n}\n}", "", 1},
		"addressable":       {"import \"encoding/json\"\ntype T int\nfunc (t *T) MarshalJSON() ([]byte, error) { return json.Marshal([]T{*t}) }", "", 1},
		"by a variable":     {"import \"fmt\"\nvar show = fmt.Sprint\ntype T int\nfunc (t T) String() string { return show(t) }", "", 1},
		"in a wrapper":      {"import \"io\"\ntype T struct{}\nfunc (t T) Read(p []byte) (int, error) { return io.ReadFull(&io.LimitedReader{R: t}, p) }", "", 1},
		"copied in":         {"import \"maps\"\nvar all = map[int]func(){}\nfunc step() { all[0]() }\nfunc Tie() { maps.Copy(all, map[int]func(){0: step}) }", "", 1},
		"inserted":          {"import (\"maps\"; \"slices\")\nvar all = map[int]func(){}\nfunc step() { all[0]() }\nfunc Tie() { maps.Insert(all, slices.All([]func(){step})) }", "", 1},
		"copied as a key":   {"import \"maps\"\ntype T int\ntype doer interface{ do() }\nvar all = map[doer]bool{}\nfunc (T) do() { for d := range all { d.do() } }\nfunc Tie() { maps.Copy(all, map[doer]bool{T(0): true}) }", "", 1},
		"into an element":   {"import \"maps\"\nvar all []map[int]func()\nfunc step() { all[0][0]() }\nfunc Tie() { for _, m := range all { maps.Copy(m, map[int]func(){0: step}) } }", "", 1},
		"into a result":     {"import (\"maps\"; \"slices\")\nvar all []map[int]func()\nfunc step() { all[0][0]() }\nfunc Tie() { maps.Copy(slices.Clone(all)[0], map[int]func(){0: step}) }", "", 1},
		"into a target":     {"import \"errors\"\ntype T struct{ in error }\nfunc (t *T) Error() string { return t.in.Error() }\nfunc Tie(t *T) { errors.As(t, &t.in) }", "", 1},
		"boxed target":      {"import \"errors\"\ntype T struct{ in error }\nfunc (t *T) Error() string { return t.in.Error() }\nfunc as(e error, to any) { errors.As(e, to) }\nfunc Tie(t *T) { var to any = &t.in; as(t, to) }", "", 1},
		"copied elsewhere":  {"import \"maps\"\nvar all map[int]func()\nvar other map[bool]func()\nfunc step() { all[0]() }\nfunc Tie() { maps.Copy(other, map[bool]func(){true: step}) }", "", 0},
		"alias as a result": {"import \"slices\"\nfunc run() { a := make([]func(), 2); b := slices.Clip(a); b[0] = run; a[0]() }", "", 1},
		"alias as an any":   {"func fill(a any) { *a.(*func()) = run }\nfunc run() { var f func(); fill(&f); f() }", "", 1},
		"generic alias":     {"func set[M ~map[int]V, V any](m M, v V) { m[0] = v }\nfunc run() { m := map[int]func(){}; set(m, run); m[0]() }", "", 1},
		"only compared":     {"import \"errors\"\ntype T struct{ in error }\nfunc (t *T) Error() string { return t.in.Error() }\nfunc Same(t *T) bool { return errors.Is(t, t.in) }", "", 0},
		"plain receiver":    {"import \"bytes\"\ntype T struct{ in bytes.Buffer }\nfunc (t *T) Read(p []byte) (int, error) { return t.in.Read(p) }", "", 0},
		"converted":         {"import \"fmt\"\ntype T int\nfunc (t T) String() string { return fmt.Sprint(int(t)) }", "", 0},
		"decimal":           {"import \"fmt\"\ntype T int\nfunc (t T) String() string { return fmt.Sprintf(\"%d\", t) }", "", 0},
		"other method":      {"import \"fmt\"\ntype T int\nfunc (t T) Show() { fmt.Println(t) }", "", 0},
	} {
		folder := t.TempDir()
		for file, text := range map[string]string{"own.go": c.own, "sibling.go": c.sibling} {
			if err := os.WriteFile(filepath.Join(folder, file), []byte("package p\n"+text+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if _, file := parseFile(t, filepath.Join(folder, "own.go")); len(file.Obstacles) != c.want {
			t.Errorf("%s: got the obstacles %v, want %d", name, file.Obstacles, c.want)
		}
	}
}

func TestASearchTrustsATableOnlyIfItsPackageIsInitialized(t *testing.T) {
	const own = "package p\nimport \"p/steps\"\nfunc f() {\nfor i := 0; i < 9; i += steps.All[0] {\n}\n}"
	table := "\nvar All = []int{" + strings.Repeat("0, ", 4000) + "}\n"
	for rest, hangs := range map[string]bool{
		"func init() { All[1] = 1 }": true,
		"func init() { All[0] = 1 }": false,
		// The search cannot read the clock, and so never comes to the assignment.
		"import \"time\"\nvar _ = time.Now()\nfunc init() { All[0] = 1 }": false,
	} {
		folder := t.TempDir()
		if err := os.Mkdir(filepath.Join(folder, "steps"), 0o700); err != nil {
			t.Fatal(err)
		}
		for name, text := range map[string]string{"go.mod": "module p\ngo 1.22\n", "own.go": own, "steps/steps.go": "package steps\n" + rest + table} {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		_, file := parseFile(t, filepath.Join(folder, "own.go"))
		got := newProver(t, "").Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: ample})
		if (got.Verdict == analysis.Nonterminating) != hangs {
			t.Errorf("%s: got %s", rest, got.Detail)
		}
	}
}

func TestAContractOnAMethodThatTheLibraryCallsIsAnObstacle(t *testing.T) {
	file := parse(t, analysis.Go, `package main

import "fmt"

type T struct{ k, n int }

// lariat: requires t.k >= 1
func (t *T) String() string {
	for t.n > 0 {
		t.n -= t.k
	}
	return ""
}

func main() { fmt.Println(&T{n: 1}) }`)
	if len(file.Obstacles) != 1 || !strings.Contains(file.Obstacles[0].Message, "`String`") {
		t.Errorf("got %v", file.Obstacles)
	}
}

func TestAContractMayNameThePartsOfAParameter(t *testing.T) {
	file := parse(t, analysis.Go, `package p

// lariat: requires len(s) >= 1 && at.step >= 1
func F(s string, at struct{ step int }, n, m int) {
	for n > 0 {
		n -= len(s)
	}
	for m > 0 {
		m -= at.step
	}
}`)
	for _, loop := range file.Loops {
		if r := newProver(t, "").Prove(t.Context(), loop, analysis.Options{Timeout: ample}); r.Verdict != analysis.Terminates {
			t.Errorf("got %s: %s", r.Verdict, r.Detail)
		}
	}
}
