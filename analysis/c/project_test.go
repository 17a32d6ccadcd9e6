package c_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/project"
)

// tree holds the texts of some files by their paths in a folder.
type tree map[string]string

// open writes the files, and returns the source of one.
func (files tree) open(t *testing.T, name string) (root string, s c.Source) {
	t.Helper()
	root = t.TempDir()
	for path, text := range files {
		path = filepath.Join(root, path)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return root, c.Source{Path: filepath.Join(root, name), Text: files[name]}
}

// linked calls `start` in a project. It words the result or the stop, and then each file that was not read.
func linked(t *testing.T, root string, s c.Source) string {
	t.Helper()
	var reader c.Reader
	p := project.New(reader.Project(s), reader.Library(s))
	module, err := p.Open(t.Context(), s.Path)
	if err != nil {
		t.Fatal(err)
	}
	var outcome string
	results, err := interp.New(p, module.Target, interp.Options{}).Call(t.Context(), module, "start")
	if stop, isStop := errors.AsType[*interp.Stop](err); isStop {
		outcome = stop.Detail
	} else {
		outcome = fmt.Sprint(results[0].Bits())
	}
	for _, unread := range p.Unread() {
		outcome += fmt.Sprintf("; %s %v", filepath.ToSlash(strings.TrimPrefix(unread.Key, root))[1:], unread.Err)
	}
	return outcome
}

// databaseOf takes the arguments of each command, of which the last is the file.
func databaseOf(commands ...string) string {
	for i, command := range commands {
		commands[i] = fmt.Sprintf(`{"directory": ".", "file": %q, "command": "cc %s"}`, command[strings.LastIndex(command, " ")+1:], command)
	}
	return "[" + strings.Join(commands, ",") + "]"
}

func TestLinking(t *testing.T) {
	const (
		callsF   = "int f(void); int start(void) { return f(); }"
		callsFG  = "int f(void), g(void); int start(void) { f(); return g(); }"
		one, two = "int f(void) { return 1; }", "int f(void) { return 2; }"
		counts   = "static int n; int f(void) { return ++n; }"
		wraps    = "#include \"part.c\"\nint g(void) { return f(); }\n"
		binary   = "\x00\x00\x00\x01\x02\x00\x03"
		database = "compile_commands.json"
		noBody   = "`f` has no body"
	)
	for name, example := range map[string]struct {
		files tree
		want  string
	}{
		"a callee in another file": {tree{"src/a.c": callsF, "src/deep/b.c": one}, "1"},
		"a name that a macro makes": {tree{
			"src/a.c": "int f_1(void); int start(void) { return f_1(); }", "src/b.c": "#define F(n) int f_##n(void) { return n; }\nF(1)",
		}, "1"},
		"a call back, and a global": {tree{
			"src/a.c": "int n = 7; int g(void) { return n; }" + callsF, "src/b.c": "extern int n; int g(void); int f(void) { n++; return g(); }",
		}, "8"},
		"two statics of one name": {tree{
			"src/a.c": "static int h(void) { return 10; } int f(void); int start(void) { return h() + f(); }",
			"src/b.c": "static int h(void) { return 2; } int f(void) { return h(); }",
		}, "12"},
		"an alias of a function has its address": {tree{
			"src/a.c": "int f(void), g(void); int start(void) { return f == g; }", "src/b.c": one + `int g(void) __attribute__((alias("f")));`,
		}, "1"},
		"an alias of a variable has its address": {tree{
			"src/a.c": "extern int m, n; int start(void) { m = 4; return n + (&m == &n); }", "src/b.c": `int n; extern int m __attribute__((alias("n")));`,
		}, "5"},
		"two definitions":          {tree{"src/a.c": callsF, "src/b.c": one, "src/c.c": two}, noBody},
		"two of different types":   {tree{"src/a.c": callsF, "src/b.c": "int f(int n) { return n; }", "src/c.c": two}, "2"},
		"no marker of a root":      {tree{"src/a.c": callsF, "lib/b.c": one}, noBody},
		"a marker":                 {tree{"src/a.c": callsF, "lib/b.c": one, "lariat.toml": ""}, "1"},
		"the nearest marker":       {tree{"src/a.c": callsF, "src/go.mod": "", "src/b.c": one, "c.c": two, ".git/HEAD": ""}, "1"},
		"skipped folders":          {tree{"src/a.c": callsF, "src/b.c": one, "src/.old/b.c": two, "src/node_modules/b.c": two}, "1"},
		"a file of flags":          {tree{"src/a.c": callsF, "b.c": "int f(void) { return N; }", "compile_flags.txt": "-DN=5"}, "5"},
		"the database decides":     {tree{"src/a.c": callsF, "b.c": one, "c.c": two, database: databaseOf("src/a.c", "c.c", "./c.c")}, "2"},
		"a database under `build`": {tree{"src/a.c": callsF, "b.c": one, "c.c": two, "build/" + database: databaseOf("../b.c")}, "1"},
		"each file's own flags": {tree{
			"src/a.c": "int f(void); int start(void) { return N + f(); }", "b.c": "int f(void) { return N; }",
			database: databaseOf("-DN=10 src/a.c", "-DN=3 b.c"),
		}, "13"},
		"a broken database": {
			tree{"src/a.c": callsF, "b.c": one, database: "[1]"},
			"1; compile_commands.json is not a list of entries with a `directory`, a `file`, and a `command` or `arguments`",
		},
		"a missing file is named once": {
			tree{"src/a.c": callsFG, "b.c": one, database: databaseOf("b.c", "gone.c")}, "`g` has no body; gone.c does not exist",
		},
		"a file that is no text": {tree{"src/a.c": callsF, "src/b.c": binary}, noBody + "; src/b.c cannot be read: this is a binary file, not source text"},
		"no callee, no other file": {
			tree{"src/a.c": "int f(void) { return 4; } int start(void) { return f(); }", "src/b.c": binary}, "4",
		},
		"another target gives way": {
			tree{"src/a.c": callsF, "b.c": one, "c.c": two, database: databaseOf("src/a.c", "--target=avr b.c", "c.c")}, "2",
		},
		"another target alone": {
			tree{"src/a.c": callsF, "b.c": one, database: databaseOf("--target=msp430 src/a.c", "--target=avr b.c")},
			noBody + "; b.c is built for `avr`, not for `msp430`",
		},
		"a whole and its part share their state": {tree{"src/a.c": callsFG, "src/part.c": counts, "src/whole.c": wraps}, "2"},
		"a whole that is another program": {
			tree{"src/a.c": callsFG, "src/part.c": counts, "src/test.c": wraps + "int main(void) { return g(); }"},
			"`g` has no body; src/test.c includes `part.c`, which is linked in its place",
		},
		"the opened file is the part": {tree{
			"src/a.c": counts + "int g(void); int start(void) { f(); return g(); }", "src/b.c": "int f(void); int g(void) { return f(); }",
			"src/whole.c": "#include \"a.c\"\n#include \"b.c\"\n",
		}, "2"},
		"the opened file is the whole": {tree{
			"src/a.c": "#include \"part.c\"\nint g(void); int start(void) { f(); return g(); }", "src/part.c": counts,
			"src/b.c": "int f(void); int g(void) { return f(); }",
		}, "2"},
		"a part that is included under other names": {
			tree{"src/a.c": callsFG, "src/part.c": counts, "src/other.c": "#define f g\n#include \"part.c\"\n"}, "1",
		},
		"the project goes before the library, which keeps to its own": {tree{
			"src/a.c": "__SIZE_TYPE__ strlen(const char *); char *strdup(const char *); int start(void) { char *s = strdup(\"ab\"); return strlen(s) + s[1]; }",
			"src/b.c": "__SIZE_TYPE__ strlen(const char *s) { return 0; }",
		}, "98"},
	} {
		t.Run(name, func(t *testing.T) {
			root, s := example.files.open(t, "src/a.c")
			if got := linked(t, root, s); got != example.want {
				t.Errorf("got %q, want %q", got, example.want)
			}
		})
	}
}

func TestUnsavedTextsAreLinked(t *testing.T) {
	root, s := tree{"a.c": "int h(void) { return 0; }", "b.c": "int old(void) { return 0; }"}.open(t, "a.c")
	s.Text = "int f(void), g(void); int h(void) { return 100; } int start(void) { return f() + g(); }"
	s.Unsaved = map[string]string{
		filepath.Join(root, "b.c"):          "int h(void); int f(void) { return 20 + h(); }",
		filepath.Join(root, "new.c"):        "int g(void) { return 3; }",
		filepath.Join(root, "..", "away.c"): "int g(void) { return 4; }",
	}
	if got := linked(t, root, s); got != "123" {
		t.Errorf("got %q", got)
	}
}

func TestACancelledIndexIsMadeAgain(t *testing.T) {
	root, s := tree{"a.c": "", "b.c": "int f(void) { return 1; }"}.open(t, "a.c")
	files := new(c.Reader).Project(s)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	// The first step picks at random between the ended context and the work.
	for range 20 {
		if paths := files.Definers(ended, "f"); paths != nil {
			t.Fatalf("got %q after the end", paths)
		}
	}
	if paths := files.Definers(t.Context(), "f"); len(paths) != 1 || paths[0] != filepath.Join(root, "b.c") {
		t.Errorf("got %q", paths)
	}
}
