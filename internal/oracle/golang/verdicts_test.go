package golang

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

var (
	programCount = flag.Int("programs", defaultCount, "how many random Go programs to compile and run")
	firstSeed    = flag.Uint64("seed", 1, "the seed of the first random Go program")
	showsResults = flag.Bool("results", false, "print each program with its verdicts")
)

const (
	defaultCount   = 80
	batchSize      = 80
	runsPerProgram = 72
	runsPerWitness = 6
	// ampleRuns is how many of the runs that stay in a proved loop get the ample limit.
	ampleRuns    = 6
	proofTimeout = 250 * time.Millisecond
	neverReached = "never reached"
)

// needed are the kinds of verdict that a run of the default size must put to the test.
var needed = []string{
	"loop terminates", "loop never reached", "loop at most N", "loop conditional", "loop nonterminating", "recursion terminates", "recursion nonterminating",
}

var (
	siteMark     = regexp.MustCompile(`/\*site (\d+)\*/`)
	functionName = regexp.MustCompile(`[Ff]\d+_\d+$`)
	fault        = regexp.MustCompile(`internal error|fault in Lariat`)
)

// tally counts verdicts: all of them, and those that some run put to the test.
type tally struct{ all, tested, outcomes map[string]int }

func (c tally) add(label string, tested bool) {
	if c.all[label]++; tested {
		c.tested[label]++
	}
}

func (c tally) untested() []string {
	return slices.DeleteFunc(slices.Clone(needed), func(label string) bool { return c.tested[label] > 0 })
}

// check is a loop or a recursion, and what the analysis says of it.
type check struct {
	analysis.Result
	kind, function, header string
	site                   int
}

// trial is a program, judged and compiled.
type trial struct {
	program
	tally
	checks []check
	binary string
}

func TestVerdictsAgreeWithCompiledRuns(t *testing.T) {
	prover, reader := analysis.NewProver(""), new(analysis.Reader)
	defer prover.Close()
	counts := tally{map[string]int{}, map[string]int{}, map[string]int{}}
	isShort := func() bool { return *programCount >= defaultCount && len(counts.untested()) > 0 }
	done := 0
	// On a busy machine a search may time out, so the run goes on for a while if need be.
	for done < *programCount || done < 3*defaultCount && isShort() {
		batch := make([]program, batchSize)
		if done < *programCount {
			batch = batch[:min(batchSize, *programCount-done)]
		}
		for i := range batch {
			batch[i] = generate(*firstSeed + uint64(done+i))
		}
		binary := compile(t, batch)
		for i, checks := range judge(t, reader, prover, batch) {
			trial{batch[i], counts, checks, binary}.hold(t)
		}
		done += len(batch)
	}
	t.Logf("%d programs; runs: %v", done, counts.outcomes)
	for _, label := range slices.Sorted(maps.Keys(counts.all)) {
		t.Logf("%-40s %6d, %6d tested", label, counts.all[label], counts.tested[label])
	}
	if isShort() {
		t.Errorf("never tested: %q", counts.untested())
	}
}

// judge reads a batch as one package, and returns the checks of each program.
func judge(t *testing.T, reader *analysis.Reader, prover *analysis.Prover, batch []program) [][]check {
	type line struct{ program, site int }
	text, lines := prelude, slices.Repeat([]line{{}}, strings.Count(prelude, "\n"))
	for i, p := range batch {
		text += p.source()
		for marked := range strings.Lines(p.marked) {
			at := line{program: i}
			if match := siteMark.FindStringSubmatch(marked); match != nil {
				at.site, _ = strconv.Atoi(match[1])
			}
			lines = append(lines, at)
		}
	}
	file := reader.Parse(t.Context(), analysis.Source{Language: analysis.Go, Text: text})
	if len(file.Errors)+len(file.Warnings) > 0 {
		t.Fatalf("the batch from seed %d: %v %v", batch[0].seed, file.Errors, file.Warnings)
	}
	lineAt := func(offset int) line { return lines[strings.Count(text[:offset], "\n")] }
	for _, obstacle := range file.Obstacles {
		if p := batch[lineAt(obstacle.Span.Start).program]; fault.MatchString(obstacle.Message) {
			t.Errorf("seed %d: %s\n%s", p.seed, obstacle.Message, p.source())
		}
	}
	checks := make([][]check, len(batch))
	for _, loop := range slices.Concat(file.Loops, file.Recursions) {
		at := lineAt(loop.Header.Start)
		c := check{kind: "loop", function: loop.Function, header: text[loop.Header.Start:loop.Header.End], site: at.site}
		if loop.IsRecursion {
			c.kind, c.header = "recursion", loop.Function
		}
		if p := batch[at.program]; c.site == 0 {
			t.Fatalf("seed %d: `%s` is taken for a loop:\n%s", p.seed, c.header, p.source())
		}
		c.Result = prover.Prove(t.Context(), loop, analysis.Options{Timeout: proofTimeout})
		checks[at.program] = append(checks[at.program], c)
	}
	return checks
}

