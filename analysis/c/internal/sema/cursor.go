package sema

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
)

// cursor is the position within one pair of braces.
type cursor struct {
	*filler
	// levels starts with the aggregate that the braces belong to. The rest were entered by a designator, or without braces.
	levels []level
}

// level is an aggregate, and the index of the element or field that is set next.
type level struct {
	subobject
	index int64
}

// repetition is a range in a designator: what is set at its last index is also set at so many before.
type repetition struct{ count, stride int64 }

// maxIndex keeps offsets far from overflow.
const maxIndex = 1 << 31

func (c *cursor) top() *level { return &c.levels[len(c.levels)-1] }

func (c *cursor) enter(at subobject) {
	c.levels = append(c.levels, level{subobject: at})
	_, isSized := c.Types.Size(at.typ)
	if at.typ.Incomplete {
		_, isSized = c.Types.Size(*at.typ.Elem)
	}
	if !isSized || !isAggregate(at.typ) {
		c.fail(reasonFor(at.typ))
	}
	if c.isCopied[recordAt{at.typ.Layout, at.offset}] {
		// Compilers differ on whether the rest of the copy is kept.
		c.fail("an initialiser overrides part of a struct that it has copied")
	}
}

func isAggregate(t ctype.Type) bool { return t.Kind == ctype.Array || t.Kind == ctype.Record }

// take sets what one element of the list stands for. It returns how many of the outermost elements have been reached.
func (c *cursor) take(element *syntax.Node) (length int64) {
	var ranges []repetition
	if element.Kind == syntax.Designated {
		ranges = c.designate(element.Children[:len(element.Children)-1])
		element = element.Last()
	} else if !c.findNext() {
		// Compilers warn of an element too many, and drop it.
		return 0
	}
	if c.Unknown != "" {
		return 0
	}
	at := c.current()
	first := len(c.Parts)
	if element.Kind == syntax.InitializerList {
		c.braced(at, element)
	} else {
		c.descend(at, element)
	}
	for _, r := range ranges {
		c.repeat(first, r)
	}
	length = c.levels[0].index + 1
	c.top().advance()
	return length
}

func (l *level) advance() {
	if l.index++; l.typ.Kind == ctype.Record && l.typ.Layout.IsUnion {
		l.index = int64(len(l.typ.Layout.Fields))
	}
}

// hasNext passes over padding, and reports whether something is left to set.
func (l *level) hasNext() bool {
	if l.typ.Kind == ctype.Array {
		return l.typ.Incomplete || l.index < l.typ.Length
	}
	fields := l.typ.Layout.Fields
	for l.index < int64(len(fields)) && fields[l.index].IsBitField && fields[l.index].Name == "" {
		l.index++
	}
	return l.index < int64(len(fields))
}

// findNext leaves the aggregates that are full.
func (c *cursor) findNext() bool {
	for !c.top().hasNext() {
		if len(c.levels) == 1 {
			return false
		}
		c.levels = c.levels[:len(c.levels)-1]
		c.top().advance()
	}
	return true
}

// current returns the subobject that is set next. To turn to another member of a union drops the earlier one.
func (c *cursor) current() subobject {
	l := c.top()
	if l.typ.Kind == ctype.Array {
		return subobject{typ: *l.typ.Elem, offset: l.offset + l.index*c.SizeOf(*l.typ.Elem)}
	}
	if union := (recordAt{l.typ.Layout, l.offset}); union.layout.IsUnion {
		if earlier, isSet := c.active[union]; isSet && earlier != l.index {
			c.clear(l.subobject)
		}
		c.active[union] = l.index
	}
	field := &l.typ.Layout.Fields[l.index]
	at := subobject{typ: field.Type, offset: l.offset + field.Start/8}
	if field.IsBitField {
		at.bitField = field
	}
	if !c.isPlaced(field) {
		c.fail("the layout of a struct or union is not known")
	}
	return at
}

// descend enters aggregates until it comes to something that an expression can set.
func (c *cursor) descend(at subobject, n *syntax.Node) {
	e := c.expression(n)
	if e.Type.Kind == ctype.Opaque && isAggregate(at.typ) {
		c.fail(c.unsupported(at.typ, c.decay(e)).Reason)
	}
	for isAggregate(at.typ) && !c.isStringFor(at.typ, e) && (at.typ.Kind == ctype.Array || !ctype.Same(at.typ, e.Type)) {
		if c.enter(at); !c.spend(1) || !c.top().hasNext() {
			c.fail("an initialiser for something that has no room")
			return
		}
		at = c.current()
	}
	c.single(at, e)
}

// designate moves to what some designators name.
func (c *cursor) designate(designators []*syntax.Node) (ranges []repetition) {
	c.levels, c.mayOverride = c.levels[:1], true
	for i, designator := range designators {
		if i > 0 {
			c.enter(c.current())
		}
		if c.Unknown != "" {
			return nil
		}
		if designator.Kind == syntax.Field {
			c.seekMember(designator.Name())
		} else if r := c.seekIndex(designator); r.count > 0 {
			ranges = append(ranges, r)
		}
		if c.Unknown != "" {
			return nil
		}
	}
	return ranges
}

func (c *cursor) seekMember(name string) {
	path := c.pathTo(c.top().typ, name)
	if path == nil {
		c.fail("`" + name + "` is not a known member")
	}
	for i, index := range path {
		if i > 0 {
			c.enter(c.current())
		}
		c.top().index = int64(index)
	}
}

func (c *cursor) seekIndex(designator *syntax.Node) repetition {
	bounds := []*syntax.Node{designator}
	if designator.Kind == syntax.Range {
		bounds = designator.Children
	}
	l := c.top()
	var indexes []int64
	for _, bound := range bounds {
		index, isConstant := c.integerOf(c.constantValue(bound))
		if l.index = index; !isConstant || index < 0 || l.typ.Kind != ctype.Array || !l.hasNext() || index > maxIndex/max(1, c.SizeOf(*l.typ.Elem)) {
			c.fail("an index in an initialiser is not known, or out of range")
			return repetition{}
		}
		indexes = append(indexes, index)
	}
	return repetition{count: l.index - indexes[0], stride: c.SizeOf(*l.typ.Elem)}
}

// repeat copies the parts from one of them on to the earlier indexes of a range.
func (c *cursor) repeat(first int, r repetition) {
	parts := slices.Clone(c.Parts[first:])
	if len(parts) == 0 || !c.spend(r.count*int64(len(parts))) {
		return
	}
	for i := range r.count {
		for _, part := range parts {
			part.Offset -= (i + 1) * r.stride
			c.put(part)
		}
	}
}
