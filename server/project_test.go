package server

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

// The loop of stepping ends if STEP is 1, and not if it is 0.
const (
	stepping = "#include \"step.h\"\nvoid f(int x) { while (x > 0) x -= STEP; }\n"
	stepOne  = "#define STEP 1\n"
	stepZero = "#define STEP 0\n"
)

// files holds texts by their relative paths.
type files map[string]string

// A project is a folder on disk.
type project struct {
	t    testing.TB
	root string
}

func newProject(t testing.TB, texts files) project {
	p := project{t, filepath.Join(t.TempDir(), "my pröject")}
	for name, text := range texts {
		p.write(name, text)
	}
	return p
}

func (p project) path(name string) string { return filepath.Join(p.root, name) }

// write replaces a file in one step, so that the server cannot see half of it.
func (p project) write(name, text string) {
	p.must(os.MkdirAll(filepath.Dir(p.path(name)), 0o700))
	p.must(os.WriteFile(p.path(".new"), []byte(text), 0o600))
	p.must(os.Rename(p.path(".new"), p.path(name)))
}

func (p project) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p project) open(c *client, name string) *buffer { return p.openAs(c, name, "c") }

func (p project) openAs(c *client, name, language string) *buffer {
	text, err := os.ReadFile(p.path(name))
	p.must(err)
	return c.openAs(string(uri.File(p.path(name))), language, string(text))
}

func (p project) save(b *buffer) {
	p.write(strings.TrimPrefix(uri.URI(b.uri).FsPath(), p.root), b.text)
	b.save()
}

func workspaceFolders(paths ...string) []object {
	folders := []object{}
	for _, path := range paths {
		folders = append(folders, object{"uri": uri.File(path), "name": filepath.Base(path)})
	}
	return folders
}

// These wait for the verdict of a file's one loop, without a request that could prompt it.

func (b *buffer) ends() *buffer {
	b.t.Helper()
	b.awaitStatus("a loop that ends", func(st status) bool { return st.Terminating == 1 })
	b.expectDiagnostics()
	return b
}

func (b *buffer) hangs() *buffer {
	b.t.Helper()
	b.awaitStatus("a loop that never ends", func(st status) bool { return st.Nonterminating == 1 })
	b.expectDiagnostics("error nonterminating while (x > 0)")
	return b
}

func (b *buffer) waitsForASave() {
	b.t.Helper()
	b.awaitStatus("a withdrawal", func(st status) bool { return st.Stale == 1 })
	b.expectDiagnostics()
}

func (b *buffer) missesHeader() *buffer {
	b.t.Helper()
	b.await("a missing header", func() bool {
		return slices.ContainsFunc(b.diagnostics[b.uri], func(d diagnostic) bool { return d.Code == "not-as-built" })
	})
	return b
}
