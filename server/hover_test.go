package server

import (
	"testing"
	"time"

	"lariat/analysis"
)

func TestHover(t *testing.T) {
	c := start(t, setup{})
	b := c.open("a.while", stepper).proved()
	contains(t, b.hover("while"), "**Terminates**: decreases `n - i`", "Invariant: `k >= 1`", " ms")
	equal(t, b.hover("< n"), b.hover("while"))
	equal(t, b.hover("assume"), "")
	equal(t, b.hover("i + k"), "")

	contains(t, c.open("b.while", "while (x == 1) { skip; }").proved().hover("while"), "**Does not terminate**: never ends when x = 1")
	toZero := c.open("c.while", "while (x != 0) { if (x > 0) { x--; } else { x++; } }").proved()
	contains(t, toZero.hover("while"), "by cases:\n\n- if `x ", "decreases `x`", "decreases `-x`")
	contains(t, c.open("a.c", "void f(int n) { for (int i = 0; i < n; i += 2) ; }").proved().hover("for"), "`n - i`", "Assumes:", "overflow")
}

func TestHoverLayout(t *testing.T) {
	for _, test := range []struct {
		result analysis.Result
		want   string
	}{
		{
			analysis.Result{
				Verdict: analysis.Terminates, Ranking: "lex(a, b)", Template: "2-lex", Invariants: []string{"b >= 0"},
				Explanation: "`a` falls, or else `b` does.", Ordinal: "ω·a + b", OrdinalBound: "ω^2", GroupedAssumptions: []string{"no signed overflow"},
			},
			"**Terminates**: decreases `lex(a, b)`\n\n`a` falls, or else `b` does.\n\n" +
				"- Invariant: `b >= 0`\n\nAssumes: no signed overflow\n\nLariat · 2-lex · 12 ms",
		},
		{
			analysis.Result{Verdict: analysis.Terminates, Ranking: "cases(pieces(p if q > p, q if p >= q) if x > 0, -x if x <= 0)"},
			"**Terminates**, by cases:\n\n- if `x > 0`: decreases `pieces(p if q > p, q if p >= q)`\n- if `x <= 0`: decreases `-x`\n\nLariat · 12 ms",
		},
		{
			analysis.Result{Verdict: analysis.Terminates, Detail: "never reached"},
			"**Terminates**: never reached\n\nLariat · 12 ms",
		},
		{
			analysis.Result{Verdict: analysis.Nonterminating, Detail: "never ends when x = 1", Witness: &analysis.Witness{
				Inputs:    []analysis.Binding{{Name: "n", Value: "2"}, {Name: "m", Value: "1/2"}},
				State:     []analysis.Binding{{Name: "x", Value: "1"}},
				Named:     []analysis.Binding{{Name: "x", Value: "1"}},
				Repeats:   []analysis.Binding{{Name: "y", Value: "x + 1"}},
				Recurrent: "x >= 1",
			}},
			"**Does not terminate**: never ends when x = 1\n\n- Inputs: `n = 2, m = 1/2`\n" +
				"- Choices each time round: `y = x + 1`\n\nFrom then on `x >= 1` holds before every iteration, so none leaves the loop.\n\nLariat · 12 ms",
		},
		{
			analysis.Result{Verdict: analysis.Unknown, Detail: "nothing fits", Explanation: "It terminates if `y >= 1` on entry.", Condition: "y >= 1"},
			"**Not proved**: nothing fits\n\nIt terminates if `y >= 1` on entry.\n\nLariat · 12 ms",
		},
	} {
		loop := &loopView{Loop: &analysis.Loop{}, outcome: outcome{finished, test.result, 12 * time.Millisecond}}
		equal(t, describe(loop, true).Value, test.want)
	}
}

func TestAScanNeedsNoRankingFunction(t *testing.T) {
	scan := analysis.Result{Verdict: analysis.Terminates, Detail: "scans `a`", GroupedAssumptions: []string{"`a` holds an element that stops it"}}
	b := start(t, setup{newProver: always(scan)}).open("a.c", "void f(int *a) { while (*a != 7) a++; }").proved()
	equal(t, b.hints(), []string{"scans a"})
	contains(t, b.hover("while"), "**Terminates**: scans `a`\n\nAssumes: `a` holds an element that stops it")
	equal(t, titles(b.offers("while", object{})), nil)
}

func TestUsersTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		"__a__ = 1 and a*b*c":    `\_\_a\_\_ = 1 and a\*b\*c`,
		"[x](y) <b> &amp; $(z)":  `\[x\](y) \<b> \&amp; \$(z)`,
		"a < b, a <= b, 2 * a":   "a < b, a <= b, 2 * a",
		"`__a__ * [b]` falls":    "`__a__ * [b]` falls",
		"a ` [b]":                "a \\` \\[b\\]",
		"`a``[b]`":               "`a` `[b]`",
		"# one\n\n# two":         `\# one  # two`,
		"`` [b]":                 "\\`\\` \\[b\\]",
		`the path C:\z3\*`:       `the path C:\\z3\\\*`,
		"größe is fine as it is": "größe is fine as it is",
	} {
		equal(t, (&page{markdown: true}).inline(text), want)
	}
	equal(t, (&page{}).inline("__a__ * `b`"), "__a__ * `b`")
}

func TestInlayHints(t *testing.T) {
	b := start(t, setup{}).open("a.while", stepper+
		"while (x == 1) { skip; }\n"+
		"while (z > 0) { break; }\n"+
		"if (false) { while (y > 0) { skip; } }\n"+
		"// lariat: ignore\nwhile (true) { skip; }\n").proved()
	equal(t, b.hints(), []string{"decreases n - i", "never ends when x = 1", "never repeats", "never reached"})
	equal(t, b.hintsIn(textRange{position{2, 0}, position{3, 0}}), []hint{{position{2, 14}, "never ends when x = 1"}})
}
