package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	vet "golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"lariat/analysis"
)

// isVetCall reports whether the arguments are those that `go vet -vettool` gives.
func isVetCall(args []string) bool {
	if len(args) == 1 && (args[0] == "-V=full" || args[0] == "-flags") {
		return true
	}
	return len(args) > 0 && filepath.Base(args[len(args)-1]) == "vet.cfg" && (len(args) == 1 || strings.HasPrefix(args[0], "-"))
}

// serveVet checks one package for the go command, and exits.
func serveVet() {
	options := checkOptions{failOn: []finding{findingNonterminating, findingComment}, jobs: runtime.GOMAXPROCS(0)}
	// It has no facts, so it is not run on a package that is only a dependency.
	analyzer := &vet.Analyzer{
		Name: "lariat",
		Doc:  "report loops that never end, and lariat comments that do not hold",
		Run:  func(pass *vet.Pass) (any, error) { return nil, vetPackage(pass, options) },
	}
	analyzer.Flags.Func("timeout", "the time for each loop (default 2s)", options.setTimeout)
	collectLessOften()
	unitchecker.Main(analyzer)
}

func vetPackage(pass *vet.Pass, options checkOptions) error {
	options.build = analysis.Build{Importer: importsOf(pass), RunsNothing: true}
	if tags := flag.Lookup("tags"); tags != nil {
		options.build.Tags = splitTags(tags.Value.String())
	}
	c := newChecker(options, &progress{})
	defer c.prover.Close()
	var pending []pendingFile
	for _, file := range pass.Files {
		if path := sourceOf(pass.Fset, file); path != "" && !isGoTest(path) {
			pending = append(pending, c.start(context.Background(), input{path: path, language: analysis.Go}))
		}
	}
	var failed error
	for _, file := range pending {
		<-file.done
		if failures, result := file.report.failures(options.failOn); result != statusOK {
			failed = errors.Join(failed, reportToVet(pass, failures))
		}
	}
	return failed
}

// sourceOf returns the path of the file that the user wrote, or "" for one that cgo adds.
func sourceOf(positions *token.FileSet, file *ast.File) string {
	switch path := positions.File(file.Package).Name(); {
	case strings.HasPrefix(filepath.Base(path), "_cgo_"):
		return ""
	case strings.HasSuffix(path, ".cgo1.go"):
		return positions.Position(file.Package).Filename
	default:
		return path
	}
}

func reportToVet(pass *vet.Pass, failures *fileReport) error {
	if len(failures.Errors) > 0 {
		return errors.New(noteLine(failures.File, failures.Errors[0], string(verdictError), false))
	}
	var diagnostics []vet.Diagnostic
	text, err := os.ReadFile(failures.File)
	if err != nil {
		return err
	}
	// The pass has only cgo's rewriting of some files.
	file := pass.Fset.AddFile(failures.File, -1, len(text))
	file.SetLinesForContent(text)
	add := func(kind finding, label string, n note) {
		diagnostics = append(diagnostics, vet.Diagnostic{
			Pos: positionIn(file, text, n.Line, n.Column), End: positionIn(file, text, n.endLine, n.endColumn),
			Category: string(kind), Message: label + ": " + oneLine(n.Message),
		})
	}
	broken := failures.Broken
	for _, loop := range failures.judged() {
		if broken = append(broken, loop.Broken...); !loop.commentsOnly {
			add(loop.finding(), string(loop.Verdict), note{place: loop.place, Message: loop.fullDetail()})
		}
	}
	for _, comment := range broken {
		add(findingComment, brokenLabel, comment)
	}
	slices.SortStableFunc(diagnostics, func(a, b vet.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	for _, diagnostic := range diagnostics {
		pass.Report(diagnostic)
	}
	return nil
}

// positionIn takes a column in characters, where Go's are in bytes.
func positionIn(file *token.File, text []byte, line, column int) token.Pos {
	start := file.Offset(file.LineStart(min(max(line, 1), file.LineCount())))
	for offset := range string(text[start:]) {
		if column--; column <= 0 {
			return file.Pos(start + offset)
		}
	}
	return file.Pos(len(text))
}

// passImports holds packages by their paths as written.
type passImports map[string]*types.Package

func importsOf(pass *vet.Pass) passImports {
	imports := passImports{}
	for _, file := range pass.Files {
		for _, spec := range file.Imports {
			if name := pass.TypesInfo.PkgNameOf(spec); name != nil {
				path, _ := strconv.Unquote(spec.Path.Value)
				imports[path] = name.Imported()
			}
		}
	}
	return imports
}

// Import implements [types.Importer].
func (p passImports) Import(path string) (*types.Package, error) {
	if p[path] == nil {
		return nil, errors.New("go vet does not give it")
	}
	return p[path], nil
}
