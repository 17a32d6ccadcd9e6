package c_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/c/internal/build"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// toolchain is a compiler's command, such as "clang --target=msp430".
type toolchain string

// run gives the compiler a text, and returns what it prints.
func (tool toolchain) run(t *testing.T, text string, more ...string) []byte {
	t.Helper()
	words := slices.Concat(strings.Fields(string(tool)), more, []string{"-w", "-Itestdata/exact", "-xc", "-"})
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	var complaints strings.Builder
	command.Stdin, command.Stderr = strings.NewReader(text), &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.3000s", tool, err, &complaints)
	}
	return output
}

// results compiles a text, and returns what each of some functions gives.
func (tool toolchain) results(t *testing.T, text string, functions []string) []uint64 {
	t.Helper()
	var calls strings.Builder
	for _, name := range functions {
		fmt.Fprintf(&calls, "report(%s());\n", name)
	}
	program := filepath.Join(t.TempDir(), "program")
	flags := []string{"-o", program}
	if strings.Contains(string(tool), "-m32") {
		flags = append(flags, "-nostdlib", "-static", "-fno-stack-protector", "-mpopcnt")
	}
	tool.run(t, text+"\n#include \"driver.h\"\nstatic void run(void) {\n"+calls.String()+"}\n", flags...)
	output, err := exec.CommandContext(t.Context(), program).Output()
	results := make([]uint64, len(functions))
	if _, short := binary.Decode(output, binary.NativeEndian, results); err != nil || short != nil {
		t.Fatalf("the program of %s stopped in %s: %v", tool, functions[min(len(output)/8, len(functions)-1)], err)
	}
	return results
}

// lower reads a text as the compiler would.
func (tool toolchain) lower(t *testing.T, text string) *ir.Module {
	t.Helper()
	folder, err := filepath.Abs("testdata/exact")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, "text.c")
	database := filepath.Join(folder, "compile_commands.json")
	unsaved := map[string]string{database: fmt.Sprintf(`[{"directory": %q, "file": "text.c", "command": "%s -c text.c"}]`, folder, tool)}
	return lowerExactly(t, new(c.Reader), c.Source{Path: path, Text: text, Unsaved: unsaved, Settings: build.Settings{CompileCommands: database}})
}

// interpret runs a function of the first module on a new machine. It returns the result, or else why the run stopped.
func interpret(t *testing.T, linker *project.Project, module *ir.Module, name string) (uint64, *interp.Stop) {
	t.Helper()
	machine := interp.New(linker, module.Target, interp.Options{})
	var results []interp.Value
	err := machine.Initialize(t.Context(), module)
	if err == nil {
		results, err = machine.Call(t.Context(), module, name)
	}
	if stop, isStop := errors.AsType[*interp.Stop](err); isStop {
		return 0, stop
	}
	if err != nil || len(results) != 1 {
		t.Fatalf("%s gives %v and %v", name, results, err)
	}
	return results[0].Bits(), nil
}
