// Package testfile writes what all Go tests that hang have in common: the heading, the imports and the names.
package testfile

import (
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
	"lariat/analysis/internal/front"
	"lariat/internal/source"
)

// Draft is a test that is being written for the package of a file.
type Draft struct {
	*load.File
	// Refusal is the first reason why there can be no test.
	Refusal error
	// imports holds the name of each package, by path. taken has those names, and all that the test declares.
	imports map[string]string
	taken   map[string]bool
	run     front.Repro
	// otherTests is the text of the package's other test files.
	otherTests string
}

// New starts a test.
func New(file *load.File, run front.Repro) *Draft {
	if !strings.HasSuffix(run.Name, "_test.go") {
		run.Name = "hang_test.go"
		if file.Path != "" {
			run.Name = strings.TrimSuffix(filepath.Base(file.Path), ".go") + "_" + run.Name
		}
	}
	d := &Draft{File: file, imports: map[string]string{}, taken: map[string]bool{}, run: run}
	d.otherTests = d.readTests(run.Name)
	d.Imported("testing", "testing")
	return d
}

// Finish returns the text of a test that calls a function, with some declarations after it, or else the refusal.
func (d *Draft) Finish(start *types.Func, statements, declarations []string) (string, error) {
	if d.Refusal != nil {
		return "", d.Refusal
	}
	var text strings.Builder
	d.writeHead(&text)
	name := d.testName(start)
	outcome := "never returns"
	if d.run.IsRecursion {
		outcome = "ends in a stack overflow"
	}
	fmt.Fprintf(&text, "// %s %s. Lariat wrote it from a witness.\n// Save it as %s in the package's folder, and run there:\n//\n", name, outcome, asText(d.run.Name))
	fmt.Fprintf(&text, "//\tgo test -timeout 10s -run '^%s$'\n", name)
	if len(d.writtenConstraints()) > 0 {
		text.WriteString("//\n// Add the -tags that the first line asks for.\n")
	}
	fmt.Fprintf(&text, "func %s(*%s.T) {\n%s\n}\n", name, d.imports["testing"], strings.Join(statements, "\n"))
	for _, declaration := range declarations {
		text.WriteString("\n" + declaration + "\n")
	}
	formatted, err := format.Source([]byte(text.String()))
	if err != nil {
		return "", fmt.Errorf("a type that the call needs cannot be written (%w)", err)
	}
	return string(formatted), nil
}

// Refuse notes why there can be no test, unless a reason is known.
func (d *Draft) Refuse(clause string, args ...any) {
	if d.Refusal == nil {
		d.Refusal = fmt.Errorf(clause, args...)
	}
}

// asText quotes what could otherwise end a comment.
func asText(text string) string {
	if quoted := strconv.Quote(text); quoted[1:len(quoted)-1] != text {
		return quoted
	}
	return text
}

func (d *Draft) writeHead(text *strings.Builder) {
	fmt.Fprintf(text, "%s\n\npackage %s\n\n", d.buildLine(), d.Syntax.Name.Name)
	var specs []string
	for _, imported := range slices.Sorted(maps.Keys(d.imports)) {
		spec := strconv.Quote(imported)
		if name := d.imports[imported]; name != path.Base(imported) {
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

// readTests returns the text of the test files in the package's folder, but for one.
func (d *Draft) readTests(ownFile string) string {
	var others strings.Builder
	if d.Path != "" {
		entries, _ := os.ReadDir(filepath.Dir(d.Path))
		for _, entry := range entries {
			if entry.Type().IsRegular() && strings.HasSuffix(entry.Name(), "_test.go") && entry.Name() != filepath.Base(ownFile) {
				text, _ := source.ReadFile(filepath.Join(filepath.Dir(d.Path), entry.Name()))
				others.WriteString(text)
			}
		}
	}
	return others.String()
}

// testName gives one that the package's other tests do not have.
func (d *Draft) testName(start *types.Func) string {
	subject := capitalised(start.Name())
	if named := ReceiverOf(start.Signature()); named != nil {
		subject = capitalised(named.Obj().Name()) + subject
	}
	name := "Test" + subject + "Hangs"
	for n := 2; d.Types.Scope().Lookup(name) != nil || strings.Contains(d.otherTests, "func "+name+"("); n++ {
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

// Fresh returns a name that hides nothing.
func (d *Draft) Fresh(wanted string) string {
	name := wanted
	for n := 2; d.taken[name] || d.Types.Scope().Lookup(name) != nil || types.Universe.Lookup(name) != nil; n++ {
		name = wanted + strconv.Itoa(n)
	}
	d.taken[name] = true
	return name
}

// Imported returns the name by which the test knows a package.
func (d *Draft) Imported(path, name string) string {
	if d.imports[path] == "" {
		d.imports[path] = d.Fresh(name)
	}
	return d.imports[path]
}

// Builtin returns the name of a predeclared function, and refuses if the package hides it.
func (d *Draft) Builtin(name string) string {
	if d.Types.Scope().Lookup(name) != nil {
		d.Refuse("the package redefines `%s`, which the test needs", name)
	}
	return name
}

// TypeText spells a type, and refuses if a test cannot.
func (d *Draft) TypeText(t types.Type) string {
	text := types.TypeString(t, func(p *types.Package) string {
		if p == d.Types {
			return ""
		}
		return d.Imported(p.Path(), p.Name())
	})
	if !d.CanName(t) {
		d.Refuse("a test cannot name the type `%s`", text)
	}
	return text
}

// DeclaredName returns one for a declaration beside the test. The package's other tests do not have it either.
func (d *Draft) DeclaredName(wanted string) string {
	for {
		if name := d.Fresh(wanted); !strings.Contains(d.otherTests, "func "+name+"(") && !strings.Contains(d.otherTests, name+" ") {
			return name
		}
	}
}

// Release lets a name from [Draft.Fresh] be given again.
func (d *Draft) Release(name string) { delete(d.taken, name) }

// ReceiverOf returns the type that a method is declared on, or nil for a function.
func ReceiverOf(signature *types.Signature) *types.Named {
	if signature.Recv() == nil {
		return nil
	}
	t := types.Unalias(signature.Recv().Type())
	if pointer, isPointer := t.(*types.Pointer); isPointer {
		t = types.Unalias(pointer.Elem())
	}
	named, _ := t.(*types.Named)
	return named
}
