package golang_test

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"lariat/analysis/golang"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// watched is a source of modules that notes which it is asked for.
type watched struct {
	project.Source
	isLowered map[string]bool
}

func (w watched) Lower(ctx context.Context, key string) (*ir.Module, error) {
	w.isLowered[key] = true
	return w.Source.Lower(ctx, key)
}

// sevens are the elements of a literal that is large enough to be a table.
var sevens = strings.Repeat("7, ", 4000)

var initializers = map[string]string{
	"main.go": `package main
import ("made/copies"; "made/inert"; _ "made/plugin"; "made/registry"; "made/tables")
func nothing() int { return 1 }
func usesInert() int { return inert.Pair.A + inert.Sum() + len(inert.Err.Error()) }
func registered() int { return len(registry.Names) }
func copied() int { return 10*copies.Level + registry.Level }
func private() int { return tables.At(0) + tables.At(1) }
func generic() int { return tables.Last[int]() }
func exported() int { return len(tables.Public) + tables.Public[3999] }
func small() int { return tables.Small[0] }
func follows() int { return tables.Follows[0] }
func order() int { return tables.Order }
`,
	"inert/a.go": `package inert
import "errors"
var Pair, Err, list = &struct{ A int }{n}, errors.New("no"), make([]int, 2)
var n = 3
func Sum() int { return len(list) }`,
	"registry/a.go": "package registry\nvar Names, Level = map[string]bool{}, 1",
	"copies/a.go":   "package copies\nimport \"made/registry\"\nvar Level = registry.Level",
	"plugin/a.go":   "package plugin\nimport (_ \"made/copies\"; \"made/registry\")\nfunc init() { registry.Names[\"a\"], registry.Level = true, 2 }",
	"tables/a.go": `package tables
var Order, n = 0, 5
var _ = note(1 + len(changed[:0]))
var _ = note(2)
var changed = [...]int{` + sevens + `}
var unused = []int{` + sevens + `}
var Public = []int{` + sevens + `}
var Follows = []int{n, ` + sevens + `}
var Small = []int{4}
func note(digit int) int { Order = 10*Order + digit; return 0 }
func init() { changed[0], n = 1, 6 }
func At(i int) int { return changed[i] }
func Last[T ~int]() T { return T(unused[3999]) }`,
}

func TestOnlyWhatARunNeedsIsInitialized(t *testing.T) {
	s := sourceOf(t, filepath.Join(writeFiles(t, maps.Clone(initializers)), "main.go"))
	optional := []string{"made/inert.init", "made/tables.unused$fill", "made/tables.Public$fill"}
	for function, want := range map[string]struct{ result, needs string }{
		"nothing":    {result: "1"},
		"usesInert":  {"7", "made/inert.init"},
		"registered": {result: "1"},
		"copied":     {result: "12"},
		"private":    {result: "8"},
		"generic":    {"7", "made/tables.unused$fill"},
		"exported":   {"4007", "made/tables.Public$fill"},
		"small":      {result: "4"},
		"follows":    {result: "5"},
		"order":      {result: "21"},
	} {
		program, err := reader.Program(t.Context(), s)
		if err != nil {
			t.Fatal(err)
		}
		source := watched{checked{program, t}, map[string]bool{}}
		l := linked{project.New(source), program.File(), program.File()}
		if got, err := l.outcome(t, function); got != want.result {
			t.Errorf("%s gives %s, want %s: %v", function, got, want.result, err)
		}
		for _, name := range optional {
			if source.isLowered[name] != (name == want.needs) {
				t.Errorf("%s: that %s is lowered is %v", function, name, source.isLowered[name])
			}
		}
	}
}

// TestImportsOfOtherFunctionsAreNotRead removes a package that only the bodies of another need, and which no run enters.
func TestImportsOfOtherFunctionsAreNotRead(t *testing.T) {
	folder := writeFiles(t, map[string]string{
		"main.go":  "package main\nimport \"made/a\"\nfunc f() int { return a.F() }",
		"a/a.go":   "package a\nimport \"made/b\"\nfunc F() int { return b.N }\nfunc G() int { return b.G() }",
		"b/b.go":   "package b\nconst N = 3\nfunc G() int { return far() }",
		"b/far.go": "package b\nimport \"made/c\"\nfunc far() int { return c.G() }",
		"c/c.go":   "package c\nfunc G() int { return 1 }",
	})
	l := link(t, &reader, sourceOf(t, filepath.Join(folder, "main.go")))
	l.start = &ir.Module{}
	if err := os.RemoveAll(filepath.Join(folder, "c")); err != nil {
		t.Fatal(err)
	}
	if got, err := l.outcome(t, "f"); got != "3" || len(l.Unread()) > 0 {
		t.Errorf("got %s and %v: %v", got, l.Unread(), err)
	}
}

