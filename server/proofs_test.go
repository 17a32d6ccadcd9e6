package server

import (
	"context"
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"lariat/analysis"
)

func TestAnEditWithdrawsOnlyWhatItCanAffect(t *testing.T) {
	b := start(t, setup{}).open("a.while", countdown+stepper).proved()
	equal(t, b.hints(), []string{"decreases x", "decreases n - i"})

	b.replace("k >= 1", "k >= 0")
	equal(t, b.hints(), []string{"decreases x"})
	contains(t, b.hover("while (i"), "Not analysed", "Save")
	equal(t, b.awaitStatus("the edit", func(status) bool { return true }),
		status{URI: b.uri, Version: 2, Loops: 2, Terminating: 1, Stale: 1})

	b.replace("k >= 0", "k >= 1").replace("while", "\n// moved\nwhile")
	equal(t, b.hints(), []string{"decreases x", "decreases n - i"})

	b.replace("i + k;", "i + ;")
	equal(t, b.hints(), nil)
	equal(t, b.hover("while"), "")
}

func TestResultsAppearLoopByLoop(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown+stepper)
	first, second := prover.next(), prover.next()
	if first.loop.Header.Start > second.loop.Header.Start {
		first, second = second, first
	}
	second.answer <- timedOut
	b.expectDiagnostics("warning timeout while (i < n)")
	contains(t, b.hover("while (x"), "Proving")
	first.answer <- proved
	equal(t, b.proved().hints(), []string{"decreases x", "not proved"})
	c.awaitMessage("workspace/inlayHint/refresh", "")
}

func TestASlowProofSurvivesEditsElsewhere(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown+"y := 1;\n")
	slow := prover.next()
	b.replace("y := 1", "y := ").save()
	b.replace("y := ", "y := 2").save()
	b.replace("while", "\n\nwhile").save()
	contains(t, b.hover("while"), "Proving")
	slow.answer <- proved
	equal(t, b.proved().hints(), []string{"decreases x"})
	prover.expectNoMore()
}

func TestASlowProofSurvivesAnEditToUnrelatedCodeBeforeIt(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", "y := 1;\n"+countdown)
	slow := prover.next()
	b.replace("y := 1", "y := 2").save()
	contains(t, b.hover("while"), "Proving")
	slow.answer <- proved
	equal(t, b.proved().hints(), []string{"decreases x"})
	prover.expectNoMore()
}

func TestAResultThatReliesOnThatCodeIsProvedAgain(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", "assume y > y;\n"+countdown)
	slow := prover.next()
	b.replace("y > y", "y > 0").save()
	contains(t, b.hover("while"), "Proving")
	slow.answer <- analysis.Result{Verdict: analysis.Terminates, Detail: "never reached", Context: slow.loop.Context}
	prover.next().answer <- proved
	equal(t, b.proved().hints(), []string{"decreases x"})
}

func TestAnEditThatMakesALoopReachableWithdrawsItsResult(t *testing.T) {
	b := start(t, setup{}).open("a.while", "assume y > y;\nwhile (true) {}\n").proved()
	equal(t, b.hints(), []string{"never reached"})
	equal(t, b.replace("y > y", "y > 0").hints(), nil)
	equal(t, b.save().proved().hints(), []string{"never ends"})
}

func TestUnchangedLoopsAreNotProvedAgain(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown)
	prover.next().answer <- proved
	b.proved().save().replace("x - 1", "x - 2").save()
	prover.next().answer <- proved
	b.proved().replace("x - 2", "x - 1").save().proved().close()
	equal(t, c.open("b.while", countdown).proved().hints(), []string{"decreases x"})
	prover.expectNoMore()
}

func TestAProofNobodyWantsIsCancelled(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown)
	old := prover.next()
	b.replace("x - 1", "x + 1").save()
	receive(t, "cancellation at the save", old.cancelled)
	fresh := prover.next()
	contains(t, b.hover("while"), "Proving")
	b.close()
	receive(t, "cancellation at the close", fresh.cancelled)
}

func TestProgressAndItsCancellation(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown+stepper)
	quick, slow := prover.next(), prover.next()
	create := c.awaitMessage("window/workDoneProgress/create", "token")
	contains(t, c.awaitMessage("$/progress", `"begin"`), "0 of 2", `"cancellable":true`)
	quick.answer <- proved
	contains(t, c.awaitMessage("$/progress", `"report"`), "1 of 2", `"percentage":50`)

	c.notify("window/workDoneProgress/cancel", json.RawMessage(create))
	receive(t, "cancellation", slow.cancelled)
	c.awaitMessage("$/progress", `"end"`)
	b.awaitStatus("a loop left over", func(st status) bool { return st.Stale == 1 && st.Terminating == 1 })
	contains(t, b.hoverAt(positionAt(b.text, slow.loop.Header.Start)), "cancelled")

	b.save()
	prover.next().answer <- proved
	equal(t, len(b.proved().hints()), 2)
	prover.expectNoMore()
}

func TestABareClientGetsNothingExtra(t *testing.T) {
	c, prover := startWithPuppet(t, setup{capabilities: "{}"})
	b := c.open("a.while", countdown)
	running := prover.next()
	time.Sleep(2 * progressDelay)
	running.answer <- timedOut
	c.awaitMessage("textDocument/publishDiagnostics", "out of time")

	contains(t, b.hover("while"), "Not proved: out of time")
	offers := b.offers("while", object{})
	equal(t, titles(offers), []string{"Try again with more time (10 s)"})
	equal(t, string(offers[0].Command), `"lariat.retry"`)
	_ = c.stop()
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, m := range c.log {
		if m.method != "window/logMessage" {
			equal(t, m.method, "textDocument/publishDiagnostics")
		}
	}
}

func TestSpareResultsAreBounded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	changed := newSignal()
	ps := newProofs(ctx, always(proved), changed.raise)
	defer ps.close()
	defer cancel()
	batch := func(round, size int) (tasks []task) {
		for i := range size {
			tasks = append(tasks, task{key: proofKey{loop: fmt.Sprint(round, "/", i)}})
		}
		ps.want(tasks)
		for _, left := ps.count(); left > 0; _, left = ps.count() {
			receive(t, "a proof", changed)
		}
		return tasks
	}
	large := batch(0, spareResults+50)
	ps.want(large)
	equal(t, len(ps.byKey), len(large))

	var previous []task
	for round := range 3 {
		previous = batch(round+1, 50)
	}
	batch(99, 1)
	equal(t, len(ps.byKey), spareResults+1)
	recent := ps.lookup(previous[0].key)
	equal(t, recent.result.Verdict, analysis.Terminates)
}
