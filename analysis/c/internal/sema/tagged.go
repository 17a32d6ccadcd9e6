package sema

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
)

// recordType returns a struct or union. One that stands alone, as in `struct s;`, hides that of an outer scope.
func (c *checker) recordType(d *syntax.Tagged, standsAlone bool) ctype.Type {
	t := ctype.Type{Kind: ctype.Record, Layout: &ctype.Layout{Overlaid: d.Keyword == "union"}}
	if d.Tag != "" {
		t.Name = d.Keyword + " " + d.Tag
		earlier, isDeclared := c.find(t.Name)
		isHidden := (d.HasBody || standsAlone) && earlier.depth != c.depth
		if isDeclared && !isHidden && (!d.HasBody || earlier.typ.Layout.Members == nil) {
			t = earlier.typ
		} else {
			c.bind(t.Name, symbol{typ: t})
		}
	}
	if !d.HasBody {
		return t
	}
	var fields []ctype.Field
	for _, member := range d.Members {
		fields = append(fields, c.fields(member)...)
	}
	packing := c.packing(d.Attributes)
	if t.Layout.Members != nil {
		// It has been defined again inside itself.
		return ctype.Type{}
	}
	c.Define(t.Layout, fields, packing, d.Pack)
	c.transparent[t.Layout] = d.Attributes.Has("transparent_union")
	for i := range fields {
		fields[i].Type.AliasesAll = fields[i].Type.AliasesAll || d.Attributes.Has("may_alias")
	}
	return t
}

func (c *checker) fields(d *syntax.Declared) (fields []ctype.Field) {
	base := c.baseType(d)
	if len(d.Declarators) == 0 {
		return c.anonymousMember(base, d)
	}
	for _, one := range d.Declarators {
		f := ctype.Field{Name: one.Name, Type: c.declaredType(base, d, one), Packing: c.packing(d.Attributes, one.Attributes)}
		if f.IsBitField = one.Width != nil; f.IsBitField {
			f.Width = c.smallConstant(one.Width)
			if f.Width > int64(f.Type.Bits) || f.Width == 0 && f.Name != "" {
				f.Width = -1
			}
		}
		fields = append(fields, c.sized(f))
	}
	return fields
}

func (c *checker) anonymousMember(t ctype.Type, d *syntax.Declared) []ctype.Field {
	isUntagged := d.Tagged != nil && d.Tagged.Tag == ""
	switch {
	case IsScalar(t):
		return nil
	case t.Kind == ctype.Record && !isUntagged && !c.Microsoft:
		// It is a member only under -fms-extensions.
		t = ctype.Type{}
	case c.packing(d.Attributes) != (ctype.Packing{}):
		// gcc heeds some attributes here, and not others.
		t.Align = -1
	}
	return []ctype.Field{c.sized(ctype.Field{Type: t})}
}

// sized tells the layout of a member that takes no room, and gives a placeholder to one whose type may be in a missing header.
func (c *checker) sized(f ctype.Field) ctype.Field {
	size, isKnown := c.Size(f.Type)
	inner, isLengthUnknown := f.Type, false
	for ; inner.Kind == ctype.Array; inner = *inner.Elem {
		isLengthUnknown = isLengthUnknown || inner.Variable && c.lengths[inner.Elem] == nil
	}
	isUndefined := inner.Kind == ctype.Opaque || inner.Kind == ctype.Record && inner.Layout.Members == nil
	switch {
	case isKnown:
		f.Flexible = size == 0
	case (isUndefined || isLengthUnknown) && c.options.MissesHeader:
		f.Type = c.placeholder()
		f.Type.Name, f.IsBitField, f.Width = inner.Name, false, 0
		if isLengthUnknown {
			f.Type.Name = ""
		}
	case isUndefined:
		// A struct must not come to hold itself when it is completed.
		f.Type = ctype.Type{Name: inner.Name}
	default:
		f.Flexible = f.Type.Incomplete
	}
	return f
}

// isPlaceholder tells a member's stand-in, whose size is made up, from a type whose size is real.
func (m Types) isPlaceholder(t ctype.Type) bool {
	return t.Kind == ctype.Unmodelled && t.Bytes == m.placeholder().Bytes && t.Align == m.placeholder().Align
}

// pathTo returns the indexes of the fields that lead to a member, through any anonymous ones, or nil.
func (c *checker) pathTo(t ctype.Type, name string) (path []int) {
	for t.Kind == ctype.Record && t.Layout.Members != nil {
		index, isFound := c.indexOfFields(t.Layout)[name]
		if !isFound {
			break
		}
		path = append(path, index)
		if t.Layout.Fields[index].Name == name {
			return path
		}
		t = t.Layout.Fields[index].Type
	}
	return nil
}

