package irgen

import (
	"fmt"
	"go/types"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
)

// blob is how a value is held if nothing is known of its type.
var blob = types.NewArray(types.Typ[types.Uintptr], 1)

// underlying also gives a type parameter one type that can hold all its instances. Only debug mode meets those.
func underlying(t types.Type) types.Type {
	if _, isParameter := types.Unalias(t).(*types.TypeParam); !isParameter {
		return t.Underlying()
	}
	terms := survey.Terms(t)
	all := func(holds func(types.Type) bool) bool {
		return len(terms) > 0 && !slices.ContainsFunc(terms, func(term types.Type) bool { return !holds(term) })
	}
	switch {
	case survey.Core(t) != nil:
		return survey.Core(t)
	case all(func(term types.Type) bool { return has(term, types.IsUnsigned) }):
		return types.Typ[types.Uint64]
	case all(func(term types.Type) bool { return has(term, types.IsInteger) }):
		return types.Typ[types.Int64]
	case all(func(term types.Type) bool {
		return isString(term) || types.Identical(term, types.NewSlice(types.Typ[types.Byte]))
	}):
		return types.Typ[types.String]
	}
	return blob
}

func isBlob(t types.Type) bool {
	u := underlying(t)
	return u == blob || u == types.Typ[types.Invalid]
}

func isInterface(t types.Type) bool { return types.IsInterface(underlying(t)) }

// datatypes holds the notes on types.
type datatypes struct {
	byType typeutil.Map
	// views and exchanged hold the classes of the types that `unsafe` may lay over others.
	views, exchanged map[string]bool
	// depth counts those that are being made, since a faulty generic type may lead to ever new ones.
	depth int
}

var (
	hiddenContent = &ir.Datatype{Kind: ir.OtherType, Key: "hidden", Class: "hidden", Size: 1}
	blobType      = &ir.Datatype{Kind: ir.OtherType, Key: "blob"}
	zero, one     = big.NewInt(0), big.NewInt(1)
)

func (g *generator) startDatatypes() {
	classes := func(list []types.Type) map[string]bool {
		set := map[string]bool{}
		for _, t := range list {
			set[classOf(t, 0)] = true
		}
		return set
	}
	g.debug.views, g.debug.exchanged = classes(g.debug.Views), classes(g.debug.Exchanged)
}

// classOf is the same for two types if they may have one underlying type. It is empty for one that a type parameter leaves open.
func classOf(t types.Type, depth int) string {
	const deepest = 3
	within := func(prefix string, inner types.Type) string {
		if class := classOf(inner, depth+1); class != "" {
			return prefix + class
		}
		return ""
	}
	if depth == deepest {
		return "…"
	}
	switch core := survey.Core(t).(type) {
	case nil:
		return ""
	case *types.Basic:
		return either(core.Kind() == types.Invalid, "", types.Typ[core.Kind()].Name())
	case *types.Struct:
		return "{" + joined(core.NumFields(), " ", func(i int) string { return core.Field(i).Name() }) + "}"
	case *types.Map:
		if key := classOf(core.Key(), depth+1); key != "" {
			return within("map["+key+"]", core.Elem())
		}
		return ""
	case interface{ Elem() types.Type }:
		return within(fmt.Sprintf("%T ", core), core.Elem())
	default:
		return fmt.Sprintf("%T", core)
	}
}

func (g *generator) datatypeOf(t types.Type) *ir.Datatype {
	const deepest = 200
	d := &g.debug.datatypes
	key := underlying(types.Default(t))
	if survey.Core(t) == nil {
		key = types.Unalias(t)
	}
	if known := d.byType.At(key); known != nil {
		return known.(*ir.Datatype)
	}
	var s *shape
	if attempt(func() { s = g.shapeOf(t) }) != "" || d.depth > deepest {
		return blobType
	}
	made := &ir.Datatype{Kind: ir.OtherType, Key: strconv.Itoa(d.byType.Len()), Class: classOf(key, 0), Size: s.size, Align: s.align}
	mayBeIn := func(classes map[string]bool) bool {
		return classes[made.Class] || classes[""] || made.Class == "" && len(classes) > 0
	}
	made.IsView, made.IsExchanged = mayBeIn(d.views), mayBeIn(d.exchanged)
	d.byType.Set(key, made)
	d.depth++
	defer func() { d.depth-- }()
	if !isBlob(key) {
		g.fillDatatype(made, key)
	}
	return made
}

