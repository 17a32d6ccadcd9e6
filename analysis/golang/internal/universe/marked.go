package universe

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/survey"
)

// Marked is the universe from which a package is proved. Its loops are marked, and its generic functions have no instances.
type Marked struct {
	*Universe
	// Functions holds the form of each that could be built, by its syntax.
	Functions map[ast.Node]*ssa.Function
	// Marks holds each by the signature of its call.
	Marks map[*types.Signature]Mark
}

// NewMarked builds a package that has been checked. Nothing else may read its syntax or its tables meanwhile.
func NewMarked(p *load.Package) *Marked {
	m := &marker{info: p.Info, marks: map[*types.Signature]Mark{}}
	defer m.restore()
	replace(m, &p.Info.InitOrder, nil)
	files := m.filesOf(p)
	runtime := checkRuntime(p.Target(), p.Positions)
	marked := &Marked{Functions: map[ast.Node]*ssa.Function{}, Marks: m.marks}
	for range mostTrials {
		u := &Universe{Program: ssa.NewProgram(p.Positions, mode&^ssa.InstantiateGenerics), byTypes: map[*types.Package]*Package{}}
		u.Runtime = u.add(runtime)
		for _, imported := range p.Types.Imports() {
			u.Of(imported)
		}
		own := &draft{types: p.Types, info: p.Info, files: files}
		u.Own, marked.Universe = u.add(own), u
		if u.Own.build() == nil {
			marked.addFunctions(own)
			break
		}
		if !own.dropBodies(&Package{Opaque: map[types.Object]string{}}, u.Program, isHalfBuilt) {
			break
		}
	}
	return marked
}

func (m *Marked) addFunctions(d *draft) {
	var add func(fn *ssa.Function)
	add = func(fn *ssa.Function) {
		m.Functions[fn.Syntax()] = fn
		for _, literal := range fn.AnonFuncs {
			add(literal)
		}
	}
	for _, function := range d.definitions() {
		fn := m.Program.FuncValue(d.info.Defs[function.Name].(*types.Func))
		add(fn)
		// The declaration is a copy, which shares its name with the real one.
		m.Functions[function.Name] = fn
	}
}

// filesOf returns files with only what go/ssa needs and can take: the variables without their values, and the bodies that have no errors.
func (m *marker) filesOf(p *load.Package) (files []*ast.File) {
	isFaulty := map[ast.Node]bool{}
	for _, f := range p.Functions {
		isFaulty[f.Outermost().Node] = isFaulty[f.Outermost().Node] || f.IsFaulty
	}
	for _, original := range p.Files {
		file := &ast.File{Name: original.Name, FileStart: original.FileStart, FileEnd: original.FileEnd}
		record(m, m.info.FileVersions, file, m.info.FileVersions[original])
		for _, declaration := range original.Decls {
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
				file.Decls = append(file.Decls, m.function(function, isFaulty[function])...)
			} else {
				file.Decls = append(file.Decls, m.variables(p, declaration, isFaulty)...)
			}
		}
		files = append(files, file)
	}
	return files
}

func (m *marker) function(original *ast.FuncDecl, isFaulty bool) []ast.Decl {
	if _, isDefined := m.info.Defs[original.Name].(*types.Func); !isDefined {
		return nil
	}
	function := *original
	if isFaulty {
		function.Body = nil
	} else {
		m.markAll(&function)
	}
	return []ast.Decl{&function}
}

// variables returns their declaration, and a function for each literal in their values.
func (m *marker) variables(p *load.Package, original ast.Decl, isFaulty map[ast.Node]bool) []ast.Decl {
	names := &ast.ValueSpec{}
	var literals []*ast.FuncLit
	ast.Inspect(original, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if v, isVariable := m.info.Defs[n].(*types.Var); isVariable && survey.IsGlobal(v) {
				names.Names = append(names.Names, n)
			}
		case *ast.FuncLit:
			literals = append(literals, n)
			return false
		}
		return true
	})
	all := []ast.Decl{&ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{names}}}
	for _, literal := range slices.DeleteFunc(literals, func(literal *ast.FuncLit) bool { return isFaulty[literal] }) {
		m.markAll(literal)
		name := &ast.Ident{NamePos: literal.Pos(), Name: "_"}
		holder := types.NewFunc(literal.Pos(), p.Types, name.Name, types.NewSignatureType(nil, nil, nil, nil, nil, false))
		record(m, m.info.Defs, name, types.Object(holder))
		use := &ast.AssignStmt{Lhs: []ast.Expr{name}, Tok: token.ASSIGN, Rhs: []ast.Expr{literal}}
		signature := &ast.FuncType{Func: literal.Pos(), Params: &ast.FieldList{}}
		all = append(all, &ast.FuncDecl{Name: name, Type: signature, Body: &ast.BlockStmt{List: []ast.Stmt{use}}})
	}
	return all
}

// FunctionOf returns the form of a function, or nil if it could not be built.
func (m *Marked) FunctionOf(f *survey.Function) *ssa.Function {
	if declaration, isDeclared := f.Node.(*ast.FuncDecl); isDeclared {
		return m.Functions[declaration.Name]
	}
	return m.Functions[f.Node]
}
