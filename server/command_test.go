package server

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

const executeCommand = "workspace/executeCommand"

func TestCheckAnalysesUnsavedTextAndTriesAgain(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", "").replace("", countdown)
	c.call(executeCommand, command(commandCheck, b.uri), nil)
	prover.next().answer <- timedOut
	contains(t, b.proved().save().hover("while"), "Not proved")

	c.call(executeCommand, command(commandCheck, b.uri), nil)
	prover.next().answer <- proved
	b.awaitStatus("a proof", func(st status) bool { return st.Terminating == 1 })
	c.call(executeCommand, command(commandCheck, b.uri), nil)
	contains(t, b.hover("while"), "Terminates")
	prover.expectNoMore()
}

func TestTryingAgainWithMoreTime(t *testing.T) {
	c, prover := startWithPuppet(t, setup{})
	b := c.open("a.while", countdown)
	prover.next().answer <- timedOut
	b.proved().choose("while", "Try again with more time (10 s)")
	again := prover.next()
	equal(t, again.options.Timeout, 10*time.Second)
	b.expectDiagnostics()
	again.answer <- timedOut
	b.expectDiagnostics("warning timeout while (x > 0)")

	b.choose("while", "Try again with more time (50 s)")
	prover.next().answer <- proved
	b.awaitStatus("a proof", func(st status) bool { return st.Terminating == 1 })
	equal(t, b.replace("while", "\nwhile").save().hints(), []string{"decreases x"})
}

func TestObligations(t *testing.T) {
	c := start(t, setup{})
	b := c.open("a.while", countdown).replace("}\n", "}\n"+stepper)
	var whole, one string
	c.call(executeCommand, command(commandObligations, b.uri), &whole)
	c.call(executeCommand, command(commandObligations, b.uri, b.at("i + k")), &one)
	contains(t, whole, analysis.ObligationsHeader, "; loop at 1:1: terminates", "; loop at 3:1: terminates")
	equal(t, strings.Count(one, "; loop at"), 1)

	z3 := exec.Command("z3", "-in")
	z3.Stdin = strings.NewReader(whole)
	answers, err := z3.CombinedOutput()
	if err != nil || len(answers) == 0 {
		t.Fatalf("z3: %v\n%s", err, answers)
	}
	equal(t, string(answers), strings.Repeat("unsat\n", strings.Count(whole, "(check-sat)")))
}

func TestWaitingForObligationsBlocksNothing(t *testing.T) {
	for _, interrupt := range []func(*client){
		func(c *client) { c.notify("$/cancelRequest", object{"id": 2}) },
		func(c *client) { c.call("shutdown", nil, nil) },
	} {
		c, prover := startWithPuppet(t, setup{})
		b := c.open("a.while", "").replace("", countdown)
		failed := make(chan error)
		go func() { failed <- c.try(executeCommand, command(commandObligations, b.uri), nil) }()
		prover.next()
		contains(t, b.hover("while"), "Not analysed")
		interrupt(c)
		equal(t, errorCode(receive(t, "the answer", failed)), protocol.CodeRequestCancelled)
	}
}

func TestBadCommands(t *testing.T) {
	c := start(t, setup{newProver: always(proved)})
	good, broken := c.open("a.while", "skip;\n"+countdown).uri, c.open("b.while", "x := ;").uri
	for _, test := range []struct {
		command object
		want    string
	}{
		{command("lariat.fly"), `no command "lariat.fly"`},
		{command(commandCheck), "takes the arguments [uri]"},
		{command(commandCheck, 7), "invalid parameters"},
		{command(commandRetry, good), "takes the arguments [uri, position]"},
		{command(commandRetry, good, "top"), "invalid parameters"},
		{command(commandRetry, good, position{}), "no loop at line 1"},
		{command(commandObligations, broken), "has an error at 1:"},
	} {
		contains(t, fmt.Sprint(c.try(executeCommand, test.command, nil)), test.want)
	}
}
