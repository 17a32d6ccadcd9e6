package lower

import (
	"slices"
	"strconv"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// formula is something computed in a way that is not modelled, but the same way each time.
type formula struct {
	// node is the code that computes it.
	node            *syntax.Node
	what, operation string
	kind            program.Derivation
	search          program.Search
	typ             ctype.Type
	bounds          program.Range
	operands        []program.Expr
	// place is set for a load and an address, and array names what a read moves through.
	place *place
	array string
}

// maxNested is the most parts that a value has with all that it is derived from. Operands repeat, so they could double at each level.
const maxNested = 200

// computed returns the value of a formula.
func (l *lowerer) computed(f formula) value {
	if f.bounds == (program.Range{}) {
		f.bounds = l.rangeOf(f.typ)
	}
	if shapeOf(f.typ) == program.Aggregate {
		if f.kind != program.Load {
			l.leak(f.operands...)
		} else if f.place.root == nil {
			l.emit(program.Clobber{Copies: f.operands[:1]})
		}
		return l.unknown(f.typ, f.what)
	}
	d, size := l.derived(f), 0
	program.Walk(d, func(program.Expr) { size++ })
	v := value{expr: l.aliased(d, f.node), typ: f.typ, bounds: f.bounds}
	if size > maxNested {
		return l.snapshot(v, f.node)
	}
	return v
}

func (l *lowerer) derived(f formula) *program.Derived {
	d := &program.Derived{
		Operation: f.operation + l.typeKey(f.typ), Operands: slices.Clone(f.operands), Kind: f.kind, Search: f.search, Array: f.array,
		Name: operandName(f.node), What: f.what, Own: l.depth == 0 && shapeOf(f.typ) < program.Hidden,
		Sort: sortOf(f.typ), Range: f.bounds, Machine: l.machineRangeOf(f.typ), Shape: shapeOf(f.typ),
	}
	if f.search == program.Measures {
		d.Operation = program.StringLength
	}
	if f.typ.Kind == ctype.Pointer {
		d.Pointee, d.ToNumber = l.typeKey(*f.typ.Elem), f.typ.Elem.IsScalar()
		l.crashes.Strides[d.Pointee] = l.strideOf(*f.typ.Elem)
	}
	if p := f.place; p != nil {
		d.Place = l.placeOf(p)
	}
	return d
}

func (l *lowerer) placeOf(p *place) *program.Place {
	made := &program.Place{
		Path: p.path, Base: l.typeKey(p.base), Holds: l.typeKey(p.typ), Length: p.length(),
		Overlaid: p.overlaid, IsVolatile: p.typ.Volatile, IsRecord: p.typ.Kind == ctype.Record, Access: p,
	}
	if p.root != nil {
		made.Root = l.objectOf(p.root)
	}
	return made
}

func shapeOf(t ctype.Type) program.Shape {
	isNode := func(t *ctype.Type) bool {
		return t.Kind == ctype.Pointer && (t.Elem.Kind == ctype.Record || t.Elem.Kind == ctype.Opaque)
	}
	switch {
	case t.Kind == ctype.Integer && t.Bits == 8:
		return program.Character
	case t.Kind == ctype.Integer || t.IsFloat():
		return program.Plain
	case isNode(&t):
		return program.Node
	case t.Kind == ctype.Pointer && isNode(t.Elem):
		return program.Link
	case t.Kind == ctype.Pointer:
		return program.Pointer
	case t.Kind == ctype.Opaque:
		return program.Hidden
	}
	return program.Aggregate
}

// contents is the formula for what a place holds.
func contents(p *place) formula {
	what := "the memory read `" + p.node.Text() + "`"
	if p.typ.Kind == ctype.Opaque {
		what = "`" + p.node.Text() + "`, whose type is unknown"
	} else if p.typ.Volatile {
		what = "the volatile read `" + p.node.Text() + "`"
	}
	return formula{node: p.node, what: what, kind: program.Load, typ: p.typ, operands: p.operands, place: p, array: p.within}
}

// keyOf numbers the things that are known by their address.
func (l *lowerer) keyOf(thing any) string {
	keys := l.file.keys
	if keys[thing] == 0 {
		keys[thing] = len(keys) + 1
	}
	return "#" + strconv.Itoa(keys[thing])
}

func (l *lowerer) typeKey(t ctype.Type) string {
	switch t.Kind {
	case ctype.Integer:
		return "<" + strconv.Itoa(t.Bits) + strconv.FormatBool(t.Signed) + ">"
	case ctype.Pointer:
		return "*" + l.typeKey(*t.Elem)
	case ctype.Record:
		return l.keyOf(t.Layout)
	case ctype.Array, ctype.Function:
		return l.keyOf(t.Elem)
	}
	return "<" + t.Name + ">"
}
