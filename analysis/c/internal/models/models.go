// Package models says what each call of a C file may do, where no body in the file shows that.
//
//	n = read(fd, buffer, size);
//
// fills `buffer`, gives at most `size`, and has used up some of the input of `fd` if it gives more than 0.
// Package library has the facts on each function, and this one fits them to a call and to its file.
package models

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// File is what a whole file tells of its calls.
type File struct {
	types sema.Types
	// referent gives the object whose name the module uses for another.
	referent func(*sema.Object) *sema.Object
	// named holds each object that has linkage, by its name in the source.
	named map[string]*sema.Object
	// pointedTo lists the functions whose addresses are taken, and targets the names of those that fit each type of function.
	pointedTo []*sema.Object
	targets   map[*ctype.Type][]string
	// replacements name the file's own versions of functions that any call of the library may use.
	replacements []string
	// lends says that the library has memory, a function or a stream of this file's, which any call of it may then use.
	lends      bool
	isHandling map[*sema.Object]bool
	// startsThread says that a call which waits for input may get it from another thread of the program.
	startsThread bool
	// opensGrowingStream says that what is written to a stream may be kept in memory.
	opensGrowingStream bool
}

// otherAllocators take memory, though their result is not simply new storage.
var otherAllocators = strings.Fields("realloc reallocarray posix_memalign memalign valloc asprintf vasprintf wcsdup mmap sbrk")

// Of looks at a unit that was checked in debug mode.
func Of(unit *sema.Unit, referent func(*sema.Object) *sema.Object) *File {
	f := &File{
		types: unit.Types, referent: referent, named: map[string]*sema.Object{},
		targets: map[*ctype.Type][]string{}, isHandling: map[*sema.Object]bool{},
	}
	for _, o := range unit.Entities {
		name := o.Variable.Name
		f.named[name] = o
		if hasBody(o) && (o.IsMentioned || o.Variable.IsExposed) {
			f.pointedTo = append(f.pointedTo, o)
		}
		f.lends = f.lends || library.IsStandardStream(name) && (o.IsAssigned || o.IsAimedAt) || name == library.Errno && o.IsAimedAt
	}
	for _, name := range library.Replaceable {
		if o := f.ownVersionOf(name); o != nil {
			f.replacements, f.lends = append(f.replacements, f.symbol(o)), true
		}
	}
	for _, call := range unit.Calls {
		f.lends = f.lends || lends(call)
		f.noteHandlers(call)
		f.startsThread = f.startsThread || call.Callee() != nil && library.StartsThread(call.Callee().Variable.Name)
		f.opensGrowingStream = f.opensGrowingStream || call.Callee() != nil && call.Callee().Variable.Name == "open_memstream"
	}
	return f
}

// ReplacesLibrary reports whether the file defines a function which the library itself may call.
func (f *File) ReplacesLibrary() bool { return len(f.replacements) > 0 }

func (f *File) symbol(o *sema.Object) string { return f.referent(o).Resolved().Name }

// hasBody reports whether a function has one of the program's. A standard header's own version of a modelled function does not count.
func hasBody(o *sema.Object) bool {
	if o == nil {
		return false
	}
	body := o.Resolved().Body
	return body != nil && (!body.IsInStandardHeader || !library.Modelled(o.Variable.Name))
}

// ownVersionOf returns the function of the file that a call of a name may run, or nil. The linker's `--wrap` sends calls to another name.
func (f *File) ownVersionOf(name string) *sema.Object {
	for _, o := range []*sema.Object{f.named[name], f.named["__wrap_"+name]} {
		if hasBody(o) {
			return o
		}
	}
	return nil
}

// MayBeRun reports whether a model may name a function.
func (f *File) MayBeRun(o *sema.Object) bool {
	return hasBody(o) && (slices.Contains(f.replacements, f.symbol(o)) || strings.HasPrefix(o.Variable.Name, "__wrap_"))
}

// Call returns the model of a call, or nil if it surely runs a body in the file.
func (f *File) Call(call *sema.Expression) *ir.Model {
	callee := call.Callee()
	if callee == nil {
		return f.shifted(call, f.indirect(call))
	}
	name := callee.Variable.Name
	if hasBody(callee) && callee.Linkage != ir.Weak && callee.Resolved().Linkage != ir.Weak {
		return nil
	}
	if isDivision := name == "div" || name == "ldiv" || name == "lldiv"; isDivision && callee.IsSystems && len(arguments(call)) == 2 && sema.InMemory(call.Type) {
		return &ir.Model{Name: name, Control: ir.Requires, Formula: "a2 != 0", Assumptions: []ir.Assumption{{Kind: ir.DivisionTraps}}}
	}
	if function, isStandard := library.Lookup(name); isStandard && f.isLibrarys(callee, function) && fitsLibrary(name, call) {
		return f.shifted(call, f.standard(call, function))
	}
	return f.shifted(call, f.external(call, callee))
}

// shifted allows for the pointer to a result in memory, which comes before the arguments.
func (f *File) shifted(call *sema.Expression, m *ir.Model) *ir.Model {
	if sema.InMemory(call.Type) {
		return &ir.Model{Name: m.Name, Control: m.Control, Assumptions: m.Assumptions, Writes: ir.Anything, Runs: m.Runs, Hands: m.Hands, Targets: m.Targets}
	}
	return m
}

