package oracle

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

var (
	programs    = flag.Uint64("programs", 300, "how many random programs to try")
	firstSeed   = flag.Uint64("first-seed", 1, "the seed of the first program")
	loopTimeout = flag.Duration("loop-timeout", 100*time.Millisecond, "the time for each loop")
)

// commentTimeout is generous, since a comment that could not be checked in time would count as broken.
const commentTimeout = 20 * time.Second

type judge struct {
	ctx    context.Context
	prover *analysis.Prover
	seed   uint64
	tally  map[string]int
}

func TestRandomPrograms(t *testing.T) {
	prover := analysis.NewProver("")
	defer prover.Close()
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		p := generate(seed)
		found := judge{t.Context(), prover, seed, tally}.examine(p)
		if found == nil {
			continue
		}
		tally["disagreements"]++
		p = shrink(p, func(smaller *program) bool {
			again := judge{t.Context(), prover, seed, map[string]int{}}.examine(smaller)
			if again == nil || again.kind != found.kind {
				return false
			}
			found = again
			return true
		})
		t.Errorf("seed %d: %s\n%s%s", seed, found.kind, p, found.detail)
	}
	logTally(t, tally)
	if *programs >= 100 && (tally["visits checked"] == 0 || tally["witnesses: replayed"] == 0) {
		t.Error("too little was proved for the test to mean anything")
	}
}

func logTally(t *testing.T, tally map[string]int) {
	t.Helper()
	for _, what := range slices.Sorted(maps.Keys(tally)) {
		t.Logf("%8d %s", tally[what], what)
	}
}

func (j judge) examine(p *program) *disagreement {
	file := analysis.Parse(j.ctx, analysis.While, p.String())
	if len(file.Errors) > 0 || len(file.Loops) != len(loops(p.body)) {
		// The kind has the messages, or shrinking would end in a program that deserves an error.
		kind := "misread"
		for _, err := range file.Errors {
			kind += ": " + err.Message
		}
		return &disagreement{kind, fmt.Sprint(len(file.Loops), " loops were found")}
	}
	results := make([]analysis.Result, len(file.Loops))
	for i, loop := range file.Loops {
		results[i] = j.prover.Prove(j.ctx, loop, analysis.Options{Timeout: *loopTimeout})
		j.tally[strings.TrimSpace(fmt.Sprint("loops: ", results[i].Verdict, " ", results[i].Reason))]++
	}
	j.tally["programs: "+string(file.Verdict(results))]++
	if found := j.compare(p, results); found != nil {
		return found
	}
	return j.pasteComments(p, results)
}

// compare holds the results of a program's loops against the interpreter.
func (j judge) compare(p *program, results []analysis.Result) (found *disagreement) {
	random := rand.New(rand.NewPCG(j.seed, 1))
	claims := map[*stmt]claim{}
	for i, loop := range loops(p.body) {
		switch result := results[i]; {
		case result.Verdict == analysis.Terminates:
			c, err := p.claimOf(result)
			if claims[loop] = c; err != nil {
				found = &disagreement{"unreadable", err.Error()}
			}
		case result.Verdict == analysis.Nonterminating:
			var outcome string
			if outcome, found = p.replayWitness(random, loop, result.Witness); found == nil {
				j.tally["witnesses: "+outcome]++
			}
		case result.Condition != "":
			found = j.assume(random, p, loop, result.Condition)
		case strings.Contains(result.Detail, "a fault in Lariat"):
			found = &disagreement{"a panic", result.Detail}
		}
		if found != nil {
			return found
		}
	}
	if len(claims) == 0 {
		return nil
	}
	found, checked := p.refuteByRuns(random, claims)
	j.tally["visits checked"] += checked
	return found
}

// assume checks that a loop ends once its condition is assumed.
func (j judge) assume(random *rand.Rand, p *program, loop *stmt, condition string) *disagreement {
	cond, err := p.parse(condition)
	if err != nil {
		return &disagreement{"unreadable", err.Error()}
	}
	claims := map[*stmt]claim{}
	guarded := p.rewrite(func(original, copied *stmt) []*stmt {
		if original != loop {
			return []*stmt{copied}
		}
		claims[copied] = claim{result: analysis.Result{Verdict: analysis.Terminates, Detail: "terminates if " + condition}}
		return []*stmt{{kind: "assume", cond: cond}, copied}
	})
	j.tally["conditions checked"]++
	if found, _ := guarded.refuteByRuns(random, claims); found != nil {
		return found
	}
	// Runs cannot show a loop that goes on without repeating a state, but the analysis can.
	again := analysis.Parse(j.ctx, analysis.While, guarded.String()).Loops[slices.Index(loops(p.body), loop)]
	if result := j.prover.Prove(j.ctx, again, analysis.Options{Timeout: *loopTimeout}); result.Verdict == analysis.Nonterminating {
		return &disagreement{"the condition is not enough", "terminates if " + condition + ", but then " + result.Detail}
	}
	return nil
}

func (j judge) pasteComments(p *program, results []analysis.Result) *disagreement {
	all := loops(p.body)
	annotated := p.rewrite(func(original, copied *stmt) []*stmt {
		if i := slices.Index(all, original); i >= 0 && results[i].Ranking != "" {
			copied.annotation = []string{"decreases " + results[i].Ranking}
			for _, invariant := range results[i].Invariants {
				copied.annotation = append(copied.annotation, "invariant "+invariant)
			}
		}
		return []*stmt{copied}
	})
	for i, loop := range analysis.Parse(j.ctx, analysis.While, annotated.String()).Loops {
		if results[i].Ranking == "" {
			continue
		}
		j.tally["comments checked"] += len(loop.Comments)
		again := j.prover.Prove(j.ctx, loop, analysis.Options{Timeout: commentTimeout})
		if len(loop.Comments) == 0 || len(again.Broken) > 0 || again.Verdict != analysis.Terminates {
			return &disagreement{"its own comments are refused", fmt.Sprintf("loop %d: %s\nthen %s: %v", i+1, results[i].Detail, again.Verdict, again.Broken)}
		}
	}
	return nil
}
