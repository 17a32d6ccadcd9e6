package irgen

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/libc"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// shapes notes the source's types on the exact form.
type shapes struct {
	ofTypes map[ctype.Type]*ir.Shape
	// ofRecords is by layout, since a struct may be reached under several qualifiers, and may lead back to itself.
	ofRecords map[*ctype.Layout]*ir.Shape
	views     map[ir.View]*ir.View
}

func newShapes() shapes {
	return shapes{map[ctype.Type]*ir.Shape{}, map[*ctype.Layout]*ir.Shape{}, map[ir.View]*ir.View{}}
}

func (l *lowering) shapeOf(t ctype.Type) *ir.Shape {
	if t.Kind == ctype.Record {
		return l.recordShape(t)
	}
	if l.ofTypes[t] == nil {
		l.ofTypes[t] = l.newShape(t)
	}
	return l.ofTypes[t]
}

func (l *lowering) newShape(t ctype.Type) *ir.Shape {
	s := &ir.Shape{Name: t.Name}
	if size, isSized := l.Size(t); isSized && t.Kind != ctype.Void {
		s.Size = size
	}
	switch {
	case t.Kind == ctype.Integer && sema.IsScalar(t):
		s.Kind, s.IsSigned, s.IsCharacter = ir.IntegerShape, t.Signed, t.IsPlainChar()
		s.Constants = constantsOf(t)
	case t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Function:
		s.Kind, s.Cases = ir.CodeShape, []ir.Case{{Symbol: ir.StandIn}}
	case t.Kind == ctype.Pointer && library.IsStream(t.Elem.Name):
		s.Kind, s.Name, s.IsHandle = ir.PointerShape, "FILE *", true
		s.Element = libc.StreamShape(l.module.Target, l.shapeOf(l.Int()))
	case t.Kind == ctype.Pointer:
		s.Kind, s.Element, s.IsConstant = ir.PointerShape, l.shapeOf(*t.Elem), t.Elem.Const
	case t.Kind == ctype.Array:
		s.Kind, s.Element = ir.ArrayShape, l.shapeOf(*t.Elem)
	case sema.IsScalar(t) && l.Held(t).IsFloat():
		s.Kind = ir.FloatShape
	}
	return s
}

func constantsOf(t ctype.Type) (constants []ir.NamedConstant) {
	if t.IsBool() {
		return []ir.NamedConstant{{Name: "false"}, {Name: "true", Bits: 1}}
	}
	if t.Enum != nil {
		for _, e := range t.Enum.Enumerators {
			constants = append(constants, ir.NamedConstant{Name: e.Name, Bits: e.Bits & ir.Mask(t.Bits)})
		}
	}
	return constants
}

func (l *lowering) recordShape(t ctype.Type) *ir.Shape {
	if known := l.ofRecords[t.Layout]; known != nil {
		return known
	}
	s := &ir.Shape{Kind: ir.RecordShape, Name: t.Name}
	l.ofRecords[t.Layout] = s
	if size, isSized := l.Size(t); isSized {
		s.Size = size
	}
	for i := range t.Layout.Fields {
		declared := &t.Layout.Fields[i]
		if declared.Start < 0 || declared.IsBitField && declared.Name == "" {
			continue
		}
		field := ir.Field{Name: declared.Name, Offset: declared.Start / 8, Shape: l.shapeOf(declared.Type)}
		if t.Name != "" && declared.Name != "" {
			field.Member = t.Name + "." + declared.Name
		}
		if declared.IsBitField {
			field.Width = declared.Width
			field.Unit, field.Shift = l.BitFieldBytes(declared)
		}
		s.Fields = append(s.Fields, field)
	}
	return s
}

// viewOf returns the note for a value that is at an offset in an object of some type.
func (l *lowering) viewOf(t ctype.Type, offset int64) *ir.View {
	view := ir.View{Shape: l.shapeOf(t), Offset: offset}
	if l.views[view] == nil {
		l.views[view] = &view
	}
	return l.views[view]
}

// parametersOf lists those of a function's type. A definition also gives their names.
func (l *lowering) parametersOf(t ctype.Type, named []*sema.Object) (parameters []ir.Parameter) {
	if sema.InMemory(*t.Elem) {
		parameters = append(parameters, ir.Parameter{Shape: l.shapeOf(*t.Elem), ByAddress: true})
	}
	if t.Signature == nil {
		return parameters
	}
	for i, passed := range t.Signature.Parameters {
		parameter := ir.Parameter{Shape: l.shapeOf(passed), ByAddress: sema.InMemory(passed)}
		if i < len(named) {
			parameter.Name = named[i].Name
		}
		parameters = append(parameters, parameter)
	}
	return parameters
}
