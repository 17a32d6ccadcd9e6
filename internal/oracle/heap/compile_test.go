package heap

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Fuel is counted in loop heads. A run that uses up the quick amount gets the ample one before it counts against a proof.
const (
	quickFuel = 2_000
	ampleFuel = 400_000
)

// request asks for one run, by the numbers that a function and its inputs were compiled under.
type request struct{ function, inputs, fuel int }

// The outcomes that say something. A run may also be "unfinished", if it is out of fuel but may only be long.
const (
	returns = "returns"
	endless = "endless"
	invalid = "invalid"
)

// run is what came of a request.
type run struct {
	outcome string
	// loop is the one that an endless run stays in.
	loop int
	// reached has a bit for each loop that the run came to.
	reached uint32
	// cyclic has three bits for each of roots, as they were when loop was entered.
	cyclic uint64
	// stalls has a bit for each of counters that failed to rise in some iteration of loop.
	stalls uint
}

func (r run) reaches(loop int) bool { return r.outcome != invalid && r.reached&(1<<loop) != 0 }
func (r run) staysIn(loop int) bool { return r.outcome == endless && r.loop == loop }

var counters = []string{"i", "j", "k", "b->size", "b->used", "c->size", "c->used"}

// climbs reports whether a ranking function counts to the end of `int`, and fell in each iteration.
func (r run) climbs(ranking string) bool {
	at := slices.Index(counters, strings.TrimPrefix(ranking, "INT_MAX - "))
	return at >= 0 && ranking != counters[at] && r.stalls>>at&1 == 0
}

// watched is a pointer that the harness looks at, in a function that has the variable.
type watched struct{ variable, value string }

var (
	// roots are where chains start.
	roots = []watched{
		{"list", "list"}, {"other", "other"}, {"first", "first"}, {"b", "b->head"}, {"place", "*place"}, {"built", "built"},
		{"near", "&near"}, {"node", "node"}, {"previous", "previous"}, {"slot", "TARGET(slot)"},
		{"root", "root"}, {"branch", "branch"}, {"fork", "TARGET(fork)"},
	}
	// cursors move through arrays.
	cursors = []watched{{"at", "at"}, {"s", "s"}, {"t", "t"}, {"cursor", "*cursor"}, {"b", "b->text"}, {"line", "line"}, {"r", "r"}, {"any", "any"}}
)

func (f randomFunction) define(macro string, pointers []watched) string {
	var values []string
	for _, pointer := range pointers {
		if mentions(f.text, pointer.variable) {
			values = append(values, pointer.value)
		} else {
			values = append(values, "0")
		}
	}
	return fmt.Sprintf("#undef %s\n#define %[1]s %s\n", macro, strings.Join(values, ", "))
}

// compile builds a program that runs any of the functions on any of the inputs.
func compile(t *testing.T, functions []randomFunction, starts []inputs) string {
	t.Helper()
	var text strings.Builder
	text.WriteString("#include \"watch.h\"\n#include \"prelude.h\"\n")
	for _, f := range functions {
		text.WriteString(f.define("ROOTS", roots) + f.define("CURSORS", cursors) + f.text)
	}
	text.WriteString("#include \"harness.h\"\nUNCHECKED static void call(int function) {\nswitch (function) {\n")
	for i, f := range functions {
		fmt.Fprintf(&text, "case %d: %s(%s); break;\n", i, f.name, strings.Join(f.arguments, ", "))
	}
	text.WriteString("}}\nUNCHECKED static void set_inputs(int inputs) {\nswitch (inputs) {\n")
	for i, in := range starts {
		fmt.Fprintf(&text, "case %d: {\n%s} break;\n", i, in.code)
	}
	text.WriteString("}}\n")
	binary := filepath.Join(t.TempDir(), "random")
	if err := os.WriteFile(binary+".c", []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	// Without -fno-builtin, gcc drops or inlines library calls whose accesses the sanitiser should see.
	gcc := exec.CommandContext(t.Context(), "gcc", "-w", "-fsigned-char", "-fno-builtin", "-Itestdata", "-o", binary, binary+".c",
		"-fsanitize=address,undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error")
	if output, err := gcc.CombinedOutput(); err != nil {
		t.Fatalf("gcc: %v\n%s", err, output)
	}
	return binary
}

func execute(t *testing.T, binary string, requests ...request) []run {
	t.Helper()
	var input, complaints strings.Builder
	fmt.Fprintln(&input, len(requests))
	for _, r := range requests {
		fmt.Fprintln(&input, r.function, r.inputs, r.fuel)
	}
	command := exec.CommandContext(t.Context(), binary)
	command.Stdin, command.Stderr = strings.NewReader(input.String()), &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	var runs []run
	for line := range strings.Lines(string(output)) {
		var r run
		if _, err := fmt.Sscan(line, &r.outcome, &r.loop, &r.reached, &r.cyclic, &r.stalls); err != nil {
			t.Fatalf("the harness said %q: %v", line, err)
		}
		runs = append(runs, r)
	}
	if len(runs) != len(requests) {
		t.Fatalf("%d requests gave %d runs", len(requests), len(runs))
	}
	return runs
}
