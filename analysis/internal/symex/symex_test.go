package symex_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/symex"
	"lariat/internal/source"
)

// example is a question, with the finding that its marker wants.
type example struct {
	name, want string
	question   symex.Question
}

func examples(t *testing.T) (all []example) {
	t.Helper()
	data, err := os.ReadFile("testdata/search.c")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	unit := abstract.Unit(t.Context(), c.Read(t.Context(), text))
	exact, err := unit.Exact(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	module, err := exact.Open(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	add := func(name string, place symex.Place) {
		line, _, _ := strings.Cut(text[place.Extent.Start:], "\n")
		// A caller lists its callee's loops too.
		isListed := slices.ContainsFunc(all, func(e example) bool { return e.question.Place.Extent == place.Extent })
		if _, want, isMarked := strings.Cut(line, "// want "); isMarked && !isListed {
			all = append(all, example{name, want, symex.Question{Linker: exact.Project, Module: module, Place: place, Budget: 1_000_000}})
		}
	}
	for _, f := range unit.Functions {
		for _, loop := range f.Loops {
			add(f.Name, symex.Place{Extent: loop.Extent, Tests: []source.Span{loop.Header}})
		}
	}
	for _, r := range unit.Routines {
		add(r.Name, symex.Place{Extent: r.Extent, IsRecursion: true})
	}
	if markers := strings.Count(text, "// want "); len(all) != markers {
		t.Fatalf("%d markers have %d questions", markers, len(all))
	}
	return all
}

// describe words a finding as the markers do.
func describe(f *symex.Finding) string {
	if f == nil {
		return "nothing"
	}
	text := map[symex.Kind]string{symex.Hang: "hang", symex.Stall: "stall"}[f.Kind] + " from " + f.Inputs.Start.Function.Notes.Title
	if f.Length > 1 {
		text += fmt.Sprintf(" in a cycle of %d", f.Length)
	}
	var values []string
	for _, v := range f.Inputs.Used {
		if v.Link != nil || v.Kind == input.Number && f.Inputs.Values.Of(v) != 0 {
			values = append(values, f.Inputs.NameOf(v, input.C)+"="+f.Inputs.ValueOf(v, input.C))
		}
	}
	slices.Sort(values)
	return strings.TrimSpace(text + ": " + strings.Join(values, " "))
}

func TestMarkers(t *testing.T) {
	for _, e := range examples(t) {
		t.Run(e.name, func(t *testing.T) {
			var log []string
			e.question.Log = func(line string) { log = append(log, line) }
			outcome, err := symex.Find(t.Context(), e.question)
			if got := describe(outcome.Finding); got != e.want || err != nil {
				t.Errorf("got %q and %v, want %q\n%s", got, err, e.want, strings.Join(log, "\n"))
			}
			// A loop that was never located would have no finding either.
			if len(log) == 0 {
				t.Error("no run was made")
			}
		})
	}
}

func TestTwoSearchesMakeTheSameRuns(t *testing.T) {
	for _, e := range examples(t) {
		var logs [2][]string
		for i := range logs {
			e.question.Log = func(line string) { logs[i] = append(logs[i], line) }
			outcome, err := symex.Find(t.Context(), e.question)
			if err != nil {
				t.Fatal(err)
			}
			logs[i] = append(logs[i], describe(outcome.Finding))
		}
		if !slices.Equal(logs[0], logs[1]) {
			t.Errorf("%s: first\n%s\nand then\n%s", e.name, strings.Join(logs[0], "\n"), strings.Join(logs[1], "\n"))
		}
	}
}

func TestASearchEndsWithItsContext(t *testing.T) {
	all := examples(t)
	long := all[slices.IndexFunc(all, func(e example) bool { return e.name == "checked_step" })]
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if outcome, err := symex.Find(ctx, long.question); outcome.Finding != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %s and %v", describe(outcome.Finding), err)
	}
}
