package input

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Path leads from the start of an object to a scalar in it.
type Path struct {
	// Cast, if set, is the shape that the object is seen as, from some bytes on, in place of its own.
	Cast      *ir.Shape
	CastStart int64
	// Index is that of an element of the object, and Steps lead on from there.
	Index int64
	Steps []Step
	// IsRaw says that no type shows what is there.
	IsRaw bool
}

// Step leads to a field of a record or, if that is nil, to an element of an array.
type Step struct {
	Field *ir.Field
	Index int64
	// Siblings are all the fields of the record.
	Siblings []ir.Field
}

// Member returns the name in the alias tag of the last field on a path, or "".
func (p Path) Member() string {
	for _, step := range slices.Backward(p.Steps) {
		if step.Field != nil {
			return step.Field.Member
		}
	}
	return ""
}

// IsInField reports whether a path goes through a field of a record.
func (p Path) IsInField() bool {
	return slices.ContainsFunc(p.Steps, func(step Step) bool { return step.Field != nil })
}

// IsHidden reports whether a path goes through a field that only its own package can set.
func (p Path) IsHidden() bool {
	return slices.ContainsFunc(p.Steps, func(step Step) bool { return step.Field != nil && step.Field.IsHidden })
}

// IsByteOfBuffer reports whether a variable is an element of an array of bytes.
func (v *Variable) IsByteOfBuffer() bool { return isElement(v) }

// leaf is a scalar, a slice or an interface that a read has come upon.
type leaf struct {
	shape   *ir.Shape
	start   int64
	path    Path
	isFixed bool
	module  *ir.Module
}

// fits reports whether a read takes just the leaf, or a word of it, as what it is.
func (l leaf) fits(target ir.Target, read interp.Read) bool {
	size, word := target.SizeOf(read.Type), target.SizeOf(ir.Pointer)
	switch within := read.Offset - l.start; l.shape.Kind {
	case ir.IntegerShape, ir.FileShape:
		return within == 0 && size == l.shape.Size && read.Type.IsInt()
	case ir.FloatShape:
		return within == 0 && size == l.shape.Size && read.Type.IsFloat()
	case ir.BlankShape:
		return l.isFixed
	default:
		return within%word == 0 && size == word && (read.Type == ir.Pointer || l.shape.Kind == ir.SliceShape)
	}
}

// leafOf finds what the first byte of a read belongs to. The object's own shape says that, unless the read sees it as something else.
func (s *Space) leafOf(o *Object, read interp.Read) leaf {
	view := read.View
	if o.Shape == nil && view != nil && view.Shape.Size > 0 && (read.Offset-view.Offset)%view.Shape.Size == 0 {
		o.Shape, o.IsCast, o.Module = view.Shape, true, read.Module
	}
	declared, isDeclared := s.leafIn(o.Shape, 0, read)
	declared.module = o.Module
	isWithinFirst := isDeclared && (declared.path.Index == 0 || o.Shape.Kind != ir.RecordShape || view == nil || view.Shape.Name == o.Shape.Name)
	isByte := isDeclared && declared.shape.Kind == ir.IntegerShape && declared.shape.Size == 1
	// Bytes stay bytes when they are read as a wider number, or as the header of a packet.
	if isWithinFirst && (declared.fits(s.Target, read) && !isVaguer(declared, view) || isByte && read.Type != ir.Pointer) {
		return declared
	}
	if view != nil {
		if seen, isSeen := s.leafIn(view.Shape, read.Offset-view.Offset, read); isSeen && seen.fits(s.Target, read) {
			seen.path.Cast, seen.path.CastStart, seen.module = view.Shape, read.Offset-view.Offset, read.Module
			return seen
		}
	}
	if isDeclared && declared.shape.Kind != ir.BlankShape && read.Type != ir.Pointer {
		return declared
	}
	raw := &ir.Shape{Kind: ir.IntegerShape, Size: s.Target.SizeOf(read.Type)}
	if read.Type == ir.Pointer {
		raw.Kind = ir.PointerShape
	}
	return leaf{shape: raw, start: read.Offset, path: Path{IsRaw: true}, module: o.Module}
}

// isVaguer reports whether a leaf is a pointer to data, where a read wants a function.
func isVaguer(l leaf, view *ir.View) bool {
	return view != nil && view.Shape.Kind == ir.CodeShape && l.shape.Kind != ir.CodeShape
}

// leafIn looks in an array of some shape that has an element at a start.
func (s *Space) leafIn(element *ir.Shape, start int64, read interp.Read) (leaf, bool) {
	if element == nil || element.Size == 0 && element.Kind != ir.ArrayShape && len(element.Fields) == 0 {
		return leaf{}, false
	}
	var index int64
	if within := read.Offset - start; element.Size > 0 && !hasOpenEnd(element) || within < 0 && element.Size > 0 {
		if index = within / element.Size; within%element.Size < 0 {
			index--
		}
	}
	return s.descend(leaf{shape: element, start: start + index*element.Size, path: Path{Index: index}}, read)
}

// hasOpenEnd finds an array with no length, and a record that ends in one.
func hasOpenEnd(shape *ir.Shape) bool {
	if n := len(shape.Fields); n > 0 {
		shape = shape.Fields[n-1].Shape
	}
	return shape.Kind == ir.ArrayShape && shape.Size == 0
}

// descend goes from a part that holds the first byte of a read down to a leaf. In a union it prefers a field that fits.
func (s *Space) descend(at leaf, read interp.Read) (found leaf, isFound bool) {
	inner := func(shape *ir.Shape, offset int64, step Step) leaf {
		next := at
		next.shape, next.start, next.path.Steps = shape, at.start+offset, append(slices.Clip(at.path.Steps), step)
		return next
	}
	within := read.Offset - at.start
	switch shape := at.shape; {
	case within < 0 || shape.Kind == ir.ArrayShape && shape.Element.Size == 0:
		return leaf{}, false
	case shape.Kind == ir.ArrayShape:
		index := within / shape.Element.Size
		return s.descend(inner(shape.Element, index*shape.Element.Size, Step{Index: index}), read)
	case shape.Kind != ir.RecordShape:
		return at, true
	}
	for i := range at.shape.Fields {
		field := &at.shape.Fields[i]
		size := field.Shape.Size
		if field.Width > 0 {
			size = field.Unit
		}
		isOpenEnd := size == 0 && field.Shape.Kind == ir.ArrayShape && i == len(at.shape.Fields)-1
		if within < field.Offset || within >= field.Offset+size && !isOpenEnd {
			continue
		}
		next := inner(field.Shape, field.Offset, Step{Field: field, Siblings: at.shape.Fields})
		if next.isFixed = at.isFixed || field.IsFixed; field.Width > 0 {
			// Bit-fields share their bytes, so each byte is a variable.
			next.shape, next.start = bitsShape, read.Offset
		}
		if candidate, isLeaf := s.descend(next, read); isLeaf && (!isFound || candidate.fits(s.Target, read) && !found.fits(s.Target, read)) {
			found, isFound = candidate, true
		}
	}
	return found, isFound
}

// IsBitFields reports whether a variable is a byte that bit-fields share.
func (v *Variable) IsBitFields() bool { return v.Shape == bitsShape }

var bitsShape = &ir.Shape{Kind: ir.IntegerShape, Size: 1}
