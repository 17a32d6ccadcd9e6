// Package repro writes a C program that makes the run of a witness.
//
//	b->len = 1, for void drain(struct buffer *b) in queue.c
//
// becomes
//
//	#include "queue.c"
//	...
//	struct buffer *b = 0;
//	b = __builtin_calloc(131073, sizeof *b);
//	b->len = 1;
//	drain(b);
//
// The program needs no header of its own, since one could clash with what the file declares.
package repro

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// Origin is where a file is, and the compiler and flags that read it.
type Origin struct {
	Path, Text string
	Compiler   string
	Flags      []string
	// Foreign names the build's target, if that is not this machine.
	Foreign string
}

// Code is a file, and the function in it that is to be called.
type Code struct {
	Origin
	Target     ctype.Target
	Items      []*syntax.Item
	Root       *survey.Function
	Parameters []Parameter
	// Types holds those of the top level's variables and functions.
	Types, Typedefs map[string]ctype.Type
	// StartsProgram says that globals must keep their first values.
	StartsProgram, MissesHeader bool
}

// Parameter is one of the root's. Its name may be empty.
type Parameter struct {
	Name string
	Type ctype.Type
}

// writer builds one program.
type writer struct {
	Code
	names
	wanted program.Repro
	// err is the first reason why there is no program.
	err error
	// pointers counts those that have storage though the witness does not name them.
	pointers int
	// bytes counts the storage that a replay has given to buffers of full length.
	bytes int64
}

// RenamedMain is what the file's own `main` is called in the program.
const RenamedMain = "lariat_main"

// Caller is the function of the program that makes the call, and StubPrefix starts the C name of each of its stubs.
const (
	Caller     = "lariat_hang"
	StubPrefix = "lariat_stub_"
)

// Main ends each program.
const Main = "#undef main\nint main(void) {\n  " + Caller + "();\n  __builtin_printf(\"The call returned.\\n\");\n  return 1;\n}"

// obstacle says why no program for the code would build and hang on this machine, or is nil.
func (c Code) obstacle() error {
	switch {
	case c.Foreign != "":
		return fmt.Errorf("the build is for `%s`, so a program that is compiled for this machine need not hang", c.Foreign)
	case c.MissesHeader:
		return errors.New("a header was not found, so the program would not build; give its folder with -I")
	}
	return nil
}

// Write returns the program, or a clause that says why there is none.
func Write(code Code, wanted program.Repro) (string, error) {
	if err := code.obstacle(); err != nil && !wanted.IsForReplay {
		return "", err
	}
	w := &writer{Code: code, names: namesOf(code), wanted: wanted}
	scripts := w.scripts()
	body := slices.Concat(w.scriptedFunctions(scripts), w.stubs(scripts), []string{w.caller()})
	parts := slices.Concat([]string{w.heading(w.Root.Name, nil), w.inclusion()}, helpersFor(strings.Join(body, "")), body, []string{Main})
	if w.err != nil {
		return "", w.err
	}
	return strings.Join(parts, "\n\n") + "\n", nil
}

func (w *writer) refuse(format string, args ...any) {
	if w.err == nil {
		w.err = fmt.Errorf(format, args...)
	}
}

// caller writes the function that sets the values and makes the call.
func (w *writer) caller() string {
	parameters, globals := w.roots()
	var lines, arguments []string
	for _, p := range parameters {
		declaration, argument := w.declare(p)
		lines, arguments = append(lines, declaration), append(arguments, argument)
	}
	for _, root := range slices.Concat(parameters, globals) {
		lines = append(lines, w.fill(root, access{text: root.name})...)
	}
	callee := w.Root.Name
	if callee == "main" {
		callee, lines = RenamedMain, append(lines, commandLine(parameters)...)
	}
	lines = append(lines, callee+"("+strings.Join(arguments, ", ")+");")

	// A macro that is defined further down the file must not replace a name.
	names := []string{callee}
	for _, root := range slices.Concat(parameters, globals) {
		names = append(names, root.name)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !w.IsMacro(name) })
	var text strings.Builder
	for _, name := range names {
		text.WriteString("#undef " + name + "\n")
	}
	return text.String() + "static void " + Caller + "(void) {\n" + strings.Join(indented(lines), "\n") + "\n}"
}

// commandLine gives `main` as many arguments as it is told of.
func commandLine(parameters []*place) []string {
	if len(parameters) < 2 || parameters[0].value == "" || parameters[1].typ.Kind != ctype.Pointer || parameters[1].value != "" {
		return nil
	}
	count, list := parameters[0].name, parameters[1].name
	return loop("lariat_i", fmt.Sprintf("%s && lariat_i < %d", count, bufferLength),
		[]string{fmt.Sprintf("if (!%s[lariat_i]) %[1]s[lariat_i] = __builtin_calloc(1, 1);", list)})
}

// loop declares its counter as C89 does.
func loop(counter, bound string, body []string) []string {
	header := fmt.Sprintf("for (%s = 0; %[1]s < %s; %[1]s++) {", counter, bound)
	return slices.Concat([]string{"{"}, indented(slices.Concat([]string{"long " + counter + ";", header}, indented(body), []string{"}"})), []string{"}"})
}

func indented(lines []string) (result []string) {
	for _, line := range lines {
		result = append(result, "  "+line)
	}
	return result
}
