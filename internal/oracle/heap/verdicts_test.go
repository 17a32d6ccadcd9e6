package heap

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"lariat/analysis"
	"lariat/internal/reprotest"
)

var (
	functionCount = flag.Int("functions", 50, "how many random C functions to compile and run")
	firstSeed     = flag.Uint64("seed", 1, "the seed of the first random C function")
)

const (
	batchSize             = 100
	mostToTestEachVerdict = 200
	inputsPerFunction     = 32
	runsPerWitness        = 3
	loopTimeout           = 250 * time.Millisecond
)

// judged is a loop and what the analysis says of it.
type judged struct {
	analysis.Result
	function, loop int
	source         *analysis.Loop
	// replays are the numbers of the inputs that have the values of its witness.
	replays []int
}

// batch is some functions, judged and compiled.
type batch struct {
	functions []randomFunction
	loops     []judged
	// inputs start with those that every function is run on.
	inputs []inputs
	binary string
}

// tally counts loops by verdict: all of them, and those whose verdict some valid run put to the test.
type tally struct{ all, tested map[string]int }

func TestVerdictsAgreeWithCompiledRuns(t *testing.T) {
	prover := analysis.NewProver("")
	defer prover.Close()
	counts := tally{map[string]int{}, map[string]int{}}
	// A short run has few witnesses, and on a busy machine their search may time out, so it goes on for a while if need be.
	for done := 0; done < *functionCount || done < mostToTestEachVerdict && len(counts.untested()) > 0; {
		size := batchSize
		if done < *functionCount {
			size = min(size, *functionCount-done)
		}
		b := newBatch(t, prover, *firstSeed+uint64(done), size)
		done += size
		var requests []request
		for function := range b.functions {
			for in := range inputsPerFunction {
				requests = append(requests, request{function, in, quickFuel})
			}
		}
		runs := execute(t, b.binary, requests...)
		for _, loop := range b.loops {
			counts.add(loop, b.check(t, loop, runs[loop.function*inputsPerFunction:][:inputsPerFunction]))
			if witness := cmp.Or(loop.Witness, loop.Overflow); witness != nil && !canReplay(loop) {
				outcome := b.runRepro(t, loop, witness)
				counts.all[outcome]++
				counts.tested[outcome]++
			}
		}
	}
	for _, label := range slices.Sorted(maps.Keys(counts.all)) {
		t.Logf("%-24s %6d loops, %6d tested", label, counts.all[label], counts.tested[label])
	}
	if untested := counts.untested(); len(untested) > 0 {
		t.Errorf("never tested: %v", untested)
	}
}

func (c tally) untested() []string {
	needed := []string{string(analysis.Terminates), string(analysis.Conditional), string(analysis.Nonterminating), reprotest.Hangs}
	return slices.DeleteFunc(needed, func(label string) bool { return c.tested[label] > 0 })
}

func (c tally) add(loop judged, tested bool) {
	labels := map[string]bool{string(loop.Verdict): true}
	if loop.Reason == analysis.Conditional {
		labels = map[string]bool{string(loop.Reason): true}
	}
	for _, condition := range loop.Provided {
		labels["conditional: "+condition.Kind] = true
	}
	if loop.Detail == neverReached {
		labels["terminates: "+neverReached] = true
	}
	for label := range labels {
		if c.all[label]++; tested {
			c.tested[label]++
		}
	}
}

