// Package hangtest writes a C program that makes a run which the interpreter has followed.
//
//	s->at[0] = 'a' and s->halted = 1, for void skip(struct scanner *s) in skip.c
//
// becomes
//
//	#include "skip.c"
//	...
//	lariat__s = lariat_new(0, 16);
//	lariat__s_at = lariat_new(0, 1);
//	LARIAT_SET(lariat__s, 0, void *, lariat__s_at); /* s->at = non-null */
//	LARIAT_SET(lariat__s_at, 0, signed char, 97); /* s->at[0] = 'a' */
//	LARIAT_SET(lariat__s, 8, int, 1); /* s->halted = 1 */
//	skip(/* s */ lariat__s);
//
// Stores go by offset, since that compiles whatever the types are called, and even if they are const or incomplete.
// The program includes no header of its own, since one could clash with what the file declares.
package hangtest

import (
	"embed"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// File is a C file with its project.
type File struct {
	Origin
	Project      *project.Project
	MissesHeader bool
}

// writer builds one program.
type writer struct {
	File
	input.Run
	wanted front.Repro
	// modules are those that the command builds, with the start's first.
	modules []*ir.Module
	// names holds the program's expression for each object that it has made, and isTaken the identifiers in use.
	names   map[*input.Object]string
	isTaken map[string]bool
	// declarations and functions come before the function that makes the call, which starts with setup.
	declarations, functions, setup []string
	// support holds the parts of the program that are the same for all runs.
	support []string
	// err is the first reason why there is no program.
	err error
}

// renamedMain is what the file's own `main` is called in the program, and newMain ends each program.
const (
	renamedMain = "lariat_main"
	newMain     = "#undef main\nint main(void) {\n  lariat_hang();\n  __builtin_printf(\"The call returned.\\n\");\n  return 1;\n}"
)

//go:embed support
var support embed.FS

// Write returns the program, or a clause that says why there is none.
func (f File) Write(wanted front.Repro, run input.Run) (string, error) {
	start := run.Inputs.Start
	if start.Module.Name != f.Path {
		return "", fmt.Errorf("the run starts in `%s`, which is in another file", start.Function.Notes.Title)
	}
	w := &writer{File: f, Run: run, wanted: wanted, err: f.obstacle(), names: map[*input.Object]string{}, isTaken: map[string]bool{}}
	w.link()
	w.need("memory")
	w.openFiles()
	stores, call := w.stores(), w.call()
	limit := w.limitAllocations()
	w.stubs()
	heading, inclusion := w.heading(start.Function.Notes.Title, w.commandWords()), w.inclusion()
	if w.err != nil {
		return "", w.err
	}
	caller := "static void lariat_hang(void) {\n  " + strings.Join(slices.Concat(w.setup, stores, limit, []string{call}), "\n  ") + "\n}"
	// The support comes before the file, whose macros could change it.
	parts := slices.Concat([]string{heading}, w.support, []string{inclusion, strings.Join(w.declarations, "\n"), strings.Join(w.functions, "\n"), caller, newMain})
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n") + "\n", nil
}

func (w *writer) refuse(format string, args ...any) {
	if w.err == nil {
		w.err = fmt.Errorf(format, args...)
	}
}

// need adds some files of the folder support to the program, each once.
func (w *writer) need(names ...string) {
	for _, name := range names {
		data, err := support.ReadFile("support/" + name + ".inc")
		if err != nil {
			w.refuse("%w", err)
		}
		if text := strings.TrimSpace(string(data)); !slices.Contains(w.support, text) {
			w.support = append(w.support, text)
		}
	}
}

// call writes that of the start.
func (w *writer) call() string {
	var arguments []string
	for i, p := range w.Inputs.Parameters {
		notes := w.Inputs.Start.Function.Notes.Parameters
		isInMemory := i < len(notes) && notes[i].ByAddress
		argument := "0"
		switch {
		case isInMemory && i == 0 && p.Name == "":
			// This is where the result goes.
			continue
		case !isInMemory:
			argument = w.scalarOf(p)
		case p.Shape.Kind != ir.RecordShape:
		case !typeName.MatchString(p.Shape.Name):
			w.refuse("the type of the parameter `%s` has no name", p.Name)
		default:
			argument = "*(" + p.Shape.Name + " *)" + w.address(p)
		}
		arguments = append(arguments, comment(p.Name)+" "+argument)
	}
	callee := w.Inputs.Start.Function.Notes.Title
	if callee == "main" {
		callee = renamedMain
	}
	return w.own(callee) + "(" + strings.Join(arguments, ", ") + ");"
}

var typeName = regexp.MustCompile(`^(struct |union )?[\pL_$][\pL\d_$]*$`)

// own returns a name of the file's, and sees that no macro from further down in the file replaces it.
func (w *writer) own(name string) string {
	if w.isMacro(name) {
		w.declarations = append(w.declarations, "#undef "+name)
	}
	return name
}
