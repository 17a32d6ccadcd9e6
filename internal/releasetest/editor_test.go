//go:build release

package releasetest

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
)

type object = map[string]any

// An editor speaks LSP to the binary. It names files by their paths below the machine's root.
type editor struct {
	*machine
	t      *testing.T
	server *exec.Cmd
	conn   jsonrpc2.Conn
	// diagnostics holds the latest message for each URI, as the server spelt that.
	diagnostics sync.Map
}

func (m *machine) startEditor(t *testing.T, folder string) *editor {
	e := &editor{machine: m, t: t, server: m.command(t, folder, "lsp", "--stdio")}
	e.server.Stderr = os.Stderr
	input, err := e.server.StdinPipe()
	must(t, err)
	output, err := e.server.StdoutPipe()
	must(t, err)
	must(t, e.server.Start())
	e.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(struct {
		io.Reader
		io.WriteCloser
	}{output, input}))
	e.conn.Go(t.Context(), e.receive)
	e.call("initialize", object{"capabilities": object{}, "workspaceFolders": []object{{"uri": m.uri(folder), "name": "folder"}}})
	e.notify("initialized", object{})
	return e
}

func (e *editor) receive(_ context.Context, request *jsonrpc2.Request) (any, error) {
	var params struct{ URI string }
	if request.Method() == "textDocument/publishDiagnostics" && json.Unmarshal(request.Params(), &params) == nil {
		e.diagnostics.Store(params.URI, string(request.Params()))
	}
	return nil, nil
}

func (e *editor) call(method string, params any) string {
	ctx, cancel := context.WithTimeout(e.t.Context(), patience)
	defer cancel()
	var result any
	_, err := e.conn.Call(ctx, method, params, &result)
	must(e.t, err)
	text, err := json.Marshal(result)
	must(e.t, err)
	return string(text)
}

func (e *editor) notify(method string, params any) {
	must(e.t, e.conn.Notify(e.t.Context(), method, params))
}

func (e *editor) open(name, language, text string) {
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": e.uri(name), "languageId": language, "version": 1, "text": text}})
}

// await asks again until an answer holds some text, since proofs run in the background.
func (e *editor) await(want string, ask func() string) string {
	e.t.Helper()
	for deadline := time.Now().Add(patience / 4); ; time.Sleep(100 * time.Millisecond) {
		if got := ask(); strings.Contains(got, want) {
			return got
		} else if time.Now().After(deadline) {
			e.t.Fatalf("want %q in %s", want, got)
		}
	}
}

func (e *editor) awaitHover(name string, line int, want string) string {
	e.t.Helper()
	return e.await(want, func() string {
		return e.call("textDocument/hover", object{"textDocument": object{"uri": e.uri(name)}, "position": object{"line": line, "character": 3}})
	})
}

func (e *editor) awaitDiagnostic(name, want string) {
	e.t.Helper()
	e.await(want, func() string {
		latest, _ := e.diagnostics.Load(e.uri(name))
		text, _ := latest.(string)
		return text
	})
}

func (e *editor) quit() {
	e.call("shutdown", nil)
	e.notify("exit", nil)
	must(e.t, e.server.Wait())
}
