package analysis_test

import (
	"flag"
	"fmt"
	"hash/fnv"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"lariat/analysis"
	"lariat/analysis/c"
	"lariat/analysis/golang"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/symex"
	"lariat/internal/source"
)

var (
	runFiles = flag.String("run-files", "", "patterns, with spaces between them, of the C and Go files whose proofs are held against runs")
	runCount = flag.Int("runs", 40, "how many runs to make for each proof")
	runSeed  = flag.Uint64("run-seed", 1, "the seed of the inputs of those runs")
)

// everydayFiles leave out the folders of Go, since each package takes long to load.
const everydayFiles = "../testdata/c/*.c ../testdata/go/*.go"

// TestProofsHoldOnRuns runs the function of each proved loop in the interpreter, on made-up inputs. At each visit to the loop's head
// the invariants must hold, and from one visit to the next the ranking function must fall.
//
// It shares nothing with the abstraction: it reads the proof as it is printed, and takes the values from the exact form.
func TestProofsHoldOnRuns(t *testing.T) {
	patterns := *runFiles
	if patterns == "" {
		patterns = everydayFiles
	}
	prover := newProver(t, "")
	var lock sync.Mutex
	total := map[string]int{}
	t.Run("files", func(t *testing.T) {
		for _, path := range filesMatching(t, patterns) {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				tally := holdFile(t, prover, path)
				lock.Lock()
				defer lock.Unlock()
				for what, count := range tally {
					total[what] += count
				}
			})
		}
	})
	for _, what := range slices.Sorted(maps.Keys(total)) {
		t.Logf("%7d %s", total[what], what)
	}
	for language, least := range map[string]int{"c": 120, "go": 12} {
		if got := total[rankedLoops+" in "+language]; *runFiles == "" && got < least {
			t.Errorf("%d ranking functions were checked in %s, want at least %d", got, language, least)
		}
	}
}

func TestRunsCatchWrongProofs(t *testing.T) {
	texts := map[analysis.Language]string{
		analysis.C:  "struct s { int pad, n; };\nvoid f(struct s *p, int k) { for (int i = 0; i < p->n; i += 2) k++; }",
		analysis.Go: "package p\ntype s struct{ pad, n int }\nfunc f(p *s, k int) { for i := 0; i < p.n; i += 2 { k++ } }",
	}
	for language, text := range texts {
		t.Run(string(language), func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "f."+string(language))
			writeSource(t, path, text)
			_, file := parseFile(t, path)
			form := openExact(t, path, text)
			bound := map[analysis.Language]string{analysis.C: "p->n", analysis.Go: "p.n"}[language]
			for _, test := range []struct{ ranking, invariant, want string }{
				{bound + " - i", "i >= 0", ""},
				{bound + " - k", "i >= 0", "does not fall"},
				{bound + " + i", "i >= 0", "does not fall"},
				{bound + " - i - 3", "i >= 0", "does not fall"},
				{bound + " - i", "i <= 4", "does not hold"},
			} {
				result := analysis.Result{Verdict: analysis.Terminates, Ranking: test.ranking, Invariants: []string{test.invariant}}
				got := form.hold(t, file.Loops[0], result, map[string]int{})
				if (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
					t.Errorf("decreases %s, given %s: got %q, want %q", test.ranking, test.invariant, got, test.want)
				}
			}
		})
	}
}

