package server

import (
	"go/format"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"lariat/analysis"
)

const (
	goModule = "module example.test/m\n\ngo 1.24\n"
	// The loop of goStepping ends if step returns 1, and not if it returns 0.
	goStepping = "package m\n\nfunc F(x int) {\n\tfor x > 0 {\n\t\tx -= step()\n\t}\n}\n"
	goStepOne  = "package m\n\nfunc step() int { return 1 }\n"
	goStepZero = "package m\n\nfunc step() int { return 0 }\n"
	// Only the second function of goImporting needs the import.
	goImporting = `package m

import "example.test/m/unit"

func Plain(y int) {
	for y > 0 {
		y--
	}
}

func Imports(x int) {
	for x > 0 {
		x -= unit.Step
	}
}

func Loopless() int { return unit.Step }
`
	goUnit = "package unit\n\nconst Step = 1\n"
)

func (p project) openGo(c *client, name string) *buffer { return p.openAs(c, name, "go") }

func openGo(t *testing.T, text string) *buffer {
	return newProject(t, files{"a.go": text}).openGo(start(t, setup{}), "a.go").proved()
}

func (b *buffer) hangsInGo() {
	b.t.Helper()
	b.expectDiagnostics("error nonterminating for x > 0")
}

func (b *buffer) isGofmtClean() {
	b.t.Helper()
	tidy, err := format.Source([]byte(b.text))
	if err != nil {
		b.t.Fatal(err)
	}
	equal(b.t, strings.ReplaceAll(b.text, "\r\n", "\n"), string(tidy))
}

// fakeGo puts a go command on the PATH that only fails, and returns a test of whether it has run.
func fakeGo(t *testing.T) (ran func() bool) {
	p := newProject(t, files{"go": "#!/bin/sh\n: >\"$0.ran\"\nexit 1\n"})
	p.must(os.Chmod(p.path("go"), 0o700))
	t.Setenv("PATH", p.root)
	return func() bool {
		_, err := os.Stat(p.path("go.ran"))
		return err == nil
	}
}

func TestGoHasHintsHoversAndDiagnostics(t *testing.T) {
	b := openGo(t, `package m

func Walk(x, step int) {
	for x > 0 {
		x -= step
	}
}

func Down(n int) int {
	if n <= 0 {
		return 0
	}
	return Down(n - 1)
}

var Task = spin

func spin() {
	for {
	}
}
`)
	b.expectDiagnostics("error nonterminating for x > 0", "hint intended for")
	contains(t, strings.Join(b.hints(), "\n"), "never ends when", "decreases n")
	contains(t, b.hover("func Down"), "Terminates")

	b.configure(object{"diagnostics": object{"go": object{"nonterminating": "warning"}}})
	b.expectDiagnostics("warning nonterminating for x > 0", "hint intended for")
	for _, method := range []string{"completion", "documentSymbol", "semanticTokens/full"} {
		var answer any
		b.call("textDocument/"+method, b.params(object{"position": b.at("x -=")}), &answer)
		equal(t, answer, nil)
	}
}

func TestRoutineLoopsAreQuiet(t *testing.T) {
	const text = `package m

func Sum(a []int) (sum int) {
	for _, x := range a {
		sum += x
	}
	return sum
}

func Serve(done, work chan int) {
	for {
		select {
		case <-done:
			return
		case <-work:
		}
	}
}
`
	b := openGo(t, text)
	b.expectDiagnostics()
	equal(t, b.hints(), nil)
	contains(t, b.hover("for _"), "Terminates")
	contains(t, b.hover("for {"), "Lariat")
	equal(t, titles(b.offers("for _", object{"triggerKind": 2})), nil)
	equal(t, titles(b.offers("for _", object{})), []string{"Insert termination comments"})
	b.choose("for _", "Insert").save().proved().expectDiagnostics()

	b = openGo(t, strings.Replace(text, "\tfor _", "\t// lariat: invariant sum < 0\n\tfor _", 1))
	b.expectDiagnostics("warning broken-comment // lariat: invariant sum < 0")
	equal(t, len(b.hints()), 1)

	endless := start(t, setup{newProver: always(analysis.Result{Verdict: analysis.Nonterminating, Detail: "never ends"})})
	b = endless.open("a.go", text).proved()
	equal(t, b.hints(), []string{"never ends", "never ends"})
	b.expectDiagnostics("error nonterminating for _, x := range a", "error nonterminating for")
}

