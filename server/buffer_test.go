package server

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
)

// A buffer is a text open in the client.
type buffer struct {
	*client
	uri, text string
	version   int
}

func (c *client) open(name, text string) *buffer {
	return c.openAs("file:///project/"+name, strings.TrimPrefix(path.Ext(name), "."), text)
}

func (c *client) openAs(uri, language, text string) *buffer {
	c.mu.Lock()
	delete(c.statuses, uri)
	c.mu.Unlock()
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": language, "version": 1, "text": text}})
	return &buffer{c, uri, text, 1}
}

func (b *buffer) params(more object) object {
	more["textDocument"] = object{"uri": b.uri, "version": b.version}
	return more
}

func (b *buffer) find(text string) int {
	b.t.Helper()
	offset := strings.Index(b.text, text)
	if offset < 0 {
		b.t.Fatalf("no %q in\n%s", text, b.text)
	}
	return offset
}

func (b *buffer) at(text string) position { return positionAt(b.text, b.find(text)) }

func (b *buffer) slice(r textRange) string {
	return b.text[offsetAt(b.text, r.Start):offsetAt(b.text, r.End)]
}

// replace edits the first occurrence of some text.
func (b *buffer) replace(old, text string) *buffer {
	start := b.find(old)
	return b.apply([]textEdit{{textRange{b.at(old), positionAt(b.text, start+len(old))}, text}})
}

func (b *buffer) apply(edits []textEdit) *buffer {
	slices.SortStableFunc(edits, func(x, y textEdit) int {
		return cmp.Compare(offsetAt(b.text, x.Range.Start), offsetAt(b.text, y.Range.Start))
	})
	var changes []object
	limit := len(b.text)
	for _, edit := range slices.Backward(edits) {
		start, end := offsetAt(b.text, edit.Range.Start), offsetAt(b.text, edit.Range.End)
		if end > limit {
			b.t.Fatalf("edits overlap: %+v", edits)
		}
		b.text, limit = b.text[:start]+edit.NewText+b.text[end:], start
		changes = append(changes, object{"range": edit.Range, "text": edit.NewText})
	}
	b.version++
	b.notify("textDocument/didChange", b.params(object{"contentChanges": changes}))
	return b
}

func (b *buffer) save() *buffer {
	b.notify("textDocument/didSave", b.params(object{"text": b.text}))
	return b
}

func (b *buffer) close() { b.notify("textDocument/didClose", b.params(object{})) }

func (b *buffer) awaitStatus(what string, condition func(status) bool) (st status) {
	b.t.Helper()
	b.await(what, func() bool {
		st = b.statuses[b.uri]
		return int(st.Version) == b.version && condition(st)
	})
	return st
}

// proved waits until each loop of the current text has a result.
func (b *buffer) proved() *buffer {
	b.t.Helper()
	b.awaitStatus("every proof", func(st status) bool { return st.Pending+st.Stale == 0 })
	return b
}

// expectDiagnostics waits for diagnostics, each given as "severity code text", and returns their messages.
func (b *buffer) expectDiagnostics(want ...string) (messages string) {
	b.t.Helper()
	b.awaitStatus("the current text", func(status) bool { return true })
	b.await(fmt.Sprintf("the diagnostics %q", want), func() bool {
		var got []string
		messages = ""
		for _, d := range b.diagnostics[b.uri] {
			severity := []string{"none", "error", "warning", "information", "hint"}[d.Severity]
			got, messages = append(got, severity+" "+d.Code+" "+b.slice(d.Range)), messages+d.Message+"\n"
		}
		return slices.Equal(got, want)
	})
	return messages
}

func (b *buffer) hoverAt(p position) string {
	b.t.Helper()
	var hover struct{ Contents struct{ Value string } }
	b.call("textDocument/hover", b.params(object{"position": p}), &hover)
	return hover.Contents.Value
}

func (b *buffer) hover(text string) string { return b.hoverAt(b.at(text)) }

type hint struct {
	Position position
	Label    string
}

func (b *buffer) hintsIn(r textRange) (hints []hint) {
	b.call("textDocument/inlayHint", b.params(object{"range": r}), &hints)
	return hints
}

func (b *buffer) hints() (labels []string) {
	for _, h := range b.hintsIn(textRange{End: position{Line: 1 << 20}}) {
		labels = append(labels, h.Label)
	}
	return labels
}

type offer struct {
	Title, Kind string
	IsPreferred bool
	Diagnostics []diagnostic
	Command     json.RawMessage
	Edit        struct {
		Changes         map[string][]textEdit
		DocumentChanges []struct {
			TextDocument struct {
				URI     string
				Version int
			}
			Edits []textEdit
		}
	}
}

func (b *buffer) offers(text string, context object) (offers []offer) {
	b.t.Helper()
	context["diagnostics"] = []any{}
	b.call("textDocument/codeAction", b.params(object{"range": textRange{b.at(text), b.at(text)}, "context": context}), &offers)
	return offers
}

func titles(offers []offer) (all []string) {
	for _, o := range offers {
		all = append(all, o.Title)
	}
	return all
}

// choose carries out the first code action whose title starts with some words.
func (b *buffer) choose(text, title string) *buffer {
	b.t.Helper()
	offers := b.offers(text, object{})
	i := slices.IndexFunc(offers, func(o offer) bool { return strings.HasPrefix(o.Title, title) })
	if i < 0 {
		b.t.Fatalf("no action %q among %q at %q in\n%s\n%s", title, titles(offers), text, b.text, b.hover(text))
	}
	if offers[i].Command != nil {
		b.call("workspace/executeCommand", offers[i].Command, nil)
		return b
	}
	change := offers[i].Edit.DocumentChanges[0]
	if change.TextDocument.URI != b.uri || change.TextDocument.Version != b.version {
		b.t.Fatalf("the edit is for %+v, not version %d of %s", change.TextDocument, b.version, b.uri)
	}
	return b.apply(change.Edits)
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := gocmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}