func TestAnEditBelowAnImportIsSeen(t *testing.T) {
	folder := writeFiles(t, map[string]string{
		"main.go": "package main\nimport \"made/a\"\nfunc f() int { return a.F() }",
		"a/a.go":  "package a\nimport \"made/b\"\nfunc F() int { return b.N }",
		"b/b.go":  "package b\nconst N = 0",
	})
	for _, n := range []string{"1", "22"} {
		if err := os.WriteFile(filepath.Join(folder, "b", "b.go"), []byte("package b\nconst N = "+n), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := link(t, &reader, sourceOf(t, filepath.Join(folder, "main.go"))).outcome(t, "f"); got != n {
			t.Errorf("got %s, want %s: %v", got, n, err)
		}
	}
}

func TestACancelledReadingOfAnImportIsNotKept(t *testing.T) {
	l := link(t, new(golang.Reader), golang.Source{Text: "package p\nimport \"strings\"\nfunc f() int { return strings.Count(\"aa\", \"a\") }"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, isDefined := l.Resolve(ctx, l.file, "strings.Count"); isDefined {
		t.Error("the import was read after all")
	}
	if got, err := l.outcome(t, "f"); got != "2" || len(l.Unread()) > 0 {
		t.Errorf("got %s and %v: %v", got, l.Unread(), err)
	}
}

// sharers have one import, whose code is lowered differently for each: with other cases of an interface, or without alias tags.
var sharers = map[string]string{
	"shared/a.go": `package shared
import "slices"
type Size int
type Shape interface{ Area() Size }
type Source interface{ Next() Shape }
func First(s Source, sizes []Size) Size { slices.Reverse(sizes); return s.Next().Area() + sizes[0] }`,
	"square/a.go": "package square\nimport \"made/shared\"\ntype square int\nfunc (square) Area() shared.Size { return 1 }\nfunc f() { shared.First(nil, nil) }",
	"circle/a.go": "package circle\nimport \"made/shared\"\ntype circle int\nfunc (circle) Area() shared.Size { return 1 }\nfunc f() { shared.First(nil, nil) }",
	"puns/a.go":   "package puns\nimport (\"made/shared\"; _ \"unsafe\")\nfunc f() { shared.First(nil, nil) }",
}

// describe prints all the modules that a file leads to, and lists what their calls may be taken to return.
func (l linked) describe(ctx context.Context) (texts map[string]string, cases []string) {
	texts = map[string]string{}
	for work := []*ir.Module{l.file}; len(work) > 0; work = work[1:] {
		m := work[0]
		if texts[m.Name] != "" {
			continue
		}
		texts[m.Name] = m.String()
		for name := range m.Symbols() {
			if found, isDefined := l.Resolve(ctx, m, name); isDefined {
				work = append(work, found.Module)
			}
		}
		for _, f := range m.Functions {
			for in := range f.Instructions() {
				if in.View != nil && in.View.Method == "Next" {
					for _, c := range in.View.Shape.Fields[0].Shape.Cases[1:] {
						cases = append(cases, c.Name)
					}
				}
			}
		}
	}
	return texts, cases
}

func TestModulesDoNotDependOnOtherFiles(t *testing.T) {
	folder := writeFiles(t, maps.Clone(sharers))
	shared := new(golang.Reader)
	var group sync.WaitGroup
	for name, wantCases := range map[string][]string{"square": {"square"}, "circle": {"circle"}, "puns": nil} {
		s := sourceOf(t, filepath.Join(folder, name, "a.go"))
		want, _ := link(t, new(golang.Reader), s).describe(t.Context())
		for range 2 {
			l := link(t, shared, s)
			group.Go(func() {
				got, cases := l.describe(t.Context())
				if !maps.Equal(got, want) {
					t.Errorf("%s gets other modules when it shares a reader", name)
				}
				if !slices.Equal(cases, wantCases) {
					t.Errorf("for %s a shape may be %v, want %v", name, cases, wantCases)
				}
			})
		}
	}
	group.Wait()
}
