package universe

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

const hasAnError = "it has an error, or rests on something that could not be read"

// markUnknown notes the variables that get their values from the linker or the real runtime.
func (d *draft) markUnknown(p *Package) {
	for _, file := range d.files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if !strings.HasPrefix(comment.Text, "//go:") {
					continue
				}
				switch words := strings.Fields(comment.Text); {
				case words[0] == "//go:linkname" && len(words) == 3 && !d.isModelled[words[1]]:
					d.unknown[words[1]] = true
				case words[0] == "//go:embed":
					d.unknown[variableAfter(file, comment.Pos())] = true
				}
			}
		}
	}
	for name, isUnknown := range d.unknown {
		if variable, isVariable := d.types.Scope().Lookup(name).(*types.Var); isVariable && isUnknown {
			p.Opaque[variable] = "its value comes from outside the source"
		}
	}
	// A blank variable of a hollow package is unknown too.
	d.info.InitOrder = slices.DeleteFunc(d.info.InitOrder, func(i *types.Initializer) bool { return d.unknown[i.Lhs[0].Name()] })
}

func variableAfter(file *ast.File, at token.Pos) string {
	for n := range ast.Preorder(file) {
		if spec, isSpec := n.(*ast.ValueSpec); isSpec && spec.Pos() > at {
			return spec.Names[0].Name
		}
	}
	return ""
}

// dropFaulty removes the bodies and the initialisers that go/ssa cannot be given.
func (d *draft) dropFaulty(p *Package) {
	isDropped := map[ast.Expr]bool{}
	for _, file := range d.files {
		file.Decls = slices.DeleteFunc(file.Decls, func(declaration ast.Decl) bool {
			switch declaration := declaration.(type) {
			case *ast.FuncDecl:
				return !d.keepFunction(p, declaration)
			case *ast.GenDecl:
				declaration.Specs = slices.DeleteFunc(declaration.Specs, func(spec ast.Spec) bool { return !d.keepSpec(p, spec, isDropped) })
			}
			return false
		})
	}
	d.info.InitOrder = slices.DeleteFunc(d.info.InitOrder, func(i *types.Initializer) bool { return isDropped[i.Rhs] })
}

// keepFunction is false for one that declares nothing, such as the second of a name.
func (d *draft) keepFunction(p *Package, declaration *ast.FuncDecl) bool {
	function, isFunction := d.info.Defs[declaration.Name].(*types.Func)
	if !isFunction || function.Type() == nil || (declaration.Recv != nil) != (function.Signature().Recv() != nil) {
		return false
	}
	if declaration.Body != nil && d.isFaultyFunction(declaration) {
		declaration.Body, p.Opaque[function] = nil, hasAnError
	}
	return true
}

// isFaultyFunction lets a signature have types of C's, since all that the body did with such values has been replaced.
func (d *draft) isFaultyFunction(declaration *ast.FuncDecl) bool {
	if d.usesCgo {
		return d.hasFaultIn(declaration) || d.isFaulty(declaration.Body)
	}
	return d.isFaulty(declaration)
}

func (d *draft) keepSpec(p *Package, spec ast.Spec, isDropped map[ast.Expr]bool) bool {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		return d.info.Defs[spec.Name] != nil
	case *ast.ValueSpec:
		if d.isFaulty(spec) {
			for _, name := range spec.Names {
				p.Opaque[d.info.Defs[name]] = hasAnError
			}
			for _, value := range spec.Values {
				isDropped[value] = true
			}
			if d.mayChangeOthers(spec) {
				p.Incomplete = "the initialiser of `" + spec.Names[0].Name + "` has an error, and may change other variables"
			}
		}
		spec.Names = slices.DeleteFunc(spec.Names, func(name *ast.Ident) bool { return d.info.Defs[name] == nil })
	}
	return true
}

// mayChangeOthers reports whether an initialiser may do more than give a value. A function of the standard library, or one
// that is not known, counts only if it may be handed something of the program's, so that `errors.New(typo)` stops no run.
func (d *draft) mayChangeOthers(spec *ast.ValueSpec) bool {
	var acts, namesVariable bool
	for n := range ast.Preorder(spec) {
		switch n := n.(type) {
		case *ast.Ident:
			switch used := d.info.Uses[n].(type) {
			case *types.Func:
				if used.Pkg() == d.types || used.Pkg() != nil && !d.isStandard(used.Pkg()) {
					return true
				}
			case *types.Var:
				namesVariable = namesVariable || !used.IsField()
			}
		case *ast.UnaryExpr:
			acts = acts || n.Op == token.ARROW
		case *ast.CallExpr:
			if _, isLiteral := ast.Unparen(n.Fun).(*ast.FuncLit); isLiteral {
				return true
			}
			acts = acts || !d.info.Types[n.Fun].IsType()
		}
	}
	return acts && namesVariable
}

// isFaulty reports whether some code has an error. The checker is silent about those that follow from another, so each part is looked at too.
func (d *draft) isFaulty(code ast.Node) bool {
	if d.hasFaultIn(code) {
		return true
	}
	for n := range ast.Preorder(code) {
		if d.isUnchecked(n) || d.mayExpandForEver(n) {
			return true
		}
	}
	return false
}

