package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// recordType returns a struct or union. One that stands alone, as in `struct s;`, hides that of an outer scope.
func (l *lowerer) recordType(d *syntax.Tagged, alone bool) ctype.Type {
	t := ctype.Type{Kind: ctype.Record, Layout: &ctype.Layout{Overlaid: d.Keyword == "union"}}
	var entry *symbol
	if d.Tag != "" {
		t.Name = d.Keyword + " " + d.Tag
		if entry = l.find(t.Name); d.HasBody || alone {
			entry = l.findHere(t.Name)
		}
		if entry != nil && (!d.HasBody || entry.typ.Layout.Members == nil) {
			t = entry.typ
		} else {
			l.enter(&symbol{kind: typeName, name: t.Name, typ: t})
		}
	}
	if !d.HasBody {
		return t
	}
	var fields []ctype.Field
	for _, member := range d.Members {
		fields = append(fields, l.fields(member)...)
	}
	l.Define(t.Layout, fields, l.packing(d.Attributes), d.Pack)
	if d.Attributes.Has("may_alias") {
		for name, member := range t.Layout.Members {
			member.AliasesAll = true
			t.Layout.Members[name] = member
		}
	}
	return t
}

func (l *lowerer) fields(d *syntax.Declared) (fields []ctype.Field) {
	base := l.baseType(d)
	if len(d.Declarators) == 0 {
		// With a tag or a typedef's name, it is a member only under -fms-extensions.
		if base.Kind == ctype.Record && (d.Tagged == nil || d.Tagged.Tag != "") {
			base = ctype.Type{}
		} else if d.Tagged != nil && d.Tagged.Keyword == "enum" {
			return nil
		}
		if l.packing(d.Attributes) != (ctype.Packing{}) {
			// gcc heeds some attributes here, and not others.
			base.Align = -1
		}
		return []ctype.Field{{Type: base}}
	}
	for _, one := range d.Declarators {
		f := ctype.Field{Name: one.Name, Type: l.declaredType(base, d, one), Packing: l.packing(d.Attributes, one.Attributes)}
		if f.IsBitField = one.Width != nil; f.IsBitField {
			f.Width = l.smallConstant(one.Width)
		}
		last := one.Last()
		f.Flexible = f.Type.Incomplete || last.Length != nil && !f.Type.Variable && l.smallConstant(last.Length) == 0
		fields = append(fields, f)
	}
	return fields
}

// enumType follows gcc: an enum is the first of `unsigned int`, `int` and their longer kin that holds its enumerators.
func (l *lowerer) enumType(d *syntax.Tagged) (t ctype.Type) {
	tag := "enum " + d.Tag
	if !d.HasBody && d.Underlying == nil {
		return l.namedType(tag)
	}
	if d.Underlying != nil {
		t = l.baseType(&syntax.Declared{Specifiers: *d.Underlying})
	}
	enumerators, span, allKnown := l.enumerators(d, t)
	if d.Underlying == nil && l.Microsoft {
		t = l.Int()
	} else if d.Underlying == nil && allKnown {
		t = l.holderOf(span, l.ShortEnums || d.Attributes.Has("packed"))
		for _, s := range enumerators {
			if !ctype.Same(s.typ, l.Int()) {
				s.typ, s.value.typ = t, t
			}
		}
	}
	for _, a := range d.Attributes {
		t = l.attributed(t, a)
	}
	if t.IsEnum = true; d.Tag != "" {
		l.enter(&symbol{kind: typeName, name: tag, typ: t})
	}
	return t
}

// holderOf returns the narrowest type that holds some enumerators. Only a short enum may be narrower than `int`.
func (l *lowerer) holderOf(span program.Range, isShort bool) ctype.Type {
	for rank := ctype.CharRank; rank <= ctype.LongLongRank; rank++ {
		t := l.Ranked(rank, span.Min.Sign() < 0)
		isAllowed := rank >= ctype.IntRank || isShort && t.Bits < l.Int().Bits
		if isAllowed && within(span, limitsOf(t)) {
			return t
		}
	}
	return ctype.Type{}
}

// enumerators declares those of an enum, which have its underlying type if that is an integer.
func (l *lowerer) enumerators(d *syntax.Tagged, underlying ctype.Type) (symbols []*symbol, span program.Range, allKnown bool) {
	next, t := new(big.Int), l.Int()
	span, allKnown = point(next), true
	for _, enumerator := range d.Enumerators {
		if enumerator.Value != nil {
			next, t = l.typedConstant(enumerator.Value)
		}
		s := l.enter(&symbol{kind: fixed, name: enumerator.Name, isEnumerator: true})
		if next == nil || d.Underlying != nil && underlying.Kind != ctype.Integer {
			allKnown = false
			continue
		}
		switch {
		case d.Underlying != nil:
			t = underlying
		case within(point(next), limitsOf(l.Int())):
			t = l.Int()
		case l.Microsoft:
			t = l.Int()
			next, _ = constantOf(l.wrap(integer(next, t), t).expr)
		case !within(point(next), limitsOf(t)):
			t = l.Ranked(ctype.LongLongRank, next.IsInt64())
		}
		s.typ, s.value = t, integer(next, t)
		symbols, span, next = append(symbols, s), hull(span, point(next)), new(big.Int).Add(next, big.NewInt(1))
	}
	return symbols, span, allKnown
}
