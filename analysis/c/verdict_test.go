package c_test

import (
	"math/big"
	"slices"
	"strconv"
	"testing"
	"time"

	"lariat/analysis"
)

// No compiled run may contradict a verdict, and a witness must not return.
func TestVerdictsAgreeWithCompiledRuns(t *testing.T) {
	prover := analysis.NewProver("")
	defer prover.Close()
	counts := map[analysis.Verdict]int{}
	eachBatch(t, 40, func(b batch) {
		var witnesses []request
		for i, f := range b.functions {
			file := analysis.Parse(t.Context(), analysis.C, f.source())
			for _, loop := range file.Loops {
				result := prover.Prove(t.Context(), loop, analysis.Options{Timeout: 250 * time.Millisecond})
				counts[result.Verdict]++
				k := f.loopAt(loop.Header.Start)
				for run := i * runsPerFunction; run < (i+1)*runsPerFunction; run++ {
					if contradicts(b.traces[run], k, result) {
						t.Errorf("loop %d %s, but see the run from %v:\n%s", k, result.Detail, b.requests[run], f.text)
						break
					}
				}
				if result.Witness != nil {
					witnesses = append(witnesses, replay(t, i, f, result.Witness))
				}
			}
		}
		for i, run := range execute(t, b.binary, witnesses) {
			if run.outcome == "returns" {
				t.Errorf("the witness %v returns:\n%s", witnesses[i], b.functions[witnesses[i].function].text)
			}
		}
	})
	if t.Log(counts); counts[analysis.Terminates] == 0 || counts[analysis.Nonterminating] == 0 {
		t.Error("a verdict was never tested")
	}
}

func contradicts(run trace, loop int, result analysis.Result) bool {
	if result.Verdict != analysis.Terminates {
		return false
	}
	return run.outcome == "repeats" && run.loop == loop || result.Detail == "never reached" && run.reached&(1<<loop) != 0
}

// replay asks for the run that a witness describes.
func replay(t *testing.T, function int, f randomFunction, witness *analysis.Witness) request {
	r := request{function: function}
	for range inputs {
		r.inputs = append(r.inputs, new(big.Int))
	}
	for _, input := range witness.Inputs {
		i := slices.Index(inputs, input.Name)
		n, isNumber := new(big.Int).SetString(input.Value, 10)
		if character, err := strconv.Unquote(input.Value); err == nil {
			n = big.NewInt(int64(character[0]))
		} else if !isNumber {
			n = truth(input.Value == "true")
		}
		if i < 0 || !f.types[i].holds(n) {
			t.Errorf("no run starts with %v:\n%s", input, f.text)
			continue
		}
		r.inputs[i] = n
	}
	return r
}