func TestGoCommentsAreGofmtCleanAndHold(t *testing.T) {
	const (
		recursion = "func F(n int) {\n\tif n > 0 {\n\t\tF(n - 1)\n\t}\n}\n"
		walk      = "func F(x, step int) {\n\tfor x > 0 {\n\t\tx -= step\n\t}\n}\n"
		labelled  = "func F(x int) {\nouter:\n\tfor x > 0 {\n\t\tx--\n\t\tcontinue outer\n\t}\n}\n"
	)
	docs := []string{"", "// F is.\n", "//go:noinline\n", "// F is.\n//\n//go:noinline\n", "// F does:\n//   - this\n", "// F is:\n//\n//\tcode\n"}
	c := start(t, setup{})
	for _, end := range []string{"\n", "\r\n"} {
		for _, doc := range docs {
			for _, try := range [][3]string{{recursion, "func F", "Insert"}, {walk, "for x", "Require"}, {labelled, "for x", "Insert"}} {
				b := c.openAs("untitled:a", "go", strings.ReplaceAll("package m\n\n"+doc+try[0], "\n", end)).proved()
				b.choose(try[1], try[2]).save().ends().isGofmtClean()
				equal(t, strings.Count(b.text, "// lariat: decreases")+strings.Count(b.text, "// lariat: requires"), 1)
				equal(t, strings.Count(b.text, end), strings.Count(b.text, "\n"))
				equal(t, slices.Contains(titles(b.offers(try[1], object{})), "Insert termination comments"), try[2] == "Require")
				b.close()
				b.await("the close", func() bool { return len(c.diagnostics[b.uri]) == 0 })
			}
		}
	}
}

func TestRemovingAGoCommentLeavesNoGap(t *testing.T) {
	b := openGo(t, "package m\n\n// F is.\n//\n// lariat: decreases n\nfunc F(n int) {\n\tif n > 0 {\n\t\tF(n)\n\t}\n}\n")
	b.choose("func F", "Remove").isGofmtClean()
}

func TestAGoCallThatBreaksAContract(t *testing.T) {
	b := openGo(t, "package m\n\n// lariat: requires step >= 1\nfunc F(x, step int) {\n\tfor x > 0 {\n\t\tx -= step\n\t}\n}\n\nfunc G() { F(1, 0) }\n")
	b.expectDiagnostics("warning broken-comment F(1, 0)")
}

func TestAnUnsavedCalleeInAnotherGoFileCounts(t *testing.T) {
	p := newProject(t, files{"go.mod": goModule, "a.go": goStepping, "b.go": goStepOne})
	c := start(t, setup{})
	a, b := p.openGo(c, "a.go").ends(), p.openGo(c, "b.go")
	b.replace("return 1", "return 0")
	equal(t, a.hints(), nil)
	a.waitsForASave()
	c.call(executeCommand, command(commandCheck, a.uri), nil)
	a.hangsInGo()
	b.close()
	a.ends()

	b = p.openGo(c, "b.go")
	p.save(b.replace("return 1", "return 0"))
	a.hangsInGo()
}

func TestBuildTagsChooseTheFiles(t *testing.T) {
	p := newProject(t, files{"a.go": goStepping, "one.go": "//go:build !stuck\n\n" + goStepOne, "zero.go": "//go:build stuck\n\n" + goStepZero +
		"\nfunc G(y int) {\n\tfor y > 0 {\n\t\ty--\n\t}\n}\n"})
	c := start(t, setup{})
	a, zero := p.openGo(c, "a.go").ends(), p.openGo(c, "zero.go")
	zero.awaitStatus("an inactive loop", func(st status) bool { return st.Inactive == 1 })
	contains(t, zero.hover("for y"), "leaves this file out")
	c.configure(object{"go": object{"buildTags": []string{"stuck"}}})
	a.hangsInGo()
	zero.ends()
	c.configure(object{"go": object{"buildTags": []string{"a -b"}}})
	c.awaitMessage("window/showMessage", "a list of build tags")
	a.ends()
}

func TestGoImportsAreReadOnceTrusted(t *testing.T) {
	p := newProject(t, files{"go.mod": goModule, "a.go": goImporting, "unit/unit.go": goUnit})
	c := start(t, setup{})
	c.configure(object{"trusted": false})
	a := p.openGo(c, "a.go").proved()
	contains(t, a.expectDiagnostics(`hint not-as-built "example.test/m/unit"`), "not trusted")
	equal(t, a.hints(), []string{"decreases y"})

	c.configure(object{"trusted": true})
	a.awaitStatus("both proofs", func(st status) bool { return st.Terminating == 2 })
	p.save(p.openGo(c, "unit/unit.go").replace("= 1", "= 0"))
	a.hangsInGo()
}

func TestAnUntrustedWorkspaceRunsNothing(t *testing.T) {
	const pulls = `{"experimental": {"lariatStatus": true}, "workspace": {"configuration": true}}`
	answer := func(trusted any) func() any { return func() any { return object{"trusted": trusted} } }
	for name, s := range map[string]setup{
		"overruled": {capabilities: pulls, options: object{"trusted": false}, configuration: answer(true)},
		"pulled":    {capabilities: pulls, configuration: answer(false)},
		"misspelt":  {options: object{"trusted": "no"}},
		"trusted":   {},
	} {
		t.Run(name, func(t *testing.T) {
			ran := fakeGo(t)
			p := newProject(t, files{"go.mod": goModule, "a.go": goImporting})
			p.openGo(start(t, s), "a.go").save().proved().expectDiagnostics(`hint not-as-built "example.test/m/unit"`)
			equal(t, ran(), name == "trusted")
		})
	}
}

