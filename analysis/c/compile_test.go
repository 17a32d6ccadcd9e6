package c_test

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// request asks for one run of a compiled function.
type request struct {
	function int
	// aliased makes p point at s->n.
	aliased bool
	inputs  []*big.Int
}

// visit is the observed values at the head of a loop.
type visit struct {
	loop   int
	values []*big.Int
}

func (r request) String() string { return fmt.Sprint(inputs, " = ", r.inputs, ", aliased ", r.aliased) }
func (v visit) String() string   { return fmt.Sprint("\nloop ", v.loop, ": ", v.values) }

// trace is what a run did.
type trace struct {
	// visits are the first few only.
	visits []visit
	// outcome is "returns", "undefined", "tired", or "repeats" for a run that is in loop for ever.
	outcome string
	loop    int
	// reached has a bit for each loop that the run came to.
	reached uint64
}

// compile builds a program that runs the functions, and traps on undefined arithmetic.
func compile(t *testing.T, functions []randomFunction) string {
	t.Helper()
	var text strings.Builder
	text.WriteString("#include \"harness.h\"\n" + prelude)
	for _, f := range functions {
		text.WriteString(f.text)
	}
	text.WriteString(`static void run(int function, int aliased, unsigned long *in) {
		struct pair pair = {in[4], in[5]};
		int other = in[6], *p = aliased ? &pair.n : &other;
		g = in[3];
		switch (function) {`)
	for i, f := range functions {
		fmt.Fprintf(&text, "case %d: %s(in[0], in[1], in[2], &pair, p); break;\n", i, f.name)
	}
	text.WriteString("}}\n")
	binary := filepath.Join(t.TempDir(), "random")
	if err := os.WriteFile(binary+".c", []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	gcc := exec.CommandContext(t.Context(), "gcc", "-w", "-fsigned-char", "-Itestdata", "-o", binary, binary+".c",
		"-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero", "-fsanitize-undefined-trap-on-error")
	if output, err := gcc.CombinedOutput(); err != nil {
		t.Fatalf("gcc: %v\n%s", err, output)
	}
	return binary
}

func execute(t *testing.T, binary string, requests []request) []trace {
	t.Helper()
	var input strings.Builder
	for _, r := range requests {
		fmt.Fprint(&input, r.function, " ", map[bool]int{true: 1}[r.aliased])
		for _, n := range r.inputs {
			fmt.Fprint(&input, " ", n)
		}
		input.WriteString("\n")
	}
	command := exec.CommandContext(t.Context(), binary)
	command.Stdin = strings.NewReader(input.String())
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	var traces []trace
	var visits []visit
	for line := range strings.Lines(string(output)) {
		fields := strings.Fields(line)
		loop, _ := strconv.Atoi(fields[1])
		var values []*big.Int
		for _, field := range fields[2:] {
			n, _ := new(big.Int).SetString(field, 10)
			values = append(values, n)
		}
		if fields[0] == "head" {
			visits = append(visits, visit{loop, values})
			continue
		}
		traces, visits = append(traces, trace{visits, fields[0], loop, values[0].Uint64()}), nil
	}
	if len(traces) != len(requests) {
		t.Fatalf("%d runs gave %d outcomes", len(requests), len(traces))
	}
	return traces
}