func writeSource(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func filesMatching(t *testing.T, patterns string) (paths []string) {
	t.Helper()
	for pattern := range strings.FieldsSeq(patterns) {
		matches, err := filepath.Glob(pattern)
		if err != nil || len(matches) == 0 {
			t.Fatalf("no file matches %s: %v", pattern, err)
		}
		paths = append(paths, matches...)
	}
	return paths
}

// rankedLoops is the line of the tally for those whose ranking function has been seen to fall.
const rankedLoops = "loops with the ranking function checked"

func holdFile(t *testing.T, prover *analysis.Prover, path string) map[string]int {
	text, file := parseFile(t, path)
	form, tally := openExact(t, path, text), map[string]int{}
	lines := source.NewLines(text)
	for _, loop := range slices.Concat(file.Loops, file.Recursions) {
		number, _ := lines.UTF16(loop.Header.Start)
		// A loop that is marked as having no proof would cost the most.
		marker := loopMarker.FindStringSubmatch(strings.TrimSpace(text[loop.Header.Start:lines.Line(number).End]))
		if form == nil || loop.Inactive || marker != nil && !strings.HasPrefix(marker[0], "// want terminates") {
			continue
		}
		result := prover.Prove(t.Context(), loop, analysis.Options{})
		if result.Verdict != analysis.Terminates {
			continue
		}
		tally["loops proved"]++
		if restsOnComments(file, loop) {
			tally["loops left out: the proof may rest on a comment"]++
		} else if disagreement := form.hold(t, loop, result, tally); disagreement != "" {
			t.Errorf("%s:%d: %s", path, number+1, disagreement)
			tally["disagreements"]++
		}
	}
	return tally
}

// restsOnComments reports whether a proof may take for granted a contract, of which a run knows nothing.
func restsOnComments(file *analysis.File, loop *analysis.Loop) bool {
	return slices.ContainsFunc(file.Contracts, func(contract *analysis.Loop) bool { return contract.Function == loop.Function })
}

var (
	cReader  c.Reader
	goReader golang.Reader
)

// exactFile is the exact form of a file, with a machine to run it.
type exactFile struct {
	*front.Exact
	language analysis.Language
	module   *ir.Module
	machine  *interp.Machine
}

// openExact gives nil for a file that has no exact form.
func openExact(t *testing.T, path, text string) *exactFile {
	t.Helper()
	path, err := filepath.Abs(path)
	if err != nil {
		t.Fatal(err)
	}
	language, _ := analysis.LanguageOf(path)
	var unit *front.File
	if language == analysis.Go {
		unit, _ = goReader.Read(t.Context(), golang.Source{Path: path, Text: text})
	} else {
		unit, _ = cReader.Read(t.Context(), c.Source{Path: path, Text: text})
	}
	if unit.Exact == nil {
		return nil
	}
	exact, err := unit.Exact(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	module, err := exact.Open(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return &exactFile{exact, language, module, interp.New(exact.Project, module.Target, interp.Options{})}
}

// hold makes the runs for one proof, and returns the first disagreement or "".
func (f *exactFile) hold(t *testing.T, loop *analysis.Loop, result analysis.Result, tally map[string]int) string {
	place := symex.Place{Extent: loop.Extent, IsRecursion: loop.IsRecursion, IsLabel: loop.Header == loop.Extent}
	copies := symex.Locate(f.module, place)
	// The text of a loop that never repeats may hold the cycle of another.
	if len(copies) != 1 || result.Ranking == "0" {
		tally["loops left out: no single cycle in the exact form"]++
		return ""
	}
	proof := readProof(newNames(f.module, copies[0]), result)
	if proof.ranking == nil && len(proof.invariants) == 0 {
		tally["loops left out: nothing that can be read at the head"]++
		return ""
	}
	name := fnv.New64()
	fmt.Fprint(name, loop.Function, loop.Header.Start)
	e := explorer{exactFile: f, loop: copies[0], proof: proof, random: rand.New(rand.NewPCG(*runSeed, name.Sum64()))}
	starts := f.startsFor(copies[0].Function, result)
	for _, start := range starts {
		if disagreement := e.explore(t, start, max(*runCount/len(starts), *runCount/4)); disagreement != "" {
			return disagreement
		}
	}
	tally["iterations checked"] += e.iterations
	tally["invariants checked at a visit"] += e.invariants
	switch {
	case e.iterations > 0:
		tally[rankedLoops+" in "+string(f.language)]++
	case e.invariants > 0:
		tally["loops with only invariants checked"]++
	default:
		tally["loops left out: no valid run went round"]++
	}
	return ""
}

// startsFor returns the functions in which a run may start with any inputs. A proof that relies on the callers holds only of their runs.
func (f *exactFile) startsFor(function *ir.Function, result analysis.Result) (starts []*ir.Function) {
	if !slices.ContainsFunc(result.Relies, func(part string) bool { return strings.HasPrefix(part, "callers:") }) {
		return []*ir.Function{function}
	}
	seen := []*ir.Function{function}
	for i := 0; i < len(seen); i++ {
		if !seen[i].Notes.IsClosed {
			starts = append(starts, seen[i])
			continue
		}
		for _, caller := range f.module.Functions {
			if slices.Contains(seen[i].Notes.Callers, caller.Name) && !slices.Contains(seen, caller) {
				seen = append(seen, caller)
			}
		}
	}
	return starts
}

// explorer looks for inputs on which a loop goes round. Each run changes a few inputs of an earlier one.
type explorer struct {
	*exactFile
	loop   *interp.Loop
	proof  *printedProof
	random *rand.Rand
	// iterations and invariants count the checks that have passed.
	iterations, invariants int
}

// Limits on one run.
const (
	runSteps   = 30_000
	mostVisits = 40
)

func (e *explorer) explore(t *testing.T, start *ir.Function, runs int) string {
	space := input.NewSpace(e.module.Target, e.machine.MadeUpSize())
	constants := constantsIn(start, e.loop.Function)
	var best *watchedRun
	for range runs {
		run := &watchedRun{space: space, start: ir.Definition{Module: e.module, Function: start}, values: input.Values{}, proof: e.proof}
		if best != nil {
			run.values = e.mutate(best, constants)
		}
		trace, err := e.machine.Follow(t.Context(), interp.Plan{Program: e.module, Start: run.start, Loop: e.loop, Budget: runSteps, Surroundings: run})
		if err != nil {
			t.Fatal(err)
		}
		if run.State == nil {
			continue
		}
		isValid := e.isValid(trace)
		if isValid {
			iterations, invariants, disagreement := e.proof.check(run.visits)
			if disagreement != "" {
				return disagreement + ", on a run of " + start.Name
			}
			e.iterations, e.invariants = e.iterations+iterations, e.invariants+invariants
		}
		// Until a run has gone round, the one that has read the most has most likely come nearest.
		if run.score = len(run.Used); len(run.visits) > 0 {
			run.score = 1000 * min(len(run.visits), 3)
		}
		if !isValid {
			run.score--
		}
		if best == nil || run.score >= best.score || e.random.IntN(16) == 0 {
			best = run
		}
	}
	return ""
}

// isValid reports whether a run keeps to all that a proof may assume.
func (e *explorer) isValid(trace *interp.Trace) bool {
	// In Go a failed check is a panic, and what came before it is a real run.
	if stop := trace.Stop; stop != nil && stop.Cause <= interp.Trapped && (e.language != analysis.Go || stop.Cause != interp.Trapped) {
		return false
	}
	if slices.Contains(e.proof.Assumptions, "no signed overflow") && shiftsIntoSign(trace) {
		return false
	}
	// A made-up result need not be one that the library can give, and nothing runs the code that would rule out a pick.
	return !slices.ContainsFunc(trace.Calls, func(call interp.ForeignCall) bool {
		isModelled := e.IsIntrinsic != nil && e.IsIntrinsic(call.Name) && len(call.Results) == 0
		return isModelled || call.Kind == interp.UnknownCall || call.Module != nil && call.Module.IsLibrary
	})
}

// shiftsIntoSign reports whether a left shift may have overflowed. The interpreter lets that wrap, as compilers do.
func shiftsIntoSign(trace *interp.Trace) bool {
	return slices.ContainsFunc(trace.Terms, func(term interp.Term) bool {
		width := int(term.Width)
		return term.Kind == interp.OperationTerm && term.Op == ir.Shl &&
			ir.Signed(term.Bits, width)>>trace.Terms[term.Y].Bits != ir.Signed(trace.Terms[term.X].Bits, width)
	})
}

func (e *explorer) mutate(from *watchedRun, constants []uint64) input.Values {
	values := maps.Clone(from.values)
	// A large change finds other regions, and a small one keeps the way to the loop.
	share := []int{1, 2, max(1, len(from.Used))}[e.random.IntN(3)]
	for _, v := range from.Used {
		if value := e.pick(v, constants); e.random.IntN(share) == 0 && v.Allows(value) {
			values[v] = value
		}
	}
	return values
}

func (e *explorer) pick(v *input.Variable, constants []uint64) uint64 {
	if options := v.Options(); len(options) > 0 {
		if v.Kind == input.Choice && e.random.IntN(4) > 0 {
			// A null pointer ends most runs.
			return options[len(options)-1]
		}
		return options[e.random.IntN(len(options))]
	}
	near, mask := uint64(e.random.IntN(5)-2), ir.Mask(v.Width())
	switch e.random.IntN(10) {
	case 0:
		return (near - 2) & mask
	case 1:
		return (mask/2 + near) & mask
	case 2:
		return e.random.Uint64() & mask >> e.random.IntN(v.Width())
	case 3, 4:
		return (constants[e.random.IntN(len(constants))] + near/2*uint64(e.random.IntN(2))) & mask
	}
	return e.random.Uint64N(12)
}

func constantsIn(functions ...*ir.Function) []uint64 {
	constants := []uint64{0}
	for _, f := range functions {
		for in := range f.Instructions() {
			for _, o := range in.Operands {
				if o.Kind == ir.ConstantOperand && in.Op != ir.Offset && !slices.Contains(constants, o.Bits) {
					constants = append(constants, o.Bits)
				}
			}
		}
	}
	return constants
}

// watchedRun is the surroundings of a run. It takes no shortcut, and notes the state at each visit to the head.
type watchedRun struct {
	*input.State
	space  *input.Space
	start  ir.Definition
	values input.Values
	proof  *printedProof

	machine interp.Run
	visits  []headState
	score   int
}

func (r *watchedRun) Arguments(machine interp.Run) []interp.Value {
	r.State, r.machine, r.visits = r.space.NewState(r.start, r.values), machine, nil
	r.PicksGlobals = !r.start.Function.Notes.StartsProgram
	return r.State.Arguments(machine)
}

func (*watchedRun) Skips(*ir.Instruction, int) bool { return false }

// Jump ends some runs once they have left the loop, since an error in later code would waste what they have shown.
func (r *watchedRun) Jump(_ *ir.Function, _, to ir.Label, _ int) (ir.Label, bool) {
	return to, len(r.visits) < 2 || len(r.values)%2 == 0
}

func (r *watchedRun) Visit(count int) bool {
	r.visits = append(r.visits, r.proof.names.read(r.machine, count))
	return len(r.visits) < mostVisits
}
