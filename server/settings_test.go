package server

import (
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestBadSettingsGetAMessageAndTheDefault(t *testing.T) {
	for text, want := range map[string]string{
		`{"analyse": "never"}`:                          `lariat.analyse is "never": expected "onSave" or "onType"`,
		`{"analyse": {}}`:                               `lariat.analyse is {}`,
		`{"timeout": 2}`:                                `lariat.timeout is 2: expected a positive duration`,
		`{"timeout": "-1s"}`:                            `lariat.timeout is "-1s"`,
		`{"templates": "2-wobbly"}`:                     `2-wobbly`,
		`{"templates": ["affine"]}`:                     `expected a string`,
		`{"z3Path": false}`:                             `expected a path`,
		`{"c": {"flags": "-Iinclude"}}`:                 `lariat.c.flags is "-Iinclude": expected a list`,
		`{"c": {"flags": ["-DA", 4]}}`:                  `lariat.c.flags is ["-DA",4]: expected a list`,
		`{"c": {"flags": ["include"]}}`:                 `expected a list of gcc's flags`,
		`{"c": {"flags": ["-I include"]}}`:              `expected a string for each word of "-I include"`,
		`{"c": {"flags": ["-Iinclude -DN=4"]}}`:         `expected a string for each word`,
		`{"c": {"flags": ["-DA", "-I"]}}`:               `expected an operand after -I`,
		`{"c": {"compileCommands": true}}`:              `lariat.c.compileCommands is true: expected a path`,
		`{"inlayHints": "no"}`:                          `expected true or false`,
		`{"diagnostics": {"c": {"unknown": ["hint"]}}}`: `lariat.diagnostics.c.unknown is ["hint"]`,
		`{"diagnostics": {"c": {"conditional": true}}}`: `lariat.diagnostics.c.conditional is true`,
		`{"diagnostics": {"while": "off"}}`:             `lariat.diagnostics.while is "off": expected an object`,
	} {
		given, _ := section([]byte(text))
		got, complaints := readSettings(given)
		if !reflect.DeepEqual(got, defaultSettings()) {
			t.Errorf("%s gave %+v", text, got)
		}
		contains(t, strings.Join(complaints, "\n"), want)
	}
}

func TestSettingsThatNeedNoComplaint(t *testing.T) {
	for _, text := range []string{
		`null`, `[]`, `{"c": {"flags": [], "compileCommands": ""}}`, `{"lariat": []}`, `{"lariat": {"diagnostics": [], "timeout": null, "trace": {"server": "off"}}}`, `{"clangd": {"timeout": 3}}`,
	} {
		given, _ := section([]byte(text))
		got, complaints := readSettings(given)
		if !reflect.DeepEqual(got, defaultSettings()) || complaints != nil {
			t.Errorf("%s gave %+v and %q", text, got, complaints)
		}
	}
}

func TestAComplaintIsShownOnce(t *testing.T) {
	bad := object{"timeout": "soon"}
	c := start(t, setup{options: bad})
	c.configure(bad)
	c.configure(object{"lariat": object{"timeout": "soon", "diagnostics": 1}})
	c.awaitMessage("window/showMessage", "lariat.diagnostics is 1")
	c.call("shutdown", nil, nil)
	equal(t, c.received("window/showMessage"), 2)
}

func TestChangedSettingsProveAgain(t *testing.T) {
	c, prover := startWithPuppet(t, setup{options: object{"lariat": object{"timeout": "3s", "z3Path": "first"}}})
	b := c.open("a.while", countdown)
	first := prover.next()
	equal(t, first.options.Timeout, 3*time.Second)

	c.configure(object{"z3Path": "second"})
	receive(t, "cancellation", first.cancelled)
	second := prover.next()
	equal(t, second.z3Path, "second")
	equal(t, second.options.Timeout, 3*time.Second)
	equal(t, receive(t, "the first prover to close", prover.closed), "first")
	second.answer <- proved
	b.proved()

	c.configure(object{"z3Path": "second", "inlayHints": false})
	equal(t, b.hints(), nil)
	contains(t, b.hover("while"), "Terminates")
	prover.expectNoMore()
}

func TestTemplatesSetting(t *testing.T) {
	c := start(t, setup{options: object{"templates": "affine"}})
	b := c.open("a.while", "real q, y;\nwhile (q > 0) { q := q - y; y := y + 1; }")
	b.expectDiagnostics("warning no-ranking-function while (q > 0)")
	c.configure(object{"templates": "2-nested"})
	b.awaitStatus("a proof", func(st status) bool { return st.Terminating == 1 })
	contains(t, b.hover("while"), "nested(")
}

const pullSupport = `{
	"experimental": {"lariatStatus": true},
	"workspace": {"configuration": true, "didChangeConfiguration": {"dynamicRegistration": true}}
}`

func TestProofsWaitForPulledSettings(t *testing.T) {
	answers := make(chan any, 1)
	c, prover := startWithPuppet(t, setup{capabilities: pullSupport, configuration: func() any { return <-answers }})
	b := c.open("a.while", countdown)
	contains(t, b.hover("while"), "Proving")
	answers <- object{"timeout": "7s"}
	equal(t, prover.next().options.Timeout, 7*time.Second)
	c.awaitMessage("workspace/configuration", `"section":"lariat"`)
	c.awaitMessage("client/registerCapability", "workspace/didChangeConfiguration")

	answers <- object{"timeout": "8s"}
	c.configure(nil)
	equal(t, prover.next().options.Timeout, 8*time.Second)
}

func TestAClientThatNeverSendsItsSettings(t *testing.T) {
	c := start(t, setup{capabilities: pullSupport, newProver: always(proved), configuration: func() any { return <-t.Context().Done() }})
	equal(t, c.open("a.while", countdown).proved().hints(), []string{"decreases x"})
}

func TestAnalysingWhileTyping(t *testing.T) {
	c := start(t, setup{})
	b := c.open("a.while", countdown).proved().replace("x := x - 1", "skip")
	c.configure(object{"analyse": "onType"})
	b.expectDiagnostics("error nonterminating while (x > 0)")
	equal(t, b.replace("skip", "x -= 3").proved().hints(), []string{"decreases x"})
}