// isLibrarys reports whether a function is the library's, and not the program's own of the same name.
func (f *File) isLibrarys(callee *sema.Object, function library.Function) bool {
	name := callee.Variable.Name
	switch {
	case f.ownVersionOf(name) != nil || callee.Linkage == ir.Weak:
		return false
	case !callee.IsDeclared || callee.IsSystems:
		return true
	case f.types.Freestanding && !strings.HasPrefix(name, "__") || callee.IsInternal:
		return false
	}
	return !function.Unreserved && library.Fits(f.types.Target, name, callee.Type)
}

// fitsLibrary reports whether the arguments of a call could be those of the library's function of that name.
func fitsLibrary(name string, call *sema.Expression) bool {
	parameters, isKnown := library.ParametersOf(name)
	if !isKnown {
		return true
	}
	for i, argument := range arguments(call) {
		// An argument that does not suit its parameter has been made unknown.
		if argument.Kind == sema.Unknown && len(argument.Operands) == 1 {
			argument = argument.Operands[0]
		}
		isNumber := argument.Type.Kind == ctype.Integer && !isNull(argument)
		isPointer := argument.Type.Kind == ctype.Pointer && argument.ReadAt == nil
		if isPointer && parameters.IsNumber(i) || isNumber && parameters.NeedsObject(i) {
			return false
		}
	}
	return parameters.Takes(len(arguments(call)))
}

func arguments(call *sema.Expression) []*sema.Expression { return call.Operands[1:] }

// argument returns the one that the library's table counts from 1, or nil.
func argument(call *sema.Expression, place int) *sema.Expression {
	if place == 0 || place >= len(call.Operands) {
		return nil
	}
	return call.Operands[place]
}

func isNull(e *sema.Expression) bool { return e.Kind == sema.Constant && e.Bits == 0 }

// external is for a function whose body is in another file, or may be.
func (f *File) external(call *sema.Expression, callee *sema.Object) *ir.Model {
	name := callee.Variable.Name
	m := &ir.Model{Name: name, Writes: ir.Anything, Hands: f.handedIn(call), Allocates: slices.Contains(otherAllocators, name)}
	isSystems := callee.IsDeclared && callee.IsSystems
	isRedirected := !isSystems && slices.ContainsFunc(callee.Attributes, func(attribute string) bool {
		return slices.Contains([]string{"weak", "weakref", "alias", "ifunc", "asm"}, attribute)
	})
	own := f.ownVersionOf(name)
	switch {
	case callee.NoReturn:
		m.Control = ir.NeverReturns
	case own != nil || isRedirected || callee.Linkage == ir.Weak:
		m.Control = ir.MayReturn
	case !callee.IsDeclared:
		m.Assumptions = []ir.Assumption{{Kind: ir.UndeclaredReturns, Subject: name}}
	default:
		m.Assumptions = []ir.Assumption{{Kind: ir.CalleeReturns, Subject: name}}
		if !isSystems && call.Type.Kind == ctype.Integer {
			m.Result = ir.External
		}
	}
	m.MayLink = !callee.IsSystems && len(m.Assumptions) > 0
	if own != nil {
		m.Runs, m.HidesNothing = []string{f.symbol(own)}, true
	}
	if isSystems || strings.HasPrefix(name, "__") {
		m.Uses = usesOfSystem(call)
	}
	return m
}

// usesOfSystem takes the system's functions, such as `bzero` and `stat`, to be there to write what they are given.
func usesOfSystem(call *sema.Expression) []ir.Use {
	uses := make([]ir.Use, len(arguments(call)))
	for i, argument := range arguments(call) {
		t := uncast(argument).Type
		if t.Kind == ctype.Pointer && !t.Elem.Const && t.Elem.Kind != ctype.Function && !isText(t) {
			uses[i] = ir.Overwrites
		}
	}
	return uses
}

// uncast returns a value as it was before it was given another type that is held alike. An array still stands for its first element.
func uncast(e *sema.Expression) *sema.Expression {
	for {
		from := e.Was
		if from == nil && e.Kind == sema.Operation && e.Op == ir.Move {
			from = e.Operands[0]
		}
		if from == nil || from.Type.Kind == ctype.Pointer && from.Type.Elem.Kind == ctype.Array {
			return e
		}
		e = from
	}
}

func isText(t ctype.Type) bool {
	return t.Kind == ctype.Pointer && (t.Elem.Kind == ctype.Void || t.Elem.Kind == ctype.Integer && t.Elem.Bits == 8)
}

// handedIn names the file's functions among the arguments of a call.
func (f *File) handedIn(call *sema.Expression) (names []string) {
	for _, argument := range arguments(call) {
		if o := argument.Function(); hasBody(o) {
			names = append(names, f.symbol(o))
		}
	}
	return names
}

func (f *File) indirect(call *sema.Expression) *ir.Model {
	m := &ir.Model{
		Name: "a pointer", Control: ir.MayReturn, Assumptions: []ir.Assumption{{Kind: ir.PointerCalleeReturns}},
		Writes: ir.Anything, Hands: f.handedIn(call), Targets: f.targetsOf(call.Operands[0].Type.Elem),
	}
	if n := call.Node; n != nil && len(n.Children) > 0 {
		m.Name = n.Operand().Text()
	}
	return m
}

// targetsOf names the functions that a pointer to some type of function may lead to. With nil it may lead to any.
func (f *File) targetsOf(pointed *ctype.Type) []string {
	names, isKnown := f.targets[pointed]
	if isKnown {
		return names
	}
	for _, o := range f.pointedTo {
		if pointed == nil || o.IsRecast || ctype.MayCall(*pointed, o.Type) {
			names = append(names, f.symbol(o))
		}
	}
	f.targets[pointed] = names
	return names
}
