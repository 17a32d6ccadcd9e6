package libc_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/c/internal/libc"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

var (
	rounds       = flag.Int("rounds", 100, "how many random cases each program in testdata/compared tries")
	programPath  = flag.String("program", "", "a C file with a `main`, for TestProgram to run with its project")
	programFlags = flag.String("program.flags", "", "the compiler's flags for that program")
	programSteps = flag.Int64("program.steps", 1e10, "the budget of that program")
)

// reader keeps the system's headers between tests.
var reader c.Reader

// runMain runs a program as a system does: what `main` returns goes to `exit`. The run has no arguments, not even the program's name.
func runMain(t *testing.T, p *project.Project, path string, options interp.Options) (*interp.Machine, *interp.Stop) {
	t.Helper()
	ctx := t.Context()
	module, err := p.Open(ctx, path)
	if err != nil {
		t.Fatal(err)
	}
	main, isFound := p.Resolve(ctx, module, "main")
	if !isFound || main.Function == nil {
		t.Fatal("there is no `main`")
	}
	machine := interp.New(p, module.Target, options)
	noWords, _ := machine.NewBuffer(make([]byte, 8))
	arguments := []interp.Value{interp.Number(0), noWords, noWords}
	var results []interp.Value
	if err = machine.Initialize(ctx, module); err == nil {
		results, err = machine.Call(ctx, module, "main", arguments[:min(len(main.Function.Parameters), len(arguments))]...)
	}
	if err == nil {
		_, err = machine.Call(ctx, module, "exit", append(results, interp.Number(0))[0])
	}
	stop, isStop := errors.AsType[*interp.Stop](err)
	if !isStop {
		t.Fatalf("the run ended with %v", err)
	}
	return machine, stop
}

func sourceAt(t *testing.T, path string, flags ...string) c.Source {
	t.Helper()
	text, err := os.ReadFile(path)
	absolute, pathErr := filepath.Abs(path)
	if err = errors.Join(err, pathErr); err != nil {
		t.Fatal(err)
	}
	s := c.Source{Path: absolute, Text: string(text)}
	s.Flags, s.Directory = flags, filepath.Dir(absolute)
	return s
}

// alone links one file with the library, and with none of the files around it.
func alone(t *testing.T, s c.Source, library project.Source) *project.Project {
	t.Helper()
	module, err := reader.Exact(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	named := *module
	named.Name = s.Path
	return project.New(project.Modules{&named}, library)
}

// TestProgram shows the run of any program. Without the flag it runs one that is known to greet.
func TestProgram(t *testing.T) {
	s := sourceAt(t, cmp.Or(*programPath, "testdata/greeting/main.c"), strings.Fields(*programFlags)...)
	p := project.New(reader.Project(s), reader.Library(s))
	machine, stop := runMain(t, p, s.Path, interp.Options{Steps: *programSteps, Bytes: 1 << 30})
	if *programPath == "" {
		if machine.Output() != "hello\n" || stop.Cause != interp.Exited || stop.Status != 0 {
			t.Errorf("got %q and %v", machine.Output(), stop)
		}
		return
	}
	fmt.Print(machine.Output(), machine.ErrorOutput())
	fmt.Printf("--- %d steps, status %d, %v\n", machine.Steps(), stop.Status, stop)
	for _, unread := range p.Unread() {
		fmt.Printf("--- %s %v\n", unread.Key, unread.Err)
	}
}

const input = "some input\nand a last line"

// compiledRun returns the output, the errors and the status of a program that gcc has built. It runs in an empty folder, with no environment.
func compiledRun(t *testing.T, s c.Source) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "program")
	// Without -fno-builtin gcc would answer some of the calls itself.
	arguments := append([]string{"-w", "-fno-builtin", "-o", binary, s.Path, "-lm"}, s.Flags...)
	if output, err := exec.CommandContext(t.Context(), "gcc", arguments...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var output, errorOutput strings.Builder
	run := exec.CommandContext(t.Context(), binary)
	run.Dir, run.Env, run.Stdin, run.Stdout, run.Stderr = t.TempDir(), []string{}, strings.NewReader(input), &output, &errorOutput
	if err := run.Run(); run.ProcessState == nil {
		t.Fatal(err)
	}
	return fmt.Sprintln(output.String(), errorOutput.String(), interp.Exited, run.ProcessState.ExitCode())
}

