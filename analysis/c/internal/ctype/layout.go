package ctype

import (
	"cmp"
	"strconv"
)

// Layout lists the members of a struct or union. It is known by its address.
type Layout struct {
	// Overlaid says that members may share storage, as in a union.
	Overlaid bool
	// Variable says that a member's size is worked out at run time.
	Variable bool
	// Members is nil until the type is defined. It has those of anonymous members too.
	Members map[string]Member
	// Fields are the members as they are declared, in order. IsUnion says that they all start at the first byte.
	Fields  []Field
	IsUnion bool
	// size and align are 0 if they are not known.
	size, align int64
	// asksForAlignment says that it, or something in it, has an attribute for that.
	asksForAlignment bool
}

// Member is a named part of a struct or union.
type Member struct {
	Type
	// Offset is in bytes. It is negative if it is not known.
	Offset int64
}

// Field is a member as it is declared.
type Field struct {
	// Name is empty for padding, and for an anonymous struct or union.
	Name string
	Type Type
	// Width is that of a bit-field. It is negative if it is not known.
	Width      int64
	IsBitField bool
	// Flexible marks an array without a length, or of length 0.
	Flexible bool
	Packing
	// Start counts the bits before it, in the target's byte order. [Target.Define] sets it, to -1 if it is not known.
	Start int64
}

// Packing is what attributes say of a field, or of a whole struct.
type Packing struct {
	Packed bool
	// Aligned is a least alignment. It is negative if it is not known.
	Aligned int64
}

// Define lays out a struct or union as the System V ABI does. Pack is the limit that `#pragma pack` sets, or 0.
func (t Target) Define(layout *Layout, fields []Field, whole Packing, pack int64) {
	isUnion, known := layout.Overlaid, whole.Aligned >= 0
	layout.Members, layout.Fields, layout.IsUnion = map[string]Member{}, fields, isUnion
	layout.asksForAlignment = whole.Aligned > 0
	pack = cmp.Or(pack, t.Pack)
	// Microsoft's compilers give an empty struct a size.
	known = known && (len(fields) > 0 || !t.Microsoft)
	var next, end, greatest int64 = 0, 0, max(1, whole.Aligned) // next and end count bits
	for i, f := range fields {
		if f.Packed = f.Packed || whole.Packed; isUnion {
			next = 0
		}
		size, align := t.SizeOf(f.Type), t.AlignOf(f.Type)
		known = known && align > 0 && (size > 0 || f.Flexible) && f.Aligned >= 0 && f.Width >= 0 && next < maxSize
		known = known && t.canPlace(f, pack)
		offset := int64(-1)
		if fields[i].Start = -1; known {
			start, needs := f.place(next, size, align, pack, t.BitFields)
			fields[i].Start = start
			if offset, next = start/8, start+8*size; f.IsBitField {
				next = start + f.Width
			}
			end, greatest = max(end, next), max(greatest, needs)
		}
		t.add(layout, f, offset)
	}
	if known {
		layout.size, layout.align = roundUp(roundUp(end, 8)/8, greatest), greatest
	}
}

// canPlace reports whether the target surely places a field by the rules that are followed here.
func (t Target) canPlace(f Field, pack int64) bool {
	isPacked := f.Packed || pack > 0
	if f.IsBitField {
		return t.Pack == 0 && (t.BitFields == SystemVBitFields || t.BitFields == ARMBitFields && !isPacked)
	}
	asksForAlignment := f.Aligned > 0 || hasOwnAlignment(f.Type)
	return !t.Microsoft || !asksForAlignment || !isPacked && f.Type.Align == 0
}

// hasOwnAlignment reports whether an attribute may have set the alignment of an array's elements, or of a struct or its members.
func hasOwnAlignment(of Type) bool {
	if of.Kind == Array {
		return hasOwnAlignment(*of.Elem)
	}
	return of.Align > 0 || of.Kind == Record && of.Layout.asksForAlignment
}

// place returns the first bit of a field that follows some others, and the alignment that it asks of its struct.
func (f Field) place(next, size, natural, pack int64, rule BitFieldRule) (start, align int64) {
	limited := func(align int64) int64 {
		if pack > 0 {
			return min(align, pack)
		}
		return align
	}
	if align = natural; f.Packed && (!f.IsBitField || pack == 0) {
		align = 1
	}
	align = limited(max(align, f.Aligned))
	switch {
	case !f.IsBitField:
		return roundUp(next, 8*align), align
	case f.Width == 0 && rule == ARMBitFields:
		return roundUp(next, 8*align), align
	case f.Width == 0:
		return roundUp(next, 8*max(natural, f.Aligned)), 1
	}
	if start = next; f.Aligned > 0 {
		start = roundUp(next, 8*limited(f.Aligned))
	}
	if straddles := start%(8*natural)+f.Width > 8*size; straddles && !f.Packed && pack == 0 {
		start = roundUp(start, 8*natural)
	}
	if f.Name == "" && rule != ARMBitFields {
		align = 1
	}
	return start, align
}

func (t Target) add(l *Layout, f Field, offset int64) {
	l.asksForAlignment = l.asksForAlignment || f.Aligned > 0 || hasOwnAlignment(f.Type)
	l.Variable = l.Variable || f.Type.HasVariableSize()
	switch {
	case f.IsBitField && f.Name != "":
		l.Members[f.Name] = Member{t.bitField(f.Type, f.Width), -1}
	case f.Name != "":
		l.Members[f.Name] = Member{f.Type, offset}
	case f.Type.Kind == Record:
		l.Overlaid = l.Overlaid || f.Type.Layout.Overlaid
		for name, m := range f.Type.Layout.Members {
			if m.Offset += offset; offset < 0 || m.Offset < offset {
				m.Offset = -1
			}
			l.Members[name] = Member{m.Qualified(f.Type), m.Offset}
		}
	}
}

func (t Target) bitField(of Type, width int64) Type {
	switch {
	case of.Kind != Integer || width <= 0 || of.Signed && t.UnsignedBitFields:
	case of.IsBool() || width == int64(of.Bits):
		return of
	case width < int64(t.Widths[IntRank]) && (width == 8 || width == 16):
		return t.Integer(int(width), of.Signed).Qualified(of)
	case width < int64(t.Widths[IntRank]):
		narrow := Type{Kind: Integer, Name: "int:" + strconv.FormatInt(width, 10), Bits: int(width), Signed: true}.Qualified(of)
		if !of.Signed {
			return narrow.Unsigned()
		}
		return narrow
	}
	// Compilers differ on arithmetic in a wider one.
	return Type{Kind: Unmodelled}
}

func roundUp(n, step int64) int64 { return (n + step - 1) / step * step }
