package load

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/build"
	"go/token"
	"go/types"
	"go/version"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"lariat/internal/source"
)

// noteFaults keeps what the files' warnings need.
func (p *Package) noteFaults(faults []types.Error) {
	p.faults = map[*token.File]types.Error{}
	for _, fault := range faults {
		file := p.Positions.File(fault.Pos)
		// The checker objects in the package clause to a version that is newer than itself, and then goes on.
		if file == nil || fault.Pos <= p.files[file.Name()].Name.Pos() && p.remedy(file.Name()) != "" {
			continue
		}
		if _, hasEarlier := p.faults[file]; !hasEarlier {
			p.faults[file] = fault
		}
	}
	p.unjudged = map[*token.File]bool{}
	for _, f := range p.Functions {
		if f.IsUnread() {
			p.unjudged[p.Positions.File(f.Node.Pos())] = true
		}
	}
}

// warnings says what kept the file from being read as the go command reads it, and its functions from being judged.
func (f *File) warnings() (all []source.Error) {
	start := f.Span(f.Syntax.Name)
	add := func(warning source.Error) {
		if !slices.ContainsFunc(all, func(said source.Error) bool { return said.Cause == warning.Cause }) {
			all = append(all, warning)
		}
	}
	imports := f.failedImports(f.Syntax)
	for _, failed := range imports {
		add(failed)
	}
	if refusal := f.config.Refusal; refusal != nil {
		message := "the go command fails here, so the functions that use an import from outside the standard library are not judged: "
		add(source.Error{Span: start, Message: message + refusal.Error(), Cause: refusal.Error()})
	}
	own := f.Positions.File(f.Syntax.FileStart)
	fault, hasFault := f.faults[own]
	switch {
	case len(imports) > 0:
		// The type errors often follow from those.
	case !f.IsWhole && (hasFault || f.unjudged[own]):
		add(f.warningInPackage(start, f.brokenSibling()))
	case hasFault:
		message := "a function with a type error is not judged: " + oneLine(fault.Msg)
		add(f.warningInPackage(f.Between(fault.Pos, fault.Pos), message))
	case f.unjudged[own]:
		elsewhere := f.causeElsewhere()
		elsewhere.Span = start
		add(elsewhere)
	}
	return all
}

// failedImports has a warning for each import of a file that was not read.
func (f *File) failedImports(file *ast.File) (failed []source.Error) {
	for _, spec := range file.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		_, err := f.imports.Import(path)
		if err != nil && path != "C" {
			message := "the package `" + path + "` was not read, so the functions that use it are not judged: " + err.Error()
			failed = append(failed, source.Error{Span: f.Span(spec), Message: message + f.remedy(f.Path), Cause: err.Error()})
		}
	}
	return failed
}

// warningInPackage is for a cause that only the files of one folder share.
func (f *File) warningInPackage(span source.Span, message string) source.Error {
	return source.Error{Span: span, Message: message + f.remedy(f.Path), Cause: filepath.Dir(f.Path) + "\x00" + message}
}

func (p *Package) brokenSibling() string {
	causes := map[string]string{}
	for path, err := range p.unread {
		causes[path] = err.Error()
	}
	for path, errors := range p.syntaxErrors {
		causes[path] = errors[0].Message
	}
	first := slices.Min(slices.Collect(maps.Keys(causes)))
	return "the file `" + filepath.Base(first) + "` was not read, so the functions that use it are not judged: " + causes[first]
}

// causeElsewhere is for a file without errors of its own, which uses a type that another file fails to declare.
func (f *File) causeElsewhere() source.Error {
	for _, file := range f.Files {
		if failed := f.failedImports(file); len(failed) > 0 {
			return failed[0]
		}
	}
	for _, file := range f.Files {
		other := f.Positions.File(file.FileStart)
		if fault, hasFault := f.faults[other]; hasFault {
			name := filepath.Base(other.Name())
			return f.warningInPackage(source.Span{}, "a function that rests on a type error in `"+name+"` is not judged: "+oneLine(fault.Msg))
		}
	}
	return f.warningInPackage(source.Span{}, "a function that uses a type which an imported package fails to declare is not judged")
}

// remedy ends the message of an error in a file whose Go is newer than Lariat's, since the code may then be valid.
func (p *Package) remedy(path string) string {
	own := build.Default.ReleaseTags[len(build.Default.ReleaseTags)-1]
	stated := []string{cmp.Or(p.goVersion, p.config.Toolchain)}
	if file := p.files[path]; file != nil {
		stated = append(stated, file.GoVersion)
	}
	wanted := version.Lang(slices.MaxFunc(stated, version.Compare))
	if version.Compare(wanted, own) <= 0 {
		return ""
	}
	return fmt.Sprintf(" (this Lariat knows Go only up to %s; if the code is valid, rebuild Lariat with %s)", own, wanted)
}
