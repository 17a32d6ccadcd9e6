package server

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/source"
)

const (
	countdown = "while (x > 0) { x := x - 1; }\n"
	stepper   = "assume k >= 1;\nwhile (i < n) { i := i + k; }\n"
	spinner   = "while (x > 0) { skip; }\n"
)

func TestRandomEditsKeepTheTextInStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// A lone \r is followed by a letter, so that no edit joins it to a \n.
	pieces := []string{"a", "é", "😀", "\n", "\r\n", "\rb", " ", "∧"}
	var model []string
	s, doc := &server{ctx: t.Context()}, &document{language: analysis.While}
	text := s.newSnapshot(doc, "", 0)
	for range 2000 {
		from := random.IntN(len(model) + 1)
		to := min(len(model), from+random.IntN(3))
		var added []string
		for range random.IntN(3) {
			added = append(added, pieces[random.IntN(len(pieces))])
		}
		at := func(i int) position { return positionAt(text.text, len(strings.Join(model[:i], ""))) }
		change := object{"range": textRange{at(from), at(to)}, "text": strings.Join(added, "")}
		params, err := decode[protocol.DidChangeTextDocumentParams](raw(object{"contentChanges": []object{change}}))
		if err != nil {
			t.Fatal(err)
		}
		text = s.edited(doc, text, params.ContentChanges[0], 0)
		model = slices.Replace(model, from, to, added...)
		if want := strings.Join(model, ""); text.text != want {
			t.Fatalf("after %v: got %q, want %q", change, text.text, want)
		}
	}
}

func TestPositionsAreUTF16(t *testing.T) {
	for name, text := range map[string]string{
		"astral": "/* 😀😀 */ while (größe > 0) { skip; }",
		"CRLF":   "// é\r\n\r\n  while (größe > 0) { skip; }\r\n",
		"CR":     "// é\r\r  while (größe > 0) { skip; }\r",
		"BOM":    "\uFEFFwhile (größe > 0) { skip; }",
	} {
		t.Run(name, func(t *testing.T) {
			b := start(t, setup{}).open("a.while", text)
			b.expectDiagnostics("error nonterminating while (größe > 0)")
			b.replace("skip", "größe--").save().proved()
			equal(t, b.hintsIn(textRange{End: position{Line: 9}}), []hint{{b.at(" {"), "decreases größe"}})
		})
	}
}

func TestPositionsOutOfRange(t *testing.T) {
	b := start(t, setup{newProver: always(proved)}).open("a.while", "while (x > 0)\n{ x--; }").proved()
	contains(t, b.hoverAt(position{0, 1 << 30}), "Terminates")
	equal(t, b.hoverAt(position{1 << 30, 0}), "")
	equal(t, errorCode(b.try("textDocument/hover", b.params(object{"position": position{-1, 0}}), nil)), jsonrpc2.InvalidParams)

	b.version++
	b.notify("textDocument/didChange", b.params(object{"contentChanges": []object{
		{"range": textRange{position{50, 9}, position{40, 0}}, "text": "\nwhile (y > 0) { y--; }"},
	}}))
	b.notify("textDocument/didSave", b.params(object{}))
	equal(t, len(b.proved().hints()), 2)
}

func TestURIsComeBackAsTheyWereSpelt(t *testing.T) {
	c := start(t, setup{newProver: always(timedOut)})
	for _, uri := range []string{
		"untitled:Untitled-1", "file://", "file:///my%20files/z%c3%a4hler.while", "file:///a+b/(c)/zähler.while", "file:///C:/a.while",
	} {
		b := c.openAs(uri, "while", countdown)
		b.expectDiagnostics("warning timeout while (x > 0)")
		b.choose("while", "Ignore this loop").expectDiagnostics()
	}
}

func TestLanguages(t *testing.T) {
	const function = "void f(int x) { while (x > 0) x--; }"
	c := start(t, setup{newProver: always(proved)})
	contains(t, c.openAs("file:///A.WHILE", "text", countdown).proved().hover("while"), "Terminates")
	contains(t, c.openAs("file:///a.h", "", function).proved().hover("while"), "Terminates")
	equal(t, c.openAs("file:///b.h", "cpp", function).hover("while"), "")
	equal(t, c.openAs("file:///a.py", "python", countdown).hover("while"), "")
}

func TestAnUnreadableEditWithdrawsResultsUntilTheNextSave(t *testing.T) {
	b := start(t, setup{newProver: always(proved)}).open("a.while", countdown).proved()
	b.notify("textDocument/didChange", b.params(object{"contentChanges": "oops"}))
	equal(t, b.hover("while"), "")
	b.replace("x - 1", "x - 2")
	contains(t, b.expectDiagnostics("error invalid "), "Save or reopen")
	b.save().expectDiagnostics()
	b.awaitStatus("a proof", func(st status) bool { return st.Terminating == 1 })
}

func TestSaveReportedBeforeItsEdit(t *testing.T) {
	b := start(t, setup{}).open("a.while", countdown).proved()
	b.notify("textDocument/didSave", b.params(object{"text": spinner}))
	equal(t, b.hints(), []string{"decreases x"})
	b.replace("x := x - 1", "skip").expectDiagnostics("error nonterminating while (x > 0)")
}

func TestOversizedFileGetsOneDiagnostic(t *testing.T) {
	b := start(t, setup{}).open("a.while", strings.Repeat("skip;\n", source.MaxFileSize/5))
	equal(t, b.awaitStatus("an error", func(st status) bool { return st.Errors > 0 }).Errors, 1)
	b.version++
	b.text = countdown
	b.notify("textDocument/didChange", b.params(object{"contentChanges": []object{{"text": b.text}}}))
	equal(t, b.save().proved().hints(), []string{"decreases x"})
}
