package abstract

import (
	"math/big"
	"slices"
	"strconv"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// value is what a register holds.
//
// For an integer, expr is the number that its type makes of the bits. For a pointer it counts elements,
// and is 0 for null. A float is a real number. It stays right only until the next effect: see [temporaries].
type value struct {
	expr   program.Expr
	typ    *ir.Datatype
	bounds program.Range
	// place is set, in place of expr, for the address of something that the source names. The pointer leads skew bytes into that.
	place *place
	skew  int64
	// isScratch marks the address of storage that stands for no variable, whose content is not followed.
	isScratch bool
	// uncast is the pointer that it was before its casts. isCast says that its spelling is that of one.
	uncast *value
	isCast bool
	// wrappedFrom, if expr is a wrap that keeps all the bits of its operand, may hold the type of that operand.
	wrappedFrom *ir.Datatype

	spelling ir.Spelling
	// cause says why it is not known, if it is not.
	cause program.Cause
	// step is set for a float that is another one changed by a sum or a product.
	step *floatStep
}

var (
	truthType   = &ir.Datatype{Kind: ir.TruthType, Key: "truth", Bits: 1}
	voidType    = &ir.Datatype{Kind: ir.VoidType, Key: "void", Size: 1}
	voidPointer = ir.PointerTo(voidType)
	floatTypes  = map[ir.Type]*ir.Datatype{
		ir.F32: {Kind: ir.FloatType, Key: "f32", Size: 4},
		ir.F64: {Kind: ir.FloatType, Key: "f64", Size: 8},
	}
)

// plainIntegers holds an unsigned and a signed type of each width, for the values that have none in the source.
var plainIntegers = sync.OnceValue(func() (all [65][2]*ir.Datatype) {
	for bits := range all {
		size := int64(bits+7) / 8
		all[bits][0] = &ir.Datatype{Kind: ir.IntegerType, Key: "u" + strconv.Itoa(bits), Bits: bits, Size: size}
		all[bits][1] = &ir.Datatype{Kind: ir.IntegerType, Key: "s" + strconv.Itoa(bits), Bits: bits, Size: size, IsSigned: true}
	}
	return all
})

func unsignedType(t ir.Type) *ir.Datatype { return plainIntegers()[t.Bits][0] }
func signedType(t ir.Type) *ir.Datatype   { return plainIntegers()[t.Bits][1] }

// plainType returns a datatype for a register of which the source says nothing.
func plainType(t ir.Type) *ir.Datatype {
	switch {
	case t == ir.Bool:
		return truthType
	case t.IsInt():
		return signedType(t)
	case t.IsFloat():
		return floatTypes[t]
	}
	return voidPointer
}

func sortOf(t *ir.Datatype) program.Sort {
	switch t.Kind {
	case ir.TruthType:
		return program.Bool
	case ir.FloatType:
		return program.Real
	}
	return program.Int
}

func integer(n *big.Int, t *ir.Datatype) value {
	return value{expr: number(n), typ: t, bounds: point(n)}
}

func truthValue(cond program.Expr) value {
	if n, isConstant := constantOf(cond); isConstant {
		return integer(n, truthType)
	}
	return value{expr: cond, typ: truthType, bounds: truthRange}
}

func held(v *program.Variable, t *ir.Datatype) value {
	return value{expr: v, typ: t, bounds: v.Range, spelling: ir.Spelling{Text: v.Name, Name: v.Name}}
}

func (b *builder) unknownOf(t *ir.Datatype, cause program.Cause) program.Unknown {
	return program.Unknown{What: cause, Sort: sortOf(t), Range: rangeOf(t), Machine: machineRangeOf(t)}
}

func (b *builder) unknown(t *ir.Datatype, cause program.Cause) value {
	return value{expr: b.unknownOf(t, cause), typ: t, bounds: rangeOf(t), cause: cause}
}

var notNull = program.Range{Min: big.NewInt(1)}

// somewhere returns a pointer of which it is only known that it is not null.
func somewhere(t *ir.Datatype, name string) value {
	cause := program.Cause{Kind: program.AddressOf, Subject: name}
	return value{expr: program.Unknown{What: cause, Range: notNull}, typ: t, bounds: notNull, cause: cause}
}

// choice returns a value that a run is free to pick.
func (b *builder) choice(t *ir.Datatype, label string) value {
	bounds := rangeOf(t)
	b.chooses = b.chooses || t.Overflows
	if b.boundsChoices {
		bounds = limitsOf(t)
	}
	return value{expr: program.Choice{Label: label, Sort: sortOf(t), Range: bounds, Machine: machineRangeOf(t)}, typ: t, bounds: bounds}
}

// causeOf says what keeps a value from being known, for whatever is computed from it.
func causeOf(v value) program.Cause {
	if v.cause.Kind != 0 {
		return v.cause
	}
	return program.Cause{Kind: program.Expression, Subject: v.spelling.Text}
}

// formula is something that is computed in a way that is not modelled, but the same way each time.
type formula struct {
	operation string
	kind      program.Derivation
	search    ir.Search
	sought    *ir.Sought
	operands  []program.Expr
	// place is set for a load and an address.
	place *place
	// callee and loads are set for the result of a function that writes nothing.
	callee string
	loads  []*program.Place

	typ      *ir.Datatype
	bounds   program.Range
	spelling ir.Spelling
	cause    program.Cause
}

// maxNested is the most parts that a value has with all that it is derived from. Operands repeat, so they could double at each level.
const maxNested = 200

// computed returns the value of a formula.
func (b *builder) computed(f formula) value {
	d := b.derived(f)
	v := value{expr: b.aliased(d, f.spelling), typ: f.typ, bounds: d.Range, spelling: f.spelling, cause: f.cause}
	if sizeOf(d) > maxNested {
		return b.snapshot(v)
	}
	return v
}

func sizeOf(e program.Expr) (parts int) {
	program.Walk(e, func(program.Expr) { parts++ })
	return parts
}

func (b *builder) derived(f formula) *program.Derived {
	if f.bounds == (program.Range{}) {
		f.bounds = rangeOf(f.typ)
	}
	shape := shapeOf(f.typ)
	if shape == program.Character && b.isSafe() {
		// Its strings have lengths, and no terminators.
		shape = program.Plain
	}
	d := &program.Derived{
		Operation: f.operation + f.typ.Key, Operands: slices.Clone(f.operands), Kind: f.kind,
		Search: f.search, Sought: f.sought, Callee: f.callee, Loads: f.loads,
		Name: f.spelling.Name, What: f.cause, Own: b.depth == 0 && shape < program.Hidden && f.spelling.Name != "",
		Sort: sortOf(f.typ), Range: f.bounds, Machine: machineRangeOf(f.typ), Shape: shape,
	}
	if readsMemory := f.kind == program.Load || f.kind == program.Examined || f.kind == program.Found; readsMemory && !b.isSafe() {
		d.Array = f.spelling.Array
	}
	if f.search == ir.Measures {
		d.Operation = program.StringLength
	}
	if f.typ.Kind == ir.PointerType {
		d.Pointee, d.ToNumber = f.typ.Element.Key, f.typ.Element.IsScalar()
	}
	if f.place != nil {
		d.Place = f.place.numeric()
	}
	return d
}

func shapeOf(t *ir.Datatype) program.Shape {
	isNode := func(t *ir.Datatype) bool {
		return t.Kind == ir.PointerType && !t.IsHidden && (t.Element.Kind == ir.RecordType || t.Element.Kind == ir.UnseenType)
	}
	switch {
	case t.IsHidden:
		return program.Hidden
	case t.Kind == ir.IntegerType && t.Bits == 8:
		return program.Character
	case t.IsInteger() || t.Kind == ir.FloatType:
		return program.Plain
	case isNode(t):
		return program.Node
	case t.Kind == ir.PointerType && isNode(t.Element):
		return program.Link
	case t.Kind == ir.PointerType:
		return program.Pointer
	case t.Kind == ir.UnseenType:
		return program.Hidden
	}
	return program.Aggregate
}
