package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"lariat/analysis"
	"lariat/internal/rat"
)

const (
	runsPerProgram   = 40
	iterationsPerRun = 100
	// lookBack is the length of the longest cycle that a run is searched for.
	lookBack = 24
)

// disagreement is a claim that a run refutes. Shrinking keeps its kind.
type disagreement struct{ kind, detail string }

// claim is what a result promises of every run.
type claim struct {
	result     analysis.Result
	invariants []*expr
	ranking    *expr
	// count bounds the iterations, or else their logarithm.
	count *expr
}

func (p *program) claimOf(result analysis.Result) (c claim, err error) {
	c.result = result
	for _, text := range result.Invariants {
		invariant, err := p.parse(text)
		if err != nil {
			return c, err
		}
		c.invariants = append(c.invariants, invariant)
	}
	if result.Iterations != "" {
		text := strings.TrimPrefix(strings.TrimPrefix(result.Iterations, "at most "), "about log2 of ")
		if c.count, err = p.parse(strings.Trim(text, "`")); err != nil {
			return c, err
		}
	}
	if result.Ranking != "" {
		c.ranking, err = p.parse(result.Ranking)
	}
	return c, err
}

// refutation returns the kind of disagreement that the last visit shows, if any.
func (c claim) refutation(visits []state) string {
	now, earlier := visits[len(visits)-1], visits[max(0, len(visits)-1-lookBack):len(visits)-1]
	switch {
	case c.result.Verdict != analysis.Terminates:
		return ""
	case c.result.Detail == "never reached":
		return "reached"
	case slices.ContainsFunc(earlier, func(s state) bool { return slices.EqualFunc(s, now, rat.Rat.Equal) }):
		return "a state repeats"
	case slices.ContainsFunc(c.invariants, func(e *expr) bool { return !now.satisfies(e) }):
		return "an invariant fails"
	case c.ranking != nil && !ranked(c.ranking, visits):
		return "the ranking function does not fall"
	case c.count != nil && len(visits) > 1 && c.most(visits[0]).Cmp(rat.Int(int64(len(visits)-1))) < 0:
		return "the count of iterations is exceeded"
	}
	return ""
}

func (c claim) most(entry state) rat.Rat {
	bound := entry.value(c.count)
	if strings.HasPrefix(c.result.Iterations, "about") && bound.Sign() > 0 {
		return rat.Int(int64(bound.Floor().Big().Num().BitLen()))
	}
	return bound
}

// refuteByRuns holds claims against random runs, and counts the visits at which it did.
func (p *program) refuteByRuns(random *rand.Rand, claims map[*stmt]claim) (found *disagreement, checked int) {
	m := machine{program: p, random: random}
	var inputs state
	m.watch = func(loop *stmt, visits []state) bool {
		c, claimed := claims[loop]
		if !claimed {
			return true
		}
		checked++
		kind := c.refutation(visits)
		if kind != "" {
			found = &disagreement{kind, fmt.Sprintf("loop %d: %s\ninputs: %s\nvisit before: %s\nthis visit: %s",
				slices.Index(loops(p.body), loop)+1, c.result.Detail,
				p.showState(inputs), p.showState(visits[max(0, len(visits)-2)]), p.showState(m.state))}
		}
		return found == nil
	}
	// A run that meets no loop is cheap, so it does not count in full.
	for runs := 0; runs < 10*runsPerProgram && found == nil; runs++ {
		inputs = m.anyState()
		m.state, m.fuel = inputs, iterationsPerRun
		if m.run(p.body); m.fuel < iterationsPerRun-len(claims) {
			runs += 9
		}
	}
	return found, checked
}
