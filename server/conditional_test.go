package server

import (
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

const listWalk = `struct node { struct node *next; };
void walk(struct node *n) {
  while (n) n = n->next;
}
`

var (
	chainEnds = analysis.Proviso{Kind: "chain", Text: "the `next` chain from `n` ends"}
	walked    = analysis.Result{
		Verdict: analysis.Unknown, Reason: analysis.Conditional, Provided: []analysis.Proviso{chainEnds},
		Detail: "ends if the `next` chain from `n` ends", Ranking: "length(n)", Template: "affine", Explanation: "It falls.",
	}
)

func TestConditionalLoopsGetADiagnosticOnlyOnRequest(t *testing.T) {
	c := start(t, setup{newProver: always(walked), options: object{"diagnostics": object{"c": object{"unknown": "error"}}}})
	b := c.open("a.c", listWalk).proved()
	b.expectDiagnostics()
	equal(t, b.hints(), []string{"ends if the next chain from n ends"})

	c.configure(object{"diagnostics": object{"c": object{"conditional": "warning"}}})
	contains(t, b.expectDiagnostics("warning conditional while (n)"), "Proved only conditionally: ends if the `next` chain from `n` ends.")
	b.choose("while", "Ignore this loop").save().proved().expectDiagnostics()
}

func TestConditionalLoopsCountAmongTheUnknown(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.c", listWalk+"void f(int x) { while (x > 0) x--; }\n")
	prover.next().answer <- walked
	prover.next().answer <- timedOut
	got := b.awaitStatus("both results", func(st status) bool { return st.Unknown == 2 })
	equal(t, got, status{URI: b.uri, Version: 1, Loops: 2, Unknown: 2, Conditional: 1})
	c.awaitMessage(methodStatus, `"conditional":1`)
}

func TestHoverSaysEachConditionOnce(t *testing.T) {
	two, unranked := walked, walked
	two.Provided = []analysis.Proviso{chainEnds, {Kind: "unchanged", Text: "<b> leaves `*__p__` alone"}}
	two.Invariants = []string{"k >= 1"}
	unranked.Ranking, unranked.Template = "", ""
	for want, result := range map[string]analysis.Result{
		"**Terminates conditionally**: decreases `length(n)`\n\nProvided that:\n\n- the `next` chain from `n` ends\n- \\<b> leaves `*__p__` alone\n\n" +
			"It falls.\n\n- Invariant: `k >= 1`\n\nLariat · affine · 12 ms": two,
		"**Terminates conditionally**: ends if the `next` chain from `n` ends\n\nIt falls.\n\nLariat · 12 ms": unranked,
	} {
		loop := &loopView{Loop: &analysis.Loop{}, outcome: outcome{finished, result, 12 * time.Millisecond}}
		equal(t, describe(loop, true).Value, want)
	}
}

func TestACutHintStillSaysThatItIsConditional(t *testing.T) {
	long := walked
	long.Detail = "decreases " + strings.Repeat("n", longHint) + ", if no step is lost to rounding"
	long.Ranking, long.Provided = strings.Repeat("n", longHint), []analysis.Proviso{{Text: strings.Repeat("c", longHint)}}
	loop := &loopView{Loop: &analysis.Loop{}, outcome: outcome{result: long}}
	equal(t, hintLabel(loop, shortHint), "decreases "+strings.Repeat("n", 18)+"… (conditional)")
}

func TestCommentsForAConditionalProof(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.c", listWalk)
	prover.next().answer <- walked
	equal(t, titles(b.proved().offers("while", object{})), []string{insertOne, "Ignore this loop", insertAll})
	contains(t, b.choose("while", insertOne).text, "  // lariat: decreases length(n)\n  while")

	b.replace("length(n)", "0").save()
	stale := walked
	stale.Broken = []analysis.BrokenComment{{Message: "it does not fall"}}
	prover.next().answer <- stale
	contains(t, b.proved().choose("while", "Update stale termination comments").text, "{\n  // lariat: decreases length(n)\n  while")
}

func TestObligationsNameTheirConditions(t *testing.T) {
	afresh := walked
	afresh.Provided = []analysis.Proviso{{Kind: "input", Text: "the input of `f\n(exit)` ends"}}
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.c", listWalk)
	prover.next().answer <- walked
	b.proved()
	go func() { (<-prover.attempts).answer <- afresh }()
	var script string
	c.call(executeCommand, command(commandObligations, b.uri), &script)
	contains(t, script, "; loop at 3:3: unknown\n; terminates provided that the input of `f (exit)` ends\n")
}

func TestInsertedCommentsHoldAndStayConditional(t *testing.T) {
	b := start(t, setup{}).open("a.c", "#include <stdio.h>\n"+listWalk+`
void drain(FILE *f) {
  while (getc(f) != EOF) {}
}
struct box { int size; };
void touch(struct box *);
void visit(struct box *b) {
  for (; b->size > 0; b->size--) touch(b);
}
`).proved()
	hints := []string{"ends if the next chain from n ends", "ends when the input of f does", "ends if touch leaves b->size alone"}
	equal(t, b.hints(), hints)
	equal(t, strings.Count(b.hover("while (n"), chainEnds.Text), 1)
	equal(t, strings.Count(b.hover("for ("), "leaves `b->size` alone"), 1)

	contains(t, b.choose("while (n", insertAll).text, "decreases length(n)\n", "decreases unread(f)\n", "decreases b->size\n")
	b.save().proved().expectDiagnostics()
	equal(t, b.hints(), hints)
}
