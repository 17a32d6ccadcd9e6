package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lariat/analysis"
)

// longRun is far more iterations than a loop of triangular takes to end, from inputs as small as a machine's.
const longRun = 20000

// triangular makes one loop in which each variable is multiplied by a constant, and gets a polynomial of the later ones.
func triangular(seed uint64) *program {
	g := generator{random: rand.New(rand.NewPCG(seed, 2))}
	s := pick(g.random, integer, integer, rational)
	for _, name := range []string{"x", "y", "z"}[:g.between(2, 3)] {
		g.variables = append(g.variables, variable{name, s})
	}
	last, products := len(g.variables)-1, pick(g.random, 0, 40)
	polynomial := func(from, terms int) *expr {
		sum := number(pick(g.random, 0, 0, 1, -1, 3))
		for ; terms > 0 && from <= last; terms-- {
			term := read(g.between(from, last))
			if g.chance(products) {
				term = apply("*", term, read(g.between(from, last)))
			}
			sum = apply(pick(g.random, "+", "-"), sum, term)
		}
		return sum
	}
	update := &stmt{kind: ":="}
	for i := range g.variables {
		value := apply("*", number(pick(g.random, 1, 1, 2, 2, 3, 4, 0, -1, -2, -3)), read(i))
		if s == rational && g.chance(25) {
			value = apply("/", value, number(2))
		}
		update.targets, update.values = append(update.targets, i), append(update.values, apply("+", value, polynomial(i+1, g.between(0, 2))))
		if g.chance(20) {
			g.body = append(g.body, assign(i, g.constant()))
		}
	}
	test := func() *expr {
		return apply(pick(g.random, ">", ">", ">=", "!="), polynomial(0, g.between(1, 2)), number(0))
	}
	guard := test()
	for range g.between(0, 2) {
		guard = apply(pick(g.random, "&&", "&&", "&&", "||"), guard, test())
	}
	g.body = append(g.body, &stmt{kind: "while", cond: guard, body: []*stmt{update}})
	return &g.program
}

// outlasts returns inputs from which a program of triangular goes round longRun times, if it finds any.
func (p *program) outlasts(random *rand.Rand) (state, bool) {
	m, loop := machine{program: p, random: random}, p.body[len(p.body)-1]
	for range runsPerProgram {
		inputs := m.anyState()
		m.state = slices.Clone(inputs)
		m.run(p.body[:len(p.body)-1])
		for n := 0; m.holds(loop.cond); n++ {
			if n == longRun {
				return inputs, true
			}
			next := make(state, len(m.state))
			for i, value := range loop.body[0].values {
				next[i] = m.evaluate(value)
			}
			m.state = next
		}
	}
	return nil, false
}

// TestRandomTriangularLoops also runs to the end each loop that is said to have one, since a closed form has no function to watch.
func TestRandomTriangularLoops(t *testing.T) {
	prover := analysis.NewProver("")
	defer prover.Close()
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs/4; seed++ {
		p := triangular(seed)
		result := prover.Prove(t.Context(), analysis.Parse(t.Context(), analysis.While, p.String()).Loops[0], analysis.Options{Timeout: 5 * *loopTimeout})
		tally[strings.TrimSpace(fmt.Sprint(result.Verdict, " ", result.Reason))]++
		j := judge{t.Context(), prover, seed, tally}
		if found := j.compare(p, []analysis.Result{result}); found != nil {
			t.Errorf("seed %d: %s\n%s%s", seed, found.kind, p, found.detail)
		}
		if result.Verdict != analysis.Terminates || result.Ranking != "" {
			continue
		}
		tally["without a ranking function"]++
		if inputs, found := p.outlasts(rand.New(rand.NewPCG(seed, 3))); found {
			t.Errorf("seed %d: %s, but it goes on from %s\n%s", seed, result.Detail, p.showState(inputs), p)
		}
	}
	logTally(t, tally)
	if *programs >= 100 && (tally["without a ranking function"] == 0 || tally["witnesses: replayed"] == 0) {
		t.Error("too little was proved for the test to mean anything")
	}
}
