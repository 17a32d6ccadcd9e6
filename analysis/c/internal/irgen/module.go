// Package irgen lowers a checked C file to the exact form.
//
//	int sum(int *p, int n) { int s = 0; while (n--) s += p[n]; return s; }
//
// has the loop body
//
//	%5:i64 = sext %n.1
//	%6:ptr = offset %p.0, %5, 4:i64
//	%7:i32 = load %6 class "int32"
//	%s.2:i32 = add strict %s.2, %7
//
// Package sema has already settled the types, the conversions and the jumps. What is decided here is where
// each value lives, how calls pass structs, and what the initial data is. docs/exact-c.md has the conventions.
package irgen

import (
	"context"
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// Options are what the build says beyond the types.
type Options struct {
	// Name is that of the module.
	Name string
	// LastArgumentFirst evaluates the arguments of a call from right to left, as gcc does on x86.
	LastArgumentFirst bool
	// IsHeader says, in debug mode, that other code shares the file's static variables.
	IsHeader bool
}

// lowering is the state of one module.
type lowering struct {
	sema.Types
	shapes
	// debug is nil unless the unit was checked in debug mode.
	debug   *debugging
	options Options
	module  *ir.Module
	// queue holds the static objects that the module needs and does not have yet, in the order in which they were met.
	queue    []*sema.Object
	isQueued map[*sema.Object]bool
	// spareBytes and spareCleanups are what is left of the budgets for things that can be far larger than their text.
	spareBytes, spareCleanups int64
}

const (
	maxBytes    = 128 << 20
	maxCleanups = 1 << 18
)

// Lower returns a unit's roots and all that they use. It fails only when ctx ends.
func Lower(ctx context.Context, unit *sema.Unit, options Options) (*ir.Module, error) {
	l := &lowering{
		Types: unit.Types, shapes: newShapes(), options: options, isQueued: map[*sema.Object]bool{}, spareBytes: maxBytes, spareCleanups: maxCleanups,
		module: &ir.Module{Name: options.Name, Target: ir.Target{PointerBits: unit.Types.PointerBits, BigEndian: unit.Types.BigEndian}},
	}
	l.startDebugging(unit)
	for _, o := range unit.Roots {
		l.need(o)
	}
	for _, constructor := range unit.Constructors {
		l.module.Initializers = append(l.module.Initializers, l.symbol(constructor.Function))
	}
	for ; len(l.queue) > 0; l.queue = l.queue[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		o := l.queue[0]
		if target := o.Resolved(); target != o && target.IsDefined {
			l.module.Aliases = append(l.module.Aliases, ir.Alias{Name: o.Name, Target: l.symbol(target)})
		}
		if o.Type.Kind == ctype.Function {
			l.module.Functions = append(l.module.Functions, l.function(o))
		} else {
			l.module.Globals = append(l.module.Globals, l.global(o))
		}
	}
	if l.debug == nil {
		noteUses(l.module)
	}
	return l.module, nil
}

// Exports returns the names that a unit defines for other modules, sorted.
func Exports(unit *sema.Unit) (names []string) {
	for _, o := range unit.Roots {
		if o.Linkage != ir.Local {
			names = append(names, o.Name)
		}
	}
	slices.Sort(names)
	return names
}

func (l *lowering) need(o *sema.Object) {
	if !l.isQueued[o] {
		l.isQueued[o] = true
		l.queue = append(l.queue, o)
	}
}

// symbol returns the name that code refers to a static object by, and sees that the module has it.
func (l *lowering) symbol(o *sema.Object) string {
	o = Referent(o)
	l.need(o)
	return o.Name
}

// Referent returns the static object whose name a module uses for one that may be an alias.
func Referent(o *sema.Object) *sema.Object {
	// Another module may replace a weak alias of a function, so that keeps its own name.
	if isReplaceable := o.Linkage == ir.Weak && o.IsDefined && o.Type.Kind == ctype.Function; isReplaceable {
		return o
	}
	return o.Resolved()
}

// mayBeNull finds a weak declaration, whose address depends on what else is linked.
func mayBeNull(o *sema.Object) bool {
	return o.IsStatic && o.Linkage == ir.Weak && !o.IsDefined && !o.Resolved().IsDefined
}

// function lowers a definition or a declaration. An alias gets a copy of the body.
func (l *lowering) function(o *sema.Object) *ir.Function {
	if body := o.Resolved().Body; body != nil {
		return l.define(o, body)
	}
	f := &ir.Function{Name: o.Name, Signature: l.Signature(o.Type), NoReturn: o.NoReturn}
	f.Notes.Parameters = l.parametersOf(o.Type, nil)
	f.Notes.IsSystems, f.Notes.IsOwn = o.IsSystems, !o.IsSystems && !library.Fits(l.Target, o.Name, o.Type)
	f.Notes.IsInSystemHeader = o.IsSystems && o.IsDeclared
	// A name that is not declared may be a macro, and so may do anything.
	if library.MayInterrupt(o.Name) && !f.Notes.IsOwn || !o.IsDeclared {
		f.Traits = ir.Interrupts
	}
	return f
}
