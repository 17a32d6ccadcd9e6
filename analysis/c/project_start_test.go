package c_test

import (
	"errors"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/project"
)

// started runs the program of a file to its exit. It returns the output, or else why the run stopped.
func started(t *testing.T, s c.Source) string {
	t.Helper()
	var reader c.Reader
	p := project.New(reader.Project(s), reader.Library(s))
	module, err := p.Open(t.Context(), s.Path)
	if err != nil {
		t.Fatal(err)
	}
	machine := interp.New(p, module.Target, interp.Options{})
	if err = machine.Initialize(t.Context(), module); err == nil {
		_, err = machine.Call(t.Context(), module, "main")
	}
	if stop, isStop := errors.AsType[*interp.Stop](err); isStop && stop.Cause == interp.Exited {
		return machine.Output()
	} else if isStop && stop.Cause == interp.Opaque {
		return stop.Detail
	}
	t.Fatalf("the run ended with %v", err)
	return ""
}

func TestWhatRunsAroundMain(t *testing.T) {
	const (
		program = "int putchar(int); void exit(int); int main(void) { putchar('m'); exit(0); }\n"
		doubt   = "`b.c` has a constructor and may not be in this program: "
	)
	prints := func(attribute, letter string) string {
		return "int putchar(int); __attribute__((" + attribute + ")) static void " + letter + "(void) { putchar('" + letter + "'); }\n"
	}
	plugin := prints("constructor", "b")
	for name, example := range map[string]struct {
		files tree
		want  string
	}{
		"a plug-in that registers itself in a third file": {tree{
			"a.c": "int putchar(int), count(void); void exit(int); int main(void) { putchar('0' + count()); exit(0); }",
			"b.c": "void add(int); __attribute__((constructor)) static void load(void) { add(5); }",
			"c.c": "static int n; void add(int k) { n += k; } int count(void) { return n; }",
		}, "5"},
		"by priority, then by path": {tree{
			"a.c": program + prints("constructor", "a") + prints("constructor(300)", "y"),
			"0.c": prints("constructor", "z"), "b.c": plugin + prints("constructor(200)", "x"),
		}, "xyzabm"},
		"in the order of the text, across headers": {tree{
			"a.c": program + prints("constructor", "a") + "#include \"b.h\"\n" + prints("constructor", "c"), "b.h": plugin,
		}, "abcm"},
		"destructors run last, in reverse": {tree{
			"a.c": program + prints("destructor", "a") + prints("destructor(200)", "x"),
			"b.c": prints("destructor", "b") + prints("destructor(300)", "y") + prints("unused", "h") +
				"int atexit(void (*)(void)); __attribute__((constructor(101))) static void load(void) { atexit(h); }",
		}, "mhbayx"},
		"another program's own":      {tree{"a.c": program, "b.c": program + plugin}, "m"},
		"a plug-in that is included": {tree{"a.c": program + "#include \"b.c\"\n", "b.c": plugin}, "bm"},
		"a file outside the database": {
			tree{"a.c": program, "b.c": plugin, "compile_commands.json": databaseOf("a.c")}, "m",
		},
		"another target": {
			tree{"a.c": program, "b.c": plugin, "compile_commands.json": databaseOf("a.c", "--target=avr b.c")}, "m",
		},
		"one of two programs": {tree{"a.c": program, "b.c": plugin, "c.c": program}, doubt + "2 files define `main`"},
		"one of two versions": {tree{"a.c": program, "b.c": plugin + "int v = 1;", "c.c": "int v = 2;"}, doubt + "`c.c` defines `v` too"},
		"a file that is missing": {
			tree{"a.c": program, "compile_commands.json": databaseOf("a.c", "b.c")}, "the constructors are not all known: `b.c` does not exist",
		},
		"a pointer that the loader calls": {tree{
			"a.c": program, "b.c": prints("unused", "b") + `__attribute__((used, section(".init_array"))) static void (*p)(void) = b;`,
		}, "the loader calls a pointer in the section `.init_array`"},
		"such a pointer in a body": {tree{
			"a.c": program, "b.c": `void f(void) { __attribute__((used, section(".ctors"))) static void (*p)(void) = f; }`,
		}, "the loader calls a pointer in the section `.ctors`"},
		"a constructor with parameters": {tree{
			"a.c": program, "b.c": "__attribute__((constructor)) static void b(int count, char **words) {}",
		}, "the constructor `b` takes the program's arguments"},
		"a constructor with a typo": {
			tree{"a.c": program, "b.c": "__attribute__((constructor)) static void b(void {}"}, "a constructor does not parse",
		},
		"the program's own `atexit`": {
			tree{"a.c": program + prints("destructor", "a") + "int atexit(void (*f)(void)) { return 0; }"}, "ma",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, s := example.files.open(t, "a.c")
			if got := started(t, s); got != example.want {
				t.Errorf("got %q, want %q", got, example.want)
			}
		})
	}
}
