package calls

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"lariat/analysis"
)

var (
	programCount = flag.Int("programs", 20, "how many random C files to compile and run")
	firstSeed    = flag.Uint64("seed", 1, "the seed of the first random C file")
)

const (
	inputsPerFunction = 48
	runsPerWitness    = 4
	proofTimeout      = 250 * time.Millisecond
	neverReached      = "never reached"
)

// programsPer says that each kind of verdict must be tested once for every so many programs.
var programsPer = map[string]int{
	"loop terminates": 5, "loop nonterminating": 5, "recursion terminates": 5, "recursion nonterminating": 10,
	"witness from a caller": 20, "with an entry: terminates": 20,
}

// judged is a loop or a recursion, and what the analysis says of it.
type judged struct {
	analysis.Result
	kind           string
	function, site int
	// replays are the runs from its witness.
	replays []request
}

// trial is a program, judged and compiled.
type trial struct {
	program
	checks []judged
	// inputs start with those that every function is run on.
	inputs []string
	binary string
}

// tally counts verdicts: all of them, and those that some valid run put to the test.
type tally struct{ all, tested, outcomes map[string]int }

func TestVerdictsAgreeWithCompiledRuns(t *testing.T) {
	prover := analysis.NewProver("")
	defer prover.Close()
	counts := tally{map[string]int{}, map[string]int{}, map[string]int{}}
	done := 0
	// On a busy machine the search for a witness may time out, so the run goes on for a while if need be.
	for ; done < *programCount || done < 3**programCount && len(counts.tooRare()) > 0; done++ {
		newTrial(t, prover, generate(*firstSeed+uint64(done))).hold(t, counts)
	}
	t.Logf("%d programs; runs: %v", done, counts.outcomes)
	for _, label := range slices.Sorted(maps.Keys(counts.all)) {
		t.Logf("%-32s %6d, %6d tested", label, counts.all[label], counts.tested[label])
	}
	if rare := counts.tooRare(); len(rare) > 0 {
		t.Errorf("tested too seldom: %q", rare)
	}
}

func (c tally) tooRare() []string {
	needed := slices.Sorted(maps.Keys(programsPer))
	return slices.DeleteFunc(needed, func(label string) bool { return c.tested[label] >= *programCount/programsPer[label] })
}

func (c tally) add(p program, check judged, tested bool) {
	verdict := string(check.Verdict)
	if check.Detail == neverReached {
		verdict = neverReached
	}
	labels := []string{check.kind + " " + verdict}
	if p.entry != "" {
		labels = append(labels, "with an entry: "+verdict)
	}
	if len(check.RestsOn) > 0 {
		labels = append(labels, "with other files: "+verdict)
	}
	if check.Witness != nil && check.Witness.From != "" {
		labels = append(labels, "witness from a caller")
	}
	for _, label := range labels {
		if c.all[label]++; tested {
			c.tested[label]++
		}
	}
}

