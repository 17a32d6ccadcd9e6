package analysis_test

import (
	"path/filepath"
	"testing"

	"lariat/analysis"
)

// outcome is what a loop is reported as.
type outcome string

const (
	hangs   outcome = "a hang"
	stalls  outcome = "a stall"
	isQuiet outcome = "no finding"
	// ends is a quiet outcome too. Only a test that wants it, or isOpen, tells the two apart.
	ends   outcome = "a proof"
	isOpen outcome = "no proof"
)

// startExample is a project, with the outcome for the last loop of its file `main.c` or `main.go`.
type startExample struct {
	files map[string]string
	want  outcome
}

func checkStarts(t *testing.T, opened string, examples map[string]startExample) {
	t.Helper()
	for name, example := range examples {
		t.Run(name, func(t *testing.T) {
			folder := projectOf(t, example.files)
			language, _ := analysis.LanguageOf(opened)
			file := new(analysis.Reader).Parse(t.Context(), analysis.Source{Language: language, Text: example.files[opened], Path: filepath.Join(folder, opened)})
			checks := file.Checks()
			if len(checks) == 0 {
				t.Fatalf("no loop: %v", file.Errors)
			}
			r := newProver(t, "").Prove(t.Context(), checks[len(checks)-1], analysis.Options{})
			if got := outcomeOf(r, example.want); got != example.want {
				t.Errorf("got %s (%s), want %s", got, r.Detail, example.want)
			}
		})
	}
}

func outcomeOf(r analysis.Result, want outcome) outcome {
	switch {
	case r.Verdict == analysis.Terminates && want != isQuiet:
		return ends
	case want == isOpen:
		return isOpen
	case r.Verdict == analysis.Nonterminating:
		return hangs
	case r.Stall != nil:
		return stalls
	}
	return isQuiet
}

// filesOf takes each path with its text after it.
func filesOf(pairs ...string) map[string]string {
	files := map[string]string{}
	for i := 0; i < len(pairs); i += 2 {
		files[pairs[i]] = pairs[i+1]
	}
	return files
}

const (
	stepsByCall  = "int get(void); int main(void) { for (int i = 0; i < 9; i += get()) {} }"
	otherProgram = "int main(void) { return 0; }"
)

func TestConstructorsOfOtherFiles(t *testing.T) {
	const (
		early  = "__attribute__((constructor)) static void load(void) "
		owner  = "static int step; int get(void) { return step; }\n"
		shared = "int step; int get(void) { return step; }"
		direct = "int step; int main(void) { for (int i = 0; i < 9; i += step) {} }"
		walker = "int get(void); void walk(void) { for (int i = 0; i < 9; i += get()) {} }"
		setter = "extern int step; " + early + "{ step = 2; }"
		system = "#include <stdlib.h>\n#include <unistd.h>\n"
	)
	checkStarts(t, "main.c", map[string]startExample{
		"beside the variable":          {filesOf("main.c", stepsByCall, "b.c", owner+early+"{ step = 2; }"), isQuiet},
		"that makes the hang":          {filesOf("main.c", stepsByCall, "b.c", "static int step = 1; int get(void) { return step; }"+early+"{ step = 0; }"), hangs},
		"with two programs":            {filesOf("main.c", stepsByCall, "b.c", owner+early+"{ step = 2; }", "c.c", otherProgram), isQuiet},
		"before any function":          {filesOf("main.c", walker, "b.c", owner+"static void set(void) { step = 2; }"+early+"{ set(); }"), isQuiet},
		"in a third file":              {filesOf("main.c", stepsByCall, "b.c", shared, "c.c", setter), isQuiet},
		"that may not be linked":       {filesOf("main.c", stepsByCall, "b.c", owner, "c.c", early+"{}", "d.c", otherProgram), stalls},
		"against the prover":           {filesOf("main.c", direct, "c.c", setter), isQuiet},
		"that sets something else":     {filesOf("main.c", "static "+direct, "c.c", "static int other; "+early+"{ other = 2; }"), hangs},
		"that prints":                  {filesOf("main.c", "static "+direct, "c.c", "#include <stdio.h>\n"+early+`{ puts("up"); }`), hangs},
		"that stops at something else": {filesOf("main.c", stepsByCall, "b.c", owner, "c.c", "void unseen(void); "+early+"{ unseen(); }"), stalls},
		"that copies an unsure value":  {filesOf("main.c", stepsByCall, "b.c", owner+"int rate; "+early+"{ step = rate; }"), stalls},
		"that stops before its store":  {filesOf("main.c", stepsByCall, "b.c", owner+"void unseen(void); "+early+"{ unseen(); step = 2; }"), stalls},
		"that cannot be run":           {filesOf("main.c", stepsByCall, "b.c", owner+"__attribute__((constructor)) static void load(int n) { step = n; }"), stalls},
		"that sets a timer":            {filesOf("main.c", "static "+direct, "c.c", system+early+"{ alarm(1); }"), stalls},
		"that reads the environment":   {filesOf("main.c", stepsByCall, "b.c", system+owner+early+"{ if (getenv(\"PATH\")) step = 2; }"), stalls},
	})
}

