package oracle

import (
	"strings"
	"testing"

	"lariat/analysis"
)

// while returns `assume y >= 0; while (x > 0) { x := update }`.
func while(t *testing.T, update string) *program {
	t.Helper()
	p := &program{variables: []variable{{"x", integer}, {"y", integer}}}
	parse := func(text string) *expr {
		e, err := p.parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	p.body = []*stmt{
		{kind: "assume", cond: parse("y >= 0")},
		{kind: "while", cond: parse("x > 0"), body: []*stmt{assign(0, parse(update))}},
	}
	return p
}

func TestOracleCatchesFalseClaims(t *testing.T) {
	ends := func(ranking string, invariants ...string) analysis.Result {
		return analysis.Result{Verdict: analysis.Terminates, Ranking: ranking, Invariants: invariants}
	}
	spins := func(inputY, stateY string) analysis.Result {
		return analysis.Result{Verdict: analysis.Nonterminating, Witness: &analysis.Witness{
			Inputs: []analysis.Binding{{Name: "x", Value: "5"}, {Name: "y", Value: inputY}},
			State:  []analysis.Binding{{Name: "x", Value: "5"}, {Name: "y", Value: stateY}},
		}}
	}
	prover := analysis.NewProver("")
	defer prover.Close()
	const noFall = "the ranking function does not fall"
	for _, c := range []struct {
		update string
		result analysis.Result
		want   string
	}{
		{"x - y - 1", ends("x", "y >= 0"), ""},
		{"x - y", ends("x"), "a state repeats"},
		{"x - 1", ends("x", "y >= 1"), "an invariant fails"},
		{"x - 1", ends("x - 2"), noFall},
		{"x + 1", ends("x"), noFall},
		{"x - 1", ends("lex(y, x)"), ""},
		{"x - 1", ends("lex(-x, x)"), noFall},
		{"x - 1", ends("phases(x - 3, x)"), ""},
		{"x - 1", ends("phases(y, x)"), noFall},
		{"x - 1", ends("nested(x, x)"), ""},
		{"x - 1", ends("nested(x, -x)"), noFall},
		{"x - 1", ends("parallel(y, x)"), ""},
		{"x - 1", ends("parallel(-x, x)"), noFall},
		{"x - 1", ends("pieces(2*x if x > 3, x if x <= 3)"), ""},
		{"x - 1", ends("pieces(x if x > 3, 2*x if x <= 3)"), noFall},
		{"x - 1", ends("cases(x if x > 3, 2*x if x <= 3)"), ""},
		{"x - 1", ends("cases(x if x <= 3, x if x > 3)"), noFall},
		{"x - 1", ends("every(2, x - 2)"), ""},
		{"x - 1", ends("every(2, x - 3)"), noFall},
		{"x - y - 1", ends("x by y + 1"), ""},
		{"x - y - 1", ends("x by y + 2"), noFall},
		{"x - 1", ends("x by 1 at 2"), noFall},
		{"x - 1", ends("x +"), "unreadable"},
		{"x - 1", analysis.Result{Verdict: analysis.Terminates, Detail: "never reached"}, "reached"},
		{"x - y", spins("0", "0"), ""},
		{"x - y", spins("1", "1"), "the witness does not go round"},
		{"x - y", spins("-1", "-1"), "the witness does not reach its state"},
		{"x - y", analysis.Result{Verdict: analysis.Unknown, Condition: "y >= 1"}, ""},
		{"x - y", analysis.Result{Verdict: analysis.Unknown, Condition: "y <= 1"}, "a state repeats"},
	} {
		got := ""
		if found := (judge{t.Context(), prover, 1, map[string]int{}}).compare(while(t, c.update), []analysis.Result{c.result}); found != nil {
			got = found.kind
		}
		if got != c.want {
			t.Errorf("x := %s with %+v: got %q, want %q", c.update, c.result, got, c.want)
		}
	}
}

func TestShrink(t *testing.T) {
	small := shrink(while(t, "x - 2*(y div 3)"), func(p *program) bool { return strings.Contains(p.String(), "div") })
	if got, want := small.String(), "int x; int y;\nx := y div 3;\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
