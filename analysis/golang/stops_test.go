package golang_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/golang"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

var marker = regexp.MustCompile(`(?m)^func (\w+)\(.*// want (.*)$`)

// outcome words a run as the markers do: its result, or the cause of its stop.
func (l linked) outcome(t *testing.T, function string) (string, error) {
	t.Helper()
	_, results, err := l.run(t, function, interp.Options{})
	if len(results) == 0 {
		return causeOf(err), err
	}
	return fmt.Sprint(results[0].Bits()), nil
}

func linkText(t *testing.T, path string) (linked, string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return link(t, &reader, golang.Source{Text: string(text)}), string(text)
}

func TestMarkers(t *testing.T) {
	for _, path := range []string{"testdata/stops.go", "testdata/errors.txt", "testdata/cgo.txt"} {
		l, text := linkText(t, path)
		// The initialiser of a package that is missing would stop every run.
		l.start = &ir.Module{Initializers: []string{l.symbol("init")}}
		markers := marker.FindAllStringSubmatch(text, -1)
		if len(markers) != strings.Count(text, "// want") {
			t.Errorf("%s has a marker that is not on the first line of a function", path)
		}
		for _, want := range markers {
			if got, err := l.outcome(t, want[1]); got != want[2] {
				t.Errorf("%s: %s gives %s, want %s: %v", path, want[1], got, want[2], err)
			}
		}
	}
}

func TestEachUseOfCgoIsOneOpaque(t *testing.T) {
	l, text := linkText(t, "testdata/cgo.txt")
	var got []string
	for label, block := range l.file.Functions[0].Blocks {
		for i, in := range block {
			if span := l.file.Functions[0].Notes.Span(ir.Label(label), i); in.Op == ir.Opaque {
				got = append(got, text[span.Start:span.End])
			}
		}
	}
	slices.Sort(got)
	if want := []string{"C.next(2) > 0", "C.next(n)", "int(C.next(C.int(i)))", "n := C.next(1)"}; !slices.Equal(got, want) {
		t.Errorf("the opaque pieces are %q, want %q", got, want)
	}
}

func TestCgoLeavesTheLoopsRoundIt(t *testing.T) {
	l, text := linkText(t, "testdata/cgo.txt")
	kept := 0
	for _, f := range l.file.Functions {
		if strings.Contains(f.Name, "keeps") && !strings.Contains(f.Name, "$") && len(f.Blocks) > 2 {
			kept++
		}
	}
	if want := strings.Count(text, " keeps"); kept != want {
		t.Errorf("%d functions have their loops, want %d:\n%s", kept, want, l.file)
	}
}

func TestSyntaxErrorFails(t *testing.T) {
	for _, text := range []string{"", "package p\nfunc f( {", "package p\nfunc f() { _ = " + strings.Repeat("(", 5000) + "1" + strings.Repeat(")", 5000) + " }"} {
		if _, err := reader.Exact(t.Context(), golang.Source{Text: text}); err == nil {
			t.Errorf("%.30q is lowered", text)
		}
	}
}

var packages = map[string]string{
	"main.go": `package main
import ("made/a"; "made/z"; "made/log")
var n = log.Add(4) + a.N + z.N
func order() int { return log.All }
func generic() int { type local int; return int(z.Twice(local(4))) }
func sibling() int { return other() }
`,
	"other.go":   "package main\nfunc other() int { return 1 }",
	"a/a.go":     "package a\nimport (\"made/log\"; _ \"made/z\")\nvar N = log.Add(3)",
	"log/log.go": "package log\nvar All = 1\nfunc Add(n int) int { All = 10*All + n; return n }",
	"z/z.go":     "package z\nimport \"made/log\"\nvar N int\nfunc init() { log.Add(2) }\nfunc Twice[T ~int](x T) T { return 2 * x }",
}

func TestPackages(t *testing.T) {
	folder := writeFiles(t, maps.Clone(packages))
	s := sourceOf(t, filepath.Join(folder, "main.go"))
	s.Unsaved = map[string]string{filepath.Join(folder, "other.go"): "package main\nfunc other() int { return 2 }\nfunc typo() { ( }"}
	l := link(t, &reader, s)
	for function, want := range map[string]string{"order": "1234", "generic": "8", "sibling": "2"} {
		if got, err := l.outcome(t, function); got != want {
			t.Errorf("%s gives %s, want %s: %v", function, got, want, err)
		}
	}
}

func TestFaultyInitializerStopsIfItMayChangeOthers(t *testing.T) {
	const start = `package main
import ("errors"; "fmt"; "made/log")
var n, list, queue = 1, []int{1}, make(chan int, 1)
var bump = func(int) int { n++; return n }
var _, _ = errors.New, fmt.Sscan
func read() int { return n * log.All }
`
	folder := writeFiles(t, maps.Clone(packages))
	for declaration, want := range map[string]string{
		"var _ = log.Add(typo)":          "opaque",
		"var _ = bump(typo)":             "opaque",
		"var _ = copy(list, typo)":       "opaque",
		"var _ = <-queue + typo":         "opaque",
		"var _, _ = fmt.Sscan(typo, &n)": "opaque",
		"var _ = errors.New(typo)":       "1",
		"var _ = int8(n) + typo":         "1",
	} {
		l := link(t, &reader, golang.Source{Path: filepath.Join(folder, "main.go"), Text: start + declaration})
		if got, err := l.outcome(t, "read"); got != want {
			t.Errorf("%s gives %s, want %s: %v", declaration, got, want, err)
		}
	}
}