func (c *checker) indexOfFields(layout *ctype.Layout) map[string]int {
	if c.fieldIndex[layout] == nil {
		index := map[string]int{}
		for i, f := range layout.Fields {
			if f.Name != "" {
				index[f.Name] = i
			} else if f.Type.Kind == ctype.Record {
				for name := range f.Type.Layout.Members {
					index[name] = i
				}
			}
		}
		c.fieldIndex[layout] = index
	}
	return c.fieldIndex[layout]
}

// isPlaced reports whether it is known which bits a member has and how they are read, and one integer can hold them.
func (c *checker) isPlaced(f *ctype.Field) bool {
	if !f.IsBitField || f.Start < 0 {
		return f.Start >= 0
	}
	size, _ := c.BitFieldBytes(f)
	return size <= 8 && (!f.Type.Signed || !c.UnsignedBitFields)
}

// enumType follows gcc: an enum is the first of `unsigned int`, `int` and their longer kin that holds its enumerators.
func (c *checker) enumType(d *syntax.Tagged) (t ctype.Type) {
	tag := "enum " + d.Tag
	switch {
	case d.Underlying != nil:
		t = c.baseType(&syntax.Declared{Specifiers: *d.Underlying})
	case !d.HasBody:
		return c.namedType(tag)
	case c.Microsoft:
		t = c.Int()
	}
	isFixed := isInteger(t)
	enumerators, values := c.enumerators(d, t)
	if !isFixed && d.Underlying == nil && len(values) == len(d.Enumerators) {
		t = c.holderOf(values, c.ShortEnums || d.Attributes.Has("packed"))
		for i, e := range enumerators {
			if !holds(c.Int(), values[i]) && isInteger(t) {
				*e = *c.convert(e, t)
			}
		}
	}
	for _, a := range d.Attributes {
		t = c.attributed(t, a)
	}
	if len(values) == len(d.Enumerators) {
		t.Enum = &ctype.Enum{}
		for i, value := range values {
			t.Enum.Enumerators = append(t.Enum.Enumerators, ctype.Enumerator{Name: d.Enumerators[i].Name, Bits: bitsOf(value)})
		}
	}
	if t.IsEnum = true; d.Tag != "" {
		c.bind(tag, symbol{typ: t})
	}
	return t
}

// enumerators declares those of an enum, and returns the ones that are known. They have the fixed type, if that is an integer.
func (c *checker) enumerators(d *syntax.Tagged, fixed ctype.Type) (known []*Expression, values []*big.Int) {
	next, t := new(big.Int), c.Int()
	for _, enumerator := range d.Enumerators {
		if enumerator.Value != nil {
			e := c.constantValue(enumerator.Value)
			next, t = numberOf(e), e.Type
		}
		if next == nil || d.Underlying != nil && !isInteger(fixed) {
			c.bind(enumerator.Name, symbol{value: c.unknown(ctype.Type{}, "the value of `"+enumerator.Name+"` is not known")})
			continue
		}
		switch {
		case isInteger(fixed):
			t = fixed
		case holds(c.Int(), next):
			t = c.Int()
		case !holds(t, next):
			t = c.Ranked(ctype.LongLongRank, next.IsInt64())
		}
		e := c.constant(t, bitsOf(next))
		c.bind(enumerator.Name, symbol{value: e})
		known, values = append(known, e), append(values, next)
		next = new(big.Int).Add(next, big.NewInt(1))
	}
	return known, values
}

// holderOf returns the narrowest type that holds some enumerators. Only a short enum may be narrower than `int`.
func (c *checker) holderOf(values []*big.Int, isShort bool) ctype.Type {
	least, greatest := new(big.Int), new(big.Int)
	for _, value := range values {
		if value.Cmp(least) < 0 {
			least = value
		} else if value.Cmp(greatest) > 0 {
			greatest = value
		}
	}
	for rank := ctype.CharRank; rank <= ctype.LongLongRank; rank++ {
		t := c.Ranked(rank, least.Sign() < 0)
		isAllowed := rank >= ctype.IntRank || isShort && t.Bits < c.Int().Bits
		if isAllowed && holds(t, least) && holds(t, greatest) {
			return t
		}
	}
	return ctype.Type{}
}

func holds(t ctype.Type, value *big.Int) bool {
	least, greatest := t.Limits()
	return least.Cmp(value) <= 0 && value.Cmp(greatest) <= 0
}

func bitsOf(value *big.Int) uint64 {
	if value.Sign() < 0 {
		return uint64(value.Int64())
	}
	return value.Uint64()
}
