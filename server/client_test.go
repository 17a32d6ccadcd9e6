package server

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

type object = map[string]any

// The client reads messages into its own types, so that it checks the wire format.
type (
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	textRange struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	textEdit struct {
		Range   textRange
		NewText string
	}
	diagnostic struct {
		Range         textRange
		Severity      int
		Code, Message string
	}
	message struct {
		method string
		params json.RawMessage
	}
)

const fullSupport = `{
	"experimental": {"lariatStatus": true},
	"window": {"workDoneProgress": true},
	"workspace": {"workspaceEdit": {"documentChanges": true}, "inlayHint": {"refreshSupport": true}},
	"textDocument": {
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"codeAction": {"isPreferredSupport": true, "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}
	}
}`

// setup is how a test's client and prover differ from the usual.
type setup struct {
	capabilities string
	options      any
	newProver    func(z3Path string) prover
	// isQuiet keeps the default settings, which show no plain counter and no unproved loop in C and Go.
	isQuiet bool
	// configuration answers workspace/configuration.
	configuration func() any
	// scoped holds the answers for some folders, by their paths.
	scoped map[string]any
	// folders are the paths of the workspace.
	folders []string
	// poll is how often the server looks at the disk unasked. By default, no test lasts that long.
	poll             time.Duration
	reader, goReader reader
	// By default, a text is long only by its size.
	readingPause, slowReading time.Duration
	// forgetful keeps no log, which would grow.
	forgetful bool
}

// client is an editor at the other end of a pair of pipes.
type client struct {
	t testing.TB
	setup
	conn jsonrpc2.Conn
	// stop makes the client vanish, and returns what serve did.
	stop func() error

	mu          sync.Mutex
	changed     chan struct{}
	log         []message
	diagnostics map[string][]diagnostic
	statuses    map[string]status
}

type pipeEnds struct {
	io.Reader
	io.WriteCloser
}

func start(t testing.TB, s setup) *client {
	t.Helper()
	if s.capabilities == "" {
		s.capabilities = fullSupport
	}
	if options, _ := s.options.(object); !s.isQuiet && (s.options == nil || options != nil && options["lariat"] == nil) {
		shown := object{"hintsFor": "all", "diagnostics": object{"c": object{"unknown": "hint"}, "go": object{"unknown": "hint"}}}
		maps.Copy(shown, options)
		s.options = shown
	}
	if s.newProver == nil {
		s.newProver = func(z3Path string) prover { return analysis.NewProver(z3Path) }
	}
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	served := make(chan error, 1)
	go func() {
		served <- serve(context.Background(), serverIn, serverOut, "test", wiring{
			newProver: s.newProver,
			cReader:   cmp.Or[reader](s.reader, &analysis.Reader{}), goReader: cmp.Or[reader](s.goReader, &analysis.Reader{}),
			poll: cmp.Or(s.poll, time.Hour), readingPause: cmp.Or(s.readingPause, readingPause), slowReading: cmp.Or(s.slowReading, time.Hour),
		})
		_ = serverOut.Close()
	}()
	c := &client{
		t: t, setup: s,
		conn:        jsonrpc2.NewConn(jsonrpc2.NewStream(pipeEnds{clientIn, clientOut})),
		changed:     make(chan struct{}),
		diagnostics: map[string][]diagnostic{},
		statuses:    map[string]status{},
	}
	c.stop = sync.OnceValue(func() error {
		_ = clientOut.Close()
		return <-served
	})
	t.Cleanup(func() { _ = c.stop() })
	c.conn.Go(context.Background(), c.receive)
	c.call("initialize", object{
		"capabilities": json.RawMessage(s.capabilities), "initializationOptions": s.options, "workspaceFolders": workspaceFolders(s.folders...),
	}, nil)
	c.notify("initialized", object{})
	return c
}

func (c *client) receive(ctx context.Context, request *jsonrpc2.Request) (any, error) {
	m := message{strings.Clone(request.Method()), slices.Clone([]byte(request.Params()))}
	c.record(m)
	if request.IsCall() {
		// These pipes have no buffer, so an answer must not keep the client from reading.
		jsonrpc2.Async(ctx)
	}
	if m.method == "workspace/configuration" {
		return c.settingsFor(m.params)
	}
	return nil, nil
}

