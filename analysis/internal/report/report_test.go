package report

import (
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/prove"
)

func describeFirst(t *testing.T, text string) Text {
	t.Helper()
	file := goal.Read(t.Context(), text, input.C, abstract.Unit(t.Context(), c.Read(t.Context(), text)))
	return Describe(prove.Prove(t.Context(), slices.Concat(file.Loops, file.Recursions)[0], prove.Options{}))
}

func TestARecursionHasItsOwnWordsAndTheUsersStay(t *testing.T) {
	text := describeFirst(t, "void f(int loop) { if (loop > 0) f(loop - 1); }")
	const why = " falls on every call, and the recursion goes on only while it is not below 0."
	if text.Detail != "decreases loop" || text.Explanation != "`loop`"+why || text.Reasoning != "It"+why {
		t.Errorf("got %+v", text)
	}
}

func TestAWitnessNamesItsCallerBeforeItsCause(t *testing.T) {
	text := describeFirst(t, "static void f(int i, int k) { while (i < 5) i += k; } void g(void) { f(1, 0); }")
	const headline = "never ends when i = 1, k = 0, in a call from `g`"
	if text.Headline != headline || text.Detail != headline+": when `k` is 0, `i` does not move" {
		t.Fatalf("got %+v", text)
	}
	if want := []Binding{{"i", "1"}, {"k", "0"}}; !slices.Equal(text.Witness.Named, want) {
		t.Errorf("it names %v", text.Witness.Named)
	}
}

func TestConditions(t *testing.T) {
	named := func(names ...string) (subjects []program.Subject) {
		for _, name := range names {
			subjects = append(subjects, program.Named(name))
		}
		return subjects
	}
	reads := prove.Condition{Kind: program.Input, Subjects: named("in")}
	frame := prove.Condition{Kind: program.Unchanged, Subjects: named("a", "b"), Writers: []program.Writer{program.CallTo("f"), {Kind: program.ByStore, Name: "*p"}}}
	for want, conditions := range map[string][]prove.Condition{
		"decreases n":                      nil,
		"ends when the input of `in` does": {reads, reads},
		"decreases n, if `f` and the store to `*p` leave `a` and `b` alone": {frame},
		"ends if every path of `l` and `r` links from `t` ends and the input of `in` ends": {
			{Kind: program.Chain, Subjects: named("l", "r"), Starts: []string{"t"}}, reads,
		},
		"decreases n, unless `x is not y` is near the end of `int`": {
			{Kind: program.InRange, Subjects: []program.Subject{{Kind: program.NotNearEnd, Name: "x is not y", Type: "int"}}},
		},
	} {
		text := Text{Detail: "decreases n"}
		text.provide(conditions)
		if text.Detail != want {
			t.Errorf("got %q, want %q", text.Detail, want)
		}
	}
}

func TestGroupedAssumptions(t *testing.T) {
	returns := func(names ...string) (list []ir.Assumption) {
		for _, name := range names {
			list = append(list, ir.Assumption{Kind: ir.CalleeReturns, Subject: name})
		}
		return list
	}
	for want, all := range map[string][]ir.Assumption{
		"`f` returns|no signed overflow":            append(returns("f", "f"), ir.Assumption{Kind: ir.NoOverflow}),
		"`char` is signed|`f` and `g` return":       append(returns("g"), ir.Assumption{Kind: ir.UndeclaredReturns, Subject: "f"}, ir.Assumption{Kind: ir.SignedChar}),
		"`a`, `b`, `c` and 2 more functions return": returns("e", "d", "c", "b", "a"),
		"`f` returns, with any value|`g` returns":   append(returns("g"), ir.Assumption{Kind: ir.ReturnsAnyValue, Subject: "f"}),
		"no undefined behaviour: every memory access is valid; no signed overflow|`char` is signed": {
			{Kind: ir.SignedChar}, {Kind: ir.NoOverflow}, {Kind: ir.ValidAccess},
		},
	} {
		if got := strings.Join(assumptionsOf(all).Grouped(), "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestUsersTextIsNoPlaceholder(t *testing.T) {
	got := Cause(program.Cause{Kind: program.ChangedBy, Subject: "a$2", By: program.CallTo("f$1")})
	if got != "`a$2`, which `f$1` may change" {
		t.Errorf("got %s", got)
	}
}

func TestOnlyAnObstacleWithAnErrorIsAConsequence(t *testing.T) {
	for kind, want := range map[program.GapKind]bool{program.Faulty: true, program.Unusual: false} {
		got := Obstacle(program.Obstacle{Kind: program.Unanalysed, Gap: program.Gap{Kind: kind, Subject: "this"}})
		if got.IsConsequence != want || got.Message != "this could run for ever, since Lariat cannot analyse this" {
			t.Errorf("got %+v", got)
		}
	}
}
