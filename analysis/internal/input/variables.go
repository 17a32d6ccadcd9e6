package input

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Limits on chains of pointers. Past the usual length a link starts as null, and past the longest it stays so.
const (
	usualLinks, mostLinks = 1, 3
	usualDepth, mostDepth = 7, 12
)

// variable returns the one of some kind for a leaf, and makes it at the first call.
func (s *Space) variable(o *Object, l leaf, kind VariableKind, read interp.Read) *Variable {
	key := cellKey{l.start, l.shape.Size, kind}
	if known := o.cells[key]; known != nil {
		return known
	}
	v := s.addVariable(&Variable{Kind: kind, In: o, Offset: l.start, Size: l.shape.Size, Path: l.path, Shape: l.shape, IsFixed: l.isFixed, module: l.module})
	o.cells[key] = v
	if len(l.shape.Constants) > 0 {
		v.first = l.shape.Constants[0].Bits
	}
	switch kind {
	case Number:
		isPreset := read.Offset == l.start && s.Target.SizeOf(read.Type) == v.Size
		if preset := read.Preset; !v.IsFixed && (isPreset || preset == 0) && v.Allows(preset) {
			v.first = preset
		}
	case Length:
		v.Size, v.most = s.Target.SizeOf(ir.Pointer), uint64(s.mostBytes/max(1, l.shape.Element.Size))
	case Choice:
		v.pointees = map[uint64]*Object{}
		v.limitChoice()
	}
	return v
}

// limitChoice says what a pointer may be, and what it is at first.
func (v *Variable) limitChoice() {
	shape := v.Shape
	v.first, v.most = 1, uint64(len(shape.Cases))
	if shape.Kind == ir.PointerShape || shape.Kind == ir.SliceShape {
		v.most = 1
	}
	// Little tells an empty slice or map from a nil one, and a stream or a channel that is null is a mistake of another kind.
	if v.IsFixed = v.IsFixed || shape.IsHandle || shape.Kind == ir.SliceShape || shape.Kind == ir.SymbolShape; v.IsFixed {
		return
	}
	links, depth := 0, 0
	for owner := v.In.source(); owner != nil; owner = owner.In.source() {
		if depth++; owner.Shape == shape || shape.Element != nil && owner.Shape.Element == shape.Element {
			links++
		}
	}
	// A pointer to the next of its own kind is a link, and so is an element after the first of a list that ends in null.
	isLater := v.Path.Index > 0 || slices.ContainsFunc(v.Path.Steps, func(step Step) bool { return step.Index > 0 })
	isEmptyInterface := shape.Kind == ir.InterfaceShape && len(shape.Methods) == 0
	if links >= usualLinks || depth >= usualDepth || isLater && shape.Kind == ir.PointerShape || shape.IsError || isEmptyInterface || v.In.Kind == Global {
		v.first = 0
	}
	if links >= mostLinks || depth >= mostDepth {
		v.most = 0
	}
	v.first = min(v.first, v.most)
}

// source returns the pointer that leads to an object, or to the stand-in that gives it.
func (o *Object) source() *Variable {
	if o.Kind == Results {
		return o.Receiver.Owner
	}
	return o.Owner
}
