package irgen

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// datatypeOf gives a type as debug mode notes it.
func (l *lowering) datatypeOf(t ctype.Type) *ir.Datatype {
	if t.Kind == ctype.Record {
		return l.recordDatatype(t)
	}
	t = t.Unqualified()
	if l.debug.datatypes[t] == nil {
		l.debug.datatypes[t] = l.newDatatype(t)
	}
	return l.debug.datatypes[t]
}

func (l *lowering) newDatatype(t ctype.Type) *ir.Datatype {
	d := &ir.Datatype{Name: t.Name, Key: "<" + t.Name + ">", Kind: ir.OtherType, AliasesAll: t.AliasesAll}
	switch {
	case t.Kind == ctype.Integer && sema.IsScalar(t):
		l.describeInteger(d, t)
	case t.Kind == ctype.Pointer:
		d.Kind, d.Element, d.Class, d.IsReadOnly = ir.PointerType, l.datatypeOf(*t.Elem), ir.PointerClass, t.Elem.Const
		d.Key = "*" + d.Element.Key
	case t.Kind == ctype.Array:
		d.Kind, d.Element, d.Length = ir.ArrayType, l.datatypeOf(*t.Elem), t.Length
		d.Key = "[" + strconv.FormatInt(t.Length, 10) + "]" + d.Element.Key
	case sema.IsScalar(t):
		d.Kind, d.Class = ir.FloatType, "float"
	case t.Kind == ctype.Function:
		d.Kind = ir.FunctionType
	case t.Kind == ctype.Void:
		d.Kind, d.Size = ir.VoidType, 1
		return d
	case t.Kind == ctype.Opaque:
		d.Kind = ir.UnseenType
		return d
	}
	if t.AliasesAll {
		d.Class = ""
	}
	d.Size, d.Align = max(0, l.SizeOf(t)), max(0, l.AlignOf(t))
	return d
}

func (l *lowering) describeInteger(d *ir.Datatype, t ctype.Type) {
	d.Kind, d.Bits, d.IsSigned, d.Overflows, d.IsPlainChar = ir.IntegerType, t.Bits, t.Signed, l.Overflows(t), t.IsPlainChar()
	d.Key = "<" + strconv.Itoa(t.Bits) + strconv.FormatBool(t.Signed) + ">"
	if t.IsBool() {
		d.Kind = ir.TruthType
	}
	// A byte may be a part of any object, and a bit-field shares its bytes.
	if t.Bits > 8 && t.Bits&(t.Bits-1) == 0 {
		d.Class = "int" + strconv.Itoa(t.Bits)
	}
}

// recordView is a struct or a union, with or without the attribute `may_alias`.
type recordView struct {
	layout     *ctype.Layout
	aliasesAll bool
}

// keyOfRecord returns one that other files give the same type: its tag or, without one, its layout.
func (l *lowering) keyOfRecord(t ctype.Type) string {
	key := "#" + t.Name
	if !strings.Contains(t.Name, " ") {
		key = "#" + strconv.FormatBool(t.Layout.Overlaid)
		for _, name := range slices.Sorted(maps.Keys(t.Layout.Members)) {
			member := t.Layout.Members[name]
			key += fmt.Sprint(" ", name, member.Offset, member.Kind, l.SizeOf(member.Type))
		}
		key = fmt.Sprintf("#%x", sha256.Sum256([]byte(key)))[:17]
	}
	// Within one file, each record has a key of its own.
	at := slices.Index(l.debug.namesakes[key], t.Layout)
	if at < 0 {
		at, l.debug.namesakes[key] = len(l.debug.namesakes[key]), append(l.debug.namesakes[key], t.Layout)
	}
	return key + strings.Repeat("'", at)
}

// recordDatatype goes by the layout, since a struct may be reached under several qualifiers, and may lead back to itself.
func (l *lowering) recordDatatype(t ctype.Type) *ir.Datatype {
	layout := t.Layout
	view := recordView{layout, t.AliasesAll}
	if known := l.debug.records[view]; known != nil {
		return known
	}
	d := &ir.Datatype{
		Kind: ir.RecordType, Name: t.Name, Key: l.keyOfRecord(t),
		Size: max(0, l.SizeOf(t)), Align: max(0, l.AlignOf(t)), IsOverlaid: layout.Overlaid, IsVolatile: library.IsStream(t.Name),
	}
	// The attribute `may_alias` is on a name for the type, or else has been passed on to the fields.
	d.AliasesAll = t.AliasesAll || slices.ContainsFunc(layout.Fields, func(f ctype.Field) bool { return f.Type.AliasesAll })
	l.debug.records[view] = d
	if layout.Members != nil {
		d.Members = []ir.Member{}
	}
	for _, name := range slices.Sorted(maps.Keys(layout.Members)) {
		member := layout.Members[name]
		d.Members = append(d.Members, ir.Member{Name: name, Type: l.datatypeOf(member.Type), Offset: member.Offset})
	}
	for _, field := range layout.Fields {
		if at := slices.IndexFunc(d.Members, func(m ir.Member) bool { return m.Name == field.Name }); at >= 0 && field.IsBitField {
			d.Members[at].Offset = -1
		}
	}
	slices.SortStableFunc(d.Members, func(a, b ir.Member) int { return cmp.Compare(a.Offset, b.Offset) })
	return d
}
