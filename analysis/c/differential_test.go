package c_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/program"
)

var (
	randomFunctions = flag.Int("functions", 0, "how many random C functions to compile and run (0 is a quick slice)")
	firstSeed       = flag.Uint64("seed", 1, "the seed of the first random C function")
)

const runsPerFunction = 12

// batch is some random functions, compiled, and some runs of each.
type batch struct {
	binary    string
	functions []randomFunction
	requests  []request
	traces    []trace
}

func eachBatch(t *testing.T, quick int, check func(batch)) {
	const size = 250
	total := quick
	if *randomFunctions > 0 {
		total = *randomFunctions
	}
	for start := 0; start < total && !t.Failed(); start += size {
		var b batch
		for i := range min(size, total-start) {
			seed := *firstSeed + uint64(start+i)
			f, random := generate(seed), rand.New(rand.NewPCG(seed, 1))
			b.functions = append(b.functions, f)
			for range runsPerFunction {
				r := request{function: i, aliased: random.IntN(2) == 0}
				for _, t := range f.types {
					r.inputs = append(r.inputs, t.sample(random))
				}
				b.requests = append(b.requests, r)
			}
		}
		b.binary = compile(t, b.functions)
		b.traces = execute(t, b.binary, b.requests)
		check(b)
	}
}

// Every compiled run must be a run of the graph, with the same values at each loop head.
func TestGraphFollowsCompiledRuns(t *testing.T) {
	compared := 0
	eachBatch(t, 250, func(b batch) {
		for i, f := range b.functions {
			unit := c.Lower(t.Context(), f.source())
			if len(unit.Obstacles) > 0 || len(unit.Functions) != 1 || len(unit.Functions[0].Loops) != f.loops {
				t.Fatalf("not read: %+v\n%s", unit, f.text)
			}
			graph := unit.Functions[0]
			for run := i * runsPerFunction; run < (i+1)*runsPerFunction; run++ {
				start := state{}
				for j, name := range inputs[:4] {
					if v, ok := graph.Loops[0].Lookup(name).(*program.Variable); ok {
						start[v] = b.requests[run].inputs[j]
					}
				}
				follower := follower{loops: graph.Loops, trace: b.traces[run]}
				if !follower.follow(graph.Entry, start, follower.trace.visits) {
					t.Errorf("from %v, the graph has no run that %s after %v:\n%s", b.requests[run], follower.trace.outcome, follower.trace.visits, f.text)
					break
				}
				compared += follower.compared
			}
		}
	})
	if t.Logf("compared %d values", compared); compared == 0 {
		t.Error("nothing was compared")
	}
}
