package calls

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A limit is on the iterations of one visit to a loop, and on the depth of one function.
// A run that passes the quick one gets the ample one before it counts against a proof.
const (
	quickLimit = 300
	ampleLimit = 100_000
)

// request asks for one run, by the numbers that a function and its inputs were compiled under.
type request struct{ function, inputs, limit int }

// The outcomes of a run. An unfinished one was stopped, but may only be long.
const (
	returns    = "returns"
	endless    = "endless"
	unfinished = "unfinished"
	overflows  = "overflows"
)

// sites has a bit for each site.
type sites uint32

func (s sites) has(site int) bool { return s&(1<<site) != 0 }

// run is what came of a request.
type run struct {
	outcome string
	// reentered has the functions that were called within themselves, and stuck the sites that an endless run stays in.
	reached, reentered, stuck sites
	// grew says that an endless run had come to large values, so it may be on its way to an overflow.
	grew bool
}

// compile builds a binary that runs any of the functions on any of the inputs.
func compile(t *testing.T, p program, inputs []string) string {
	t.Helper()
	var text strings.Builder
	text.WriteString(counters + p.marked())
	text.WriteString("static void start(int function, int inputs) {\nstruct cursor own = {0}, *p = &own;\nint a = 0, b = 0;\nswitch (inputs) {\n")
	for i, code := range inputs {
		fmt.Fprintf(&text, "case %d: %s break;\n", i, code)
	}
	text.WriteString("}\nswitch (function) {\n")
	for i := range p.functions {
		fmt.Fprintf(&text, "case %d: %s(p, a, b); break;\n", i, name(i))
	}
	text.WriteString("}}\n" + driver)
	binary := filepath.Join(t.TempDir(), "random")
	gcc := exec.CommandContext(t.Context(), "gcc", "-w", "-pthread", "-o", binary, "-xc", "-",
		"-fsanitize=signed-integer-overflow", "-fsanitize-undefined-trap-on-error")
	gcc.Stdin = strings.NewReader(text.String())
	if output, err := gcc.CombinedOutput(); err != nil {
		t.Fatalf("seed %d: gcc: %v\n%s", p.seed, err, output)
	}
	return binary
}

func execute(t *testing.T, binary string, requests ...request) []run {
	t.Helper()
	var input strings.Builder
	for _, r := range requests {
		fmt.Fprintln(&input, r.function, r.inputs, r.limit)
	}
	command := exec.CommandContext(t.Context(), binary)
	command.Stdin = strings.NewReader(input.String())
	output, err := command.Output()
	if err != nil {
		t.Fatalf("the harness failed: %v", err)
	}
	var runs []run
	for line := range strings.Lines(string(output)) {
		var r run
		if _, err := fmt.Sscan(line, &r.outcome, &r.reached, &r.reentered, &r.stuck, &r.grew); err != nil {
			t.Fatalf("the harness said %q: %v", line, err)
		}
		runs = append(runs, r)
	}
	if len(runs) != len(requests) {
		t.Fatalf("%d requests gave %d runs", len(requests), len(runs))
	}
	return runs
}
