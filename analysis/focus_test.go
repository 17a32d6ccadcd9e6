package analysis_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
)

// lasting leaves out the part of a loop's context that is new at each reading.
func lasting(l *analysis.Loop) string {
	context, _, _ := strings.Cut(l.Context, " reading:")
	return context
}

func TestAFocusGivesTheSameKeys(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/c/*.c")
	var reader analysis.Reader
	compared := 0
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source := analysis.Source{Language: analysis.C, Path: path, Text: string(text)}
		for i, want := range reader.Parse(t.Context(), source).Loops {
			if want.Inactive || i%3 > 0 {
				continue
			}
			source.Focus = &want.Header
			loops := reader.Parse(t.Context(), source).Loops
			if compared++; !slices.ContainsFunc(loops, func(l *analysis.Loop) bool { return l.Key == want.Key && lasting(l) == lasting(want) }) {
				t.Errorf("%s: the loop at %v has another key", path, want.Header)
			}
			if slices.ContainsFunc(loops, func(l *analysis.Loop) bool { return l.FunctionHeader.Start > want.Header.End }) {
				t.Errorf("%s: a focus on %v reads a later function", path, want.Header)
			}
		}
	}
	if compared == 0 {
		t.Fatal("no loops")
	}
}
