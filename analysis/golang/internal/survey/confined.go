package survey

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A struct is confined if no value of its type can reach code that the package does not call by name:
//
//	type lexer struct{ src string; at int }
//
//	func Parse(src string) { (&lexer{src: src}).run() }
//
// A logger may run any code, and even call Parse again, but none of that has a way to this lexer. So it cannot move `at`.
// All that such code has is the package's variables, what is passed to or from the functions that it can call, what
// those have captured, and what is in interfaces.

// IsConfined reports whether a field of a struct can only be written by code of the package that names it, or assigns the whole struct.
func (p *Package) IsConfined(record *types.Struct, field *types.Var) bool {
	// With a field that is not exported, no other package can declare the same struct.
	isOwn := slices.ContainsFunc(slices.Collect(record.Fields()), func(f *types.Var) bool { return !f.Exported() && f.Pkg() == p.Types })
	// A method of an embedded field takes its address without naming it.
	return isOwn && p.escaping != nil && !p.escaping[layoutOf(record)] && !p.addressedFields[field.Name()] && !field.Embedded()
}

// layoutOf is the same for two structs if a pointer to one can be converted to a pointer to the other, in some instance.
func layoutOf(record *types.Struct) (names string) {
	for field := range record.Fields() {
		names += field.Name() + " "
	}
	return names
}

// findEscaping is given the types that the package puts in interfaces. It finds nothing where some code is not understood.
func (p *Package) findEscaping(boxed []types.Type) {
	isUnclear := func(f *Function) bool { return f.Unsupported != nil }
	if !p.IsWhole || len(p.Faults) > 0 || slices.ContainsFunc(p.Functions, isUnclear) || slices.Contains(p.Types.Imports(), types.Unsafe) {
		return
	}
	p.escaping = map[string]bool{}
	var seen typeutil.Map
	for _, t := range slices.Concat(boxed, p.sharedTypes()) {
		p.escape(t, &seen)
	}
}

// sharedTypes returns those of the names that outside code can use, itself or through a function that it may run.
func (p *Package) sharedTypes() (all []types.Type) {
	for name, object := range p.Info.Defs {
		v, isVariable := object.(*types.Var)
		function, isFunction := object.(*types.Func)
		switch {
		case object == nil:
		case isVariable && IsGlobal(v), name.IsExported() && object.Parent() == p.Types.Scope():
			all = append(all, object.Type())
		case isFunction && !isAbstract(function) && p.byObject[function] == nil:
			// Its body is not in Go.
			all = append(all, typesIn(function.Signature())...)
		}
	}
	handsOutLiteral := map[*Function]bool{}
	for _, f := range p.Functions {
		if f.IsExposed {
			all = append(all, typesIn(f.Signature)...)
			handsOutLiteral[f.Outermost()] = handsOutLiteral[f.Outermost()] || f.Object == nil
		}
	}
	// One literal may call another, and so reach what that has captured.
	for f, handsOut := range handsOutLiteral {
		for n := range ast.Preorder(f.Body) {
			name, _ := n.(*ast.Ident)
			if v, isVariable := p.Info.Uses[name].(*types.Var); handsOut && isVariable && p.UseOf(v).IsCaptured {
				all = append(all, v.Type())
			}
		}
	}
	return all
}

// typesIn returns a signature, and the type of its receiver if it has one.
func typesIn(signature *types.Signature) []types.Type {
	if signature.Recv() == nil {
		return []types.Type{signature}
	}
	return []types.Type{signature, signature.Recv().Type()}
}

// escape marks the structs that a value of some type may hold, lead to, take or give.
func (p *Package) escape(t types.Type, seen *typeutil.Map) {
	if seen.Set(t, true) != nil {
		return
	}
	var parts []types.Type
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		// The type arguments of all instances count as boxed, so the type of another package leads to nothing more.
		if t.Obj().Pkg() == p.Types {
			parts = append(exportedMethodsOf(t.Origin()), t.Origin().Underlying())
		}
	case *types.Struct:
		p.escaping[layoutOf(t)] = true
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case *types.Interface:
		for method := range t.Methods() {
			parts = append(parts, method.Signature().Params(), method.Signature().Results())
		}
		parts = slices.AppendSeq(parts, t.EmbeddedTypes())
	case *types.TypeParam:
		parts = append(Terms(t), t.Constraint())
	case *types.Signature:
		parts = []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	}
	for _, part := range parts {
		p.escape(part, seen)
	}
}

func exportedMethodsOf(t *types.Named) (all []types.Type) {
	for method := range t.Methods() {
		if method.Exported() {
			all = append(all, method.Signature().Params(), method.Signature().Results())
		}
	}
	return all
}
