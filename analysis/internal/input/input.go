// Package input makes up the memory that a run starts with, a scalar at a time as the run first reads it. This is lazy initialisation.
//
//	void skip(struct scanner *s) { while (*s->at != ';') step(s); }
//
// gets the variables `s`, `s->at` and `s->at[0]`, in that order. A [Space] keeps them from run to run, so that a search
// can give them other [Values], and a [State] serves one run.
//
// Whatever the values are, the memory is valid: each pointer is null or leads to an object of its own, an enum is among its
// constants, a length fits in memory, and a chain of links is short and ends. The one exception to separate objects is a pair such as
// (p, end), which the code itself orders or subtracts.
package input

import (
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Space holds the objects and the variables that some runs of one program have used.
type Space struct {
	Target ir.Target
	// Links counts the changes to which pointers share an object. A run that makes one is given up, and can be made again.
	Links int
	// mostBytes is the size of the largest object.
	mostBytes int64
	objects   []*Object
	variables []*Variable
	roots     map[any]*Object
}

// NewSpace returns one with nothing in it.
func NewSpace(target ir.Target, mostBytes int64) *Space {
	return &Space{Target: target, mostBytes: mostBytes, roots: map[any]*Object{}}
}

// Object is a stretch of made-up memory. It is a root, or else what a variable leads to.
type Object struct {
	Kind ObjectKind
	// Name is that of a parameter, a global, a file or a callee.
	Name string
	// Owner leads to a [Pointee], and Receiver is the stand-in that gives some [Results], or the stream that reads a [File].
	Owner    *Variable
	Receiver *Object
	// Case is that of its owner, if it is in an interface.
	Case *ir.Case
	// Shape is that of each of its elements. It may be nil. IsCast says that it is known only from how the object is used.
	Shape  *ir.Shape
	IsCast bool
	// Module is the one whose types describe it, and Global the definition or the declaration of a [Global].
	Module *ir.Module
	Global *ir.Global

	origin interp.Origin
	cells  map[cellKey]*Variable
	// isRead says that some run has read it.
	isRead bool
	// linked lists the pointers, other than its owner, that lead into it.
	linked []*Variable
}

// ObjectKind says how a run comes by an object.
type ObjectKind uint8

// The kinds of object.
const (
	Pointee ObjectKind = iota
	Parameter
	Global
	// A File has [interp.FileShape].
	File
	// Results are those of a stand-in. Assumed ones are those of any other call that is not run, or what it has filled in.
	Results
	Assumed
	// Allocations has a truth value for each, which says whether it fails.
	Allocations
	// A Local is a variable of the function in which a run starts at the head of a loop.
	Local
)

type cellKey struct {
	offset, size int64
	kind         VariableKind
}

// Variable is a scalar of made-up memory.
type Variable struct {
	Kind         VariableKind
	Number       int
	In           *Object
	Offset, Size int64
	// Path leads to it from the start of its object.
	Path Path
	// Shape is its own or, for a part of a slice or an interface, that of the whole.
	Shape *ir.Shape
	// IsFixed says that it has only its first value.
	IsFixed bool
	// Link, if set, is the object of another pointer, into which this one leads. Distance then counts the elements before it.
	Link     *Object
	Distance *Variable

	// first is its value unless a search gives it another. most is the greatest of a length or a choice.
	// A number lies between least and most if least is not 0.
	first, least, most uint64
	pointees           map[uint64]*Object
	// module is the one whose types describe it.
	module *ir.Module
	// wasSwapped says that it has been turned from the end of a pair into its start.
	wasSwapped bool
}

// VariableKind is the class of a variable.
type VariableKind uint8

// The kinds of variable.
const (
	// A Number is an integer or a float, by its bits. A Length is that of a slice, and a Distance that of a linked pointer.
	Number VariableKind = iota
	Length
	Distance
	// A Choice is 0 for null, and else the number from 1 of one of its shape's cases. A plain pointer has one case: an object of its own.
	Choice
)

// Values says in which variables a run differs from the first.
type Values map[*Variable]uint64

// Of returns the value of a variable.
func (values Values) Of(v *Variable) uint64 {
	if value, isSet := values[v]; isSet {
		return value
	}
	return v.first
}

// First returns the value that a variable has unless it is given another.
func (v *Variable) First() uint64 { return v.first }

// Width returns the number of bits in the value of a variable that is no choice.
func (v *Variable) Width() int { return int(8 * v.Size) }

// Covers reports whether a variable is the scalar at an offset of its object.
func (v *Variable) Covers(offset int64) bool {
	if v.Kind == Length {
		return v.Offset < offset && offset < v.Offset+v.Shape.Size
	}
	return offset == v.Offset && v.Kind != Distance
}

// Options returns all the values of a choice or an enum, and nil for any other variable.
func (v *Variable) Options() (options []uint64) {
	switch {
	case v.IsFixed:
		return []uint64{v.first}
	case v.Kind == Choice:
		for option := range v.most + 1 {
			options = append(options, option)
		}
	case v.Kind == Number:
		for _, constant := range v.Shape.Constants {
			options = append(options, constant.Bits)
		}
	}
	return options
}

// Allows reports whether a variable may have a value.
func (v *Variable) Allows(value uint64) bool {
	switch {
	case v.IsFixed:
		return value == v.first
	case v.Kind == Distance:
		return ir.Signed(value, v.Width()) >= -farthestBack && ir.Signed(value, v.Width()) <= int64(v.most)
	case v.Kind != Number || v.least > 0:
		return v.least <= value && value <= v.most
	}
	isConstant := func(c ir.NamedConstant) bool { return c.Bits == value }
	return value <= ir.Mask(v.Width()) && (len(v.Shape.Constants) == 0 || slices.ContainsFunc(v.Shape.Constants, isConstant))
}

// farthestBack is the number of elements by which a linked pointer may lie before the one that it is linked to.
const farthestBack = 8

// Root returns the object that a variable is reached from.
func (v *Variable) Root() *Object {
	o := v.In
	for o.Owner != nil {
		o = o.Owner.In
	}
	return o
}

// Variable returns one by its number.
func (s *Space) Variable(number int) *Variable { return s.variables[number] }

// Object returns one by its origin.
func (s *Space) Object(origin interp.Origin) *Object { return s.objects[origin] }

func (s *Space) addObject(o *Object) *Object {
	o.origin, o.cells = interp.Origin(len(s.objects)), map[cellKey]*Variable{}
	s.objects = append(s.objects, o)
	return o
}

// root returns the object that a key stands for, and makes it at the first call.
func (s *Space) root(key any, described Object) *Object {
	if s.roots[key] == nil {
		s.roots[key] = s.addObject(&described)
	}
	return s.roots[key]
}

func (s *Space) addVariable(v *Variable) *Variable {
	v.Number = len(s.variables)
	s.variables = append(s.variables, v)
	return v
}
