package server

import (
	"testing"
	"time"

	"go.lsp.dev/uri"
)

func TestTheWorkspaceIsCheckedForHangs(t *testing.T) {
	p := newProject(t, files{
		"a.c": stepping, "step.h": stepZero, "ends.while": "while (x > 0) { x-- }", "broken.while": "while (",
		"m/stuck.go": "package m\n\nfunc F(n uint) {\n\tfor n >= 0 {\n\t}\n}\n",
		"serves.c":   "int main(void) { for (;;) {} }\nint more(void);\nvoid g(void) { while (more()) {} }\n",
		".git/a.c":   stepping, "vendor/a.c": stepping,
	})
	c := start(t, setup{folders: []string{p.root}, poll: 10 * time.Millisecond})
	shows := func(name string, count int) {
		t.Helper()
		c.await("the hangs of "+name, func() bool { return len(c.diagnostics[string(uri.File(p.path(name)))]) == count })
	}
	var total sweepTally
	c.call("workspace/executeCommand", object{"command": "lariat.checkFolders", "workDoneToken": "mine"}, &total)
	equal(t, []int{total.Files, total.Loops, total.Hangs, total.Unread, len(total.Places)}, []int{5, 5, 2, 1, 2})
	contains(t, c.awaitMessage("$/progress", "5 of 5 files"), "mine")
	c.awaitMessage("window/logMessage", "broken.while was not checked")
	shows("a.c", 1)
	shows("m/stuck.go", 1)
	shows("serves.c", 0)

	b := p.open(c, "a.c").hangs()
	before := c.received("textDocument/publishDiagnostics")
	b.close()
	c.await("the hang to come back", func() bool {
		count := 0
		for _, m := range c.log {
			if m.method == "textDocument/publishDiagnostics" {
				count++
			}
		}
		return count >= before+2 && len(c.diagnostics[b.uri]) == 1
	})

	p.write("step.h", stepOne)
	shows("a.c", 0)
	p.write("m/stuck.go", "package m\n")
	shows("m/stuck.go", 0)
}

func TestACheckOfFoldersNeedsOne(t *testing.T) {
	c := start(t, setup{})
	equal(t, errorCode(c.try("workspace/executeCommand", command("lariat.checkFolders"), nil)), codeRequestFailed)
	var total sweepTally
	c.call("workspace/executeCommand", command("lariat.checkFolders", uri.File(newProject(t, files{"a.c": stepping, "step.h": stepOne}).root)), &total)
	equal(t, total, sweepTally{Files: 1, Loops: 1})
}
