package golang

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

//go:embed testdata/harness.go
var harness string

// A limit is on the arrivals at the head in one visit to a loop, and on the depth of one function.
// A run that passes the quick one gets the ample one, which lets 16 bits wrap, before it counts against a proof.
const (
	quickLimit   = 300
	witnessLimit = 3000
	ampleLimit   = 70_000
)

// request asks for one run. The seed gives the inputs that a witness has not Given.
type request struct {
	Function         string
	Seed             uint64
	Limit            int
	Notes, IsWitness bool
	Given            map[string]string
	// HasZeros makes all that is not Given 0, as it is in a run of the search.
	HasZeros bool
}

// state holds numbers by the names that a ranking function has for them.
type state map[string]string

// run is what came of a request.
type run struct {
	// Outcome is "returns", "panics", "endless" or "unfinished", or for the inputs of a witness "too large" or "not understood".
	Outcome, Inputs string
	// Returns has each site that was reached, with the most times that one visit came back to its head.
	Returns map[int]int
	// Stuck is the site that an endless run stays in. With Notes, States has some of those at its head, by arrival.
	Stuck  int
	States map[int]state
	// IsCyclic says that a chain of `next` may have no end.
	IsCyclic bool
}

// compile builds a binary that runs any function of a batch.
func compile(t *testing.T, batch []program) string {
	t.Helper()
	text, table := strings.Replace(prelude, "package random", "package main", 1), ""
	for _, p := range batch {
		text += p.instrumented()
		for _, f := range p.functions {
			table += fmt.Sprintf("%q: func(in *inputs) { %s },\n", f.name, f.call(func(parameter string) string {
				if parameter == "x" || parameter == "y" {
					return p.width + "(in." + parameter + ")"
				}
				return "in." + parameter
			}))
		}
	}
	text += "var functions = map[string]func(*inputs){\n" + table + "}\n"
	folder := t.TempDir()
	for name, content := range map[string]string{"go.mod": "module random\n\ngo 1.26\n", "harness.go": harness, "random.go": text} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	binary := filepath.Join(folder, "random.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-gcflags=-N -l", "-ldflags=-s -w", "-o", binary)
	build.Dir, build.Env = folder, append(os.Environ(), "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("the batch from seed %d: go build: %v\n%s", batch[0].seed, err, output)
	}
	return binary
}

func execute(t *testing.T, binary string, requests ...request) []run {
	t.Helper()
	var input, complaints bytes.Buffer
	for _, r := range requests {
		if err := json.NewEncoder(&input).Encode(r); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), binary)
	command.Stdin, command.Stderr = &input, &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("the harness failed on %s: %v\n%.2000s", requests[0].Function, err, &complaints)
	}
	runs, decoder := make([]run, len(requests)), json.NewDecoder(bytes.NewReader(output))
	for i := range runs {
		if err := decoder.Decode(&runs[i]); err != nil {
			t.Fatalf("the harness gave no run for %+v: %v", requests[i], err)
		}
	}
	return runs
}
