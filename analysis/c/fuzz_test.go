package c

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/report"
	"lariat/internal/source"
)

func FuzzLower(f *testing.F) {
	files, _ := filepath.Glob("../../testdata/c/*.c")
	if len(files) == 0 {
		f.Fatal("no examples")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		// Small seeds mutate well. Each keeps the declarations at the top of its file.
		paragraphs := strings.Split(string(text), "\n\n")
		for _, paragraph := range paragraphs[1:] {
			f.Add(paragraphs[0] + "\n" + paragraphs[1] + "\n" + paragraph)
		}
	}
	f.Fuzz(func(t *testing.T, text string) { checkUnit(t, text, Lower(t.Context(), text)) })
}

// checkUnit checks what package program asks of every front end.
func checkUnit(t *testing.T, text string, unit *program.Unit) {
	t.Helper()
	spans := unit.Comments
	messages := slices.Clone(unit.Errors)
	for _, obstacle := range unit.Obstacles {
		messages = append(messages, report.Obstacle(obstacle))
	}
	for _, e := range messages {
		spans = append(spans, e.Span)
		if strings.Contains(e.Message, "internal error") {
			t.Error(e.Message)
		}
	}
	for _, f := range unit.Functions {
		heads := map[*program.Block]bool{}
		for _, loop := range f.Loops {
			spans = append(spans, loop.Header, loop.Extent)
			if loop.Header.Start != loop.Extent.Start || loop.Header.End > loop.Extent.End {
				t.Errorf("the header %v does not start the loop %v", loop.Header, loop.Extent)
			}
			if loop.Head == nil && loop.Unsupported == nil || loop.Head != nil && heads[loop.Head] {
				t.Errorf("the loop at %v has no head of its own", loop.Header)
			}
			heads[loop.Head] = true
			loop.Lookup("i")
		}
		checkCycles(t, f, heads)
		// Printing fails on a missing expression.
		printGraph(f)
	}
	for _, span := range spans {
		if span != (source.Span{}) && (span.Start < 0 || span.Start > span.End || span.End > len(text)) {
			t.Errorf("the span %v is outside the text", span)
		}
	}
}

// checkCycles checks that no cycle is left once the heads are taken out.
func checkCycles(t *testing.T, f *program.Function, heads map[*program.Block]bool) {
	t.Helper()
	finished := map[*program.Block]bool{}
	var visit func(b *program.Block)
	visit = func(b *program.Block) {
		done, started := finished[b]
		if started && !done {
			t.Errorf("%s has a cycle that is not a loop", f.Name)
		}
		if b != nil && !heads[b] && !started {
			finished[b] = false
			visit(b.Then)
			visit(b.Else)
			finished[b] = true
		}
	}
	for _, b := range reachable(f) {
		visit(b)
	}
}
