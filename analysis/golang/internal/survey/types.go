package survey

import (
	"go/types"
	"slices"
)

// Core returns the underlying type, or for a type parameter the one that all its types share. It may give nil.
// Channels that differ only in direction count as one type.
func Core(t types.Type) types.Type {
	if t == nil {
		return nil
	}
	parameter, isParameter := types.Unalias(t).(*types.TypeParam)
	if !isParameter {
		return t.Underlying()
	}
	terms := Terms(parameter)
	if len(terms) == 0 || slices.ContainsFunc(terms, func(term types.Type) bool { return !isAlike(term, terms[0]) }) {
		return nil
	}
	return terms[0]
}

func isAlike(a, b types.Type) bool {
	first, _ := a.(*types.Chan)
	second, _ := b.(*types.Chan)
	if first != nil && second != nil {
		return types.Identical(first.Elem(), second.Elem())
	}
	return types.Identical(a, b)
}

// Terms returns underlying types that include all which a type parameter may have, or nil if it may have any.
func Terms(t types.Type) (terms []types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			own := Terms(embedded)
			if terms == nil {
				terms = own
			} else if own != nil {
				terms = slices.DeleteFunc(terms, func(a types.Type) bool {
					return !slices.ContainsFunc(own, func(b types.Type) bool { return types.Identical(a, b) })
				})
			}
		}
	case *types.Union:
		for term := range t.Terms() {
			own := Terms(term.Type())
			if own == nil {
				return nil
			}
			terms = append(terms, own...)
		}
	default:
		return []types.Type{t}
	}
	return terms
}

// SurelyCompares reports whether no value of a type makes `==` or the hash of a map panic, as a slice in an interface does.
func SurelyCompares(t types.Type) bool {
	mayFail := func(part types.Type) bool { return !SurelyCompares(part) }
	if _, isParameter := types.Unalias(t).(*types.TypeParam); isParameter {
		terms := Terms(t)
		return len(terms) > 0 && !slices.ContainsFunc(terms, mayFail)
	}
	switch u := t.Underlying().(type) {
	case *types.Basic, *types.Pointer, *types.Chan:
		return true
	case *types.Array:
		return SurelyCompares(u.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(u.Fields()), func(field *types.Var) bool { return mayFail(field.Type()) })
	}
	return false
}

// HasMethod reports whether a variable of a type has one.
func HasMethod(t types.Type, name string) bool {
	found, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	_, isMethod := found.(*types.Func)
	return isMethod
}

func isPointer(t types.Type) bool {
	_, is := Core(t).(*types.Pointer)
	return is
}

// IsGeneric reports whether a type may have a type parameter in it.
func IsGeneric(t types.Type) bool { return isGeneric(t, 0) }

func isGeneric(t types.Type, depth int) bool {
	const deepest = 6
	within := func(inner ...types.Type) bool {
		return depth == deepest || slices.ContainsFunc(inner, func(t types.Type) bool { return isGeneric(t, depth+1) })
	}
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return false
	case *types.Named:
		// One that is declared in a function may use that function's.
		isLocal := t.Obj().Pkg() != nil && t.Obj().Parent() != t.Obj().Pkg().Scope()
		return within(slices.Collect(t.TypeArgs().Types())...) || isLocal && within(t.Underlying())
	case *types.Map:
		return within(t.Key(), t.Elem())
	case interface{ Elem() types.Type }:
		return within(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return within(field.Type()) })
	case *types.Signature:
		return slices.ContainsFunc(slices.Concat(slices.Collect(t.Params().Variables()), slices.Collect(t.Results().Variables())), func(v *types.Var) bool { return within(v.Type()) })
	case *types.Interface:
		return !t.Empty()
	}
	return true
}

// isAbstract reports whether a function is a method of an interface.
func isAbstract(f *types.Func) bool {
	receiver := f.Signature().Recv()
	return receiver != nil && types.IsInterface(receiver.Type())
}
