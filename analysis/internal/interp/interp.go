// Package interp says what package ir means, by running it.
//
//	machine := interp.New(project, module.Target, interp.Options{})
//	results, err := machine.Call(ctx, module, "sum", interp.Number(4))
//
// Every access is checked against its object, and every bit is known to be defined or not. So a run that ends
// without a [Stop] did nothing that has no meaning, and the compiled program gives the same values.
//
// A run is bounded in steps and in bytes, and depends on nothing but its inputs. It never touches the real system:
// its files are those of [Options]. The libraries of C and Go are code like any other, and end in the few functions of leaves.go.
package interp

import (
	"cmp"
	"context"

	"lariat/analysis/internal/ir"
)

// Linker puts a program together from its modules.
type Linker interface {
	// Resolve finds what a name in a module stands for. It must give the same pointers each time.
	Resolve(ctx context.Context, from *ir.Module, name string) (ir.Definition, bool)
	// Initializers lists what runs, or may run, before a program that starts in a module, in order.
	Initializers(ctx context.Context, start *ir.Module) ([]ir.Initializer, error)
	// IsAlone reports whether the program can have no initializers but those.
	IsAlone(ctx context.Context) bool
	// IsFirstValueSure reports whether no others can write a variable.
	IsFirstValueSure(ctx context.Context, variable *ir.Global) bool
}

// Options bound a machine and describe its surroundings.
type Options struct {
	// Steps is the number of instructions that the machine may run, in all its calls. Work on many bytes at once counts for more.
	Steps int64
	// Bytes is the most memory that may be in use, the stack included.
	Bytes int64
	// Input is the standard input, and Files are the files that exist at the start, by their paths.
	Input File
	Files map[string]File
}

// The budgets that zero options give.
const (
	DefaultSteps = 10_000_000
	DefaultBytes = 64 << 20
)

// Machine is the state of one program. It serves one goroutine.
type Machine struct {
	linker Linker
	target ir.Target
	memory
	system
	steps, maxSteps int64

	// ctx is that of the call in progress.
	ctx    context.Context
	frames []frame
	// registers holds those of all the frames, and scratch the values that are on their way into or out of a call.
	registers, scratch []Value

	// symbols caches the linker's answers, and defined holds the object of each function and global.
	symbols map[*ir.Module]map[string]*Object
	defined map[ir.Definition]*Object
	// bodiless holds the objects of the names that have no definition.
	bodiless map[string]*Object

	// The rest is for followed runs. spare is the state of the last one, whose storage the next reuses.
	spare        *tracer
	usedBefore   int64
	declarations map[*ir.Module]map[string]ir.Definition
	// isUsed says of each register whether it is read other than as the argument of a call with no results.
	isUsed map[*ir.Function][]bool
	startup
	// lastSize is the term of the size that was last asked for.
	lastSize TermID
}

// New returns a machine with no objects. Globals get their initial data when they are first used.
func New(linker Linker, target ir.Target, options Options) *Machine {
	return &Machine{
		linker:   linker,
		target:   target,
		memory:   newMemory(target, cmp.Or(options.Bytes, DefaultBytes)),
		system:   newSystem(options),
		maxSteps: cmp.Or(options.Steps, DefaultSteps),
		symbols:  map[*ir.Module]map[string]*Object{},
		defined:  map[ir.Definition]*Object{},
		bodiless: map[string]*Object{},

		declarations: map[*ir.Module]map[string]ir.Definition{},
		startup:      startup{hasRun: map[*ir.Function]bool{}},
	}
}

// Initialize runs all the initializers of a program that starts in a module. It stops at one that is in doubt.
// The error is a [*Stop] or the context's.
func (m *Machine) Initialize(ctx context.Context, start *ir.Module) error {
	initializers, err := m.linker.Initializers(ctx, start)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return &Stop{Cause: Opaque, Detail: err.Error()}
	}
	for _, initializer := range initializers {
		if initializer.Doubt != nil {
			return &Stop{Cause: Opaque, Detail: initializer.Doubt.Error()}
		}
		if _, err := m.Call(ctx, initializer.Module, initializer.Name); err != nil {
			return err
		}
	}
	return nil
}

// Call runs a function, by the name that a module knows it by. It passes as many arguments as the function has parameters, each cut to its type.
// The error is a [*Stop] or the context's. Memory stays as the run left it, and the machine can make another call.
func (m *Machine) Call(ctx context.Context, from *ir.Module, name string, arguments ...Value) (results []Value, err error) {
	m.ctx = ctx
	err = m.guarded(func() {
		callee := m.symbol(from, name)
		f := callee.definition.Function
		if f == nil {
			stop(NoBody, "`%s` has no body", name)
		}
		if len(arguments) != len(f.Parameters) {
			stop(BadCall, "`%s` takes %d arguments", name, len(f.Parameters))
		}
		m.scratch = m.scratch[:0]
		for i, argument := range arguments {
			m.scratch = append(m.scratch, argument.cut(m.target.BitsOf(f.Parameters[i])))
		}
		m.enter(callee.definition, nil)
		m.run()
		for _, result := range m.scratch {
			result.require("the result")
			results = append(results, result)
		}
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// Steps returns the number that the machine has spent.
func (m *Machine) Steps() int64 { return m.steps }

// NewBuffer returns a pointer to a new object on the heap, which holds some bytes.
func (m *Machine) NewBuffer(data []byte) (pointer Value, err error) {
	err = m.guarded(func() {
		object := m.allocate(heapObject, int64(len(data)), greatestAlign, true)
		copy(object.data, data)
		pointer = object.start()
	})
	return pointer, err
}

// Read returns the bytes at an address, which must all be defined.
func (m *Machine) Read(pointer Value, size int64) (data []byte, err error) {
	err = m.guarded(func() { data = append(data, m.bytesAt(pointer, size)...) })
	return data, err
}