// TestImportsAreReadOnDemand removes a package's source once its types are known.
func TestImportsAreReadOnDemand(t *testing.T) {
	folder := writeFiles(t, maps.Clone(packages))
	l := link(t, &reader, sourceOf(t, filepath.Join(folder, "main.go")))
	call := func(function string) error {
		_, err := interp.New(l, l.file.Target, interp.Options{}).Call(t.Context(), l.file, l.symbol(function))
		return err
	}
	if err := call("sibling"); err != nil {
		t.Fatal(err)
	}
	if err := os.RemoveAll(filepath.Join(folder, "z")); err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{call("generic"), interp.New(l, l.file.Target, interp.Options{}).Initialize(t.Context(), l.file)} {
		if causeOf(err) != "no body" {
			t.Errorf("a function of the package that is gone gives %v", err)
		}
	}
	if unread := l.Unread(); len(unread) != 1 || unread[0].Key != "made/z" {
		t.Errorf("unread: %v", unread)
	}
	if err := call("order"); err != nil {
		t.Errorf("another package is lost too: %v", err)
	}
}

func TestUntrustedFileRunsWithoutItsImports(t *testing.T) {
	t.Setenv("PATH", "")
	text := "package p\nimport \"strings\"\nfunc own() int { return len(map[int]int{1: 2}) }\nfunc imported() int { return strings.Count(\"a\", \"a\") }"
	l := link(t, new(golang.Reader), golang.Source{Text: text, RunsNothing: true})
	for function, want := range map[string]string{"own": "1", "imported": "opaque"} {
		if got, err := l.outcome(t, function); got != want {
			t.Errorf("%s gives %s, want %s: %v", function, got, want, err)
		}
	}
}

func TestOldModuleRecoversNil(t *testing.T) {
	const text = "package p\nfunc f() (n int) { defer func() { if recover() == nil { n = 1 } }(); panic(nil) }"
	for version, want := range map[string]string{"go1.20": "1", "go1.21": "0"} {
		if got, err := link(t, &reader, golang.Source{Text: text, GoVersion: version}).outcome(t, "f"); got != want {
			t.Errorf("%s gives %s, want %s: %v", version, got, want, err)
		}
	}
}

func TestTargets(t *testing.T) {
	const text = `package p
import "unsafe"
type sized interface{ size() uintptr }
type record struct{ flag bool; wide int64; text string; _ struct{} }
func (r record) size() uintptr { return unsafe.Sizeof(r) }
func f() uint32 {
	all, n := []record{{}, {}}, uint16(0x0102)
	stride := uintptr(unsafe.Pointer(&all[1])) - uintptr(unsafe.Pointer(&all[0]))
	if stride != map[any]any{all[0]: all[1]}[record{}].(sized).size() { return 0 }
	return uint32(stride)*10 + uint32(*(*byte)(unsafe.Pointer(&n)))
}`
	for arch, want := range map[string]string{"amd64": "402", "386": "242", "s390x": "401", "mips": "241"} {
		t.Setenv("GOARCH", arch)
		if got, err := link(t, new(golang.Reader), golang.Source{Text: text}).outcome(t, "f"); got != want {
			t.Errorf("%s gives %s, want %s: %v", arch, got, want, err)
		}
	}
}

// TestModulesDoNotDependOnTheOrderOfDemands follows all the symbols that a file leads to, from the first and from the last.
func TestModulesDoNotDependOnTheOrderOfDemands(t *testing.T) {
	s := sourceOf(t, "testdata/programs/language/main.go")
	s.Text = strings.Replace(s.Text, `import "unsafe"`, "import (\"slices\"; \"unsafe\")\nfunc sorts() { type t int; slices.Reverse([]t{1}) }", 1)
	var hashes [2]map[string]ir.Hash
	for side := range hashes {
		l := link(t, &reader, s)
		hashes[side] = map[string]ir.Hash{}
		var visit func(*ir.Module)
		visit = func(m *ir.Module) {
			if _, isSeen := hashes[side][m.Name]; isSeen {
				return
			}
			hashes[side][m.Name] = m.Hash()
			names := slices.Collect(m.Symbols())
			if side == 1 {
				slices.Reverse(names)
			}
			for _, name := range names {
				if found, isDefined := l.Resolve(t.Context(), m, name); isDefined {
					visit(found.Module)
				} else if !strings.HasPrefix(name, "__lariat_") {
					t.Errorf("%s has no definition", name)
				}
			}
		}
		visit(l.file)
	}
	if len(hashes[0]) < 100 || !maps.Equal(hashes[0], hashes[1]) {
		t.Errorf("the two orders give %d and %d modules, which differ or are too few", len(hashes[0]), len(hashes[1]))
	}
}
