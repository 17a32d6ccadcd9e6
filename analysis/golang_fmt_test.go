package analysis_test

import (
	"path/filepath"
	"testing"

	"lariat/analysis"
)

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