func (g *generator) fillDatatype(d *ir.Datatype, t types.Type) {
	switch u := underlying(t).(type) {
	case *types.Basic:
		g.fillBasic(d, t, u)
	case *types.Pointer:
		d.Kind, d.Least = ir.PointerType, zero
		d.Element = g.datatypeOf(u.Elem())
	case *types.Slice:
		g.fillSequence(d, t)
		capacity := *d.Members[1].Type
		capacity.IsDropped = true
		d.Members = append(d.Members, ir.Member{Name: "cap", Type: &capacity, Offset: 2 * g.wordSize(), Format: "cap(%s)"})
	case *types.Array:
		d.Kind, d.Length = ir.ArrayType, u.Len()
		d.Element = g.datatypeOf(u.Elem())
	case *types.Struct:
		d.Kind, d.Members = ir.RecordType, []ir.Member{}
		for i, offset := range g.shapeOf(t).offsets {
			field := u.Field(i)
			d.Members = append(d.Members, ir.Member{Name: field.Name(), Type: g.fieldType(field), Offset: offset, IsConfined: g.debug.IsConfined(u, field)})
		}
	case *types.Map:
		d.Kind, d.Least, d.Element = ir.PointerType, zero, g.mapHeader(d, u)
	case *types.Interface:
		kind := *d
		makeReference(&kind)
		kind.Key, kind.Size = "type", g.wordSize()
		d.Kind, d.Members = ir.RecordType, []ir.Member{
			{Name: "type", Type: &kind, Format: "%s"},
			{Name: "data", Type: g.droppedScalar(ir.Pointer), Offset: g.wordSize(), Format: "data(%s)"},
		}
	default:
		makeReference(d)
	}
}

// makeReference is for an interface, a function or a channel, of which only nil is told apart.
func makeReference(d *ir.Datatype) {
	d.Kind, d.Element, d.Least, d.Greatest = ir.PointerType, hiddenContent, zero, one
}

func (g *generator) fillBasic(d *ir.Datatype, t types.Type, basic *types.Basic) {
	d.Name = basic.Name()
	switch {
	case isString(basic):
		g.fillSequence(d, t)
	case has(basic, types.IsBoolean):
		d.Kind, d.Bits = ir.TruthType, 1
	case has(basic, types.IsInteger):
		d.Kind, d.Bits, d.IsSigned = ir.IntegerType, 8*int(d.Size), isSigned(basic)
		if parameter, isParameter := t.(*types.TypeParam); isParameter {
			g.fillInstances(d, parameter)
		}
	case has(basic, types.IsFloat):
		d.Kind = ir.FloatType
	case has(basic, types.IsComplex):
		*d = *g.dropped(t)
	default:
		makeReference(d)
	}
}

// fillInstances is for an integer whose type is a parameter.
func (g *generator) fillInstances(d *ir.Datatype, parameter *types.TypeParam) {
	d.Name, d.Least, d.Greatest = parameter.Obj().Name(), zero, zero
	for _, term := range survey.Terms(parameter) {
		instance := g.datatypeOf(term)
		if slices.ContainsFunc(d.Instances, func(other *ir.Datatype) bool {
			return other.Bits == instance.Bits && other.IsSigned == instance.IsSigned
		}) {
			continue
		}
		least, greatest := instance.Limits()
		d.Instances = append(d.Instances, instance)
		d.Least, d.Greatest = either(least.Cmp(d.Least) < 0, least, d.Least), either(greatest.Cmp(d.Greatest) > 0, greatest, d.Greatest)
	}
	d.Width = &ir.Variable{Name: "max(" + d.Name + ")", Type: g.datatypeOf(types.Typ[types.Uint64])}
}

// fillSequence gives a string or a slice its first two parts.
func (g *generator) fillSequence(d *ir.Datatype, t types.Type) {
	start := &ir.Datatype{Kind: ir.PointerType, Key: "start " + d.Key, Class: "start", Size: g.wordSize(), IsSlice: true, IsAuxiliary: true, IsHidden: true}
	length := g.lengthType("len", g.longest(t), g.roomFor(t))
	d.Kind, d.Members = ir.RecordType, []ir.Member{
		{Name: "start", Type: start, Format: "&%s[0]"},
		{Name: "len", Type: length, Offset: g.wordSize(), Format: "len(%s)"},
	}
	start.Element = g.datatypeOf(elementOf(t))
}

