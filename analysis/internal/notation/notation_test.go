package notation

import (
	"slices"
	"strings"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
)

var variables = []string{"x", "s->len", "*p", "lex", "größe#2"}

var scope = Scope{
	Unusual: []string{"s->len", "*p"},
	Lookup: func(name string) (linear.Term, bool) {
		i := slices.Index(variables, name)
		return linear.NewVar(max(i, 0), i < 4).Term(), i >= 0
	},
}

var names = linear.Names(func(v linear.Var) linear.Label { return linear.Label{Name: variables[v.Index()]} })

func TestWhatIsPrintedReadsBack(t *testing.T) {
	g := lineartest.New(1, 4, 1)
	for range 2000 {
		f, term := g.Formula(g.IntN(3)), g.Term()
		if r, err := Ranking(names.Term(term), scope); err != nil || !r.Function.Equal(term) {
			t.Fatalf("%s: %v", names.Term(term), err)
		}
		read, err := Invariant(names.Formula(f), scope)
		if err != nil {
			t.Fatalf("%s: %v", names.Formula(f), err)
		}
		for range 20 {
			if m := g.Model(); read.Holds(m) != f.Holds(m) {
				t.Fatalf("%s was read as %s", names.Formula(f), names.Formula(read))
			}
		}
	}
}

var rankings = []string{
	"nested(1 - x, *p)", "lex(phases(x, lex), parallel(2**p, s->len))", "pieces(x if x >= 1, -x if x <= -1)",
	"every(2, cases(lex(x, *p) if x % 2 == 0, 0 if true))",
	"cases(lex(x by 1/2**p, 1 - x by lex at 1/2 or 3) if x >= 1, x by *p if true)",
}

func TestRankingFormsReadBack(t *testing.T) {
	for _, text := range rankings {
		if r, err := Ranking(text, scope); err != nil || r.Format(names) != text {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestConditionsAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"0 ≤ x < 010":         "x >= 0 && x <= 9",
		"x > 0 ==> x/2 > 1.5": "x <= 0 || x >= 4",
		"x mod 2 == 1;":       "(x - 1) % 2 == 0",
		"x % 2 == 2":          "false",
		"!x // a remark":      "x == 0",
	} {
		if f, err := Invariant(text, scope); err != nil || names.Formula(f) != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, opener := range []string{"(", "-", "lex("} {
		if _, err := Ranking(strings.Repeat(opener, 1000)+"x", scope); err == nil || !strings.Contains(err.Error(), "nested more than") {
			t.Errorf("%s: %v", opener, err)
		}
	}
}

func TestAConditionCannotDoubleWithoutEnd(t *testing.T) {
	text := strings.Repeat("(", 40) + "x > 0" + strings.Repeat(") == (lex > 0)", 40)
	if _, err := Invariant(text, scope); err == nil || !strings.Contains(err.Error(), "too many conditions") {
		t.Error(err)
	}
}

func FuzzComments(f *testing.F) {
	for _, text := range append(rankings, "0 <= x < *p && (x == 1) != (lex > 2) ==> x % 3 != 1") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := Ranking(text, scope); err == nil {
			if _, err := Ranking(r.Format(names), scope); err != nil && len(r.Format(names)) < maxLength && len(text) < maxDepth {
				t.Errorf("%s does not read back: %v", r.Format(names), err)
			}
		}
		if condition, err := Invariant(text, scope); (condition == nil) == (err == nil) {
			t.Errorf("got %v and %v", condition, err)
		}
	})
}