// hold runs the exported function, and holds every verdict against those runs.
func (tr trial) hold(t *testing.T) {
	requests := make([]request, runsPerProgram)
	for i := range requests {
		requests[i] = request{Function: tr.functions[len(tr.functions)-1].name, Seed: tr.seed*runsPerProgram + uint64(i), Limit: quickLimit}
	}
	runs := execute(t, tr.binary, requests...)
	unlisted := map[int]bool{}
	for _, r := range runs {
		tr.outcomes[r.Outcome]++
		for site, count := range r.Returns {
			// The end of a range's body counts as a return, which the first turn alone does not show to be a cycle.
			unlisted[site] = unlisted[site] || count > 1
		}
	}
	if *showsResults {
		t.Logf("seed %d:%s", tr.seed, tr.source())
	}
	for _, c := range tr.checks {
		delete(unlisted, c.site)
		if *showsResults {
			t.Logf("`%s` %s: %s [%s] %s", c.header, c.Verdict, c.Detail, c.Template, c.Iterations)
		}
		switch label := c.kind + " " + string(c.Verdict); {
		case fault.MatchString(c.Detail + c.Explanation):
			t.Errorf("seed %d: `%s`: %s\n%s", tr.seed, c.header, c.Detail, tr.source())
		case c.Detail == neverReached:
			tr.add(c.kind+" "+neverReached, true)
			if at := slices.IndexFunc(runs, c.isReachedBy); at >= 0 {
				tr.disagree(t, c, requests[at], "reaches it")
			}
		case c.Verdict == analysis.Terminates:
			tr.add(label, tr.checkProof(t, c, requests, runs))
			tr.checkCount(t, c, requests, runs)
		case c.Reason == analysis.Conditional:
			tr.add(c.kind+" conditional", canTell(c.Result) && tr.checkProof(t, c, requests, runs))
		case c.Verdict == analysis.Nonterminating:
			tr.add(label, tr.checkWitness(t, c))
		default:
			// An unknown one counts as tested if it was seen to hang, which shows how many near misses there are.
			tr.add(label+": "+string(c.Reason), slices.ContainsFunc(runs, func(r run) bool { return r.Stuck == c.site }))
		}
	}
	for site, repeats := range unlisted {
		if repeats {
			t.Errorf("seed %d: site %d repeats, but has no verdict:\n%s", tr.seed, site, tr.marked)
		}
	}
}

// isReachedBy takes a recursion to be reached only once its function is called within itself.
func (c check) isReachedBy(r run) bool {
	returns, isReached := r.Returns[c.site]
	return isReached && (c.kind == "loop" || returns > 0)
}

// checkProof reports whether any run could have contradicted the proof.
func (tr trial) checkProof(t *testing.T, c check, requests []request, runs []run) bool {
	var again []request
	for i, r := range runs {
		if r.Stuck == c.site {
			again = append(again, request{Function: requests[i].Function, Seed: requests[i].Seed, Limit: quickLimit, Notes: true})
		}
	}
	// Those that already look long are set aside, so that they do not crowd out one that is not.
	isSuspect := func(r run) bool { return r.Stuck == c.site && r.meets(c.Result) && !isMerelyLong(c.Result, r.States) }
	if len(again) > 0 {
		tried := 0
		for i, r := range execute(t, tr.binary, again...) {
			if !isSuspect(r) || tried == ampleRuns {
				tr.outcomes["endless, but excused"]++
				continue
			}
			tried, again[i].Limit = tried+1, ampleLimit
			if isSuspect(execute(t, tr.binary, again[i])[0]) {
				tr.disagree(t, c, again[i], "stays in it")
				break
			}
		}
	}
	return slices.ContainsFunc(runs, c.isReachedBy)
}

func (tr trial) checkCount(t *testing.T, c check, requests []request, runs []run) {
	most, err := strconv.Atoi(strings.TrimPrefix(c.Iterations, "at most "))
	if err != nil {
		return
	}
	tr.add(c.kind+" at most N", most < quickLimit && slices.ContainsFunc(runs, c.isReachedBy))
	if at := slices.IndexFunc(runs, func(r run) bool { return r.Returns[c.site] > most }); at >= 0 {
		tr.disagree(t, c, requests[at], fmt.Sprintf("comes back to its head %d times, not %s", runs[at].Returns[c.site], c.Iterations))
	}
}

// checkWitness reports whether a run from the witness stays where it should.
func (tr trial) checkWitness(t *testing.T, c check) (tested bool) {
	w, given := c.Witness, map[string]string{}
	from := functionName.FindString(cmp.Or(w.From, c.function))
	if from == "" || len(w.Choices)+len(w.Repeats) > 0 {
		t.Logf("seed %d: no run can be made to follow the witness %+v", tr.seed, *w)
		return false
	}
	for _, input := range w.Inputs {
		given[input.Name] = input.Value
	}
	// Only a run that the search has made has no obligations.
	requests, hasZeros := make([]request, runsPerWitness), c.Obligations() == ""
	for i := range requests {
		requests[i] = request{Function: from, Seed: tr.seed*runsPerWitness + uint64(i), Limit: witnessLimit, IsWitness: true, Given: given, HasZeros: hasZeros}
	}
	for i, r := range execute(t, tr.binary, requests...) {
		switch tr.outcomes["witness "+r.Outcome]++; r.Outcome {
		case "returns", "panics":
			tr.disagree(t, c, requests[i], fmt.Sprintf("from the witness %v %s", w.Inputs, r.Outcome))
			return true
		case "not understood":
			t.Logf("seed %d: the harness cannot set %s", tr.seed, r.Inputs)
			return false
		}
		tested = tested || r.Stuck == c.site
	}
	return tested
}

func (tr trial) disagree(t *testing.T, c check, r request, what string) {
	t.Helper()
	r.Notes = true
	t.Errorf("seed %d: the %s `%s` in %s is %s: %s, but a run %s:\n%s\nThe run: %s with %s",
		tr.seed, c.kind, c.header, c.function, c.Verdict, c.Detail, what, tr.source(), r.Function, execute(t, tr.binary, r)[0].Inputs)
}
