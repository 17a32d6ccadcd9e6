package goal_test

import (
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
)

func read(t *testing.T, text string) *goal.File {
	t.Helper()
	unit := abstract.Unit(t.Context(), c.Read(t.Context(), text))
	if len(unit.Errors) > 0 {
		t.Fatal(unit.Errors)
	}
	return goal.Read(t.Context(), text, input.C, unit)
}

func TestEachLoopRecursionAndContractIsAGoal(t *testing.T) {
	file := read(t, `
// lariat: requires n >= 0
static void down(int n) { if (n) down(n - 1); }
void f(int n) { while (n > 0) down(n--); }`)
	if len(file.Loops) != 1 || len(file.Recursions) != 1 || !file.Recursions[0].IsRecursion {
		t.Errorf("got %d loops and %d recursions", len(file.Loops), len(file.Recursions))
	}
	calls := 0
	for _, g := range file.Contracts {
		if g.IsCallCheck() {
			calls++
		}
	}
	if calls != 2 || len(file.Contracts) != 3 {
		t.Errorf("got %d goals for the contract, of which %d are calls", len(file.Contracts), calls)
	}
}

func TestACommentIsReadAsAClaimOrHasAFlaw(t *testing.T) {
	file := read(t, `void f(int i, int n) {
// lariat: decreases n - i
// lariat: invariant i <= n
// lariat: decreases missing
while (i < n) i++;
// lariat: ignore
}`)
	claims := file.Loops[0].Claims
	if len(claims) != 3 || claims[0].Ranking == nil || claims[1].Invariant == nil || claims[2].Flaw == nil {
		t.Errorf("got %+v", claims)
	}
	if len(file.Strays) != 1 {
		t.Errorf("got the strays %v", file.Strays)
	}
}

func TestAKeyChangesOnlyWithTheCodeThatItCovers(t *testing.T) {
	const text = "int other(void) { return 1; }\nvoid f(int i, int n) { while (i < n) i += 2; }"
	keyWith := func(old, edited string) string { return read(t, strings.Replace(text, old, edited, 1)).Loops[0].Key }
	key := keyWith("", "")
	if keyWith("return 1", "return 100") != key {
		t.Error("an edit to another function changes the key")
	}
	if keyWith("+= 2", "+= 0") == key {
		t.Error("an edit to the loop keeps the key")
	}
}