func (c *client) settingsFor(params []byte) (answers []any, err error) {
	var asked struct{ Items []struct{ ScopeURI uri.URI } }
	err = json.Unmarshal(params, &asked)
	for _, item := range asked.Items {
		if item.ScopeURI == "" {
			answers = append(answers, c.configuration())
		} else {
			answers = append(answers, c.scoped[item.ScopeURI.FsPath()])
		}
	}
	return answers, err
}

func (c *client) record(m message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.forgetful {
		c.log = append(c.log, m)
	}
	switch m.method {
	case "textDocument/publishDiagnostics":
		var published struct {
			URI         string
			Diagnostics []diagnostic
		}
		if err := json.Unmarshal(m.params, &published); err != nil || published.Diagnostics == nil {
			c.t.Errorf("bad diagnostics %s: %v", m.params, err)
		}
		c.diagnostics[published.URI] = published.Diagnostics
	case methodStatus:
		var st status
		if err := json.Unmarshal(m.params, &st); err != nil {
			c.t.Errorf("bad status %s: %v", m.params, err)
		}
		c.statuses[st.URI] = st
	case "window/logMessage":
		if strings.Contains(string(m.params), "panic") {
			c.t.Errorf("the server logged %s", m.params)
		}
	}
	close(c.changed)
	c.changed = make(chan struct{})
}

const patience = 60 * time.Second

// await returns once a condition on what the server has sent holds. It runs with c.mu held.
func (c *client) await(what string, condition func() bool) {
	c.t.Helper()
	timeout := time.After(patience)
	for {
		c.mu.Lock()
		met, changed := condition(), c.changed
		c.mu.Unlock()
		if met {
			return
		}
		select {
		case <-changed:
		case <-timeout:
			c.mu.Lock()
			defer c.mu.Unlock()
			c.t.Fatalf("timed out waiting for %s\nstatus: %+v\ndiagnostics: %+v", what, c.statuses, c.diagnostics)
		}
	}
}

// awaitMessage returns the parameters of the first message that holds some text.
func (c *client) awaitMessage(method, text string) (params string) {
	c.t.Helper()
	c.await(method+" with "+text, func() bool {
		i := slices.IndexFunc(c.log, func(m message) bool { return m.method == method && strings.Contains(string(m.params), text) })
		if i >= 0 {
			params = string(c.log[i].params)
		}
		return i >= 0
	})
	return params
}

func (c *client) received(method string) (count int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, m := range c.log {
		if m.method == method {
			count++
		}
	}
	return count
}

func (c *client) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var answer jsonrpc2.RawMessage
	if _, err := c.conn.Call(ctx, method, c.encode(params), &answer); err != nil || result == nil || len(answer) == 0 {
		return err
	}
	return json.Unmarshal(answer, result)
}

func (c *client) call(method string, params, result any) {
	c.t.Helper()
	if err := c.try(method, params, result); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

func (c *client) notify(method string, params any) {
	c.t.Helper()
	if err := c.conn.Notify(context.Background(), method, c.encode(params)); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

func (c *client) encode(params any) jsonrpc2.RawMessage {
	data, err := json.Marshal(params)
	if err != nil {
		c.t.Error(err)
	}
	return data
}

func (c *client) configure(settings any) {
	c.notify("workspace/didChangeConfiguration", object{"settings": settings})
}

func command(name string, arguments ...any) object {
	return object{"command": name, "arguments": arguments}
}

func errorCode(err error) jsonrpc2.Code {
	if wire, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return wire.Code
	}
	return 0
}

// positionAt and offsetAt share no code with the server's conversions.
func positionAt(text string, offset int) position {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text[:offset]), "\n")
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

func offsetAt(text string, p position) int {
	offset := 0
	for range p.Line {
		offset += strings.IndexAny(text[offset:], "\r\n") + 1
		if strings.HasPrefix(text[offset-1:], "\r\n") {
			offset++
		}
	}
	return offset + len(string(utf16.Decode(utf16.Encode([]rune(text[offset:]))[:p.Character])))
}
