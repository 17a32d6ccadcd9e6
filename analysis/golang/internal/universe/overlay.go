package universe

import (
	"go/ast"
	"go/token"
	"slices"
)

// overlay adds the files of a model to a package. What the model declares replaces the real declarations of that name.
// A hollow package also loses all its other bodies and values.
func (d *draft) overlay(model *draft, isHollow bool) {
	d.isModelled = map[string]bool{}
	for _, file := range model.files {
		for _, declaration := range file.Decls {
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
				d.isModelled[keyOf(function)] = true
			}
			for _, spec := range variablesOf(declaration) {
				// A variable that a model gives no value has none that is known.
				d.isModelled[spec.Names[0].Name], d.unknown[spec.Names[0].Name] = true, len(spec.Values) == 0
			}
		}
	}
	for _, file := range d.files {
		file.Decls = slices.DeleteFunc(file.Decls, func(declaration ast.Decl) bool { return !d.keepReal(declaration, isHollow) })
	}
	d.files = append(d.files, model.files...)
}

func (d *draft) keepReal(declaration ast.Decl, isHollow bool) bool {
	if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
		if isHollow {
			function.Body = nil
		}
		key := keyOf(function)
		return !d.isModelled[key] && (key != "init" || !isHollow)
	}
	for _, spec := range variablesOf(declaration) {
		for _, name := range spec.Names {
			switch {
			case d.isModelled[name.Name] && len(spec.Names) == 1:
				// It stays as `var _ int`, so that its initialiser does not run.
				name.Name, spec.Type, spec.Values = "_", &ast.Ident{NamePos: name.Pos(), Name: "int"}, nil
			case isHollow:
				d.unknown[name.Name] = true
			}
		}
	}
	return true
}

func variablesOf(declaration ast.Decl) (specs []*ast.ValueSpec) {
	if general, isGeneral := declaration.(*ast.GenDecl); isGeneral && general.Tok == token.VAR {
		for _, spec := range general.Specs {
			specs = append(specs, spec.(*ast.ValueSpec))
		}
	}
	return specs
}

// keyOf returns "f" for a function, and "T.f" for a method.
func keyOf(function *ast.FuncDecl) string {
	if function.Recv != nil && len(function.Recv.List) > 0 {
		for n := range ast.Preorder(function.Recv.List[0].Type) {
			if name, isName := n.(*ast.Ident); isName {
				return name.Name + "." + function.Name.Name
			}
		}
	}
	return function.Name.Name
}
