package universe

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// addExamples makes go/ssa build one instance of each generic function of a file, since it has no other way to be asked for one. For
//
//	func last[S ~[]E, E any](s S) E
//
// it adds a function that nothing calls:
//
//	func _() interface{} { type E = int; type S = []E; return last[S, E] }
//
// It returns the added functions, by the generic ones. A guess at the types that the checker rejects is left out.
func (d *draft) addExamples(file *ast.File) map[*types.Func]*types.Func {
	examples := map[*types.Func]*types.Func{}
	for _, declaration := range slices.Clone(file.Decls) {
		function, isFunction := declaration.(*ast.FuncDecl)
		if !isFunction || function.Body == nil {
			continue
		}
		generic := d.info.Defs[function.Name].(*types.Func)
		text := d.exampleOf(generic, file)
		if text == "" {
			continue
		}
		literal, err := parser.ParseExprFrom(d.positions, "example", text, parser.SkipObjectResolution)
		if err != nil || types.CheckExpr(d.positions, d.types, file.Name.Pos(), literal, d.info) != nil {
			continue
		}
		code := literal.(*ast.FuncLit)
		name := &ast.Ident{NamePos: code.Pos(), Name: "_"}
		examples[generic] = types.NewFunc(code.Pos(), d.types, name.Name, d.info.TypeOf(code).(*types.Signature))
		d.info.Defs[name] = examples[generic]
		file.Decls = append(file.Decls, &ast.FuncDecl{Name: name, Type: code.Type, Body: code.Body})
	}
	return examples
}

// exampleOf returns the text of a literal that instantiates a function, or "" if that is not generic.
func (d *draft) exampleOf(generic *types.Func, file *ast.File) string {
	signature := generic.Signature()
	parameters := slices.Concat(slices.Collect(signature.RecvTypeParams().TypeParams()), slices.Collect(signature.TypeParams().TypeParams()))
	if len(parameters) == 0 {
		return ""
	}
	e := example{qualifier: d.qualifierIn(file), parameters: parameters, isDeclared: map[*types.TypeParam]bool{}}
	var names []string
	for _, parameter := range parameters {
		e.declare(parameter)
		names = append(names, nameOf(parameter))
	}
	arguments := "[" + strings.Join(names, ", ") + "]"
	instance := generic.Name() + arguments
	if receiver := signature.Recv(); receiver != nil {
		base, _, _ := strings.Cut(types.TypeString(receiver.Type(), e.qualifier), "[")
		instance = "(" + base + arguments + ")." + generic.Name()
	}
	return "func() interface{} { " + e.declarations + "return " + instance + " }"
}

// qualifierIn names each package as a file does.
func (d *draft) qualifierIn(file *ast.File) types.Qualifier {
	return func(p *types.Package) string {
		for _, spec := range file.Imports {
			if name := d.info.PkgNameOf(spec); name != nil && name.Imported() == p && name.Name() != "." {
				return name.Name()
			}
		}
		return ""
	}
}

// example declares a type in the name of each type parameter, so that the constraints can be spelled as they are.
type example struct {
	qualifier    types.Qualifier
	parameters   []*types.TypeParam
	isDeclared   map[*types.TypeParam]bool
	declarations string
}

// declare adds the type for a parameter, after those that it is made from.
func (e *example) declare(parameter *types.TypeParam) {
	if e.isDeclared[parameter] {
		return
	}
	e.isDeclared[parameter] = true
	chosen := typeFor(parameter.Constraint())
	isMadeFrom := func(part types.Type) bool { return mentions(chosen, func(t types.Type) bool { return t == part }) }
	for _, other := range e.parameters {
		if isMadeFrom(other) {
			e.declare(other)
		}
	}
	format := "type %s = %s; "
	if isMadeFrom(parameter) {
		// An alias cannot name itself, as the type for `T interface{ Less(T) bool }` must.
		format = "type %s %s; "
	}
	e.declarations += fmt.Sprintf(format, nameOf(parameter), types.TypeString(chosen, e.qualifier))
}

func nameOf(parameter *types.TypeParam) string {
	if parameter.Obj().Name() == "_" {
		return fmt.Sprint("_", parameter.Index())
	}
	return parameter.Obj().Name()
}

// typeFor guesses a type that satisfies a constraint: int, or else the first that it lists, or else an interface of its methods.
func typeFor(constraint types.Type) types.Type {
	set, isInterface := constraint.Underlying().(*types.Interface)
	if !isInterface || types.Satisfies(types.Typ[types.Int], set) {
		return types.Typ[types.Int]
	}
	for _, term := range termsOf(set) {
		if types.Satisfies(term, set) {
			return term
		}
	}
	var methods []*types.Func
	for method := range set.Methods() {
		// An interface takes over the signatures that it is made with, so it gets copies.
		s := method.Signature()
		methods = append(methods, types.NewFunc(method.Pos(), method.Pkg(), method.Name(), types.NewSignatureType(nil, nil, nil, s.Params(), s.Results(), s.Variadic())))
	}
	return types.NewInterfaceType(methods, nil).Complete()
}

// termsOf returns the types that a constraint lists, itself or through those that it embeds.
func termsOf(constraint types.Type) (terms []types.Type) {
	isSeen := map[types.Type]bool{}
	for work := []types.Type{constraint}; len(work) > 0; work = work[1:] {
		if isSeen[work[0]] {
			continue
		}
		isSeen[work[0]] = true
		switch t := work[0].Underlying().(type) {
		case *types.Interface:
			work = slices.AppendSeq(work, t.EmbeddedTypes())
		case *types.Union:
			for term := range t.Terms() {
				work = append(work, term.Type())
			}
		default:
			terms = append(terms, work[0])
		}
	}
	return terms
}

// Example returns an instance of a generic function of the file, for some types that satisfy its constraints, or nil.
func (u *Universe) Example(generic *ssa.Function) *ssa.Function {
	declared, _ := generic.Object().(*types.Func)
	if u.Own.examples[declared] == nil {
		return nil
	}
	// The added function names the instance, or for a method a thunk that calls it.
	user := u.Program.FuncValue(u.Own.examples[declared])
	for user != nil && (user.Origin() != generic || user.Syntax() == nil) {
		user = firstFunctionIn(user)
	}
	return user
}

func firstFunctionIn(fn *ssa.Function) *ssa.Function {
	for _, block := range fn.Blocks {
		for _, in := range block.Instrs {
			for _, operand := range in.Operands(nil) {
				if named, isFunction := (*operand).(*ssa.Function); isFunction {
					return named
				}
			}
		}
	}
	return nil
}
