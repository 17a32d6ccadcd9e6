package irgen

import (
	"go/types"

	"lariat/analysis/internal/ir"
)

// value is one of Go's: an operand for each part of its shape, or else the address of a copy in memory that does not change.
type value []ir.Operand

// shape says how the values of a type are laid out and held.
type shape struct {
	size, align int64
	// inMemory marks an array or a large struct, which has no parts.
	inMemory bool
	parts    []part
	// offsets are those of a struct's fields.
	offsets                    []int64
	hasPointers, hasInterfaces bool
}

// part is a scalar of a value. A bool is an i1 in a register, and a byte in memory.
type part struct {
	offset int64
	scalar ir.Type
	// suffix follows the name of a variable in that of its register.
	suffix string
	tag    ir.Tag
}

// mostParts returns the number of registers that a struct may take. A proof follows registers best, and a run pays for each.
func (g *generator) mostParts() int { return either(g.debug != nil, 40, 10) }

const tooLarge = unsupported("a type is too large")

func (g *generator) shapeOf(t types.Type) *shape {
	if g.shapes[t] == nil {
		g.shapes[t] = g.newShape(t)
	}
	return g.shapes[t]
}

// heldShapeOf is that in which a value is passed and returned. One whose layout is not known, such as a C type's, is a
// pointer that stands for it. Only an opaque makes or looks at such a value, since all else asks for its true shape.
func (g *generator) heldShapeOf(t types.Type) *shape {
	if !g.hasLayout(t) {
		return g.shapeOf(types.Typ[types.UnsafePointer])
	}
	return g.shapeOf(t)
}

func (g *generator) hasLayout(t types.Type) bool {
	return attempt(func() { g.shapeOf(t) }) != string(unknownType)
}

func (g *generator) newShape(t types.Type) *shape {
	pointer := func(suffix, class string) part {
		return part{scalar: ir.Pointer, suffix: suffix, tag: ir.Tag{Class: class}}
	}
	word := func(suffix string) part {
		return part{scalar: g.target.Word(), suffix: suffix, tag: ir.Tag{Class: suffix[1:]}}
	}
	_, isParameter := types.Unalias(t).(*types.TypeParam)
	if isParameter && g.debug == nil {
		panic(unknownType)
	} else if g.debug != nil && isBlob(t) {
		return g.arrayShape(blob)
	}
	switch u := underlying(t).(type) {
	case *types.Basic:
		if isString(u) {
			return g.sideBySide(pointer(".ptr", "elements"), word(".len"))
		}
		return g.basicShape(types.Default(u).(*types.Basic))
	case *types.Slice:
		return g.sideBySide(pointer(".ptr", "elements"), word(".len"), word(".cap"))
	case *types.Interface:
		s := g.sideBySide(pointer(".type", "type"), pointer(".data", "data"))
		s.hasInterfaces = true
		return s
	case *types.Array:
		return g.arrayShape(u)
	case *types.Struct:
		return g.structShape(t, u)
	}
	return g.sideBySide(pointer("", "pointer"))
}

// sideBySide lays out some parts of one size.
func (g *generator) sideBySide(parts ...part) *shape {
	size := g.target.SizeOf(parts[0].scalar)
	for i := range parts {
		parts[i].offset = int64(i) * size
	}
	return &shape{size: int64(len(parts)) * size, align: min(size, g.wordSize()), parts: parts, hasPointers: parts[0].scalar == ir.Pointer}
}

func (g *generator) basicShape(t *types.Basic) *shape {
	tag := ir.Tag{Class: types.Typ[t.Kind()].Name()}
	switch t.Kind() {
	case types.Invalid:
		panic(unknownType)
	case types.Bool:
		return g.sideBySide(part{scalar: ir.Bool, tag: tag})
	case types.UnsafePointer, types.UntypedNil:
		return g.sideBySide(part{scalar: ir.Pointer, tag: ir.Tag{Class: "pointer"}})
	case types.Float32, types.Float64:
		return g.sideBySide(part{scalar: ir.Type{Kind: ir.FloatKind, Bits: uint8(8 * g.Sizes.Sizeof(t))}, tag: tag})
	case types.Complex64, types.Complex128:
		half := ir.Type{Kind: ir.FloatKind, Bits: uint8(4 * g.Sizes.Sizeof(t))}
		return g.sideBySide(part{scalar: half, suffix: ".real", tag: tag}, part{scalar: half, suffix: ".imag", tag: tag})
	}
	return g.sideBySide(part{scalar: ir.Int(8 * int(g.Sizes.Sizeof(t))), tag: tag})
}

