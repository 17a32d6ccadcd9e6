package server

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

const (
	writeTest = "Write a test that hangs"
	stuck     = "void f(int n) { while (n == 3) {} }\n"
)

func TestATestThatHangsIsANewFile(t *testing.T) {
	capabilities := strings.NewReplacer(
		`"documentChanges": true`, `"documentChanges": true, "resourceOperations": ["create"]`,
		`"workDoneProgress": true`, `"showDocument": {"support": true}`,
	).Replace(fullSupport)
	p := newProject(t, files{"a.c": stuck, "a_hang.c": "", "a_hang2.c": ""})
	c := start(t, setup{capabilities: capabilities})
	b := p.open(c, "a.c").proved()
	c.openAs(strings.TrimSuffix(b.uri, ".c")+"_hang3.c", "c", "")

	var offers []struct {
		Title   string
		Command json.RawMessage
		Edit    struct{ DocumentChanges []json.RawMessage }
	}
	here := textRange{b.at("while"), b.at("while")}
	c.call("textDocument/codeAction", b.params(object{"range": here, "context": object{"diagnostics": []any{}}}), &offers)
	offer := offers[slices.Index(titles(b.offers("while", object{})), writeTest)]
	created := strings.TrimSuffix(b.uri, ".c") + "_hang4.c"
	var creation object
	p.must(json.Unmarshal(offer.Edit.DocumentChanges[0], &creation))
	equal(t, creation, object{"kind": "create", "uri": created})
	contains(t, string(offer.Edit.DocumentChanges[1]), created, `"version":null`, `#include \"a.c\"`, "./a_hang4.c", "f(/* n */ 3);")

	_ = c.try(executeCommand, offer.Command, nil)
	c.awaitMessage("window/showDocument", created)
}

func TestATestThatHangsIsReturnedToAClientThatCreatesNoFiles(t *testing.T) {
	c := start(t, setup{})
	b := c.open("a.c", stuck+"void g(void) { int i; while (i) {} }\n").proved()
	offers := b.offers("while", object{})
	var text string
	c.call(executeCommand, offers[slices.Index(titles(offers), writeTest)].Command, &text)
	contains(t, text, `#include "a.c"`, "f(/* n */ 3);")

	equal(t, slices.Contains(titles(b.offers("while (i)", object{})), writeTest), false)
	err := c.try(executeCommand, command(commandRepro, b.uri, b.at("while (i)")), nil)
	equal(t, errorCode(err), codeRequestFailed)
	contains(t, err.Error(), "uninitialised `i`")
}