func newBatch(t *testing.T, prover *analysis.Prover, seed uint64, size int) *batch {
	b, random := &batch{}, rand.New(rand.NewPCG(seed, 1))
	for range inputsPerFunction {
		b.inputs = append(b.inputs, randomInputs(random))
	}
	var reader analysis.Reader
	folder := t.TempDir()
	for i := range size {
		f := generate(seed + uint64(i))
		b.functions = append(b.functions, f)
		if err := os.WriteFile(filepath.Join(folder, f.name+".c"), []byte(f.source()), 0o600); err != nil {
			t.Fatal(err)
		}
		file := reader.Parse(t.Context(), analysis.Source{Language: analysis.C, Text: f.source(), Path: filepath.Join(folder, f.name+".c")})
		loops := slices.DeleteFunc(slices.Clone(file.Loops), func(loop *analysis.Loop) bool { return loop.Function != f.name })
		if len(file.Errors)+len(file.Warnings) > 0 || len(loops) != f.loops {
			t.Fatalf("read %d of %d loops: %v %v\n%s", len(loops), f.loops, file.Errors, file.Warnings, f.plain())
		}
		for k := range loops {
			loop := judged{Result: prover.Prove(t.Context(), loops[k], analysis.Options{Timeout: loopTimeout}), function: i, loop: k, source: loops[k]}
			for canReplay(loop) && len(loop.replays) < runsPerWitness {
				if in := randomInputs(random); !in.aliased && !in.harmful {
					loop.replays, b.inputs = append(loop.replays, len(b.inputs)), append(b.inputs, in.with(loop.Witness))
				}
			}
			b.loops = append(b.loops, loop)
		}
	}
	b.binary = compile(t, b.functions, b.inputs)
	return b
}

const neverReached = "never reached"

// check holds a verdict against the runs of its function, and reports whether any could have contradicted it.
// An unknown loop counts as tested if it was seen to hang, which shows how many near misses there are.
func (b *batch) check(t *testing.T, loop judged, runs []run) (tested bool) {
	switch {
	case loop.Verdict == analysis.Nonterminating:
		return b.checkWitness(t, loop)
	case loop.Verdict == analysis.Unknown && loop.Reason != analysis.Conditional:
		return slices.ContainsFunc(runs, func(r run) bool { return r.staysIn(loop.loop) })
	}
	for in, r := range runs {
		if r.staysIn(loop.loop) && meets(t, b.inputs[in], r, loop.Provided) {
			r = execute(t, b.binary, request{loop.function, in, ampleFuel})[0]
		}
		switch {
		case r.outcome == invalid || !meets(t, b.inputs[in], r, loop.Provided):
		case loop.Detail == neverReached && r.reaches(loop.loop):
			b.disagree(t, loop, in, "reaches it")
			return true
		case r.staysIn(loop.loop) && r.climbs(loop.Ranking):
			// The bound rises too, and no fuel lasts to the end of the type.
		case r.staysIn(loop.loop):
			b.disagree(t, loop, in, "stays in it")
			return true
		default:
			tested = tested || r.reaches(loop.loop) || loop.Detail == neverReached
		}
	}
	return tested
}

func (b *batch) checkWitness(t *testing.T, loop judged) (tested bool) {
	var requests []request
	for _, in := range loop.replays {
		requests = append(requests, request{loop.function, in, quickFuel})
	}
	for i, r := range execute(t, b.binary, requests...) {
		if r.outcome == returns {
			b.disagree(t, loop, loop.replays[i], "returns")
			return true
		}
		tested = tested || r.staysIn(loop.loop)
	}
	return tested
}

// runRepro holds a witness against its own program. A crash proves nothing, since random code may be invalid anywhere.
func (b *batch) runRepro(t *testing.T, loop judged, witness *analysis.Witness) string {
	program, err := loop.source.Repro(witness, analysis.ReproOptions{})
	if err != nil {
		return "no repro"
	}
	outcome, output := reprotest.Run(t, program)
	if outcome != reprotest.Hangs && outcome != reprotest.Crashes && (outcome != reprotest.Returns || !witness.MayOverflow) {
		t.Errorf("loop %d: %s, but: %s\n%s\n%s\n%s", loop.loop, loop.Detail, outcome, output, b.functions[loop.function].plain(), program)
	}
	return outcome
}

func (b *batch) disagree(t *testing.T, loop judged, in int, what string) {
	t.Helper()
	verdict := fmt.Sprint(loop.Verdict, ": ", loop.Detail, " ", loop.Provided, " ", loop.Assumptions)
	t.Errorf("loop %d is %s, but a run %s:\n%s\nIts inputs:\n%s", loop.loop, verdict, what, b.functions[loop.function].plain(), b.inputs[in].code)
}