func (d *draft) hasFaultIn(code ast.Node) bool {
	next, _ := slices.BinarySearch(d.faults, code.Pos())
	return next < len(d.faults) && d.faults[next] <= code.End()
}

// isUnchecked reports whether the checker left a node without a meaning.
func (d *draft) isUnchecked(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BadExpr, *ast.BadStmt:
		return true
	case *ast.Ident:
		if _, isDefined := d.info.Defs[n]; !isDefined && d.info.Uses[n] == nil {
			return n.Name != "_"
		}
		switch object := d.info.ObjectOf(n).(type) {
		case *types.Var, *types.Const, *types.Func, *types.TypeName:
			return isUnclear(object.Type())
		}
	case *ast.CompositeLit:
		t := d.info.TypeOf(n)
		if pointer, isPointer := types.Unalias(t).(*types.Pointer); isPointer {
			t = pointer.Elem()
		}
		return isUnclear(t) || isUnclear(t.Underlying())
	case *ast.CallExpr, *ast.BinaryExpr, *ast.UnaryExpr, *ast.IndexExpr, *ast.SliceExpr, *ast.SelectorExpr:
		checked, isChecked := d.info.Types[n.(ast.Expr)]
		isUnknown := checked.Value != nil && checked.Value.Kind() == constant.Unknown
		return isUnknown || isChecked && !checked.IsBuiltin() && isUnclear(checked.Type)
	}
	return false
}

// isUnclear reports whether a type is made from one that is not known. A named struct may have such fields, since code that leaves them alone is still clear.
func isUnclear(t types.Type) bool {
	isSeen := map[*types.Named]bool{}
	var test func(types.Type) bool
	test = func(t types.Type) bool {
		named, isNamed := t.(*types.Named)
		if !isNamed {
			return t == nil || t.Underlying() == types.Typ[types.Invalid]
		}
		if _, isStruct := named.Underlying().(*types.Struct); isStruct || isSeen[named.Origin()] {
			return false
		}
		isSeen[named.Origin()] = true
		return mentions(named.Origin().Underlying(), test)
	}
	return mentions(t, test)
}

// mayExpandForEver reports whether a node instantiates something of this package with a type that is built from a type parameter,
// as f[T] does that calls f[*T]. The checker rules out such cycles only in a package that has no other error.
func (d *draft) mayExpandForEver(n ast.Node) bool {
	grows := func(arguments *types.TypeList) bool {
		return slices.ContainsFunc(slices.Collect(arguments.Types()), func(t types.Type) bool {
			return !isTypeParameter(types.Unalias(t)) && mentions(t, d.mayVary)
		})
	}
	if name, isName := n.(*ast.Ident); isName {
		if used := d.info.Uses[name]; used != nil && used.Pkg() == d.types && grows(d.info.Instances[name].TypeArgs) {
			return true
		}
	}
	selector, isSelector := n.(*ast.SelectorExpr)
	if !isSelector || d.info.Selections[selector] == nil {
		return false
	}
	method, isMethod := d.info.Selections[selector].Obj().(*types.Func)
	return isMethod && method.Pkg() == d.types && method.Signature().Recv() != nil && mentions(method.Signature().Recv().Type(), func(t types.Type) bool {
		named, isNamed := t.(*types.Named)
		return isNamed && grows(named.TypeArgs())
	})
}

func isTypeParameter(t types.Type) bool {
	_, is := t.(*types.TypeParam)
	return is
}

// mayVary reports whether a type is a type parameter, or is declared inside a generic function.
func (d *draft) mayVary(t types.Type) bool {
	named, isNamed := t.(*types.Named)
	if !isNamed || named.Obj().Pkg() != d.types {
		return isTypeParameter(t)
	}
	for scope := named.Obj().Parent(); scope != nil && scope != d.types.Scope(); scope = scope.Parent() {
		if slices.ContainsFunc(scope.Names(), func(name string) bool { return isTypeParameter(scope.Lookup(name).Type()) }) {
			return true
		}
	}
	return false
}

// mentions reports whether a type passes a test, or one that it is spelled with does. It does not look behind a type's name.
func mentions(t types.Type, test func(types.Type) bool) bool {
	isSeen := map[types.Type]bool{}
	for work := []types.Type{t}; len(work) > 0; {
		next := types.Unalias(work[len(work)-1])
		work = work[:len(work)-1]
		if isSeen[next] {
			continue
		}
		if test(next) {
			return true
		}
		isSeen[next] = true
		work = append(work, partsOf(next)...)
	}
	return false
}

func partsOf(t types.Type) (parts []types.Type) {
	switch t := t.(type) {
	case *types.Named:
		return slices.Collect(t.TypeArgs().Types())
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Signature:
		return []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for variable := range t.Variables() {
			parts = append(parts, variable.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case *types.Interface:
		for method := range t.Methods() {
			parts = append(parts, method.Type())
		}
		parts = slices.AppendSeq(parts, t.EmbeddedTypes())
	}
	return parts
}
