package lower

import (
	"go/types"
	"math/big"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// kind is what one number stands for.
type kind int

// The kinds. Those from data on may lead to memory, and a witness does not pick them.
const (
	integer kind = iota
	boolean
	// length and data are those of a slice or a string.
	length
	data
	pointer
	// table is a map, and reference an interface, a function or a channel, of which only nil is told apart.
	table
	reference
	// blob is an array, a large struct or a value of a type parameter. It has storage, but no number.
	blob
)

// leaf is one number of a value.
type leaf struct {
	kind kind
	typ  types.Type
	// fields lead to it from the value, and owner is the struct that has the last of them.
	fields []string
	owner  types.Type
}

const maxLeaves = 24

func (f *file) leavesOf(t types.Type) []leaf {
	leaves, isKnown := f.leaves[t]
	if !isKnown {
		leaves = f.split(t)
		f.leaves[t] = leaves
	}
	return leaves
}

func (f *file) split(t types.Type) (leaves []leaf) {
	one := func(k kind) []leaf { return []leaf{{kind: k, typ: t}} }
	if isInteger(t) {
		return one(integer)
	}
	switch core := survey.Core(t).(type) {
	case *types.Basic:
		switch {
		case core.Info()&types.IsBoolean != 0:
			return one(boolean)
		case core.Info()&types.IsString != 0:
			return append(one(length), one(data)...)
		case core.Info()&types.IsNumeric != 0:
			return nil
		}
		return one(reference)
	case *types.Slice:
		return append(one(length), one(data)...)
	case *types.Pointer:
		return one(pointer)
	case *types.Map:
		return one(table)
	case *types.Interface, *types.Signature, *types.Chan:
		return one(reference)
	case *types.Struct:
		for field := range core.Fields() {
			for _, inner := range f.leavesOfField(field) {
				if inner.fields = slices.Insert(slices.Clone(inner.fields), 0, field.Name()); inner.owner == nil {
					inner.owner = t
				}
				leaves = append(leaves, inner)
			}
		}
		if len(leaves) <= maxLeaves {
			return leaves
		}
	}
	return one(blob)
}

// leavesOfField gives none for one that this package cannot name, unless it promotes others.
func (f *file) leavesOfField(field *types.Var) []leaf {
	if field.Name() == "_" || !field.Exported() && field.Pkg() != f.Types && !field.Embedded() {
		return nil
	}
	return f.leavesOf(field.Type())
}

// leavesBefore counts those of a struct that come before a field.
func (f *file) leavesBefore(record *types.Struct, index int) (count int) {
	for i := range index {
		count += len(f.leavesOfField(record.Field(i)))
	}
	return count
}

func (f *file) isBlob(t types.Type) bool {
	leaves := f.leavesOf(t)
	return len(leaves) == 1 && leaves[0].kind == blob && leaves[0].fields == nil
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	if t == nil {
		return false
	}
	terms := []types.Type{t.Underlying()}
	if _, isParameter := types.Unalias(t).(*types.TypeParam); isParameter {
		terms = survey.Terms(t)
	}
	return len(terms) > 0 && !slices.ContainsFunc(terms, func(term types.Type) bool {
		basic, _ := term.(*types.Basic)
		return basic == nil || basic.Info()&info == 0
	})
}

func isInteger(t types.Type) bool { return hasInfo(t, types.IsInteger) }
func isString(t types.Type) bool  { return hasInfo(t, types.IsString) }

// hasIntegerParameters reports whether a function's arithmetic depends on how it is instantiated.
func hasIntegerParameters(definition *survey.Function) bool {
	for ; definition != nil && definition.Signature != nil; definition = definition.Parent {
		for _, list := range []*types.TypeParamList{definition.Signature.TypeParams(), definition.Signature.RecvTypeParams()} {
			if slices.ContainsFunc(slices.Collect(list.TypeParams()), func(t *types.TypeParam) bool { return isInteger(t) && survey.Core(t) == nil }) {
				return true
			}
		}
	}
	return false
}

// pointee returns what a pointer leads to. A map leads to itself.
func pointee(t types.Type) types.Type {
	if p, isPointer := survey.Core(t).(*types.Pointer); isPointer {
		return p.Elem()
	}
	return t
}

func keyOf(t types.Type) string { return types.TypeString(t, nil) }

var (
	natural = program.Range{Min: big.NewInt(0)}
	nonNil  = program.Range{Min: big.NewInt(1)}
	// maxLength is the most bytes that the runtime can allocate at once.
	maxLength = new(big.Int).Lsh(big.NewInt(1), 48)
	intType   = types.Typ[types.Int]
)

// ranges returns each that an integer type may have.
func (f *file) ranges(t types.Type) (all []program.Range) {
	for _, term := range survey.Terms(t) {
		basic, _ := types.Default(term).(*types.Basic)
		r := program.Range{Min: new(big.Int), Max: new(big.Int).Lsh(big.NewInt(1), 8*uint(f.Sizes.Sizeof(basic)))}
		if basic.Info()&types.IsUnsigned == 0 {
			r.Min.Neg(r.Max.Rsh(r.Max, 1))
		}
		if r.Max.Sub(r.Max, big.NewInt(1)); !slices.ContainsFunc(all, func(known program.Range) bool { return known.Max.Cmp(r.Max) == 0 }) {
			all = append(all, r)
		}
	}
	return all
}

func (f *file) rangeOf(l leaf) program.Range {
	switch l.kind {
	case integer:
		all := f.ranges(l.typ)
		return program.Range{
			Min: slices.MinFunc(all, func(a, b program.Range) int { return a.Min.Cmp(b.Min) }).Min,
			Max: slices.MaxFunc(all, func(a, b program.Range) int { return a.Max.Cmp(b.Max) }).Max,
		}
	case boolean, reference:
		return program.Maybe(causeOf("")).Range
	case length:
		r := program.Range{Min: natural.Min, Max: f.ranges(intType)[0].Max}
		if slice, _ := survey.Core(l.typ).(*types.Slice); r.Max.Cmp(maxLength) > 0 && (slice == nil || takesRoom(slice.Elem())) {
			r.Max = maxLength
		}
		return r
	case data:
		return program.Range{}
	}
	return natural
}

// takesRoom reports whether a type's size is surely not 0.
func takesRoom(t types.Type) bool {
	switch core := survey.Core(t).(type) {
	case *types.Array:
		return core.Len() > 0 && takesRoom(core.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(core.Fields()), func(field *types.Var) bool { return takesRoom(field.Type()) })
	default:
		return core != nil || hasInfo(t, types.IsOrdered)
	}
}

func sortOf(l leaf) program.Sort {
	if l.kind == boolean {
		return program.Bool
	}
	return program.Int
}

// widthOf returns the input that is the greatest value of a type parameter.
func (l *lowerer) widthOf(t types.Type) *program.Variable {
	parameter, _ := types.Unalias(t).(*types.TypeParam)
	if l.widths[parameter] == nil {
		v, isOne := &program.Variable{Name: "max(" + parameter.Obj().Name() + ")"}, no
		for _, r := range l.ranges(t) {
			isOne = or(isOne, equal(v, number(r.Max)))
		}
		l.widths[parameter], l.inputFacts = v, append(l.inputFacts, isOne)
	}
	return l.widths[parameter]
}

// wrap reduces a number to an integer type.
func (l *lowerer) wrap(e program.Expr, t types.Type) program.Expr {
	all := l.ranges(t)
	var wrapped program.Expr = program.Wrap{Operand: e, Range: all[0]}
	for _, r := range all[1:] {
		wrapped = program.If{Cond: equal(l.widthOf(t), number(r.Max)), Then: program.Wrap{Operand: e, Range: r}, Else: wrapped}
	}
	return wrapped
}

// fits says that a number is of the type that a type parameter has.
func (l *lowerer) fits(e program.Expr, t types.Type) program.Expr {
	all := l.ranges(t)
	if len(all) == 1 {
		return yes
	}
	fact := no
	for _, r := range all {
		fact = or(fact, and(equal(l.widthOf(t), number(r.Max)), between(number(r.Min), e, number(r.Max))))
	}
	return fact
}
