package analysis_test

import (
	"os"
	"path/filepath"
	"testing"

	"lariat/analysis"
)

func TestHiddenRecursionInGoIsAnObstacle(t *testing.T) {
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
		"kept":              {"import \"bufio\"\ntype T struct{ in *bufio.Reader }\nfunc (t T) Read(p []byte) (int, error) { return t.in.Read(p) }", "", 1},
		"ranged":            {"func all(func() bool) { empty() }\nfunc empty() {\nfor range all {\n}\n}", "", 1},
		"map key":           {"import \"fmt\"\ntype T struct{ m map[*T]int }\nfunc (t *T) String() string { return fmt.Sprint(t.m) }", "", 1},
		"embedded":          {"import \"fmt\"\ntype up struct{ P *T }\ntype T struct{ up }\nfunc (t *T) String() string { return fmt.Sprint(struct{ up }{t.up}) }", "", 1},
		"same shape":        {"import \"bufio\"\ntype T struct{ w *bufio.Writer }\nfunc (t T) Put(s string) (int, error) { return t.w.WriteString(s) }", "", 1},
		"method value":      {"import \"io\"\ntype T struct{ io.Closer }\nfunc (t T) Close() error { f := t.Closer.Close; return f() }", "", 1},
		"only ranged":       {"func each(func() bool) {\nfor range each {\nreturn\n}\n}", "", 1},
		"addressable":       {"import \"encoding/json\"\ntype T int\nfunc (t *T) MarshalJSON() ([]byte, error) { return json.Marshal([]T{*t}) }", "", 1},
		"by a variable":     {"import \"fmt\"\nvar show = fmt.Sprint\ntype T int\nfunc (t T) String() string { return show(t) }", "", 1},
		"in a wrapper":      {"import \"io\"\ntype T struct{}\nfunc (t T) Read(p []byte) (int, error) { return io.ReadFull(&io.LimitedReader{R: t}, p) }", "", 1},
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

func TestRecursionThroughFmt(t *testing.T) {
	const unlisted outcome = "no recursion"
	stringer := func(result string) string { return "func (t T) String() string { return " + result + " }" }
	for name, c := range map[string]struct {
		methods string
		want    outcome
	}{
		"hexadecimal":   {stringer(`fmt.Sprintf("code %x", t)`), hangs},
		"an error":      {`func (t *T) Error() string { return fmt.Sprint(t) }`, hangs},
		"a pointer":     {stringer(`fmt.Sprintf("%v", &t)`), hangs},
		"a log":         {`func (t T) String() string { log.Printf("%s", t); return "" }`, hangs},
		"Go's syntax":   {`func (t T) GoString() string { return fmt.Sprintf("%#v", t) }`, hangs},
		"a formatter":   {`func (t T) Format(s fmt.State, _ rune) { fmt.Fprintf(s, "%d", t) }`, hangs},
		"an index":      {stringer(`fmt.Sprintf("%[2]d %[1]s", t, 1)`), hangs},
		"one too many":  {stringer(`fmt.Sprintf("%d", 1, t)`), hangs},
		"an element":    {stringer(`fmt.Sprint([]T{t})`), isOpen},
		"a helper":      {stringer("show(t)") + "\nfunc show(t T) string { return fmt.Sprint(t) }", hangs},
		"a wrapper":     {stringer(`show("%s", t)`) + "\nfunc show(f string, a ...any) string { return fmt.Sprintf(f, a...) }", isOpen},
		"also directly": {`func (t T) String() string { if t > 0 { return (t - 1).String() }; return fmt.Sprint(t) }`, isOpen},
		"one that ends": {`func (t T) String() string { if t != 0 { return "" }; return fmt.Sprint(t + 1) }`, isQuiet},

		"decimal":           {stringer(`fmt.Sprintf("%d%% %T", t, t)`), unlisted},
		"a width":           {stringer(`fmt.Sprintf("%*d %s", 3, t, "")`), unlisted},
		"one index twice":   {stringer(`fmt.Sprintf("%[1]d %#[1]v", t)`), unlisted},
		"converted":         {stringer(`fmt.Sprintf("%x", int(t))`), unlisted},
		"not in the set":    {`func (t *T) String() string { return fmt.Sprint(*t) }`, unlisted},
		"Error comes first": {stringer(`fmt.Sprint(t)`) + "\nfunc (T) Error() string { return \"\" }", unlisted},
	} {
		t.Run(name, func(t *testing.T) {
			text := "package p\nimport (\"fmt\"; \"log\")\ntype T int\n" + c.methods
			_, file := parseFile(t, filepath.Join(projectOf(t, filesOf("own.go", text)), "own.go"))
			got := unlisted
			if len(file.Recursions) > 0 {
				r := newProver(t, "").Prove(t.Context(), file.Recursions[0], analysis.Options{})
				if got = outcomeOf(r, c.want); file.Verdict([]analysis.Result{r}) == analysis.Terminates {
					t.Error("the file terminates")
				}
			}
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}
