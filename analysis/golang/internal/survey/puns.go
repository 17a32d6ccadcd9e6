package survey

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A pun lets memory of one type be seen as memory of another, which only `unsafe` can bring about.

// notePuns is for a call or a conversion. Its result may travel anywhere in the package.
func (p *Package) notePuns(call *ast.CallExpr) {
	result := p.Info.TypeOf(call)
	isConversion := p.Info.Types[call.Fun].IsType() && len(call.Args) == 1
	switch callee := typeutil.Callee(p.Info, call); {
	case result == nil:
	case isConversion && isUntypedPointer(p.Info.TypeOf(call.Args[0])), callee == types.Unsafe.Scope().Lookup("Slice"):
		p.Views = append(p.Views, referentsOf(result)...)
	case isConversion && isUntypedPointer(result):
		p.untyped = append(p.untyped, referentsOf(p.Info.TypeOf(call.Args[0]))...)
	case callee != nil && callee.Pkg() != nil && callee.Pkg().Path() == "reflect" && slices.Contains([]string{"NewAt", "SliceAt"}, callee.Name()):
		p.viewsByReflection = true
	}
}

// noteExchange is for each node.
func (p *Package) noteExchange(n ast.Node) {
	isPunning := func(object types.Object) bool {
		return object != nil && object.Pkg() != nil && p.Punning[object.Pkg().Path()]
	}
	switch e := n.(type) {
	case *ast.Ident:
		if object := p.Info.Uses[e]; isPunning(object) {
			// The type of a generic function itself would stand for every type.
			p.Exchanged = append(p.Exchanged, cmp.Or(p.Info.Instances[e].Type, object.Type()))
		} else if method, _ := object.(*types.Func); method != nil && isAbstract(method) {
			p.unboxed = append(p.unboxed, method.Type())
		}
	case *ast.CallExpr:
		// A parameter may be an interface, which hides what is passed.
		if isPunning(typeutil.Callee(p.Info, e)) {
			for _, argument := range e.Args {
				p.Exchanged = append(p.Exchanged, p.Info.TypeOf(argument))
			}
		}
	case *ast.TypeAssertExpr:
		p.unboxed = append(p.unboxed, p.Info.TypeOf(e.Type))
	case *ast.CaseClause:
		// Each case of a type switch has a variable of its own.
		if v := p.Info.Implicits[e]; v != nil {
			p.unboxed = append(p.unboxed, v.Type())
		}
	}
}

// completePuns is for when all the code has been walked.
func (p *Package) completePuns() {
	// A store through an `unsafe.Pointer` may aim any pointer or slice in that memory anywhere.
	for _, part := range p.withParts(p.untyped) {
		p.Views = append(p.Views, referentsOf(part)...)
		if _, isAny := part.(*types.TypeParam); isAny {
			p.Views = append(p.Views, part)
		}
	}
	if p.viewsByReflection {
		p.Views = append(p.Views, p.unboxed...)
	}
	p.Views = p.withParts(p.Views)
	if len(p.Exchanged) > 0 {
		p.Exchanged = p.withParts(slices.Concat(p.Exchanged, p.unboxed))
	}
}

// isUntypedPointer reports whether a type is `unsafe.Pointer`, or may be, as one of cgo's may.
func isUntypedPointer(t types.Type) bool {
	return isInvalid(t) || t.Underlying() == types.Typ[types.UnsafePointer]
}

// referentsOf returns the type that a pointer or a slice leads to, if it is one of those.
func referentsOf(t types.Type) []types.Type {
	switch core := Core(t).(type) {
	case *types.Pointer:
		return []types.Type{core.Elem()}
	case *types.Slice:
		return []types.Type{core.Elem()}
	}
	return nil
}

// withParts adds to some types all that their values hold, lead to, take or give, so far as the package can name it.
// If those are too many, it gives one type parameter, which may be any type.
func (p *Package) withParts(roots []types.Type) (all []types.Type) {
	const most = 1024
	var seen typeutil.Map
	var add func(t types.Type)
	add = func(t types.Type) {
		if t == nil || len(all) > most || seen.Set(t, true) != nil {
			return
		}
		all = append(all, t)
		switch core := Core(t).(type) {
		case *types.Struct:
			for field := range core.Fields() {
				if field.Exported() || field.Embedded() || field.Pkg() == p.Types {
					add(field.Type())
				}
			}
		case *types.Signature:
			if core.Recv() != nil {
				add(core.Recv().Type())
			}
			for _, v := range slices.Concat(slices.Collect(core.Params().Variables()), slices.Collect(core.Results().Variables())) {
				add(v.Type())
			}
		case *types.Map:
			add(core.Key())
			add(core.Elem())
		case interface{ Elem() types.Type }:
			add(core.Elem())
		}
	}
	for _, t := range roots {
		add(t)
	}
	if len(all) > most {
		return []types.Type{types.NewTypeParam(types.NewTypeName(token.NoPos, nil, "any", nil), types.NewInterfaceType(nil, nil).Complete())}
	}
	return all
}
