package testfile

import (
	"go/types"
	"slices"
	"strings"
)

// CanName reports whether a test can spell a type.
func (d *Draft) CanName(t types.Type) bool {
	switch t := t.(type) {
	case *types.Basic:
		return t.Kind() != types.Invalid
	case *types.Map:
		return d.CanName(t.Key()) && d.CanName(t.Elem())
	case *types.Signature:
		variables := slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables())
		return !slices.ContainsFunc(variables, func(v *types.Var) bool { return !d.CanName(v.Type()) })
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(v *types.Var) bool { return !d.CanUse(v) || !d.CanName(v.Type()) })
	case interface{ Elem() types.Type }:
		return d.CanName(t.Elem())
	case declaredType:
		if slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), func(argument types.Type) bool { return !d.CanName(argument) }) {
			return false
		}
		return t.Obj().Pkg() == nil || d.CanUse(t.Obj()) && d.canImport(t.Obj().Pkg())
	}
	return true
}

// declaredType is a named type or an alias.
type declaredType interface {
	Obj() *types.TypeName
	TypeArgs() *types.TypeList
}

// CanUse reports whether a test can mention a field, a method or a member of a package.
func (d *Draft) CanUse(object types.Object) bool { return object.Pkg() == d.Types || object.Exported() }

// canImport applies the rule for folders that are named internal.
func (d *Draft) canImport(p *types.Package) bool {
	at := strings.LastIndex("/"+p.Path()+"/", "/internal/")
	if at < 0 || p == d.Types || slices.Contains(d.Types.Imports(), p) {
		return true
	}
	return at > 0 && strings.HasPrefix(d.Types.Path()+"/", p.Path()[:at])
}
