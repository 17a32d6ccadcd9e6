package analysis_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

var jumpPrograms = flag.Uint64("jump-programs", 120, "how many random programs of gotos to try")

// line is `L: changed += step; if (tested*sign > limit) goto target;`.
type line struct{ changed, step, tested, sign, limit, target int }

type jumps []line

func (lines jumps) String() string {
	var text strings.Builder
	text.WriteString("void f(int v0, int v1) {\n")
	for i, l := range lines {
		fmt.Fprintf(&text, "L%d: v%d += %d; if (v%d * %d > %d) goto L%d;\n", i, l.changed, l.step, l.tested, l.sign, l.limit, l.target)
	}
	return text.String() + "}\n"
}

// ends runs the lines for far longer than any run from small inputs that does end.
func (lines jumps) ends(v [2]int) bool {
	at := 0
	for steps := 0; at < len(lines) && steps < 20000; steps++ {
		l := lines[at]
		v[l.changed] += l.step
		if at++; v[l.tested]*l.sign > l.limit {
			at = l.target
		}
	}
	return at == len(lines)
}

// TestRandomJumps holds verdicts against runs, on cycles that overlap and are entered anywhere.
func TestRandomJumps(t *testing.T) {
	prover, counts := newProver(t, ""), map[analysis.Verdict]int{}
	for seed := range *jumpPrograms {
		random := rand.New(rand.NewPCG(seed, 0))
		lines := make(jumps, 3+random.IntN(4))
		for i := range lines {
			lines[i] = line{random.IntN(2), random.IntN(5) - 3, random.IntN(2), []int{1, 1, 1, -1}[random.IntN(4)], random.IntN(7) - 3, random.IntN(len(lines))}
		}
		file := parse(t, analysis.C, lines.String())
		var results []analysis.Result
		for _, loop := range file.Loops {
			result := prover.Prove(t.Context(), loop, analysis.Options{Timeout: 100 * time.Millisecond})
			results = append(results, result)
			if result.Verdict != analysis.Nonterminating {
				continue
			}
			var inputs [2]int
			for _, input := range result.Witness.Inputs {
				inputs[input.Name[1]-'0'], _ = strconv.Atoi(input.Value)
			}
			if lines.ends(inputs) {
				t.Errorf("seed %d: the witness %v ends in\n%s", seed, inputs, lines)
			}
		}
		verdict := file.Verdict(results)
		counts[verdict]++
		for i := 0; verdict == analysis.Terminates && i < 15*15; i++ {
			if inputs := [2]int{i/15 - 7, i%15 - 7}; !lines.ends(inputs) {
				t.Fatalf("seed %d: %v does not end in\n%s", seed, inputs, lines)
			}
		}
	}
	t.Log(counts)
	if counts[analysis.Terminates] == 0 || counts[analysis.Nonterminating] == 0 {
		t.Errorf("too little was proved: %v", counts)
	}
}
