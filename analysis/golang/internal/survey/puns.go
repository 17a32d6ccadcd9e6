package survey

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// Pun says that memory of some types may be seen as memory of others, which only `unsafe` can bring about.
type Pun struct {
	// Each list has all the parts of its types too. One that is nil stands for every type.
	From, To []types.Type
}

// notePuns is for a call or a conversion. Its result may travel anywhere in the package.
func (p *Package) notePuns(call *ast.CallExpr) {
	result := p.Info.TypeOf(call)
	switch callee := typeutil.Callee(p.Info, call); {
	case result == nil:
	case p.Info.Types[call.Fun].IsType():
		if len(call.Args) == 1 && isUntypedPointer(p.Info.TypeOf(call.Args[0])) {
			p.addPun(nil, referentsOf(result))
			p.noteHeader(call.Args[0], result)
		}
	case callee == types.Unsafe.Scope().Lookup("Slice"):
		p.addPun(nil, referentsOf(result))
	case callee != nil && callee.Pkg() != nil && callee.Pkg() != p.Types && callee.Pkg() != types.Unsafe:
		p.noteImportedPun(call, result)
	}
}

// noteHeader is for a slice or a pointer that is seen as a struct, as in `(*reflect.SliceHeader)(unsafe.Pointer(&s))`. It can then be aimed anywhere.
func (p *Package) noteHeader(untyped ast.Expr, view types.Type) {
	conversion, _ := ast.Unparen(untyped).(*ast.CallExpr)
	isRecord := slices.ContainsFunc(referentsOf(view), func(t types.Type) bool {
		_, isStruct := Core(t).(*types.Struct)
		_, isArray := Core(t).(*types.Array)
		return isStruct || isArray
	})
	if conversion == nil || len(conversion.Args) != 1 || !isRecord {
		return
	}
	for _, header := range referentsOf(p.Info.TypeOf(conversion.Args[0])) {
		p.addPun(nil, referentsOf(header))
	}
}

// noteImportedPun is for a function of another package, which may return a view of the plain data that it is given.
func (p *Package) noteImportedPun(call *ast.CallExpr, result types.Type) {
	var given []types.Type
	for _, argument := range call.Args {
		given = append(given, referentsOf(p.Info.TypeOf(argument))...)
	}
	given = slices.DeleteFunc(given, func(t types.Type) bool { return !isPlainData(t) })
	views := slices.DeleteFunc(referentsOf(result), func(view types.Type) bool {
		return !isPlainData(view) || slices.ContainsFunc(given, func(t types.Type) bool { return types.Identical(t, view) })
	})
	if len(given) > 0 {
		p.addPun(given, views)
	}
}

func (p *Package) addPun(from, to []types.Type) {
	if len(to) == 0 {
		return
	}
	pun := Pun{From: withParts(from), To: withParts(to)}
	isKnown := slices.ContainsFunc(p.Puns, func(known Pun) bool {
		return slices.EqualFunc(known.From, pun.From, types.Identical) && slices.EqualFunc(known.To, pun.To, types.Identical)
	})
	if !isKnown {
		p.Puns = append(p.Puns, pun)
	}
}

// isUntypedPointer reports whether a type is `unsafe.Pointer`, or may be, as one of cgo's may.
func isUntypedPointer(t types.Type) bool {
	return isInvalid(t) || t.Underlying() == types.Typ[types.UnsafePointer]
}

// referentsOf returns the type that a pointer or a slice leads to, or that for each of several results.
func referentsOf(t types.Type) (all []types.Type) {
	switch core := Core(t).(type) {
	case *types.Pointer:
		return []types.Type{core.Elem()}
	case *types.Slice:
		return []types.Type{core.Elem()}
	case *types.Tuple:
		for v := range core.Variables() {
			all = append(all, referentsOf(v.Type())...)
		}
	}
	return all
}

// withParts adds to some types all that their values hold or lead to. It gives nil if those are too many.
func withParts(roots []types.Type) (all []types.Type) {
	const most = 256
	var add func(t types.Type)
	add = func(t types.Type) {
		if len(all) > most || slices.ContainsFunc(all, func(known types.Type) bool { return types.Identical(known, t) }) {
			return
		}
		all = append(all, t)
		switch core := Core(t).(type) {
		case *types.Struct:
			for field := range core.Fields() {
				add(field.Type())
			}
		case *types.Array:
			add(core.Elem())
		case *types.Pointer:
			add(core.Elem())
		case *types.Slice:
			add(core.Elem())
		}
	}
	for _, t := range roots {
		add(t)
	}
	if len(all) > most {
		return nil
	}
	return all
}

// isPlainData reports whether a type is made of numbers alone.
func isPlainData(t types.Type) bool {
	switch core := Core(t).(type) {
	case *types.Basic:
		return core.Info()&(types.IsNumeric|types.IsBoolean) != 0
	case *types.Array:
		return isPlainData(core.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return !isPlainData(field.Type()) })
	}
	return false
}