func TestAnUnknownStartInC(t *testing.T) {
	const (
		early = "\n#include <stdlib.h>\n__attribute__((constructor)) static void load(void) { if (getenv(\"PATH\")) "
		conf  = "static struct { int step; } conf, *current = &conf;"
	)
	checkStarts(t, "main.c", map[string]startExample{
		"an exit through a pointer": {filesOf("main.c", "void (*fail)(int);"+early+"fail(2); } int main(void) { for (int i = 0; i < 9; i *= 2) {} }"), stalls},
		"a store through a pointer": {filesOf("main.c", conf+early+"current->step = 2; } void walk(void) { for (int i = 0; i < 9; i += conf.step) {} }"), stalls},
		"a file of C++":             {filesOf("main.c", "int main(void) { for (int i = 0; i < 9; i *= 2) {} }", "b.cc", ""), stalls},
		"the environment of main":   {filesOf("main.c", "extern char **environ; int main(int n, char **v, char **e) { while (e != environ) {} }"), stalls},
		"a run that reads none":     {filesOf("main.c", conf+early+"current->step = 2; } void walk(const char *s) { while (*s == 'x') {} }"), hangs},
	})
}

func TestAProofTrustsOnlyAFirstValueThatIsSure(t *testing.T) {
	const (
		loop    = " int main(void) { for (int i = 0; i < 9; i += step) {} }"
		shared  = "int step = 1;" + loop
		private = "static int step = 1; static void stop(void) { step = 0; } "
		called  = "int step = 1; static void walk(int by) { for (int i = 0; i < 9; i += by) {} } int main(void) { walk(step); }"
		other   = "int other;"
	)
	beside := func(own, other string) map[string]string { return filesOf("main.c", own, "b.c", other) }
	checkStarts(t, "main.c", map[string]startExample{
		"alone":                      {filesOf("main.c", shared), ends},
		"beside another program":     {beside(shared, otherProgram), ends},
		"beside another file":        {beside(shared, other), isOpen},
		"for a callee":               {beside(called, other), isOpen},
		"a main that is left out":    {beside(shared, "#ifdef TEST\n"+otherProgram+"\n#endif"), isOpen},
		"a weak main":                {beside(shared, "__attribute__((weak)) "+otherProgram), isOpen},
		"a file of C++":              {filesOf("main.c", shared, "b.cc", ""), isOpen},
		"a file of assembly":         {filesOf("main.c", shared, "b.S", ""), isOpen},
		"static, and set by main":    {beside(private+"int main(void) { for (int i = 0; i < 9; i += step) {} stop(); }", other), ends},
		"static, and main is called": {beside(private+"int main(void) { for (int i = 0; i < 9; i += step) {} stop(); }", "int main(void); void retry(void) { main(); }"), isOpen},
		"static, and read by others": {beside(private+"int get(void) { return step; }"+loop, other), ends},
		"static, with a setter":      {beside(private+"void halt(void) { stop(); }"+loop, other), isOpen},
		"static, with a hook":        {beside(private+"void (*hook)(void) = stop;"+loop, other), isOpen},
		"static, with its address":   {beside(private+"int *at(void) { return &step; }"+loop, other), isOpen},
		"static, with some assembly": {beside(private+`void halt(void) { asm("movl $0, step"); }`+loop, other), isOpen},
		"a constructor behind a flag": {filesOf(
			"main.c", private+"void halt(void) { stop(); }"+loop,
			"b.c", "void halt(void); EARLY static int load(void) { halt(); return 0; }", "compile_flags.txt", "-DEARLY=__attribute__((constructor))",
		), isOpen},
	})
}