func TestTheLibraryAgreesWithGlibc(t *testing.T) {
	paths, _ := filepath.Glob("testdata/compared/*.c")
	if len(paths) == 0 {
		t.Fatal("there are no programs")
	}
	// The second set makes glibc's headers call other names, and look inside a FILE.
	for _, flags := range []string{"-O0", "-O1 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64"} {
		for _, path := range paths {
			t.Run(filepath.Base(path)+flags[:3], func(t *testing.T) {
				t.Parallel()
				s := sourceAt(t, path, append(strings.Fields(flags), fmt.Sprint("-DROUNDS=", *rounds))...)
				options := interp.Options{Steps: 1e11, Bytes: 1 << 30, Input: interp.File{Data: input}}
				machine, stop := runMain(t, alone(t, s, reader.Library(s)), s.Path, options)
				if stop.Cause != interp.Exited {
					t.Fatal(stop)
				}
				got := strings.Split(fmt.Sprintln(machine.Output(), machine.ErrorOutput(), stop.Cause, stop.Status), "\n")
				for i, want := range strings.Split(compiledRun(t, s), "\n") {
					if got[i] != want {
						t.Fatalf("line %d:\n got %q\nwant %q", i+1, got[i], want)
					}
				}
			})
		}
	}
}

var marked = regexp.MustCompile(`(?m)^\w+ (\w+)\(void\).*// want (.*)$`)

// checkMarkers calls each function that is marked with `// want`, on a machine of its own. The marker gives the output, or how the stop starts.
func checkMarkers(t *testing.T, s c.Source, options interp.Options) {
	t.Helper()
	p := alone(t, s, reader.Library(s))
	module, _ := p.Open(t.Context(), s.Path)
	markers := marked.FindAllStringSubmatch(s.Text, -1)
	if len(markers) == 0 {
		t.Fatal("there are no markers")
	}
	for _, marker := range markers {
		machine := interp.New(p, module.Target, options)
		_, err := machine.Call(t.Context(), module, marker[1])
		if want := marker[2]; err == nil && machine.Output() != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %q and %v, want %q", marker[1], machine.Output(), err, want)
		}
	}
}

func TestTheLibraryStopsAndFails(t *testing.T) {
	checkMarkers(t, sourceAt(t, "testdata/marked/stops.c"), interp.Options{
		Input: interp.File{Data: "ab\ncd", Fails: true}, Files: map[string]interp.File{"good": {Data: "12 x"}, "bad": {Data: "12", Fails: true}},
	})
}

// targets has each width, both byte orders, a `char` without a sign, a short `double`, and a compiler that is not GNU's.
var targets = []string{
	"x86_64-linux-gnu", "i686-linux-musl", "s390x-linux-gnu", "powerpc-linux-gnu", "arm-none-eabi", "msp430", "avr", "x86_64-pc-windows-msvc",
}

func TestTheLibraryRunsOnEachTarget(t *testing.T) {
	for _, triple := range targets {
		t.Run(triple, func(t *testing.T) {
			t.Parallel()
			// None of these flags may reach the library.
			s := sourceAt(t, "testdata/marked/portable.c", "-Dsize=", "-fpack-struct", "-std=c99", "--target="+triple)
			checkMarkers(t, s, interp.Options{Input: interp.File{Data: "-12 ab"}})
		})
	}
}

func TestTheLibraryRunsWithoutItsHeaders(t *testing.T) {
	s := sourceAt(t, "testdata/marked/headerless.c", "-nostdinc", "--target=arm-none-eabi")
	checkMarkers(t, s, interp.Options{Input: interp.File{Data: "12 ab"}})
}

func TestTheLibraryLowersWhollyAndIsIndexed(t *testing.T) {
	opaque := regexp.MustCompile(`opaque .*`)
	for _, triple := range targets {
		var s c.Source
		s.Target = triple
		library := reader.Library(s)
		for _, path := range libc.Files() {
			module, err := library.Lower(t.Context(), path)
			if err == nil {
				err = ir.Verify(module)
			}
			if err != nil {
				t.Fatalf("%s for %s: %v", path, triple, err)
			}
			for _, line := range opaque.FindAllString(module.String(), -1) {
				// No arithmetic on the x87 is exact, be it the library's or the program's.
				if !strings.HasPrefix(triple, "i686") || !strings.Contains(line, "floating") {
					t.Errorf("%s for %s: %s", path, triple, line)
				}
			}
			check := func(name string) {
				if definer, _ := libc.Definer(name); definer != path {
					t.Errorf("%s for %s: `%s` is indexed under %q", path, triple, name, definer)
				}
			}
			for _, f := range module.Functions {
				if f.HasBody() && f.Linkage != ir.Local {
					check(f.Name)
				}
			}
			for _, g := range module.Globals {
				if !g.IsExternal && g.Linkage != ir.Local {
					check(g.Name)
				}
			}
		}
	}
}
