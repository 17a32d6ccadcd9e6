package golang_test

import (
	"flag"
	"maps"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/ir"
)

var packagesFlag = flag.String("packages", "", "the packages that TestEveryFunctionLowers takes in place of testdata/go, with spaces between")

// filesOf asks the go command for the files of some packages.
func filesOf(t *testing.T, patterns []string) []string {
	t.Helper()
	const template = `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`
	list := exec.CommandContext(t.Context(), "go", slices.Concat([]string{"list", "-e", "-f", template}, patterns)...)
	list.Dir = "../../testdata/go"
	output, err := list.Output()
	if err != nil || len(output) == 0 {
		t.Fatalf("go list gave no files: %v", err)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

// TestEveryFunctionLowers takes the module of each file, and that of its package's initialiser.
func TestEveryFunctionLowers(t *testing.T) {
	patterns := strings.Fields(*packagesFlag)
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	// reasons has each function with a body, by its folder and name.
	reasons, bodiless := map[string]string{}, 0
	for _, path := range filesOf(t, patterns) {
		// Each function in this file is written to need an opaque.
		if strings.HasSuffix(path, "/forms/order.go") {
			continue
		}
		l := link(t, &reader, sourceOf(t, path))
		initializer, isDefined := l.Resolve(t.Context(), l.file, l.symbol("init"))
		if !isDefined {
			t.Fatalf("%s: its package has no initialiser", path)
		}
		for _, module := range []*ir.Module{l.file, initializer.Module} {
			if parsed, err := ir.Parse(module.Text(ir.WithSpans)); err != nil || !reflect.DeepEqual(parsed, module.Printable()) {
				t.Errorf("%s changes when it is printed and parsed: %v", module.Name, err)
			}
			for _, f := range module.Functions {
				if !f.HasBody() {
					bodiless++
					continue
				}
				reasons[path[:strings.LastIndex(path, "/")]+": "+f.Name] = opaqueIn(f)
			}
		}
	}
	count := len(reasons)
	maps.DeleteFunc(reasons, func(_, reason string) bool { return reason == "" })
	for _, name := range slices.Sorted(maps.Keys(reasons)) {
		t.Logf("%s: %s", name, reasons[name])
	}
	t.Logf("%d functions, of which %d have an opaque; %d more are the declarations of generic ones, or have no Go source", count, len(reasons), bodiless)
	if count == 0 || 50*len(reasons) > count {
		t.Error("more than 2% have an opaque")
	}
}
