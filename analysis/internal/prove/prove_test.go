package prove

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/program"
	"lariat/analysis/while"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
)

// firstGoal reads a text that is C if it declares a function, and otherwise a while program.
func firstGoal(t *testing.T, text string) *goal.Goal {
	t.Helper()
	lower := while.Lower
	if strings.Contains(text, "void ") {
		lower = func(ctx context.Context, text string) *program.Unit { return abstract.Unit(ctx, c.Read(ctx, text)) }
	}
	unit := lower(t.Context(), text)
	if len(unit.Errors) > 0 {
		t.Fatal(unit.Errors)
	}
	file := goal.Read(t.Context(), text, input.C, unit)
	return slices.Concat(file.Loops, file.Recursions)[0]
}

func evidenceOf[E Evidence](t *testing.T, text string) (E, Result) {
	t.Helper()
	result := Prove(t.Context(), firstGoal(t, text), Options{})
	evidence, isOfType := result.Evidence.(E)
	if !isOfType {
		t.Fatalf("%s\ngot %T %+v", text, result.Evidence, result.Evidence)
	}
	return evidence, result
}

func TestACounterNeedsOnlyTheFirstRung(t *testing.T) {
	proof, result := evidenceOf[*Proof](t, "void f(int n) { for (int i = 0; i < n; i++) {} }")
	if got := proof.Argument().Ranking.Format(proof.Goal.Names()); got != "n - i" || !proof.IsCounter || proof.Count == nil {
		t.Errorf("got %s in %+v", got, proof)
	}
	if first := result.Trace[1]; first.Part != Excerpt || first.Rung != 1 || first.Outcome != Proved || first.Steps == 0 {
		t.Errorf("the first try is %+v", first)
	}
}

func TestAProofKeepsOnlyTheConditionsThatItNeeds(t *testing.T) {
	proof, result := evidenceOf[*Proof](t, "struct node { struct node *next; }; void f(struct node *p) { while (p) p = p->next; }")
	want := []Condition{{Kind: program.Chain, Subjects: []program.Subject{program.Named("next")}, Starts: []string{"p"}}}
	if !reflect.DeepEqual(proof.Conditions, want) || result.Verdict() != Unknown || result.Reason() != Conditional {
		t.Errorf("got %s with %+v", result.Verdict(), proof.Conditions)
	}
}

func TestEachCallerHasACheckedProof(t *testing.T) {
	cases, result := evidenceOf[*Cases](t, `static void step(int n, int k) { while (n > 0) n -= k; }
		void one(int n) { step(n, 1); }
		void never(int n) { if (n > 0 && n < 0) step(n, 0); }`)
	proofs := cases.Proofs()
	if !cases.ByCaller || len(proofs) != 2 || IsUnreached(proofs[0]) || !IsUnreached(proofs[1]) || !result.Relies.Callers {
		t.Fatalf("got %+v", proofs)
	}
	for _, proof := range proofs {
		if script := proof.Lemmas[0].Script(func(v linear.Var) string { return fmt.Sprint("v", v.Index()) }); !strings.Contains(script, "(check-sat)") {
			t.Errorf("a proof has the obligations %q", script)
		}
	}
}

func TestAWitnessIsDiagnosedAndGetsAContract(t *testing.T) {
	witness, result := evidenceOf[*Witness](t, "void f(unsigned n) { for (unsigned char i = 0; i < n; i++) {} }")
	if d := witness.Diagnosis; d == nil || d.Kind != WrapsBeforeReaching || d.Variable != "i" || d.End.Int64() != 255 {
		t.Errorf("got %+v", d)
	}
	if got := Conjunction(result.Requires); got != "n <= 255" || result.Class() != Hang {
		t.Errorf("got a %s that requires %q", result.Class(), got)
	}
}

func TestAFalseCommentHasAStateThatBreaksIt(t *testing.T) {
	_, result := evidenceOf[*Proof](t, "i := 0;\n// lariat: invariant i >= 1\nwhile (i < n) { i := i + 1; }")
	if faults := result.Faults; len(faults) != 1 || faults[0].Kind != FalseOnEntry || faults[0].State[0].Name != "i" || !faults[0].State[0].Value.IsZero() {
		t.Errorf("got %+v", faults)
	}
}

func TestATraceIsRepeatableAndAddsUp(t *testing.T) {
	const text = "int g(void); void f(int *a, int n) { int i = 0; while (i < n) { if (a[i] > g()) i++; } }"
	g := firstGoal(t, text)
	first, second := Prove(t.Context(), g, Options{}).Trace, Prove(t.Context(), g, Options{}).Trace
	if len(first) < 4 || !reflect.DeepEqual(first, second) {
		t.Fatalf("got %+v\nand %+v", first, second)
	}
	for i, outer := range first {
		left := outer.Steps
		for _, inner := range first[i+1:] {
			if inner.Depth <= outer.Depth {
				break
			}
			if inner.Depth == outer.Depth+1 && !allowances[inner.Part].isFree {
				left -= inner.Steps
			}
		}
		if left < 0 {
			t.Errorf("try %d costs %d less than its parts", i, -left)
		}
	}
}

func TestAPartHaltsAtItsAllowance(t *testing.T) {
	for part, want := range map[Part]int64{WithProvisos: 50_000, WitnessGlance: 8_000, ZeroTerms: 50_000} {
		p := &prover{options: Options{Timeout: 2 * DefaultTimeout}, solver: solve.New(halt.WithBudget(t.Context(), 100_000), nil)}
		p.within(part, func() { halt.Spend(p.solver.Ctx, 1_000_000) })
		isCharged := p.solver.Remaining() < 100_000
		if try := p.tries[0]; try.Steps != want || try.Outcome != Spent || isCharged == allowances[part].isFree {
			t.Errorf("got %+v with %d left, want it to spend %d", try, p.solver.Remaining(), want)
		}
	}
}

func TestACancelledProofIsCut(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result := Prove(ctx, firstGoal(t, "while (i < n) { i := i + 1; }"), Options{}); !result.IsCut() || result.Reason() != Timeout {
		t.Errorf("got %+v", result.Evidence)
	}
}
