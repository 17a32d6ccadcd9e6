package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTheExamplesGiveTheSameJSONWithAnyNumberOfJobs(t *testing.T) {
	// These have all that loops share: lemmas, summaries, a project's other files and Go's dependencies. All the examples would take minutes.
	const sample = "testdata/nontermination testdata/termination testdata/c-project testdata/c/summaries.c testdata/c/hangs.c testdata/go/loops.go testdata/go/effects"
	outputs := map[string]string{}
	for _, jobs := range []string{"1", "8"} {
		// The exit status is 1, since some of the examples hang.
		outputs[jobs], _ = shell(t, root, "lariat check --format json --jobs "+jobs+" "+sample)
	}
	for _, language := range []string{".while", ".c", ".go"} {
		if !strings.Contains(outputs["1"], language+`","verdict":"nonterminating"`) {
			t.Fatalf("no %s file was judged: %.500s", language, outputs["1"])
		}
	}
	if diff := cmp.Diff(strings.Split(outputs["1"], "\n"), strings.Split(outputs["8"], "\n")); diff != "" {
		t.Error(diff)
	}
}
