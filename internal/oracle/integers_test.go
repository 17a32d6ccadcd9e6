package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

// reach bounds the states that are listed, and in half of the loops the guard too.
const reach = 6

// plane is a·x + b·y + c.
type plane struct{ a, b, c int }

func (p plane) at(s [2]int) int { return p.a*s[0] + p.b*s[1] + p.c }
func (p plane) String() string  { return fmt.Sprintf("%d*x + %d*y + %d", p.a, p.b, p.c) }

// smallLoop goes on while each of its guards is at least 0. Then divisors[i] times
// the next value of variable i is updates[i], rounded down by at most slacks[i].
type smallLoop struct {
	guards           []plane
	updates          [2]plane
	divisors, slacks [2]int
	bounded          bool
}

func newSmallLoop(seed uint64) smallLoop {
	g := generator{random: rand.New(rand.NewPCG(seed, 4))}
	random := func(size int) plane { return plane{g.between(-size, size), g.between(-size, size), g.between(-3, 3)} }
	l := smallLoop{guards: []plane{random(4), random(3)}, bounded: g.chance(50)}
	if l.bounded {
		l.guards = append(l.guards, plane{1, 0, reach}, plane{-1, 0, reach}, plane{0, 1, reach}, plane{0, -1, reach})
	}
	for i, same := range []plane{{1, 0, 0}, {0, 1, 0}} {
		l.updates[i], l.divisors[i] = pick(g.random, same, random(1), random(2), random(2)), 1
		if l.updates[i] != same {
			l.divisors[i] = pick(g.random, 1, 1, 2, 3, 5)
			l.slacks[i] = g.between(0, l.divisors[i]-1)
		}
	}
	return l
}

func (l smallLoop) text(declaration, comment string) string {
	var guards, steps []string
	for _, guard := range l.guards {
		guards = append(guards, guard.String()+" >= 0")
	}
	for i, name := range []string{"x", "y"} {
		steps = append(steps, fmt.Sprintf("%[1]d*%[2]s' <= %[3]s && %[1]d*%[2]s' >= %[3]s - %[4]d", l.divisors[i], name, l.updates[i], l.slacks[i]))
	}
	return fmt.Sprintf("%s x, y;\n%s\nwhile (%s) { step %s; }", declaration, comment, strings.Join(guards, " && "), strings.Join(steps, " && "))
}

// iterations lists those that start near the origin.
func (l smallLoop) iterations() (all [][2][2]int) {
	const width = 2*reach + 1
	for n := range width * width {
		from, to := [2]int{n/width - reach, n%width - reach}, [2]int{}
		goesOn := !slices.ContainsFunc(l.guards, func(guard plane) bool { return guard.at(from) < 0 })
		for i, update := range l.updates {
			rest := (update.at(from)%l.divisors[i] + l.divisors[i]) % l.divisors[i]
			to[i], goesOn = (update.at(from)-rest)/l.divisors[i], goesOn && rest <= l.slacks[i]
		}
		if goesOn {
			all = append(all, [2][2]int{from, to})
		}
	}
	return all
}

// shapes gives each template as a comment, and says which changes of two functions it allows.
var shapes = []struct {
	template, comment string
	allows            func(f, nextF, g, nextG int) bool
}{
	{"affine", "%[1]s", func(f, nextF, _, _ int) bool { return f >= 0 && nextF < f }},
	{"2-nested", "nested(%s, %s)", func(f, nextF, g, nextG int) bool { return nextF < f && nextG <= g+f && g >= 0 }},
	{"2-phase", "phases(%s, %s)", func(f, nextF, g, nextG int) bool { return nextF < f && (f >= 0 || g >= 0 && nextG < g) }},
	{"2-lex", "lex(%s, %s)", func(f, nextF, g, nextG int) bool { return f >= 0 && g >= 0 && (nextF < f || nextF == f && nextG < g) }},
	{"2-parallel", "parallel(%s, %s)", func(f, nextF, g, nextG int) bool {
		return nextF <= f && nextG <= g && (f >= 0 && nextF < f || g >= 0 && nextG < g)
	}},
}

// bruteForce returns a comment with small coefficients that holds of the loop, if there is one.
func (l smallLoop) bruteForce(t *testing.T, prover *analysis.Prover, shape int) (string, bool) {
	t.Helper()
	var planes []plane
	for n := range 7 * 7 {
		for _, c := range []int{-1, 0, 1, 50} {
			planes = append(planes, plane{n/7 - 3, n%7 - 3, c})
		}
	}
	all, asked := l.iterations(), 0
	for _, f := range planes {
		for _, g := range planes {
			if slices.ContainsFunc(all, func(it [2][2]int) bool {
				return !shapes[shape].allows(f.at(it[0]), f.at(it[1]), g.at(it[0]), g.at(it[1]))
			}) {
				continue
			}
			comment := "// lariat: decreases " + fmt.Sprintf(shapes[shape].comment, f, g)
			// Beyond the states that are listed, only the checker can tell.
			if l.bounded || len(proveSmall(t, prover, l.text("int", comment), "affine").Broken) == 0 {
				return comment, true
			}
			if asked++; asked > 20 {
				return "", false
			}
			break
		}
	}
	return "", false
}

func proveSmall(t *testing.T, prover *analysis.Prover, text, template string) analysis.Result {
	t.Helper()
	file := analysis.Parse(t.Context(), analysis.While, text)
	pool, err := analysis.ParseTemplates(template)
	if err != nil || len(file.Errors) > 0 {
		t.Fatal(err, file.Errors)
	}
	return prover.Prove(t.Context(), file.Loops[0], analysis.Options{Timeout: time.Second, Templates: pool})
}

func TestNoFunctionIsDeniedOverTheIntegers(t *testing.T) {
	prover := analysis.NewProver("")
	defer prover.Close()
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs/2; seed++ {
		l := newSmallLoop(seed)
		tried := []int{0, 1}
		if seed%10 == 0 {
			// The other templates need Z3, and are slow.
			tried = append(tried, 2+int(seed/10%3))
		}
		for _, shape := range tried {
			template := shapes[shape].template
			// A comment lets a part of lex be negative where the template does not, and that only the listed states can tell.
			if template == "2-lex" && !l.bounded {
				continue
			}
			result := proveSmall(t, prover, l.text("int", ""), template)
			tally[strings.TrimSpace(fmt.Sprint(template, ": ", result.Verdict, " ", result.Reason))]++
			switch {
			case result.Reason == analysis.NoRankingFunction:
				if comment, found := l.bruteForce(t, prover, shape); found {
					t.Errorf("seed %d: %s is said not to fit\n%s", seed, template, l.text("int", comment))
				}
			case shape == 0 && result.Verdict == analysis.Terminates && proveSmall(t, prover, l.text("real", ""), template).Reason == analysis.NoRankingFunction:
				tally["affine, but not over the reals"]++
			}
		}
	}
	logTally(t, tally)
	if *programs >= 100 && (tally["affine, but not over the reals"] == 0 || tally["affine: unknown no-ranking-function"] == 0) {
		t.Error("too few loops were decided for the test to mean anything")
	}
}