func TestAHangFromMainRestsOnlyOnAFirstValueThatIsSure(t *testing.T) {
	const (
		owner  = "static int step; int get(void) { return step; }"
		setter = " void enable(void) { step = 1; }"
		heap   = "#include <stdlib.h>\nstatic int *step; int get(void) { return *step; } void enable(void) { *step = 1; }" +
			"__attribute__((constructor)) static void load(void) { step = calloc(1, sizeof *step); }"
	)
	checkStarts(t, "main.c", map[string]startExample{
		"alone":           {filesOf("main.c", owner+setter+stepsByCall), hangs},
		"out of reach":    {filesOf("main.c", stepsByCall, "b.c", owner), hangs},
		"within reach":    {filesOf("main.c", stepsByCall, "b.c", owner+setter), stalls},
		"overwritten":     {filesOf("main.c", stepsByCall, "b.c", "int step; int get(void) { step = 0; return step; }"), hangs},
		"on the heap":     {filesOf("main.c", stepsByCall, "b.c", heap), stalls},
		"a standard file": {filesOf("main.c", "#include <stdio.h>\nint main(void) { while (getchar() != 'x') puts(\"more\"); }", "b.c", owner), hangs},
		"a constructor behind a macro": {filesOf(
			"main.c", owner+setter+stepsByCall, "b.c", "#include \"b.h\"\nvoid enable(void); on_load(enable)",
			"b.h", "#define on_load(f) __attribute__((constructor)) static void load(void) { f(); }",
		), stalls},
	})
}

func TestAProofInGoTrustsNoFirstValue(t *testing.T) {
	const loop = "\nfunc main() { for i := 0; i < 9; i += "
	checkStarts(t, "main.go", map[string]startExample{
		"another file's init": {filesOf("main.go", "package main\nvar step = 1"+loop+"step {} }", "b.go", "package main\nfunc init() { step = 0 }"), isOpen},
		"an import's init": {filesOf(
			"main.go", "package main\nimport (\"p/a\"; _ \"p/b\")"+loop+"a.Step {} }",
			"a/a.go", "package a\nvar Step = 1", "b/b.go", "package b\nimport \"p/a\"\nfunc init() { a.Step = 0 }",
		), isOpen},
		"an error that is cleared": {filesOf(
			"main.go", "package main\nimport \"errors\"\nvar failed = errors.New(\"\")\nfunc main() { for failed == nil {} }",
			"b.go", "package main\nfunc init() { p := &failed; *p = nil }",
		), isOpen},
	})
}

