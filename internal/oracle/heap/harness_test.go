package heap

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"lariat/analysis"
)

// A harness that missed hangs, or took invalid runs for valid ones, would make the comparison worthless.
func TestHarnessTellsOutcomesApart(t *testing.T) {
	cases := []struct {
		body, outcome string
		loop          int
	}{
		{"ENTER(0) while (HEAD(0) *at) at++;", returns, 0},
		{"ENTER(0) while (HEAD(0) *at != '!') at++;", invalid, 0},
		{"ENTER(0) while (HEAD(0) 1) at++;", invalid, 0},
		{"r = own.items; ENTER(0) while (HEAD(0) i++ < 7) *r++ = 0;", invalid, 0},
		{"r = own.items; ENTER(0) while (HEAD(0) i++ < 6) *r++ = 0;", returns, 0},
		{"i = 1; ENTER(0) while (HEAD(0) i) i *= 2;", invalid, 0},
		{"free(built); ENTER(0) while (HEAD(0) built->next) {}", invalid, 0},
		{"ENTER(0) while (HEAD(0) getc(in) != EOF) {}", returns, 0},
		{"ENTER(0) while (HEAD(0) getc(in) != '!') {}", endless, 0},
		{"ENTER(0) for (node = built; HEAD(0) node; node = node->next) node->next = push(NULL);", endless, 0},
		{"ENTER(0) while (HEAD(0) 1) { j++; ENTER(1) for (i = 0; HEAD(1) i < j; i++) {} }", endless, 0},
		{"ENTER(0) while (HEAD(0) 1) { j++; ENTER(1) while (HEAD(1) j > 9) {} }", endless, 1},
		{`memcpy(&g, "aaaa", 4); ENTER(0) while (HEAD(0) i < g) i++;`, "unfinished", 0},
	}
	var functions []randomFunction
	var requests []request
	random := rand.New(rand.NewPCG(1, 0))
	for i, c := range cases {
		functions = append(functions, declare(fmt.Sprint("f", i), c.body, newExpander(random)))
		requests = append(requests, request{i, 0, quickFuel})
	}
	for i, r := range execute(t, compile(t, functions, []inputs{randomInputs(random)}), requests...) {
		if c := cases[i]; r.outcome != c.outcome || r.loop != c.loop {
			t.Errorf("%s: %s in loop %d, want %s in loop %d", c.body, r.outcome, r.loop, c.outcome, c.loop)
		}
	}
}

func TestOnlyACycleAtEntryExcusesAChainProof(t *testing.T) {
	const walk = "ENTER(0) for (node = built; HEAD(0) node; node = node->next) "
	cases := []struct {
		body  string
		meets bool
	}{
		{"built->next = built; " + walk + "{}", false},
		{walk + "node->next = node;", true},
		{"built->prev = built; " + walk + "node->next = node;", true},
		{"far.next = &near; " + walk + "node->next = &near;", true},
	}
	chain := []analysis.Proviso{{Kind: "chain", Text: "the `next` chain from `node` ends"}}
	var functions []randomFunction
	var requests []request
	random := rand.New(rand.NewPCG(1, 0))
	for i, c := range cases {
		functions = append(functions, declare(fmt.Sprint("f", i), "node = built; "+c.body, newExpander(random)))
		requests = append(requests, request{i, 0, quickFuel})
	}
	in := randomInputs(random)
	for i, r := range execute(t, compile(t, functions, []inputs{in}), requests...) {
		if c := cases[i]; !r.staysIn(0) || meets(t, in, r, chain) != c.meets {
			t.Errorf("%s: %+v, want an endless run for which the condition is %v", c.body, r, c.meets)
		}
	}
}
