package sema

import (
	"cmp"
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
)

// filler flattens the braces and designators of one initialiser into parts.
type filler struct {
	*checker
	Initializer
	// mayOverride says that a designator has been met, so that a part may be set twice.
	mayOverride bool
	// active holds the index of the member of each union that was set last.
	active map[recordAt]int64
	// isCopied marks the records that an expression has set as a whole.
	isCopied map[recordAt]bool
}

type recordAt struct {
	layout *ctype.Layout
	offset int64
}

// subobject is a part of the object that is initialised.
type subobject struct {
	typ    ctype.Type
	offset int64
	// bitField is nil for anything else.
	bitField *ctype.Field
}

// initializer checks that of an object, and gives an array without a length its own.
func (c *checker) initializer(o *Object, n *syntax.Node) *Initializer {
	f := &filler{checker: c, active: map[recordAt]int64{}, isCopied: map[recordAt]bool{}}
	whole := subobject{typ: o.Type}
	var length int64
	if n.Kind == syntax.InitializerList {
		length = f.braced(whole, n)
	} else {
		length = f.single(whole, c.expression(n))
	}
	if o.Type.Incomplete {
		o.Type.Incomplete, o.Type.Variable, o.Type.Length = false, f.Unknown != "", length
	}
	size, isKnown := c.Size(o.Type)
	if !isKnown {
		f.fail(reasonFor(o.Type))
	}
	f.Size = max(f.Size, size)
	if !o.IsStatic && f.Size > size {
		f.fail("a flexible member of a local variable is initialised")
	}
	if f.mayOverride && !o.IsStatic {
		f.orderEffects()
	}
	if o.IsStatic && (f.Unknown != "" || slices.ContainsFunc(f.Parts, func(p Part) bool { return p.Value != nil && p.Value.holdsUnknown() })) {
		c.exposeNamed(n.Tokens)
	}
	return &f.Initializer
}

// orderEffects puts the parts in the order of the object, which is that in which compilers evaluate them.
// It gives up if one with side effects is overridden, since they may drop it, or if the order says which of two parts wins.
func (f *filler) orderEffects() {
	if count := int64(len(f.Parts)); !slices.ContainsFunc(f.Parts, Part.hasEffects) || !f.spend(count*count/64) {
		return
	}
	for i, part := range f.Parts {
		start, end := part.bits()
		for _, later := range f.Parts[i+1:] {
			laterStart, laterEnd := later.bits()
			if laterStart < end && start < laterEnd && (laterStart < start || part.hasEffects()) {
				f.fail("an initialiser with side effects overrides a part")
				return
			}
		}
	}
	slices.SortStableFunc(f.Parts, func(a, b Part) int {
		aStart, _ := a.bits()
		bStart, _ := b.bits()
		return cmp.Compare(aStart, bStart)
	})
}

// bits returns the first of those that a part sets, and the one after the last.
func (p Part) bits() (start, end int64) {
	if p.Field == nil {
		return 8 * p.Offset, 8 * (p.Offset + p.Size)
	}
	start = 8*p.Offset + p.Field.Start%8
	return start, start + p.Field.Width
}

func (f *filler) fail(reason string) {
	if f.Unknown == "" {
		f.Unknown = reason
	}
}

// spend counts work against the file's budget, and reports whether all is still well.
func (f *filler) spend(parts int64) bool {
	if parts > f.spareParts {
		f.fail("the initialisers of the file are too large")
		return false
	}
	f.spareParts -= parts
	return f.Unknown == ""
}

func (f *filler) put(part Part) {
	f.Parts = append(f.Parts, part)
	f.Size = max(f.Size, part.Offset+part.Size)
}

// clear zeroes what earlier parts may have set.
func (f *filler) clear(at subobject) {
	if size, _ := f.Types.Size(at.typ); f.mayOverride && size > 0 && at.bitField == nil {
		f.put(Part{Offset: at.offset, Size: size})
	}
}

// single sets a subobject from one expression. It returns the length of a string.
func (f *filler) single(at subobject, e *Expression) (length int64) {
	size, _ := f.Types.Size(at.typ)
	if f.isStringFor(at.typ, e) {
		f.clear(at)
		text := int64(len(e.Object.Text))
		if at.typ.Incomplete || text < size {
			size = text
		}
		f.put(Part{Offset: at.offset, Size: size, Value: f.node(Load, e.Type, e)})
		return e.Type.Length
	}
	value := f.convert(f.decay(e), at.typ.Unqualified())
	switch {
	case InMemory(at.typ) && value.Kind == Unknown:
		f.fail(value.Reason)
	case !f.hasRealSize(at.typ):
		f.fail(reasonFor(at.typ))
	case at.typ.Kind == ctype.Record:
		f.isCopied[recordAt{at.typ.Layout, at.offset}] = true
	case at.bitField != nil:
		size, _ = f.BitFieldBytes(at.bitField)
	}
	f.put(Part{Offset: at.offset, Size: size, Field: at.bitField, Value: value})
	return 0
}

func (f *filler) isStringFor(t ctype.Type, e *Expression) bool {
	isString := e.Kind == Variable && e.Object.Text != ""
	return isString && t.Kind == ctype.Array && isInteger(*t.Elem) && t.Elem.Bits == e.Type.Elem.Bits
}

// braced sets a subobject from a list. It returns the number of elements that the list reaches.
func (f *filler) braced(at subobject, list *syntax.Node) (length int64) {
	f.clear(at)
	elements := list.Children
	switch {
	case len(elements) == 0 && at.bitField != nil:
		return f.single(at, f.integer(0))
	case len(elements) == 1 && elements[0].Kind == syntax.Number && elements[0].Name() == "0" && InMemory(at.typ):
		// This suits any type, even one with members that are not known.
		return 1
	case len(elements) == 0:
		return 0
	case IsScalar(at.typ) && elements[0].Kind == syntax.InitializerList:
		return f.braced(at, elements[0])
	case IsScalar(at.typ), elements[0].Kind == syntax.String && at.typ.Kind == ctype.Array && isInteger(*at.typ.Elem):
		return f.single(at, f.expression(elements[0]))
	}
	position := cursor{filler: f}
	position.enter(at)
	for _, element := range elements {
		if !f.spend(1) {
			break
		}
		length = max(length, position.take(element))
	}
	return length
}
