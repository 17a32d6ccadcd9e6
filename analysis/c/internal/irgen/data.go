package irgen

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

func (l *lowering) global(o *sema.Object) *ir.Global {
	size, align := l.Shape(o.Type)
	_, isSized := l.Size(o.Type)
	g := &ir.Global{Name: o.Name, Size: size, Align: max(align, o.Align)}
	g.Notes = ir.GlobalNotes{Title: o.Name[strings.LastIndex(o.Name, ".")+1:], Shape: l.shapeOf(o.Type), Variable: l.globalVariable(o)}
	if !o.IsDefined {
		g.Notes.IsInSystemHeader = o.IsSystems && o.IsDeclared
		// A size of 0 links to a definition of any size, which may have elements in a flexible member.
		if g.IsExternal = true; !isSized || hasFlexibleMember(o.Type) {
			g.Size = 0
		}
		return g
	}
	g.Linkage, g.ReadOnly = o.Linkage, o.Text != "" || o.Type.Const && !o.Type.Volatile
	g.Notes.MayDiffer = o.Linkage == ir.Weak && !o.IsCommon
	switch {
	case o.Unknown != "":
		g.Opaque = o.Unknown
	case o.Alias != nil:
		g.Opaque = "it is another name for `" + o.Alias.Name + "`"
	case o.Initializer != nil:
		l.fill(g, o.Initializer)
	case !isSized:
		g.Opaque = "its size is not known"
	default:
		g.Data = string(bytes.TrimRight([]byte(o.Text), "\x00"))
	}
	return g
}

func hasFlexibleMember(t ctype.Type) bool {
	return t.Kind == ctype.Record && slices.ContainsFunc(t.Layout.Fields, func(f ctype.Field) bool { return f.Type.Incomplete })
}

// image is the initial data of a global, as it is being written.
type image struct {
	*lowering
	data []byte
	// addresses holds the pointers by their offsets.
	addresses map[int64]address
	// unknown, if set, says why the data is not known.
	unknown string
}

type address struct {
	object *sema.Object
	offset int64
}

func (l *lowering) fill(g *ir.Global, initializer *sema.Initializer) {
	m := image{lowering: l, addresses: map[int64]address{}}
	g.Size = max(g.Size, initializer.Size)
	if m.write(initializer, 0, 0); m.unknown != "" {
		g.Opaque = m.unknown
		return
	}
	g.Data = string(bytes.TrimRight(m.data, "\x00"))
	for _, at := range slices.Sorted(maps.Keys(m.addresses)) {
		to := m.addresses[at]
		g.Addresses = append(g.Addresses, ir.Address{At: at, Symbol: l.symbol(to.object), Offset: to.offset})
	}
}

// write puts the parts of an initialiser at an offset. The depth counts the constants that are being copied one into another.
func (m *image) write(initializer *sema.Initializer, offset int64, depth int) {
	const maxDepth = 100
	if m.unknown = initializer.Unknown; depth > maxDepth {
		m.unknown = "its initialiser is not constant"
	}
	for _, part := range initializer.Parts {
		if m.unknown != "" {
			return
		}
		part.Offset += offset
		m.part(part, depth)
	}
}

func (m *image) part(part sema.Part, depth int) {
	room, e := m.room(part.Offset, part.Size), part.Value
	switch {
	case m.unknown != "":
	case e == nil:
		clear(room)
	case e.Kind == sema.Constant && part.Field != nil:
		_, shift := m.BitFieldBytes(part.Field)
		mask := ir.Mask(int(part.Field.Width)) << shift
		m.Encode(room, m.Decode(room)&^mask|e.Bits<<shift&mask)
	case e.Kind == sema.Constant:
		m.Encode(room, e.Bits)
	case sema.InMemory(e.Type) && e.Kind == sema.Load && e.Operands[0].Kind == sema.Variable:
		clear(room)
		m.copyOf(e.Operands[0].Object, part, room, depth)
	default:
		m.pointer(part, room)
	}
}

// room returns the bytes that a part is written to, and drops the pointers that overlap them.
func (m *image) room(offset, size int64) []byte {
	growth := max(0, offset+size-int64(len(m.data)))
	cost := max(growth, size, 1)
	if cost > m.spareBytes {
		m.unknown = "the initial data of the file is too large"
		return nil
	}
	m.spareBytes -= cost
	m.data = append(m.data, make([]byte, growth)...)
	for at := offset - int64(m.PointerBits/8) + 1; at < offset+size && len(m.addresses) > 0; at++ {
		delete(m.addresses, at)
	}
	return m.data[offset:][:size]
}

// copyOf writes the content of a string, a compound literal or a constant struct.
func (m *image) copyOf(o *sema.Object, part sema.Part, room []byte, depth int) {
	switch {
	case o.Text != "":
		copy(room, o.Text)
	case o.IsStatic && o.Initializer != nil && o.Initializer.Size == part.Size:
		m.write(o.Initializer, part.Offset, depth+1)
	default:
		m.unknown = "its initialiser is not constant"
	}
}

func (m *image) pointer(part sema.Part, room []byte) {
	object, offset, isKnown := m.StaticAddress(part.Value)
	switch {
	case !isKnown || part.Field != nil || part.Size != int64(m.PointerBits/8):
		m.unknown = reasonIn(part.Value)
	case object == nil:
		m.Encode(room, uint64(offset))
	case mayBeNull(object):
		m.unknown = weakAddress
	default:
		clear(room)
		m.addresses[part.Offset] = address{object, offset}
	}
}

// reasonIn says why an expression is no constant, if its first operands lead to the cause.
func reasonIn(e *sema.Expression) string {
	for ; e.Kind != sema.Unknown; e = e.Operands[0] {
		if len(e.Operands) == 0 {
			return "its initialiser is not constant"
		}
	}
	return e.Reason
}