func TestTheStateOfANewProcess(t *testing.T) {
	program := func(body string) map[string]string {
		const headers = "#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\nextern int unseen; extern char **environ;\n"
		return filesOf("main.c", headers+"int main(int argc, char **argv) { "+body+" }")
	}
	checkStarts(t, "main.c", map[string]startExample{
		"optind starts at 1":          {program("for (int i = 0; i < 9; i += optind) {}"), isQuiet},
		"a variable that is not seen": {program("for (int i = 0; i < 9; i += unseen) {}"), stalls},
		"argv is set below argc":      {program("for (int i = 1; i < argc;) if (argv[i]) i++;"), isQuiet},
		"argv is null at argc":        {program("while (argv[argc]) {}"), isQuiet},
		"argv is not null":            {program("while (!argv) {}"), isQuiet},
		"argc is not 0":               {program("while (argc == 0) {}"), isQuiet},
		"argc may be 1":               {program("while (argc < 2) {}"), hangs},
		"no argument is given":        {program("while (!argv[1]) {}"), hangs},
		"an argument is given":        {program("for (int i = 1; i < argc;) if (argv[i][0] != '-') i++;"), hangs},
		"a later argument is given":   {program("if (argv[1] && argv[2]) while (argv[2][0] == '-') {}"), hangs},
		"a variable is not set":       {program(`int step = getenv("PATH") != 0; for (int i = 0; i < 9; i += step) {}`), stalls},
		"no variable is set":          {program("int step = environ[0] != 0; for (int i = 0; i < 9; i += step) {}"), stalls},
	})
}

func TestDefinitionsThatTheBuildMayNotUse(t *testing.T) {
	const (
		waiter   = "#include <time.h>\nint main(void) { time_t t = time(0); while (time(0) < t + 1) {} }"
		fake     = "#include <time.h>\ntime_t time(time_t *p) { return 7; }"
		weak     = "__attribute__((weak)) "
		database = `[{"directory": ".", "file": "main.c", "command": "cc -c main.c"}, {"directory": ".", "file": "b.c", "command": "cc -c b.c"}]`
	)
	checkStarts(t, "main.c", map[string]startExample{
		"a fake in the folder":   {filesOf("main.c", waiter, "b.c", fake), isQuiet},
		"a fake in the database": {filesOf("main.c", waiter, "b.c", fake, "compile_commands.json", database), hangs},
		"a strong function":      {filesOf("main.c", stepsByCall, "b.c", "int get(void) { return 0; }"), hangs},
		"a weak function":        {filesOf("main.c", stepsByCall, "b.c", weak+"int get(void) { return 0; }"), stalls},
		"a weak alias":           {filesOf("main.c", stepsByCall, "b.c", `int none(void) { return 0; } int get(void) __attribute__((alias("none"), weak));`), stalls},
		"a weak constant":        {filesOf("main.c", stepsByCall, "b.c", weak+"const int step = 0; int get(void) { return step; }"), stalls},
		"a weak variable":        {filesOf("main.c", weak+"int step = 0; int main(void) { for (int i = 0; i < 9; i += step) {} }"), stalls},
		"a loop in a weak one":   {filesOf("main.c", weak+"void f(const char *s) { while (*s == 'x') {} }"), hangs},
	})
}

