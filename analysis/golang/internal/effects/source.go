package effects

import (
	"bufio"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"

	"golang.org/x/tools/go/gcexportdata"

	"lariat/analysis/golang/internal/load"
)

// source is a dependency whose declarations have been checked. A body is checked when it is first needed, as most never are.
type source struct {
	positions *token.FileSet
	types     *types.Package
	// functions and summaries go by the full name of each.
	functions map[string]function
	summaries map[string]*summary
}

type function struct {
	*ast.FuncDecl
	object *types.Func
}

// read gives a source with no functions if the package has any error, as one with cgo does.
func (f *Finder) read(path string) *source {
	listed := f.dependencies[path]
	s := &source{positions: token.NewFileSet(), functions: map[string]function{}, summaries: map[string]*summary{}}
	files, err := s.parse(listed)
	if err != nil {
		return s
	}
	imports := &compiledImports{Finder: f, of: listed, positions: s.positions, known: map[string]*types.Package{}}
	checker := types.Config{Importer: imports, Sizes: f.sizes, IgnoreFuncBodies: true}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	if s.types, err = checker.Check(path, s.positions, files, info); err != nil {
		return s
	}
	for _, file := range files {
		for _, declaration := range file.Decls {
			if declared, isFunction := declaration.(*ast.FuncDecl); isFunction {
				object := info.Defs[declared.Name].(*types.Func)
				s.functions[object.FullName()] = function{declared, object}
			}
		}
	}
	return s
}

func (s *source) parse(listed *load.Dependency) (files []*ast.File, err error) {
	texts, err := listed.Texts()
	if err != nil {
		return nil, err
	}
	for _, name := range listed.Files {
		file, err := parser.ParseFile(s.positions, name, texts[name], parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// check takes a body for that of a literal inside the function, where the receiver and the type parameters are in scope.
func (s *source) check(f function) (*ast.FuncLit, *types.Info, error) {
	literal := &ast.FuncLit{Type: &ast.FuncType{Func: f.Type.Func, Params: f.Type.Params, Results: f.Type.Results}, Body: f.Body}
	info := load.NewInfo()
	return literal, info, types.CheckExpr(s.positions, s.types, f.Body.Lbrace, literal, info)
}

// compiledImports gives the types that the compiler has written for the imports of a dependency.
type compiledImports struct {
	*Finder
	of        *load.Dependency
	positions *token.FileSet
	known     map[string]*types.Package
}

// Import implements [types.Importer].
func (c *compiledImports) Import(written string) (*types.Package, error) {
	if written == "unsafe" {
		return types.Unsafe, nil
	}
	path := c.of.Imports[written]
	listed := c.dependencies[path]
	if listed == nil {
		return nil, errors.New("the go command does not list it")
	}
	if known := c.known[path]; known != nil && known.Complete() {
		return known, nil
	}
	file, err := os.Open(listed.Compiled)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	exported, err := exportDataIn(bufio.NewReader(file))
	if err != nil {
		return nil, err
	}
	return gcexportdata.Read(exported, c.positions, c.known, path)
}

// exportDataIn skips to the types. Before Go 1.28, the go command gives an archive that has the object code too.
func exportDataIn(file *bufio.Reader) (io.Reader, error) {
	const archive = "!<arch>\n"
	if start, _ := file.Peek(len(archive)); string(start) != archive {
		return file, nil
	}
	return gcexportdata.NewReader(file) //nolint:staticcheck // Nothing else reads the archives of older releases.
}
