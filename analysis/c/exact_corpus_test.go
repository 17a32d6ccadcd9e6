package c_test

import (
	"cmp"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/ir"
)

var exactFiles = flag.String("exact-files", "", "a pattern for the C files to lower to the exact form, in place of testdata/c")

// lowerExactly returns a module that verifies, and that printing and parsing leave as it is.
func lowerExactly(t *testing.T, reader *c.Reader, s c.Source) *ir.Module {
	t.Helper()
	module, err := reader.Exact(t.Context(), s)
	if err != nil {
		t.Fatalf("%s: %v", s.Path, err)
	}
	checkModule(t, reader, s, module)
	return module
}

func checkModule(t *testing.T, reader *c.Reader, s c.Source, module *ir.Module) {
	t.Helper()
	if err := ir.Verify(module); err != nil {
		t.Fatalf("%s: %v", s.Path, err)
	}
	if parsed, err := ir.Parse(module.Text(ir.WithSpans)); err != nil || !reflect.DeepEqual(parsed, module.Printable()) {
		t.Fatalf("%s: printing and parsing change the module: %v", s.Path, err)
	}
	isListed := map[string]bool{}
	var exported []string
	for _, f := range module.Functions {
		if isListed[f.Name] = true; f.HasBody() && f.Linkage != ir.Local {
			exported = append(exported, f.Name)
		}
	}
	for _, g := range module.Globals {
		if isListed[g.Name] = true; !g.IsExternal && g.Linkage != ir.Local {
			exported = append(exported, g.Name)
		}
	}
	for name := range module.Symbols() {
		if !isListed[name] {
			t.Fatalf("%s: %s is used and not declared", s.Path, name)
		}
	}
	// A declaration inside a body, which Exports does not read, can make a name weak or give it another.
	slices.Sort(exported)
	if names, err := reader.Exports(t.Context(), s); s.Path != "" && (err != nil || !slices.Equal(names, exported)) {
		t.Fatalf("%s: Exports gives %v and %v, but the module exports %v", s.Path, names, err, exported)
	}
}

func sourceAt(t *testing.T, path string) c.Source {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		t.Fatal(err)
	}
	return c.Source{Path: absolute, Text: string(text)}
}

// opaqueReasons returns those of a function, each once.
func opaqueReasons(f *ir.Function) (reasons []string) {
	for in := range f.Instructions() {
		if in.Op == ir.Opaque && !slices.Contains(reasons, in.Reason) {
			reasons = append(reasons, in.Reason)
		}
	}
	return reasons
}

// With -v this prints how many functions have an opaque instruction, and why.
func TestExactFormOfFiles(t *testing.T) {
	paths, _ := filepath.Glob(cmp.Or(*exactFiles, "../../testdata/c/*.c"))
	var reader c.Reader
	var functions, opaque, globals, opaqueGlobals int
	causes := map[string]int{}
	for _, path := range paths {
		module := lowerExactly(t, &reader, sourceAt(t, path))
		for _, f := range module.Functions {
			reasons := opaqueReasons(f)
			for _, reason := range reasons {
				causes[reason]++
			}
			opaque += min(1, len(reasons))
			functions += min(1, len(f.Blocks))
		}
		for _, g := range module.Globals {
			if globals++; g.Opaque != "" {
				opaqueGlobals++
				causes["global: "+g.Opaque]++
			}
		}
	}
	t.Logf("%d files; %d of %d functions and %d of %d globals are opaque in part", len(paths), opaque, functions, opaqueGlobals, globals)
	commonest := slices.SortedFunc(maps.Keys(causes), func(a, b string) int { return cmp.Or(causes[b]-causes[a], cmp.Compare(a, b)) })
	for _, cause := range commonest[:min(len(commonest), 30)] {
		t.Logf("%5d %s", causes[cause], cause)
	}
	// The project's own examples have more mistakes than real code, on purpose.
	mostPercent := 2
	if *exactFiles == "" {
		mostPercent = 10
	}
	if functions == 0 || 100*opaque > mostPercent*functions {
		t.Errorf("%d of %d functions have an opaque instruction, which is more than %d%%", opaque, functions, mostPercent)
	}
}
