package unfold

import (
	"math/big"
	"slices"
	"testing"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/while"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// unfolded is the last loop of a while program.
type unfolded struct {
	*View
	solver solve.Solver
}

func lastLoop(t *testing.T, text string) unfolded {
	t.Helper()
	unit := while.Lower(t.Context(), text)
	if len(unit.Errors) > 0 {
		t.Fatal(unit.Errors)
	}
	source := unit.Functions[0]
	f := &Function{Graph: flow.Build(source)}
	return unfolded{f.View(t.Context(), f.Graph.Instances[source.Loops[len(source.Loops)-1]][0]), solve.New(t.Context(), nil)}
}

// values returns a variable's value at the head, and after a transition.
func (u unfolded) values(name string, t lasso.Transition) (now, next linear.Term) {
	at := slices.IndexFunc(u.stateVars(), func(n uint) bool { return u.function.Graph.Vars[n].Name == name })
	return u.state()[at].Term(), t.Next[at]
}

func TestAnIterationHasEveryPathAndNoOther(t *testing.T) {
	u := lastLoop(t, "while (n > 0) { if (a > 0) { n := n - 1; } else { n := n - 3; } }")
	l := u.Lasso(u.solver, 0)
	now, next := u.values("n", l.Loop)
	for step, isPossible := range []bool{false, true, false, true, false} {
		if u.solver.Impossible(l.Loop.Formula, linear.Equals(now.Sub(next), linear.Int(int64(step)))) == isPossible {
			t.Errorf("a step of %d is possible: %v", step, !isPossible)
		}
	}
}

func TestAnEarlierLoopStandsInTheStemAsALemma(t *testing.T) {
	u := lastLoop(t, "k := 1; while (j > 0) { j := j - 1; k := k + 1; } while (n > 0) { n := n - k; }")
	l := u.Lasso(u.solver, wholeStemLevel)
	_, k := u.values("k", l.Stem)
	if !u.solver.Impossible(l.Stem.Formula, linear.Greater(linear.Int(1), k)) || len(u.Parts(l).Stem.Lemmas) == 0 {
		t.Error("no lemma says that k >= 1")
	}
	if u.solver.Impossible(l.Stem.Formula, linear.Equals(k, linear.Int(50))) {
		t.Error("the summary has lost a real run")
	}
}

func TestAProductIsAnApproximation(t *testing.T) {
	u := lastLoop(t, "while (x < n) { x := x * y; }")
	l := u.Lasso(u.solver, 0)
	if got := u.Approximations(); !l.Approximate || !slices.Equal(got, []program.Cause{{Kind: program.Product}}) {
		t.Errorf("got %v", got)
	}
}

func TestAnExactLoopEitherComesBackOrLeaves(t *testing.T) {
	u := lastLoop(t, "while (x > 0) { if (x == 7) { break; } x := x + 1; }")
	e, _ := u.Exact(u.solver, 0)
	x, _ := u.values("x", e.Loop.Transition)
	for value, leaves := range map[int64]bool{0: true, 1: false, 7: true, 8: false} {
		at := linear.Equals(x, linear.Int(value))
		if u.solver.Impossible(at, e.Loop.Leave) == leaves || u.solver.Impossible(at, e.Loop.Formula) != leaves {
			t.Errorf("from %d it leaves: %v", value, !leaves)
		}
	}
}

func TestALassoHasTheSideConditionsOfItsModel(t *testing.T) {
	u := lastLoop(t, "while (n > 0) { n := n - 1; }")
	u.loop.Source.MayOutgrow = big.NewInt(1000)
	u.function.Provisos = []program.Provided{{Proviso: program.Proviso{Kind: program.Chain}}}
	u.function.Graph.Vars[0].Counts = program.Links
	l := u.Lasso(u.solver, 0)
	side := l.Side
	if !side.AssumesChains || side.AssumesFrame || !slices.Equal(side.Lengths, l.State) || !side.Capacity.Greatest.Equal(rat.Int(1000)) {
		t.Errorf("got %+v", side)
	}
}
