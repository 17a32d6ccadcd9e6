package lower

import (
	"go/types"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// access is what Go's types say of a place that holds one leaf.
type access struct {
	kind kind
	typ  types.Type
	// It is a field of the owner, an element, a whole variable, or else what a pointer leads to, which may be any of those.
	field                 string
	owner                 types.Type
	isElement, isVariable bool
	// ofMap, if set, says that it is a count of the map of type typ.
	ofMap string
}

// Class is as for a [program.Classed].
func (a *access) Class() any { return *a }

// mayOverlap is Go's [program.Aliasing]. But for a pun, a pointer keeps its underlying type, and storage is only ever one thing.
func mayOverlap(stored, read *program.Place, _ program.Kinship) (may bool, assumption ir.Assumption) {
	a, _ := stored.Access.(*access)
	b, _ := read.Access.(*access)
	isPointed := func(a *access) bool { return a.field == "" && !a.isElement && !a.isVariable }
	switch {
	case a == nil || b == nil:
		return true, ir.Assumption{}
	case a.ofMap != "" || b.ofMap != "":
		return a.ofMap == b.ofMap && mayBeSame(a.typ, b.typ), ir.Assumption{}
	case a.kind == blob || b.kind == blob:
		return a.mayHold(b) || b.mayHold(a), ir.Assumption{}
	case a.kind != b.kind || !mayBeSame(a.typ, b.typ):
		return false, ir.Assumption{}
	case isPointed(a) || isPointed(b):
		return true, ir.Assumption{}
	case a.field != "":
		return a.field == b.field && mayBeSame(a.owner, b.owner), ir.Assumption{}
	}
	return a.isElement == b.isElement && a.isVariable == b.isVariable, ir.Assumption{}
}

// isPunned reports whether `unsafe` may have made two places overlap, whatever their types.
func (f *file) isPunned(stored, read *program.Place) bool {
	a, b := wholeOf(stored), wholeOf(read)
	if stored.Root == nil && mayBeIn(a, f.Views) || read.Root == nil && mayBeIn(b, f.Views) {
		return true
	}
	// Two values of one type overlap only as Go's types allow.
	mayDiffer := a == nil || b == nil || !types.Identical(a, b)
	return mayDiffer && (stored.Root == nil || read.Root == nil) && mayBeIn(a, f.Exchanged) && mayBeIn(b, f.Exchanged)
}

// wholeOf returns the type of a place, or for a field that of its struct. It gives nil if that is not known.
func wholeOf(p *program.Place) types.Type {
	switch a, _ := p.Access.(*access); {
	case a == nil:
		return nil
	case a.field != "":
		return a.owner
	default:
		return a.typ
	}
}

// mayBeIn reports whether a type, which is nil if it is not known, may be one of some others.
func mayBeIn(t types.Type, all []types.Type) bool {
	return slices.ContainsFunc(all, func(other types.Type) bool { return t == nil || mayBeSame(other, t) })
}

// mayHold reports whether another access may be to a blob, or to a part of it.
func (a *access) mayHold(other *access) bool {
	var holds func(t types.Type) bool
	holds = func(t types.Type) bool {
		switch core := survey.Core(t).(type) {
		case *types.Array:
			return mayBeSame(t, other.typ) || holds(core.Elem())
		case *types.Struct:
			return mayBeSame(t, other.typ) || slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return holds(field.Type()) })
		}
		return mayBeSame(t, other.typ)
	}
	array, _ := survey.Core(a.typ).(*types.Array)
	isFieldApart := array != nil && other.field != "" && other.kind != blob && hasInfo(array.Elem(), types.IsNumeric|types.IsBoolean|types.IsString)
	return a.kind == blob && !isFieldApart && holds(a.typ)
}

// mayBeSame reports whether two types may have one underlying type, in some instance.
func mayBeSame(a, b types.Type) bool {
	return types.IdenticalIgnoreTags(a.Underlying(), b.Underlying()) || survey.IsGeneric(a) || survey.IsGeneric(b)
}

// spellInput names what a pointer from the caller leads to.
func spellInput(pointer string, p *program.Place) string {
	a, _ := p.Access.(*access)
	switch {
	case a.ofMap == survey.MapSize:
		return "len(" + pointer + ")"
	case a.ofMap != "":
		return ""
	case a.field == "":
		return spell("*"+pointer, leaf{kind: a.kind})
	}
	return spell(pointer+"."+strings.Join(p.Path, "."), leaf{kind: a.kind})
}
