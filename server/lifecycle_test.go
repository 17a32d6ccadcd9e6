package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

const (
	initializeMessage = `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`
	shutdownMessage   = `{"jsonrpc":"2.0","id":9,"method":"shutdown"}`
	exitMessage       = `{"jsonrpc":"2.0","method":"exit"}`
	hoverMessage      = `{"jsonrpc":"2.0","id":2,"method":"textDocument/hover",` +
		`"params":{"textDocument":{"uri":"file:///a.while"},"position":{"line":0,"character":0}}}`
)

func framed(messages ...string) string {
	var out strings.Builder
	for _, m := range messages {
		fmt.Fprintf(&out, "Content-Length: %d\r\n\r\n%s", len(m), m)
	}
	return out.String()
}

// responses sums up each response as "id" or "id:code".
func responses(t *testing.T, output string) (all []string) {
	for _, body := range regexp.MustCompile(`Content-Length: \d+\r\n\r\n`).Split(output, -1)[1:] {
		var m struct {
			ID     json.RawMessage
			Method string
			Error  *struct{ Code int }
		}
		switch err := json.Unmarshal([]byte(body), &m); {
		case err != nil:
			t.Errorf("%v in %s", err, body)
		case m.Error != nil:
			all = append(all, fmt.Sprintf("%s:%d", m.ID, m.Error.Code))
		case m.Method == "":
			all = append(all, string(m.ID))
		}
	}
	return all
}

func TestSessions(t *testing.T) {
	during := func(message string) string { return framed(initializeMessage, message, shutdownMessage, exitMessage) }
	for _, test := range []struct{ name, input, responses, failure string }{
		{"orderly", during(hoverMessage), "1 2 9", ""},
		{"exit without shutdown", framed(initializeMessage, exitMessage), "1", "without a shutdown"},
		{"exit at once", framed(exitMessage, initializeMessage), "", "without a shutdown"},
		{"client vanishes", framed(initializeMessage), "1", "without a shutdown"},
		{"client vanishes after shutdown", framed(initializeMessage, shutdownMessage), "1 9", ""},
		{"client vanishes in a message", framed(initializeMessage) + "Content-Length: 50\r\n\r\n{", "1", "unexpected EOF"},
		{"bad header", "hello\r\n\r\n", "", "invalid message header"},
		{"absurd length", "Content-Length: 99999999999999999999\r\n\r\n", "", "invalid message header"},
		{"request before initialize", framed(hoverMessage, initializeMessage, shutdownMessage), "2:-32002 1 9", ""},
		{"request after shutdown", framed(initializeMessage, shutdownMessage, hoverMessage, exitMessage), "1 9 2:-32600", ""},
		{"second initialize", during(initializeMessage), "1 1:-32600 9", ""},
		{"not JSON", during(`{"jsonrpc":`), "1 null:-32700 9", ""},
		{"not a request", during(`{"a":1}`), "1 null:-32600 9", ""},
		{"not an object", during(`7`), "1 null:-32600 9", ""},
		{"batch", during(`[` + hoverMessage + `]`), "1 null:-32600 9", ""},
		{"unknown request", during(`{"jsonrpc":"2.0","id":"x","method":"$/new"}`), `1 "x":-32601 9`, ""},
		{"unknown notification", during(`{"jsonrpc":"2.0","method":"new"}`), "1 9", ""},
		{"request sent as a notification", during(`{"jsonrpc":"2.0","method":"shutdown"}`), "1 9", ""},
		{"cancel sent as a request", during(`{"jsonrpc":"2.0","id":2,"method":"$/cancelRequest","params":{"id":1}}`), "1 2:-32601 9", ""},
		{"unasked response", during(`{"jsonrpc":"2.0","id":77,"result":1}`), "1 9", ""},
		{"bad parameters", during(`{"jsonrpc":"2.0","id":2,"method":"textDocument/hover","params":{"position":"top"}}`), "1 2:-32602 9", ""},
		{"no parameters", during(`{"jsonrpc":"2.0","id":2,"method":"textDocument/hover"}`), "1 2:-32602 9", ""},
		{"bad notification", during(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":[1]}`), "1 9", ""},
		{"bad cancellation", during(`{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":{}}}`), "1 9", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			var output bytes.Buffer
			err := Serve(t.Context(), strings.NewReader(test.input), &output, "test")
			equal(t, strings.Join(responses(t, output.String()), " "), test.responses)
			if (err == nil) != (test.failure == "") || err != nil && !strings.Contains(err.Error(), test.failure) {
				t.Errorf("Serve returned %v, want %q", err, test.failure)
			}
		})
	}
}

// serveOpenEnded serves some input from a client that then stays silent.
func serveOpenEnded(ctx context.Context, t *testing.T, input string, out io.Writer) <-chan error {
	silence, end := io.Pipe()
	t.Cleanup(func() { _ = end.Close() })
	served := make(chan error, 1)
	go func() { served <- Serve(ctx, io.MultiReader(strings.NewReader(input), silence), out, "test") }()
	return served
}

func TestCancelledContextEndsABlockedRead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	served := serveOpenEnded(ctx, t, "Content-Len", io.Discard)
	cancel()
	if err := receive(t, "Serve", served); err != nil {
		t.Error(err)
	}
}

func TestClientThatStopsReading(t *testing.T) {
	reader, out := io.Pipe()
	_ = reader.Close()
	if err := receive(t, "Serve", serveOpenEnded(t.Context(), t, framed(initializeMessage), out)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("Serve returned %v", err)
	}
}

func TestEditorProcessDies(t *testing.T) {
	editor := exec.Command("sleep", "600")
	if err := editor.Start(); err != nil {
		t.Fatal(err)
	}
	answers, out := io.Pipe()
	initialize := strings.Replace(initializeMessage, `"capabilities"`, fmt.Sprintf(`"processId":%d,"capabilities"`, editor.Process.Pid), 1)
	served := serveOpenEnded(t.Context(), t, framed(initialize), out)
	_, _, err := jsonrpc2.NewStream(pipeEnds{Reader: answers}).Read(t.Context())
	_ = editor.Process.Kill()
	_ = editor.Wait()
	if err != nil {
		t.Fatal(err)
	}
	contains(t, fmt.Sprint(receive(t, "Serve", served)), "process has ended")
}

func TestLeavingStopsProofsAndSolvers(t *testing.T) {
	for name, leave := range map[string]func(*client){
		"shutdown": func(c *client) { c.call("shutdown", nil, nil) },
		"vanish":   func(c *client) { _ = c.stop() },
	} {
		t.Run(name, func(t *testing.T) {
			c, prover := startWithPuppet(t, setup{})
			c.open("a.while", countdown)
			running := prover.next()
			leave(c)
			receive(t, "cancellation", running.cancelled)
			equal(t, len(prover.closed), 1)
		})
	}
}

func TestUnopenedFiles(t *testing.T) {
	c := start(t, setup{})
	b := &buffer{c, "file:///never-opened.while", countdown, 1}
	b.replace("x", "y").save().close()
	equal(t, b.hover("while"), "")
	equal(t, b.hints(), nil)
	equal(t, titles(b.offers("while", object{})), nil)
	for _, method := range []string{"completion", "documentSymbol", "semanticTokens/full"} {
		var result any
		c.call("textDocument/"+method, b.params(object{"position": position{}}), &result)
		equal(t, result, nil)
	}
	equal(t, errorCode(c.try("workspace/executeCommand", command(commandCheck, b.uri), nil)), codeRequestFailed)
	equal(t, c.received("textDocument/publishDiagnostics"), 0)
}
