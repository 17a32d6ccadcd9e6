// Package repro writes a Go test that makes the run of a witness.
package repro

import (
	"errors"
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// writer makes one test.
type writer struct {
	*load.File
	// imports holds the name of each package, by path. taken has those names, and the test's variables.
	imports map[string]string
	taken   map[string]bool
	// arguments are by the names of their parameters.
	arguments map[string]place
	// undeclared holds the arguments that have no statement yet, and isSet the places whose values are settled.
	undeclared map[string]types.Type
	isSet      map[string]bool
	isNil      map[string]bool
	statements []string
	// refusal is the first reason why there can be no test.
	refusal error
}

// Write returns a test, for the package of a file, that calls a function. Its error is a clause that says why there is none.
func Write(file *load.File, start *survey.Function, run program.Repro) (string, error) {
	switch picks := slices.Concat(run.Choices, run.Repeats); {
	case start.Object == nil:
		return "", errors.New("the run starts in a function literal, which a test cannot call")
	case start.Object.Name() == "_" || start.Object.Name() == "init" && start.Signature.Recv() == nil:
		return "", fmt.Errorf("the run starts in `%s`, which a test cannot call", start.Object.Name())
	case len(picks) > 0:
		return "", fmt.Errorf("the run needs `%s` to be %s, which a test cannot arrange", picks[0].Name, picks[0].Value)
	}
	w := &writer{
		File: file, imports: map[string]string{}, taken: map[string]bool{}, arguments: map[string]place{},
		undeclared: map[string]types.Type{}, isSet: map[string]bool{}, isNil: map[string]bool{},
	}
	testing := w.imported("testing", "testing")
	if w.call(start, run.Inputs); w.refusal != nil {
		return "", w.refusal
	}
	if !strings.HasSuffix(run.Name, "_test.go") {
		run.Name = "hang_test.go"
		if file.Path != "" {
			run.Name = strings.TrimSuffix(filepath.Base(file.Path), ".go") + "_" + run.Name
		}
	}
	var text strings.Builder
	w.writeHead(&text)
	name := w.testName(start, run.Name)
	outcome := "never returns"
	if run.IsRecursion {
		outcome = "ends in a stack overflow"
	}
	fmt.Fprintf(&text, "// %s %s. Lariat wrote it from a witness.\n// Save it as %s in the package's folder, and run there:\n//\n", name, outcome, asText(run.Name))
	fmt.Fprintf(&text, "//\tgo test -timeout 10s -run '^%s$'\n", name)
	if len(w.writtenConstraints()) > 0 {
		text.WriteString("//\n// Add the -tags that the first line asks for.\n")
	}
	fmt.Fprintf(&text, "func %s(*%s.T) {\n%s\n}\n", name, testing, strings.Join(w.statements, "\n"))
	formatted, err := format.Source([]byte(text.String()))
	if err != nil {
		return "", fmt.Errorf("a type that the call needs cannot be written (%w)", err)
	}
	return string(formatted), nil
}

func (w *writer) refuse(clause string, args ...any) {
	if w.refusal == nil {
		w.refusal = fmt.Errorf(clause, args...)
	}
}

// asText quotes what could otherwise end a comment.
func asText(text string) string {
	if quoted := strconv.Quote(text); quoted[1:len(quoted)-1] != text {
		return quoted
	}
	return text
}

func (w *writer) writeHead(text *strings.Builder) {
	fmt.Fprintf(text, "%s\n\npackage %s\n\n", w.buildLine(), w.Syntax.Name.Name)
	var specs []string
	for _, imported := range slices.Sorted(maps.Keys(w.imports)) {
		spec := strconv.Quote(imported)
		if name := w.imports[imported]; name != path.Base(imported) {
			spec = name + " " + spec
		}
		specs = append(specs, spec)
	}
	if len(specs) == 1 {
		fmt.Fprintf(text, "import %s\n\n", specs[0])
	} else {
		fmt.Fprintf(text, "import (\n%s\n)\n\n", strings.Join(specs, "\n"))
	}
}

// testName gives one that the package's other tests do not have.
func (w *writer) testName(start *survey.Function, ownFile string) string {
	subject := capitalised(start.Object.Name())
	if named := receiverOf(start.Signature); named != nil {
		subject = capitalised(named.Obj().Name()) + subject
	}
	var others strings.Builder
	if w.Path != "" {
		entries, _ := os.ReadDir(filepath.Dir(w.Path))
		for _, entry := range entries {
			if entry.Type().IsRegular() && strings.HasSuffix(entry.Name(), "_test.go") && entry.Name() != filepath.Base(ownFile) {
				text, _ := source.ReadFile(filepath.Join(filepath.Dir(w.Path), entry.Name()))
				others.WriteString(text)
			}
		}
	}
	name := "Test" + subject + "Hangs"
	for n := 2; w.Types.Scope().Lookup(name) != nil || strings.Contains(others.String(), "func "+name+"("); n++ {
		name = fmt.Sprint("Test", subject, n, "Hangs")
	}
	return name
}

func capitalised(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if first = unicode.ToUpper(first); unicode.IsLower(first) {
		return "_" + name
	}
	return string(first) + name[size:]
}

// fresh returns a name that hides nothing.
func (w *writer) fresh(wanted string) string {
	name := wanted
	for n := 2; w.taken[name] || w.Types.Scope().Lookup(name) != nil || types.Universe.Lookup(name) != nil; n++ {
		name = wanted + strconv.Itoa(n)
	}
	w.taken[name] = true
	return name
}

func (w *writer) imported(path, name string) string {
	if w.imports[path] == "" {
		w.imports[path] = w.fresh(name)
	}
	return w.imports[path]
}

func (w *writer) builtin(name string) string {
	if w.Types.Scope().Lookup(name) != nil {
		w.refuse("the package redefines `%s`, which the test needs", name)
	}
	return name
}

func (w *writer) typeText(t types.Type) string {
	text := types.TypeString(t, func(p *types.Package) string {
		if p == w.Types {
			return ""
		}
		return w.imported(p.Path(), p.Name())
	})
	if !w.canName(t) {
		w.refuse("a test cannot name the type `%s`", text)
	}
	return text
}

func (w *writer) canName(t types.Type) bool {
	switch t := t.(type) {
	case *types.Basic:
		return t.Kind() != types.Invalid
	case *types.Map:
		return w.canName(t.Key()) && w.canName(t.Elem())
	case interface{ Elem() types.Type }:
		return w.canName(t.Elem())
	case interface{ Obj() *types.TypeName }:
		return t.Obj().Pkg() == nil || w.canUse(t.Obj())
	}
	return true
}

func (w *writer) canUse(object types.Object) bool {
	return object.Pkg() == w.Types || object.Exported()
}
