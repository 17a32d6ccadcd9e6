package server

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/uri"

	"lariat/analysis"
)

func TestEditingAndSavingAHeader(t *testing.T) {
	for name, language := range map[string]string{"step.h": "c", "other.h": "cpp", "step.def": "plaintext"} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, files{"a.c": strings.Replace(stepping, "step.h", name, 1), name: stepZero})
			c := start(t, setup{})
			a, header := p.open(c, "a.c").hangs(), p.openAs(c, name, language)
			header.replace("0", "1")
			a.waitsForASave()
			contains(t, a.hover("while"), "Not analysed")
			p.save(header)
			equal(t, a.ends().hints(), []string{"decreases x"})
		})
	}
}

func TestAHeaderEditWithdrawsOnlyWhatRestsOnIt(t *testing.T) {
	p := newProject(t, files{"a.c": stepping + "void g(int y) { while (y > 0) y--; }\n", "step.h": "#include \"inner.h\"\n", "inner.h": stepOne})
	c, prover := startWithPuppet(t, setup{})
	a := p.open(c, "a.c")
	prover.next().answer <- proved
	prover.next().answer <- proved
	a.proved()

	header := p.open(c, "inner.h").replace("1", "2")
	equal(t, len(a.hints()), 1)
	contains(t, a.hover("while (x"), "Not analysed")
	contains(t, a.hover("while (y"), "Terminates")

	header.replace("2", "1")
	equal(t, len(a.hints()), 2)
	c.call("shutdown", nil, nil)
	prover.expectNoMore()
}

func TestAnUnsavedHeaderIsReadUntilItIsClosed(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "step.h": stepOne})
	c := start(t, setup{})
	a := p.open(c, "a.c").ends()
	header := c.openAs(string(uri.File(p.path("step.h"))), "cpp", stepZero)
	a.hangs()
	header.close()
	equal(t, strings.Contains(a.hover("while"), "Does not terminate"), false)
	a.ends()

	p.open(c, "step.h").replace("1", "0")
	a.save().hangs()
}

func TestAHeaderThatIsNotCIsNotJudged(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "step.h": stepOne + "inline void spin() { for (;;) { } }\n"})
	c := start(t, setup{})
	header, a := p.openAs(c, "step.h", "cpp"), p.open(c, "a.c").ends()
	p.save(header.replace("1", "0"))
	a.hangs()
	equal(t, header.hover("for"), "")
	equal(t, header.hints(), nil)
	equal(t, errorCode(c.try("workspace/executeCommand", command(commandCheck, header.uri), nil)), codeRequestFailed)
	header.close()
	a.replace("STEP", "1").save().ends()
	c.mu.Lock()
	defer c.mu.Unlock()
	equal(t, []int{len(c.diagnostics), len(c.statuses)}, []int{1, 1})
}

func TestTypingInAHeaderRenewsOnType(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "step.h": stepOne})
	c := start(t, setup{options: object{"analyse": "onType"}})
	a := p.open(c, "a.c").ends()
	p.openAs(c, "step.h", "cpp").replace("1", "0")
	a.hangs()
}

func TestAHeaderThatTheEditorReloads(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "step.h": stepOne})
	c := start(t, setup{})
	a, header := p.open(c, "a.c").ends(), p.open(c, "step.h")
	p.write("step.h", "#define STEP 0x0\n")
	header.replace("1", "0x0")
	a.hangs()
}

func TestAnUnreadableEditToAHeader(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "b.c": "void f(int x) { while (x > 0) x--; }", "step.h": stepOne})
	c := start(t, setup{})
	a, header := p.open(c, "a.c").ends(), p.openAs(c, "step.h", "cpp")
	c.notify("textDocument/didChange", header.params(object{"contentChanges": "oops"}))
	equal(t, a.hover("while"), "")
	contains(t, a.expectDiagnostics("information invalid "), "lost track of `step.h`")
	p.open(c, "b.c").ends()
	header.save()
	a.ends()
}

