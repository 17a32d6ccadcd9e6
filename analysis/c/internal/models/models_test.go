package models_test

import (
	"reflect"
	"slices"
	"testing"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/irgen"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/models"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// declarations stand for the system's headers, so that the tests need none.
const declarations = `
typedef unsigned long size_t;
size_t strlen(const char *);
char *strchr(const char *, int);
void *memcpy(void *, const void *, size_t), *malloc(size_t), exit(int);
long strtol(const char *, char **, int);
int printf(const char *, ...), getchar(void), other(int *);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
void (*signal(int, void (*)(int)))(int);
`

func read(t *testing.T, text string) (*sema.Unit, *models.File) {
	t.Helper()
	configuration, _, err := build.Of(new(disk.Cache).View(nil), "", build.Settings{Target: "x86_64-linux-gnu"})
	if err != nil {
		t.Fatal(err)
	}
	preprocessed, refusal := cpp.Preprocess(t.Context(), cpp.Header{Text: cpp.Lex(declarations + text)}, configuration.Options)
	if refusal != nil {
		t.Fatal(refusal)
	}
	file, refusal := syntax.Parse(t.Context(), preprocessed, library.IsType)
	if refusal != nil {
		t.Fatal(refusal)
	}
	unit, err := sema.Check(t.Context(), file, sema.Options{Types: sema.Types{Target: configuration.Target}, Debug: true})
	if err != nil {
		t.Fatal(err)
	}
	return unit, models.Of(unit, irgen.Referent)
}

// modelOf returns that of a call which follows some definitions.
func modelOf(t *testing.T, definitions, call string) *ir.Model {
	t.Helper()
	unit, file := read(t, definitions+"\nvoid f(char *s, char *d, int n, int (*p)(int)) { "+call+"; }")
	return file.Call(unit.Calls[len(unit.Calls)-1])
}

func TestCalls(t *testing.T) {
	type summary struct {
		control ir.Control
		result  ir.Result
		writes  ir.Reach
		uses    []ir.Use
	}
	for call, want := range map[string]summary{
		`strlen(s)`:         {result: ir.Examined, uses: []ir.Use{ir.Borrows}},
		`malloc(n)`:         {result: ir.Allocated, uses: []ir.Use{ir.Borrows}},
		`memcpy(d, s, n)`:   {result: ir.First, uses: []ir.Use{ir.Fills, ir.Copies, ir.Borrows}},
		`strtol(s, &d, 10)`: {uses: []ir.Use{ir.Keeps, ir.Parses, ir.Borrows}},
		`printf("%s", s)`:   {uses: []ir.Use{ir.Borrows, ir.Borrows}},
		`printf("%%n", s)`:  {uses: []ir.Use{ir.Borrows, ir.Borrows}},
		`printf("%p", s)`:   {uses: []ir.Use{ir.Keeps, ir.Keeps}},
		`printf("%n", &n)`:  {writes: ir.Memory, uses: []ir.Use{ir.Keeps, ir.Keeps}},
		`printf(s, &n)`:     {writes: ir.Memory, uses: []ir.Use{ir.Keeps, ir.Keeps}},
		`other(&n)`:         {result: ir.External, writes: ir.Anything},
		`p(n)`:              {control: ir.MayReturn, writes: ir.Anything},
	} {
		m := modelOf(t, "", call)
		if got := (summary{m.Control, m.Result, m.Writes, m.Uses}); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", call, got, want)
		}
	}
}

func TestOnlyACharacterThatIsNotZeroIsFoundBeforeTheEnd(t *testing.T) {
	for call, want := range map[string]ir.Search{`strchr(s, ',')`: ir.FindsCharacter, `strchr(s, 256)`: ir.Finds, `strchr(s, n)`: ir.Finds} {
		if got := modelOf(t, "", call).Search; got != want {
			t.Errorf("%s: got search %d, want %d", call, got, want)
		}
	}
}

func TestControlAndInput(t *testing.T) {
	if m := modelOf(t, "", "exit(1)"); m.Control != ir.NeverReturns {
		t.Errorf("exit has control %d", m.Control)
	}
	m := modelOf(t, "", "getchar()")
	if len(m.Reads) != 1 || m.Reads[0].Name != "stdin" || m.Reads[0].Took != "r0 != -1" || m.Least.Int64() != -1 || m.Greatest.Int64() != 255 {
		t.Errorf("getchar reads %+v, and gives %v to %v", m.Reads, m.Least, m.Greatest)
	}
	if m := modelOf(t, "", "other(0)"); !slices.Contains(m.Assumptions, ir.Assumption{Kind: ir.CalleeReturns, Subject: "other"}) {
		t.Errorf("a call without a body assumes %v", m.Assumptions)
	}
}

func TestTheFilesOwnCodeComesFirst(t *testing.T) {
	if m := modelOf(t, "size_t strlen(const char *s) { return 1; }", "strlen(s)"); m != nil {
		t.Errorf("a function with a body has the model %+v", m)
	}
	for _, c := range []struct{ definitions, call, runs string }{
		{"__attribute__((weak)) int g(void) { return 0; }", "g()", "g"},
		{"int __wrap_other(int *n) { return 0; }", "other(0)", "__wrap_other"},
		{"void *malloc(size_t n) { return 0; }", `printf("x")`, "malloc"},
		{"int order(const void *a, const void *b) { return 0; }", "qsort(s, n, 1, order)", "order"},
	} {
		if m := modelOf(t, c.definitions, c.call); m == nil || !slices.Contains(m.Runs, c.runs) {
			t.Errorf("%s: got %+v, which does not run %s", c.call, m, c.runs)
		}
	}
}

func TestAPointerLeadsToFunctionsOfItsTypeWhoseAddressesAreTaken(t *testing.T) {
	const definitions = `
int fits(int n) { return n; }
int unmentioned(int n) { return n; }
void differs(double a, double b) {}
int (*one)(int) = fits;
void (*another)(double, double) = differs;`
	if got := modelOf(t, definitions, "p(n)").Targets; !slices.Equal(got, []string{"fits"}) {
		t.Errorf("got the targets %q", got)
	}
}

func TestHandlers(t *testing.T) {
	const definitions = "void a(int n) {} void b(int n) {} void c(char *s) {} void (*pb)(int) = b; void (*pc)(char *) = c;"
	for call, want := range map[string][]string{"signal(2, a)": {"a"}, "signal(2, pb)": {"b"}, "signal(2, (void (*)(int))1)": nil} {
		unit, file := read(t, definitions+"void f(void) { "+call+"; }")
		var got []string
		for _, o := range unit.Entities {
			if file.IsHandler(o) {
				got = append(got, o.Variable.Name)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the handlers are %q, want %q", call, got, want)
		}
	}
}
