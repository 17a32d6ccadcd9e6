package simplex_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/simplex"
	"lariat/internal/solve"
)

// ledger collects the simplex's answers, to hold against one run of Z3.
type ledger struct {
	script  strings.Builder
	answers []string
}

func (l *ledger) note(feasible bool, atoms ...linear.Atom) {
	parts := make([]*linear.Formula, len(atoms))
	for i, a := range atoms {
		parts[i] = &linear.Formula{Atom: a}
	}
	l.script.WriteString("(push 1)\n")
	solve.WriteQuery(&l.script, linear.And(parts...), solve.Symbol)
	l.script.WriteString("(check-sat)\n(pop 1)\n")
	l.answers = append(l.answers, map[bool]string{true: "sat", false: "unsat"}[feasible])
}

func (l *ledger) settle(t *testing.T) {
	t.Helper()
	z3 := exec.CommandContext(t.Context(), "z3", "-in")
	z3.Stdin = strings.NewReader("(set-logic QF_LIRA)\n" + l.script.String())
	out, err := z3.Output()
	theirs := strings.Fields(string(out))
	if err != nil || len(theirs) != len(l.answers) {
		t.Fatalf("z3: %v: %.300s", err, out)
	}
	counts := map[string]int{}
	for i, answer := range l.answers {
		if counts[answer]++; answer != theirs[i] {
			t.Fatalf("the simplex says %s of\n%s", answer, strings.Split(l.script.String(), "(push 1)")[i+1])
		}
	}
	if min(counts["sat"], counts["unsat"]) < len(theirs)/10 {
		t.Errorf("the systems are lopsided: %v", counts)
	}
}

// TestAgreesWithZ3 adds and takes back constraints, and checks feasibility, models, conflicts and minima.
func TestAgreesWithZ3(t *testing.T) {
	for _, wide := range []bool{false, true} {
		t.Run(fmt.Sprint("wide=", wide), func(t *testing.T) {
			var l ledger
			for seed := range uint64(60) {
				g := lineartest.New(seed, 0, 2+int(seed%5))
				g.Wide = wide
				exercise(t, g, &l)
			}
			l.settle(t)
		})
	}
}

func exercise(t *testing.T, g *lineartest.Generator, l *ledger) {
	t.Helper()
	tableau := simplex.New(t.Context())
	var atoms []linear.Atom
	var marks []int
	for range 16 {
		marks, atoms = append(marks, tableau.Mark()), append(atoms, g.Atom())
		tableau.Assert(atoms[len(atoms)-1], len(atoms)-1)
		feasible := tableau.Feasible()
		l.note(feasible, atoms...)
		if !feasible {
			var blamed []linear.Atom
			for _, tag := range tableau.Conflict() {
				blamed = append(blamed, atoms[tag])
			}
			l.note(false, blamed...)
			keep := g.IntN(len(atoms))
			tableau.Undo(marks[keep])
			marks, atoms = marks[:keep], atoms[:keep]
			continue
		}
		objective := g.Term()
		if least, bounded := tableau.Minimize(objective); bounded {
			below := linear.Atom{Term: linear.Constant(least.Real).Sub(objective), Relation: linear.Positive}
			l.note(false, append(slices.Clip(atoms), below)...)
			l.note(least.Epsilon.IsZero(), append(slices.Clip(atoms), linear.Atom{Term: below.Term})...)
		} else if !g.Wide {
			l.note(true, append(slices.Clip(atoms), linear.Atom{Term: linear.Int(-1e15).Sub(objective)})...)
		}
		if model := tableau.Model(); !linear.All(atoms).Holds(model) {
			t.Fatalf("%v is no model of %v", model, atoms)
		}
	}
}