func (g *generator) lengthType(class string, longest *big.Int, room int64) *ir.Datatype {
	length := *g.datatypeOf(types.Typ[types.Int])
	length.Key, length.Class, length.Least, length.Greatest, length.Room = class+longest.String(), class, zero, longest, room
	return &length
}

// mapHeader returns what a map is taken to point to.
func (g *generator) mapHeader(d *ir.Datatype, t *types.Map) *ir.Datatype {
	stamp := func(class string) *ir.Datatype {
		hidden := g.lengthType(class, g.longest(types.Typ[types.String]), 0)
		hidden.IsHidden, hidden.Greatest = true, nil
		return hidden
	}
	header := *d
	header.Key, header.Size, header.Class = "header "+d.Key, 1, either(d.Class == "", "", "header "+d.Class)
	header.Members = []ir.Member{
		{Name: ir.MapSize, Type: g.lengthType(ir.MapSize, g.longest(types.Typ[types.String]), g.roomFor(t)), Format: "len(%s)"},
		{Name: ir.MapKeys, Type: stamp(ir.MapKeys), Format: "keys(%s)"},
		{Name: ir.MapHas, Type: stamp(ir.MapHas), Format: "has(%s)"},
	}
	return &header
}

// fieldType drops a field that the package cannot name, unless it promotes others.
func (g *generator) fieldType(field *types.Var) *ir.Datatype {
	if field.Name() == "_" || !field.Exported() && field.Pkg() != g.debug.Types && !field.Embedded() {
		d := g.dropped(field.Type())
		d.Actual = g.outlineOf(field.Type())
		return d
	}
	return g.datatypeOf(field.Type())
}

// outlineOf returns as much of a datatype as says what it can overlap.
// It follows no pointer, since that would bring in most of the private types of each dependency.
func (g *generator) outlineOf(t types.Type) *ir.Datatype {
	var d ir.Datatype
	switch u := underlying(t).(type) {
	case *types.Struct:
		d.Kind, d.Members = ir.RecordType, []ir.Member{}
		for field := range u.Fields() {
			d.Members = append(d.Members, ir.Member{Name: field.Name(), Type: g.outlineOf(field.Type())})
		}
	case *types.Array:
		if isBlob(t) {
			return blobType
		}
		d.Kind, d.Element = ir.ArrayType, g.outlineOf(u.Elem())
	case *types.Pointer, *types.Map:
		makeReference(&d)
	case *types.Slice:
		d = *g.datatypeOf(types.NewSlice(types.Typ[types.Byte]))
	default:
		return g.datatypeOf(t)
	}
	d.Class = classOf(t, 0)
	return &d
}

// dropped returns a record with the scalars of a type, none of which is followed.
func (g *generator) dropped(t types.Type) *ir.Datatype {
	s := g.shapeOf(t)
	d := &ir.Datatype{Kind: ir.RecordType, Key: "dropped", Class: "dropped", Size: s.size, Members: []ir.Member{}}
	for i, p := range s.parts {
		d.Members = append(d.Members, ir.Member{Name: strconv.Itoa(i), Type: g.droppedScalar(p.scalar), Offset: p.offset})
	}
	return d
}

func (g *generator) droppedScalar(t ir.Type) *ir.Datatype {
	d := &ir.Datatype{Kind: ir.IntegerType, Key: "dropped " + t.String(), Class: "dropped", Size: g.target.SizeOf(t), Bits: int(t.Bits), IsDropped: true, IsAuxiliary: true}
	if t == ir.Pointer {
		d.Kind, d.Element = ir.PointerType, hiddenContent
	} else if t.IsFloat() {
		d.Kind = ir.FloatType
	}
	return d
}

// partsOf returns a variable for each register of a value of some name.
func partsOf(name string, t *ir.Datatype) (parts []*ir.Variable) {
	if t.IsScalar() {
		return []*ir.Variable{{Name: name, Type: t, IsTemporary: t.IsAuxiliary || t.IsDropped}}
	}
	for _, member := range t.Members {
		inner := name + "." + member.Name
		if member.Format != "" {
			inner = strings.Replace(member.Format, "%s", name, 1)
		}
		parts = append(parts, partsOf(inner, member.Type)...)
	}
	return parts
}

// partTypes returns the type of each register of a value that is not in memory.
func (g *generator) partTypes(t types.Type) (list []*ir.Datatype) {
	for _, part := range partsOf("", g.datatypeOf(t)) {
		list = append(list, part.Type)
	}
	return list
}
