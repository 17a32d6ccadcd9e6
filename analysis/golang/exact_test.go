package golang_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lariat/analysis/golang"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

var reader golang.Reader

func sourceOf(t *testing.T, path string) golang.Source {
	t.Helper()
	path, _ = filepath.Abs(path)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return golang.Source{Path: path, Text: string(text)}
}

// checked is a source of modules that fails the test at one that is not well formed.
type checked struct {
	*golang.Program
	t *testing.T
}

func (c checked) Lower(ctx context.Context, key string) (*ir.Module, error) {
	module, err := c.Program.Lower(ctx, key)
	if err != nil {
		return nil, err
	}
	if err := ir.Verify(module); err != nil {
		c.t.Errorf("%s: %v", key, err)
		return nil, err
	}
	for _, f := range module.Functions {
		if reason := opaqueIn(f); strings.HasPrefix(reason, "internal error") {
			c.t.Errorf("%s: %s", f.Name, reason)
		}
	}
	return module, nil
}

// opaqueIn returns the reason of a function's first opaque instruction, or "".
func opaqueIn(f *ir.Function) string {
	for in := range f.Instructions() {
		if in.Op == ir.Opaque {
			return in.Reason
		}
	}
	return ""
}

// linked is a program that is ready to run.
type linked struct {
	*project.Project
	file *ir.Module
	// start names the initialisers to run.
	start *ir.Module
}

func link(t *testing.T, r *golang.Reader, s golang.Source) linked {
	t.Helper()
	program, err := r.Program(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	p := project.New(checked{program, t})
	file, err := p.Open(t.Context(), program.File().Name)
	if err != nil {
		t.Fatal(err)
	}
	return linked{p, file, file}
}

// run initialises a new machine, and calls a function of the file's package that takes nothing.
func (l linked) run(t *testing.T, function string, options interp.Options) (*interp.Machine, []interp.Value, error) {
	t.Helper()
	options.Steps, options.Bytes = max(options.Steps, 300_000_000), 1<<30
	machine := interp.New(l, l.file.Target, options)
	if err := machine.Initialize(t.Context(), l.start); err != nil {
		return machine, nil, err
	}
	results, err := machine.Call(t.Context(), l.file, l.symbol(function))
	return machine, results, err
}

// symbol goes by the last initialiser, which is that of the file's own package.
func (l linked) symbol(function string) string {
	return strings.TrimSuffix(l.file.Initializers[len(l.file.Initializers)-1], "init") + function
}

func causeOf(err error) string {
	if stop, isStop := errors.AsType[*interp.Stop](err); isStop {
		return stop.Cause.String()
	}
	return "no stop"
}

// compareWithCompiled runs the main package of a file both ways, and compares all that the two write.
func compareWithCompiled(t *testing.T, r *golang.Reader, path string) {
	t.Helper()
	const input = "first line\nsecond line\n"
	binary := filepath.Join(t.TempDir(), "program.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", binary)
	build.Dir = filepath.Dir(path)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	var output, errorOutput strings.Builder
	command := exec.CommandContext(t.Context(), binary)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = t.TempDir(), strings.NewReader(input), &output, &errorOutput
	if err := command.Run(); err != nil || output.Len()+errorOutput.Len() == 0 {
		t.Fatalf("the compiled program failed, or wrote nothing: %v\n%s", err, &errorOutput)
	}
	machine, _, err := link(t, r, sourceOf(t, path)).run(t, "main", interp.Options{Input: interp.File{Data: input}})
	if err != nil {
		t.Error(err)
	}
	want, got := output.String()+errorOutput.String(), machine.Output()+machine.ErrorOutput()
	if difference := cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n")); difference != "" {
		t.Errorf("%s (-compiled +interp):\n%s", path, difference)
	}
}

func TestProgramsGiveWhatTheyGiveCompiled(t *testing.T) {
	paths, _ := filepath.Glob("testdata/programs/*/main.go")
	if len(paths) == 0 {
		t.Fatal("there are no programs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) { compareWithCompiled(t, &reader, path) })
	}
}

// writeFiles makes a module, and returns its folder.
func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	files["go.mod"] = "module made\n\ngo 1.26\n"
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}