// read returns the loops of all the files in order, and then their recursions.
func read(t *testing.T, p program) []*analysis.Loop {
	folder, texts := t.TempDir(), p.files()
	pathOf := func(file int) string { return filepath.Join(folder, fmt.Sprint(file, ".c")) }
	for i, text := range texts {
		if err := os.WriteFile(pathOf(i), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var reader analysis.Reader
	var loops, recursions []*analysis.Loop
	for i, text := range texts {
		file := reader.Parse(t.Context(), analysis.Source{Language: analysis.C, Text: text, Path: pathOf(i), Entry: p.entry})
		if len(file.Errors)+len(file.Warnings) > 0 {
			t.Fatalf("seed %d: %v %v\n%s", p.seed, file.Errors, file.Warnings, p.source())
		}
		loops, recursions = append(loops, file.Loops...), append(recursions, file.Recursions...)
	}
	if len(loops) != p.loops {
		t.Fatalf("seed %d: read %d of %d loops:\n%s", p.seed, len(loops), p.loops, p.source())
	}
	return slices.Concat(loops, recursions)
}

func newTrial(t *testing.T, prover *analysis.Prover, p program) *trial {
	tr, random := &trial{program: p}, rand.New(rand.NewPCG(p.seed, 1))
	for range inputsPerFunction {
		tr.inputs = append(tr.inputs, p.randomInputs(random, true))
	}
	numbers := map[string]int{}
	for i := range p.functions {
		numbers[name(i)] = i
	}
	for i, loop := range read(t, p) {
		result := prover.Prove(t.Context(), loop, analysis.Options{Timeout: proofTimeout})
		check := judged{Result: result, kind: "loop", function: numbers[loop.Function], site: len(p.functions) + i}
		if loop.IsRecursion {
			check.kind, check.site = "recursion", check.function
		}
		for check.Witness != nil && len(check.replays) < runsPerWitness {
			from := check.function
			if check.Witness.From != "" {
				from = numbers[check.Witness.From]
			}
			check.replays = append(check.replays, request{from, len(tr.inputs), quickLimit})
			tr.inputs = append(tr.inputs, p.witnessInputs(random, result))
		}
		tr.checks = append(tr.checks, check)
	}
	tr.binary = compile(t, p, tr.inputs)
	return tr
}

// hold runs each function that can be called from outside, and holds every verdict against those runs.
func (tr *trial) hold(t *testing.T, counts tally) {
	var requests []request
	for i, f := range tr.functions {
		if !f.isStatic && (tr.entry == "" || tr.entry == name(i)) {
			for in := range inputsPerFunction {
				requests = append(requests, request{i, in, quickLimit})
			}
		}
	}
	runs := execute(t, tr.binary, requests...)
	var unlisted sites
	for _, r := range runs {
		counts.outcomes[r.outcome]++
		unlisted |= r.reentered
	}
	for _, check := range tr.checks {
		unlisted &^= 1 << check.site
		switch check.Verdict {
		case analysis.Terminates:
			counts.add(tr.program, check, tr.checkProof(t, check, requests, runs))
		case analysis.Nonterminating:
			counts.add(tr.program, check, tr.checkWitness(t, check))
		default:
			// An unknown one counts as tested if it was seen to hang, which shows how many near misses there are.
			counts.add(tr.program, check, slices.ContainsFunc(runs, func(r run) bool { return r.stuck.has(check.site) }))
		}
	}
	if unlisted != 0 {
		t.Errorf("seed %d: the functions with the bits %b call themselves, but have no verdict:\n%s", tr.seed, unlisted, tr.source())
	}
}

// endOfInt marks a proof that counts the steps to an overflow, which no run is long enough to get to.
var endOfInt = regexp.MustCompile(`\b(21474836\d\d|INT_MAX|INT_MIN)\b`)

// checkProof reports whether any run could have contradicted the proof.
func (tr *trial) checkProof(t *testing.T, check judged, requests []request, runs []run) (tested bool) {
	for i, r := range runs {
		if r.stuck.has(check.site) {
			r = execute(t, tr.binary, request{requests[i].function, requests[i].inputs, ampleLimit})[0]
		}
		// A recursion is reached only once its function is called within itself.
		reached := r.reached.has(check.site) && (check.kind == "loop" || r.reentered.has(check.site))
		switch {
		case r.outcome == overflows, r.grew && endOfInt.MatchString(check.Ranking):
		case check.Detail == neverReached && reached:
			tr.disagree(t, check, requests[i], "reaches it")
			return true
		case r.stuck.has(check.site):
			tr.disagree(t, check, requests[i], "stays in it")
			return true
		default:
			tested = tested || reached || check.Detail == neverReached
		}
	}
	return tested
}

// checkWitness reports whether a run from the witness stays where it should.
func (tr *trial) checkWitness(t *testing.T, check judged) (tested bool) {
	if first := check.replays[0]; tr.entry != "" && name(first.function) != tr.entry {
		tr.disagree(t, check, first, "from the witness does not start at the entry")
	}
	for i, r := range execute(t, tr.binary, check.replays...) {
		if r.outcome == returns {
			tr.disagree(t, check, check.replays[i], fmt.Sprintf("from the witness %+v returns", *check.Witness))
			return true
		}
		tested = tested || r.stuck.has(check.site)
	}
	return tested
}

func (tr *trial) disagree(t *testing.T, check judged, r request, what string) {
	t.Helper()
	t.Errorf("seed %d, entry %q: the %s in %s is %s: %s, but a run %s:\n%s\nThe run: %s%s(p, a, b);",
		tr.seed, tr.entry, check.kind, name(check.function), check.Verdict, check.Detail, what, tr.source(), tr.inputs[r.inputs], name(r.function))
}