func TestWithNoGoCommandTheRestIsJudged(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	b := openGo(t, goImporting)
	contains(t, b.expectDiagnostics(`hint not-as-built "example.test/m/unit"`), "no go command")
	equal(t, b.hints(), []string{"decreases y"})
	contains(t, b.hover("for x"), "Not analysed")
}

func TestGoErrorsAreLeftToGopls(t *testing.T) {
	b := openGo(t, goStepping+"\nfunc G(y int) {\n\tfor y > 0 {\n\t\ty--\n\t}\n}\n\nfunc H() { other() }\n")
	contains(t, b.expectDiagnostics("hint not-as-built "), "not judged")
	equal(t, b.hints(), []string{"decreases y"})

	b.replace("y--", "y-").awaitStatus("a syntax error", func(st status) bool { return st.Errors > 0 })
	b.expectDiagnostics()
	openGo(t, "").expectDiagnostics()
	openGo(t, "package m\n\nfunc H() { other() }\n").expectDiagnostics()
}

func TestReadingGoHoldsUpNothingElse(t *testing.T) {
	r := &heldReader{}
	p := newProject(t, files{"a.go": goStepping, "b.go": goStepOne})
	c := start(t, setup{goReader: r})
	a := p.openGo(c, "a.go").ends()
	release := r.hold(t)
	p.save(a.replace("func F", "\nfunc F"))
	contains(t, a.hover("for x"), "Reading…")
	equal(t, a.hints(), nil)
	contains(t, c.open("a.c", "void f(int x) { while (x > 0) x--; }").save().ends().hover("while"), "Terminates")
	release()
	a.ends()
}

func TestAChangeBelowAnImportCounts(t *testing.T) {
	p := newProject(t, files{
		"go.mod": goModule, "a.go": goImporting, "base/base.go": "package base\n\nconst Step = 1\n",
		"unit/unit.go": "package unit\n\nimport \"example.test/m/base\"\n\nconst Step = base.Step\n",
	})
	c := start(t, setup{})
	a := p.openGo(c, "a.go")
	a.awaitStatus("both proofs", func(st status) bool { return st.Terminating == 2 })
	p.save(p.openGo(c, "base/base.go").replace("= 1", "= 0"))
	a.hangsInGo()
}

func TestASlowPackageHoldsUpNoOtherAndEndsWhenClosed(t *testing.T) {
	command, err := exec.LookPath("go")
	p := newProject(t, files{
		"go.mod": goModule, "a.go": goStepping, "b.go": goStepOne, "slow/a.go": goImporting,
		"bin/go": "#!/bin/sh\ncase $PWD in */slow) echo $$ >pid; exec sleep 600;; esac\nexec '" + command + "' \"$@\"\n",
	})
	p.must(err)
	p.must(os.Chmod(p.path("bin/go"), 0o700))
	t.Setenv("PATH", p.path("bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	eventually := func(what string, happened func() bool) {
		for deadline := time.Now().Add(patience); !happened(); time.Sleep(10 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("timed out waiting until %s", what)
			}
		}
	}

	c := start(t, setup{})
	slow := p.openGo(c, "slow/a.go")
	var pid []byte
	eventually("the go command runs", func() bool {
		pid, _ = os.ReadFile(p.path("slow/pid"))
		return len(pid) > 0
	})
	a := p.openGo(c, "a.go").ends()
	p.save(p.openGo(c, "b.go").replace("return 1", "return 0"))
	a.hangsInGo()

	slow.close()
	eventually("the go command ends", func() bool {
		_, err := os.Stat("/proc/" + strings.TrimSpace(string(pid)))
		return err != nil
	})
}

func TestAGoTestThatHangsIsANewTestFile(t *testing.T) {
	const text = "package m\n\nfunc F(n int) {\n\tfor n == 3 {\n\t}\n}\n"
	capabilities := strings.Replace(fullSupport, `"documentChanges": true`, `"documentChanges": true, "resourceOperations": ["create"]`, 1)
	for source, want := range map[string]string{"a.go": "a_hang3_test.go", "b.go": "b_hang_test.go", "b_test.go": "b_hang_test.go"} {
		p := newProject(t, files{source: text, "a_hang_test.go": "", "a_hang2_test.go": ""})
		offers := p.openGo(start(t, setup{capabilities: capabilities}), source).proved().offers("for n", object{})
		content := offers[slices.Index(titles(offers), writeTest)].Edit.DocumentChanges[1]
		equal(t, path.Base(content.TextDocument.URI), want)
		contains(t, content.Edits[0].NewText, "package m\n", "func Test", "F(")
	}
}

func TestWhileFeaturesAreRegisteredForWhileAlone(t *testing.T) {
	const dynamic = `{"dynamicRegistration": true}`
	c := start(t, setup{capabilities: `{"textDocument": {"completion": ` + dynamic + `, "documentSymbol": ` + dynamic + `, "semanticTokens": ` + dynamic + `}}`})
	for _, method := range []string{"completion", "documentSymbol", "semanticTokens"} {
		contains(t, c.awaitMessage("client/registerCapability", method), `"documentSelector":[{"language":"while"}]`)
	}
}