func TestInitializersOfGo(t *testing.T) {
	const (
		stepping = "\nfunc main() { for i := 0; i < 9; i += step {} }"
		spinning = "\nfunc main() { var x uint32; for x != 1 { x += 2 * x } }"
		watchdog = "import \"os\"\nfunc init() { go func() { os.Exit(0) }() }"
		varying  = "import \"os\"\nfunc init() { if os.Getenv(\"PATH\") != \"\" { "
		ranging  = "var modes = map[int]int{0: 0, 1: 1}\nvar first int\nfunc init() { for _, v := range modes { first = v; break } }\n"
	)
	importing := func(text string) map[string]string {
		return filesOf("main.go", "package main\nimport _ \"p/dog\""+spinning, "dog/dog.go", "package dog\n"+text)
	}
	program := func(text string) map[string]string { return filesOf("main.go", "package main\n"+text) }
	checkStarts(t, "main.go", map[string]startExample{
		"none":                         {program("var step = len(\"\")" + stepping), hangs},
		"a goroutine":                  {program(watchdog + "\nvar step int" + stepping), stalls},
		"a goroutine, with the prover": {program(watchdog + spinning), stalls},
		"a goroutine, with a callee":   {program(watchdog + "\nfunc main() { spin() }\nfunc spin() { var x uint32; for x != 1 { x += 2 * x } }"), stalls},
		"a goroutine of an import":     {importing(watchdog), stalls},
		"a conversion that panics":     {importing("var key = [4]byte([]byte{1})"), stalls},
		"a size that panics":           {importing("var n = -1\nvar room = make([]byte, n)"), stalls},
		"a key that panics":            {importing("var set = map[any]int{[]int{1}: 1}"), stalls},
		"a timer":                      {program("import (\"os\"; \"time\")\nvar _ = time.AfterFunc(1, func() { os.Exit(0) })" + spinning), stalls},
		"the clock, for nothing":       {program("import \"time\"\nvar began = time.Now()" + spinning), stalls},
		"the library's own":            {program("import (\"fmt\"; \"os\")\nvar step, _ = fmt.Fprint(os.Stdout, \"\")" + stepping), hangs},
		"the environment":              {program("import \"os\"\nvar step = len(os.Getenv(\"PATH\"))" + stepping), stalls},
		"a store that it passes over":  {program("import \"os\"\nvar step int\nfunc init() { if os.Getenv(\"PATH\") != \"\" { step = 1 } }" + stepping), stalls},
		"a panic that it passes over":  {program("import \"os\"\nfunc init() { if os.Getenv(\"PATH\") != \"\" { panic(1) } }" + spinning), stalls},
		"the environment, in main":     {program("import \"os\"\nfunc main() { step := len(os.Getenv(\"PATH\")); for i := 0; i < 9; i += step {} }"), stalls},
		"a file":                       {program("import \"os\"\nvar text, _ = os.ReadFile(\"go.mod\")\nvar step = len(text)" + stepping), stalls},
		"the order of a map":           {program(ranging + "func main() { for i := 0; i < 9; i += first {} }"), stalls},
		"that order, for nothing":      {program("var step = len(\"\")\n" + ranging + stepping), stalls},
		"a call through a variable":    {program(varying + "set() } }\nvar step int\nvar set = func() { step = 2 }\nfunc Walk() { for i := 0; i < 9; i += step {} }"), stalls},
		"memory behind a pointer":      {program(varying + "*step = 2 } }\nvar step = new(int)\nfunc Walk() { for i := 0; i < 9; i += *step {} }"), stalls},
		"the library's variable":       {program("import \"log\"\n" + varying + "log.SetFlags(1) } }\nfunc Walk() { for i := 0; i < 9; i += log.Flags() - log.LstdFlags {} }"), stalls},
		"a run-time error":             {program("import \"os\"\nvar seen map[string]int\nfunc init() { seen[os.Args[0]]++ }" + spinning), stalls},
		"a run that reads no variable": {program(varying + "panic(1) } }\nfunc Walk(s string) { for len(s) > 0 && s[0] == 'x' {} }"), hangs},
	})
}

func TestAWitnessPassesThroughTheCalleesOfOtherFiles(t *testing.T) {
	const (
		inC  = "void check(int); void fill(int n, int step) { if (step <= 0) check(step); for (int i = 0; i < n; i += step) {} }"
		inGo = "package main\nimport \"p/util\"\nfunc Fill(n, step uint8) { if step == 0 { util.Check() }; for i := uint8(0); i < n&1; i += step {} }"
	)
	checkStarts(t, "main.c", map[string]startExample{
		"one that exits":   {filesOf("main.c", inC, "b.c", "#include <stdlib.h>\nvoid check(int step) { exit(1); }"), isQuiet},
		"one that returns": {filesOf("main.c", inC, "b.c", "void check(int step) {}"), hangs},
	})
	checkStarts(t, "main.go", map[string]startExample{
		"one that panics":       {filesOf("main.go", inGo, "util/u.go", "package util\nfunc Check() { panic(1) }"), isQuiet},
		"one that does nothing": {filesOf("main.go", inGo, "util/u.go", "package util\nfunc Check() {}"), hangs},
	})
}
