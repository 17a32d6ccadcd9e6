package server

import (
	"strings"
	"testing"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

func buildWith(flags ...string) object { return object{"c": object{"flags": flags}} }

func TestFlagsSetting(t *testing.T) {
	p := newProject(t, files{"src/a.c": stepping, "one/step.h": stepOne, "step zero/step.h": stepZero})
	c := start(t, setup{folders: []string{p.root}, options: buildWith("-Ione")})
	a := p.open(c, "src/a.c").ends()
	c.configure(buildWith("-I${workspaceFolder}/step zero"))
	a.hangs()
	c.openAs("untitled:Untitled-1", "c", stepping).hangs()
	c.configure(buildWith("-I", "one"))
	a.ends()
}

func TestCompileCommandsSetting(t *testing.T) {
	p := newProject(t, files{
		"src/a.c": stepping, "src/step.h": "",
		"one/compile_commands.json": `[{"directory": "..", "file": "src/a.c", "arguments": ["cc", "-DSTEP=1"]}]`,
		"zero.json":                 `[{"directory": ".", "file": "src/a.c", "command": "cc -DSTEP=0"}]`,
	})
	database := func(path string) object { return object{"c.compileCommands": path} }
	c := start(t, setup{folders: []string{p.root}, options: database("absent.json")})
	a := p.open(c, "src/a.c")
	contains(t, a.expectDiagnostics("information invalid "), "absent.json", "does not exist")
	c.configure(database("one"))
	a.ends()
	c.configure(database("${workspaceFolder}/zero.json"))
	a.hangs()
}

func TestRelativePathsFollowTheWorkspaceFolders(t *testing.T) {
	p := newProject(t, files{"app/src/a.c": stepping, "app/src/h/step.h": stepOne, "h/step.h": stepZero, "app/h/step.h": stepOne})
	c := start(t, setup{options: buildWith("-Ih")})
	change := func(added, removed []object) {
		c.notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": added, "removed": removed}})
	}
	a := p.open(c, "app/src/a.c").ends()
	change(workspaceFolders(p.path("ap"), p.root), workspaceFolders())
	a.hangs()
	change(workspaceFolders(p.path("app")), workspaceFolders())
	a.ends()
	change(workspaceFolders(), workspaceFolders(p.path("app")))
	a.hangs()
}

func TestTheRootStandsInForWorkspaceFolders(t *testing.T) {
	for text, want := range map[string][]string{
		`{"rootUri": "file:///a%20b/"}`: {"/a b"},
		`{"rootUri": "file:///a", "workspaceFolders": [{"uri": "file:///b"}, {"uri": "memory:/c"}]}`: {"/b"},
		`{"rootUri": null, "workspaceFolders": null}`:                                                nil,
	} {
		params, err := decode[protocol.InitializeParams]([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		equal(t, initialFolders(params), want)
	}
}

func TestEachFolderHasItsOwnSettings(t *testing.T) {
	const text = "void f(int x) { while (x > 0) x -= STEP; }\n"
	p := newProject(t, files{"plain/a.c": text, "zero/a.c": text, "quiet/a.c": text})
	c := start(t, setup{
		capabilities:  `{"experimental": {"lariatStatus": true}, "workspace": {"configuration": true}}`,
		folders:       []string{p.path("plain"), p.path("zero")},
		configuration: func() any { return buildWith("-DSTEP=1") },
		scoped: map[string]any{
			p.path("zero"):  buildWith("-DSTEP=0"),
			p.path("quiet"): object{"c.flags": []string{"-DSTEP=0"}, "diagnostics.c.nonterminating": "hint"},
		},
	})
	p.open(c, "plain/a.c").ends()
	p.open(c, "zero/a.c").hangs()

	quiet := p.open(c, "quiet/a.c").ends()
	c.notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": workspaceFolders(p.path("quiet")), "removed": workspaceFolders()}})
	quiet.expectDiagnostics("hint nonterminating while (x > 0)")
}

func TestLocalhostIsThisMachine(t *testing.T) {
	p := newProject(t, files{"a.c": stepping, "step.h": stepZero})
	name := strings.Replace(string(uri.File(p.path("a.c"))), "file://", "file://localhost", 1)
	start(t, setup{}).openAs(name, "c", stepping).hangs()
}