// mostBytes bounds the size of a type, well below where a sum of sizes could wrap.
func (g *generator) mostBytes() int64 { return 1<<min(g.target.PointerBits-1, 48) - 1 }

func (g *generator) arrayShape(t *types.Array) *shape {
	element := g.shapeOf(t.Elem())
	if t.Len() < 0 || element.size > 0 && t.Len() > g.mostBytes()/element.size {
		panic(tooLarge)
	}
	size := t.Len() * element.size
	return &shape{size: size, align: element.align, inMemory: size > 0, hasPointers: size > 0 && element.hasPointers, hasInterfaces: element.hasInterfaces}
}

func (g *generator) structShape(t types.Type, fields *types.Struct) *shape {
	if fields.NumFields() == 0 {
		// One empty struct of sync/atomic has an alignment of its own.
		return &shape{align: g.Sizes.Alignof(either[types.Type](g.debug != nil, fields, t))}
	}
	s := &shape{align: 1}
	var last *shape
	for field := range fields.Fields() {
		last = g.shapeOf(field.Type())
		offset := roundUp(s.size, last.align)
		s.offsets, s.size, s.align = append(s.offsets, offset), offset+last.size, max(s.align, last.align)
		s.inMemory = s.inMemory || last.inMemory
		s.hasPointers = s.hasPointers || last.hasPointers
		s.hasInterfaces = s.hasInterfaces || last.hasInterfaces
		if s.size > g.mostBytes() {
			panic(tooLarge)
		}
		for _, p := range last.parts {
			p.offset, p.suffix = offset+p.offset, "."+field.Name()+p.suffix
			if p.tag.Member == "" {
				p.tag.Member = memberName(t, field)
			}
			s.parts = append(s.parts, p)
		}
	}
	// The compiler pads an empty last field, so that its address is inside the object.
	if last.size == 0 && s.size > 0 {
		s.size++
	}
	s.size = roundUp(s.size, s.align)
	if s.inMemory = s.inMemory || len(s.parts) > g.mostParts(); s.inMemory {
		s.parts = nil
	}
	return s
}

func memberName(record types.Type, field *types.Var) string {
	if named, isNamed := types.Unalias(record).(*types.Named); isNamed && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name() + "." + field.Name()
	}
	return ""
}

func roundUp(n, multiple int64) int64 { return (n + multiple - 1) / multiple * multiple }

// registers returns the types of the operands of a value.
func (s *shape) registers() (list []ir.Type) {
	if s.inMemory {
		return []ir.Type{ir.Pointer}
	}
	for _, p := range s.parts {
		list = append(list, p.scalar)
	}
	return list
}

// fieldOf returns the operands of one field, from those of a struct that is not in memory.
func (g *generator) fieldOf(whole value, t types.Type, index int) value {
	fields := underlying(t).(*types.Struct)
	for i := range index {
		whole = whole[len(g.shapeOf(fields.Field(i).Type()).parts):]
	}
	return whole[:len(g.shapeOf(fields.Field(index).Type()).parts)]
}

func has(t types.Type, property types.BasicInfo) bool {
	basic, isBasic := underlying(t).(*types.Basic)
	return isBasic && basic.Info()&property != 0
}

func isString(t types.Type) bool { return has(t, types.IsString) }

func isSigned(t types.Type) bool { return !has(t, types.IsUnsigned) }

func pointee(t types.Type) types.Type { return underlying(t).(*types.Pointer).Elem() }

// elementOf returns the type of the elements of a string, an array or what points to one, a slice, a map or a channel.
func elementOf(t types.Type) types.Type {
	switch u := underlying(t).(type) {
	case *types.Basic:
		return types.Typ[types.Byte]
	case *types.Pointer:
		return elementOf(u.Elem())
	default:
		return u.(interface{ Elem() types.Type }).Elem()
	}
}

// isDirect reports whether an interface holds a value itself. It holds the address of any other.
func isDirect(t types.Type) bool {
	switch u := underlying(t).(type) {
	case *types.Pointer, *types.Map, *types.Chan, *types.Signature:
		return true
	case *types.Basic:
		return u.Kind() == types.UnsafePointer
	}
	return false
}

func isNamed(t types.Type) bool {
	switch types.Unalias(t).(type) {
	case *types.Named, *types.Basic:
		return true
	}
	return false
}
