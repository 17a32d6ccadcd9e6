//go:build release

package releasetest

import (
	"encoding/json"
	"strings"
	"testing"
)

// The loop ends only if the header is read.
const (
	sum    = "#include \"step.h\"\nvoid f(int n) {\n  while (n > 0) n -= STEP;\n}\n"
	step   = "#define STEP 2\n"
	proved = ":3:3: terminates: decreases n"
)

func TestRun(t *testing.T) {
	for _, platform := range []string{"linux-amd64", "linux-arm64", "windows-amd64"} {
		t.Run(platform, func(t *testing.T) {
			m := newMachine(t, platform)
			contains(t, m.run(t, 0, "", "version"), *version)
			t.Run("while", m.checksWhile)
			t.Run("C", m.checksC)
			t.Run("database", m.readsDatabase)
			t.Run("Go", m.checksGo)
			t.Run("hover", m.hovers)
			t.Run("Z3", m.findsZ3)
			if m.isWindows() {
				t.Run("paths", m.readsWindowsPaths)
				t.Run("home", m.searchesNoHome)
				t.Run("stdio.h", m.doesWithoutLibrary)
			}
		})
	}
}

func (m *machine) checksWhile(t *testing.T) {
	m.write(t, "two.while", "while (i < n) { i := i + 1; }\nwhile (x > 0) { x := x + 1; }\n")
	contains(t, m.run(t, 1, "", "check", "two.while"), "two.while:1:1: terminates: decreases n - i\n", "two.while:2:1: nonterminating")
	// The parser is C, on a stack whose size the C library chooses.
	const depth = 200_000
	m.write(t, "deep.while", "x := "+strings.Repeat("(", depth)+"1"+strings.Repeat(")", depth)+";\n")
	contains(t, m.run(t, 2, "", "check", "deep.while"), "limit of 1000")
}

func (m *machine) checksC(t *testing.T) {
	m.write(t, "my project/src/sum.c", sum)
	m.write(t, "my project/Makefile", "")
	contains(t, m.run(t, 1, "my project/src", "check", "sum.c"), "`step.h` was not found")
	m.write(t, "my project/include/step.h", step)
	contains(t, m.run(t, 0, "my project/src", "check", "sum.c"), "sum.c"+proved)
	path := m.path("my project/src/sum.c")
	contains(t, m.run(t, 0, "my tools", "check", path), path+proved)
	contains(t, m.run(t, 0, "", "check", "my project"), "sum.c"+proved)
	m.write(t, "my project/include/step.h", "#define STEP 0\n")
	contains(t, m.run(t, 1, "", "check", "--format", "sarif", "my project"), `"my%20project/src/sum.c"`)
}

func (m *machine) readsDatabase(t *testing.T) {
	m.write(t, "with flags/sum.c", sum)
	m.write(t, "other headers/step.h", step)
	database, err := json.Marshal([]object{{
		"directory": m.path("with flags"), "file": "sum.c", "command": `gcc -I"` + m.path("other headers") + `" -c sum.c`,
	}})
	must(t, err)
	m.write(t, "with flags/compile_commands.json", string(database))
	contains(t, m.run(t, 0, "with flags", "check", "sum.c"), "sum.c"+proved)
}

func (m *machine) checksGo(t *testing.T) {
	m.write(t, "my module/go.mod", "module example.com/m\n\ngo 1.22\n")
	m.write(t, "my module/sub/step.go", "package sub\n\nconst step = 1\n")
	m.write(t, "my module/sub/count.go", "package sub\n\nfunc F(n int) {\n\tfor i := 0; i < n; i += step {\n\t}\n}\n")
	for _, path := range []string{"sub/count.go", ".", "./...", "./sub/...", m.path("my module/...")} {
		contains(t, m.run(t, 0, "my module", "check", path), "count.go:4:2: terminates: decreases n - i\n")
	}
}

func (m *machine) hovers(t *testing.T) {
	const folder = "my café"
	text := m.write(t, folder+"/sum.c", sum)
	m.write(t, folder+"/inc/step.h", step)
	e := m.startEditor(t, folder)
	e.open(folder+"/sum.c", "c", text)
	hover := e.awaitHover(folder+"/sum.c", 2, "erminates")
	contains(t, hover, "decreases")
	lacks(t, hover, "not found")

	// A header's buffer counts only if its URI and the #include lead to one path.
	e.open(folder+"/inc/step.h", "c", "#define STEP 0\n")
	e.awaitHover(folder+"/sum.c", 2, "never ends")
	e.awaitDiagnostic(folder+"/sum.c", "never ends")
	e.quit()
}

func (m *machine) findsZ3(t *testing.T) {
	m.write(t, "hard.while", "real a, b;\nwhile (a > b && b > 1) { a, b := 2*a, 3*b; }\n")
	args := []string{"check", "--timeout", "1m", "--templates", "affine,2-phase", "hard.while"}
	contains(t, m.run(t, 1, "", args...), "[no-solver]")
	m.installZ3(t)
	contains(t, m.run(t, 1, "", args...), "[no-ranking-function]")
}

func (m *machine) readsWindowsPaths(t *testing.T) {
	m.write(t, "paths/a b/sum.c", sum)
	m.write(t, "paths/a b/step.h", step)
	m.write(t, "paths/bare/sum.c", sum)
	for _, path := range []string{`\paths\a b\sum.c`, `C:..\paths\a b\sum.c`, `c:/PATHS/a b/sum.c`} {
		contains(t, m.run(t, 0, "my tools", "check", path), path+proved)
	}
	contains(t, m.run(t, 0, "paths/bare", "check", `-I\paths\a b`, "sum.c"), "sum.c"+proved)
}

// VS Code writes the drive in lower case, and Windows names the home folder in upper case.
func (m *machine) searchesNoHome(t *testing.T) {
	home := "users/" + m.wineUser(t)
	m.write(t, home+"/another project/step.h", step)
	text := m.write(t, home+"/sum.c", sum)
	e := m.startEditor(t, home)
	e.open(home+"/sum.c", "c", text)
	e.awaitDiagnostic(home+"/sum.c", "`step.h` was not found")
	e.quit()
}

func (m *machine) doesWithoutLibrary(t *testing.T) {
	m.write(t, "hello.c", "#include <stdio.h>\n#include <string.h>\n"+
		"void f(const char *s) { for (size_t i = 0; i < strlen(s); i++) putchar(s[i]); }\n")
	contains(t, m.run(t, 0, "", "check", "hello.c"),
		"`stdio.h` was not found, since the system's folders have no C library", "terminates: decreases strlen(s) - i")
}
