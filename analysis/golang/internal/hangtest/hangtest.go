// Package hangtest writes a Go test that makes a run which the interpreter has followed.
//
// It walks the types of the start's parameters, and asks at each place what the run has read there.
// What the run has not read is left at zero. A value that finds no place in the test is a reason to refuse.
package hangtest

import (
	"fmt"
	"go/types"
	"strings"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/testfile"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/input"
)

// writer makes one test.
type writer struct {
	*testfile.Draft
	*memory
	// path is that of the test's package in the names of symbols.
	path string
	// statements are the test's, and declarations follow it.
	statements, declarations []string
	// setter names the function that sets a private field, once it is declared.
	setter string
}

// For returns the writer of tests for the package of a file. Its error is a clause that says why there is none.
func For(file *load.File) func(front.Repro, input.Run) (string, error) {
	return func(wanted front.Repro, run input.Run) (string, error) {
		w := &writer{Draft: testfile.New(file, wanted), memory: newMemory(run)}
		start := w.findStart()
		if w.Refusal != nil {
			return "", w.Refusal
		}
		w.setGlobals()
		w.call(start)
		w.refuseTheRest()
		return w.Finish(start.Func, w.statements, w.declarations)
	}
}

func (w *writer) statement(format string, args ...any) {
	w.statements = append(w.statements, fmt.Sprintf(format, args...))
}

// setGlobals changes only the parts that the run has picked, since the others keep the values that the program gives them.
func (w *writer) setGlobals() {
	for _, o := range w.roots(input.Global) {
		if v, isVariable := w.Types.Scope().Lookup(o.Name).(*types.Var); isVariable && o.Global.Name == w.path+"."+o.Name {
			w.assign(target{text: o.Name}, place{object: o, typ: v.Type(), hint: o.Name})
		}
	}
}

// call writes a variable for each argument, and then the call.
func (w *writer) call(s start) {
	var arguments []string
	for i, parameter := range s.parameters() {
		at := place{object: w.Inputs.Parameters[i], typ: parameter.Type(), hint: parameter.Name()}
		if at.hint == "" || at.hint == "_" {
			at.hint = "arg"
		}
		if e := w.value(at); e.isUntyped && !w.CanName(at.typ) {
			arguments = append(arguments, e.text)
		} else {
			arguments = append(arguments, w.variable(at, e).text)
		}
	}
	callee := s.Name() + s.typeArguments
	if s.signature.Recv() != nil {
		callee, arguments = arguments[0]+"."+callee, arguments[1:]
	}
	if s.signature.Variadic() {
		arguments[len(arguments)-1] += "..."
	}
	w.statement("%s(%s)", callee, strings.Join(arguments, ", "))
}