func TestChangesOnDisk(t *testing.T) {
	for name, poll := range map[string]time.Duration{"polled": 5 * time.Millisecond, "reported": 0} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, files{"a.c": stepping})
			c := start(t, setup{poll: poll})
			report := func() {
				if poll == 0 {
					c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": uri.File(p.root), "type": 2}}})
				}
			}
			write := func(name, text string) {
				p.write(name, text)
				report()
			}
			a := p.open(c, "a.c").missesHeader()
			write("step.h", stepZero)
			a.hangs()
			write("step.h", "#ifndef STEP\n#define STEP 1\n#endif\n")
			a.ends()
			write("compile_flags.txt", "-DSTEP=0\n")
			a.hangs()
			write("compile_commands.json", `[{"directory": ".", "file": "a.c", "command": "cc -DSTEP=2 a.c"}]`)
			a.ends()
			p.must(os.Remove(p.path("compile_commands.json")))
			report()
			a.hangs()
			p.must(os.Remove(p.path("step.h")))
			report()
			a.missesHeader()
		})
	}
}

func TestARequestDoesNotWaitForThePoll(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "step.h": stepOne})
	a := p.open(start(t, setup{}), "a.c").ends()
	p.write("step.h", "#define STEP 0x0\n")
	equal(t, strings.Contains(a.hover("while"), "Terminates"), false)
}

func TestASaveFindsAHeaderThatHasTurnedUpFarAway(t *testing.T) {
	p := newProject(t, files{"src/a.c": stepping, "notes.txt": ""})
	c := start(t, setup{folders: []string{p.root}})
	a := p.open(c, "src/a.c").missesHeader()
	p.write("lib/deep/step.h", stepZero)
	p.openAs(c, "notes.txt", "plaintext").save()
	a.hangs()
}

func TestASaveReadsSystemHeadersAgain(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "vendor/step.h": stepOne})
	a := p.open(start(t, setup{options: buildWith("-isystem", "vendor")}), "a.c").ends()
	p.write("vendor/step.h", "#define STEP 0x0\n")
	a.save().hangs()
}

func TestFileWatchingIsAskedFor(t *testing.T) {
	c := start(t, setup{capabilities: `{"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}`})
	contains(t, c.awaitMessage("client/registerCapability", "workspace/didChangeWatchedFiles"), "*.h", "compile_commands.json")
}

func TestNoVerdictOutlivesItsHeader(t *testing.T) {
	p := newProject(t, files{"step.h": stepOne})
	c := start(t, setup{poll: time.Millisecond})
	var includers []*buffer
	for i := range 4 {
		p.write(fmt.Sprint(i, ".c"), stepping)
		includers = append(includers, p.open(c, fmt.Sprint(i, ".c")))
	}
	header := p.open(c, "step.h")
	for i := range 40 {
		header.replace(header.text, []string{stepZero, stepOne}[i%2]+strings.Repeat("\n", i))
		if i%3 == 0 {
			p.save(header)
		}
		a := includers[i%len(includers)]
		if shown := strings.Join(a.hints(), "") + a.hover("while"); strings.Contains(shown, []string{"decreases", "never ends"}[i%2]) {
			t.Fatalf("edit %d shows the result of an earlier header: %s", i, shown)
		}
	}
	for _, a := range includers {
		a.ends()
	}
}

func TestAReviewPassesOverADocumentThatWasClosedDuringItsFirstReading(t *testing.T) {
	s := &server{
		wiring: wiring{cReader: &analysis.Reader{}}, ctx: t.Context(), config: configuration{settings: defaultSettings()},
		publishing: newSignal(), refreshing: newSignal(), reviewing: newSignal(),
	}
	s.surroundings.Store(&surroundings{workspace: &workspace{}})
	doc := &document{language: analysis.C}
	doc.ctx, doc.close = context.WithCancel(s.ctx)
	doc.current = s.newSnapshot(doc, "void f(int x) { while (x > 0) x--; }", 1)
	s.mu.Lock()
	s.analyseOnceRead(doc, doc.current, nil)
	read := doc.awaited
	doc.close()
	s.mu.Unlock()
	<-read
	equal(t, s.inspect(doc), false)
}
