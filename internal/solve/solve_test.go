package solve

import (
	"errors"
	"strings"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/rat"
	"lariat/internal/smt"
)

func withZ3(t *testing.T, path string) Solver {
	t.Helper()
	pool := smt.NewPool(path)
	t.Cleanup(pool.Close)
	return New(t.Context(), pool)
}

func TestSplittingAgreesWithZ3(t *testing.T) {
	s := withZ3(t, "")
	counts := map[Status]int{}
	for seed := range uint64(500) {
		g := lineartest.New(seed, 3, int(seed%2))
		f := linear.And(g.Formula(3), g.Formula(3), g.Formula(2))
		model, status := split(t.Context(), f, splitBudget)
		counts[status]++
		switch status {
		case Sat:
			for v, value := range model {
				if v.IsInt() && !value.IsInt() {
					t.Fatalf("seed %d: an integer is %v", seed, value)
				}
			}
			if !f.Holds(model) {
				t.Fatalf("seed %d: %v is no model", seed, model)
			}
		case Unsat:
			var script strings.Builder
			WriteQuery(&script, f, Symbol)
			if _, theirs := s.Ask(logic(f.Vars(), false), script.String(), nil); theirs != Unsat {
				t.Fatalf("seed %d: Z3 does not refute (%v)\n%s", seed, s.Trouble(), script.String())
			}
		case Undecided:
		}
	}
	if counts[Sat] < 80 || counts[Unsat] < 80 || counts[Undecided] > 10 {
		t.Errorf("undecided, sat and unsat: %v", counts)
	}
}

// pigeons says that n + 1 integers between 1 and n all differ, which takes factorially many cases.
func pigeons(n int) *linear.Formula {
	var parts []*linear.Formula
	for i := range n + 1 {
		x := linear.NewVar(i, true).Term()
		parts = append(parts, linear.AtLeast(x, linear.Int(1)), linear.AtLeast(linear.Int(int64(n)), x))
		for j := range i {
			parts = append(parts, linear.Not(linear.Equals(x, linear.NewVar(j, true).Term())))
		}
	}
	return linear.And(parts...)
}

func TestWhatExceedsTheBudgetGoesToZ3(t *testing.T) {
	s := withZ3(t, "")
	if _, status := s.InProcess().Solve(pigeons(6)); status != Undecided {
		t.Errorf("in process: %v", status)
	}
	if !s.Impossible(pigeons(6)) {
		t.Errorf("with Z3: %v", s.Trouble())
	}
}

func TestAMissingZ3IsRemembered(t *testing.T) {
	s := withZ3(t, t.TempDir()+"/no-z3")
	if _, status := s.Ask("ALL", "(assert false)", nil); status != Undecided || !errors.Is(s.Trouble(), smt.ErrNotFound) {
		t.Errorf("got %v, %v", status, s.Trouble())
	}
}

func TestParityIsRefutedWithoutBounds(t *testing.T) {
	x, y := linear.NewVar(0, true).Term(), linear.NewVar(1, true).Term()
	two := rat.Int(2)
	if !New(t.Context(), nil).Impossible(linear.Divides(two, x), linear.Divides(two, y), linear.Not(linear.Divides(two, x.Add(y)))) {
		t.Error("two even numbers have an odd sum")
	}
}
