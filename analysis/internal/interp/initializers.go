package interp

import (
	"errors"
	"slices"

	"lariat/analysis/internal/ir"
)

// An initialiser is not followed. It is hoisted: run once, for good, when a followed run first needs what it sets.
// The start is known only if each one runs exactly to its end. doubt.go says what follows if it is not.

// startup is what the initialisers have done.
type startup struct {
	isInitialized bool
	// hasRun holds the initialisers that have been hoisted.
	hasRun map[*ir.Function]bool
	// failedInitializers holds those that have stopped, of the ones that the starting module names and of the library's.
	failedInitializers []*ir.Function
	// isHoisting says that an initialiser is in progress, and hasThreads that one has started a thread.
	isHoisting, hasThreads bool
	// isUnknown says that a real start may do more than the initialisers have done here, or something else.
	isUnknown bool
	// isInterrupted says that one has asked the system for a timer, a handler or a thread.
	isInterrupted bool
	// ending is the error or the exit in which one of the program's own initialisers has stopped, if any has.
	ending *Stop
}

// hoisted is the panic by which a run asks for some initialisers to be run before it starts again.
type hoisted struct{ initializers []ir.Initializer }

// hoistedSteps is the budget of each initialiser.
const hoistedSteps = 20_000_000

// IsStartUnknown reports whether some initialiser has not run exactly to its end, or has started something.
func (m *Machine) IsStartUnknown() bool { return m.isUnknown }

// IsStartInterrupted reports whether an initialiser has asked the system for a timer, a handler or a thread.
func (m *Machine) IsStartInterrupted() bool { return m.isInterrupted }

// StartEnding returns the error or the exit that has ended the program in an initialiser, or nil.
func (m *Machine) StartEnding() *Stop { return m.ending }

// beginProgram gives a run from the program's start all that the initialisers have left behind.
func (m *Machine) beginProgram() {
	m.requireInitialized()
	m.tracer.HasThreads = m.hasThreads
	// The parameters after `argc` and `argv` come from the environment.
	hasEnvironment := len(m.tracer.Start.Function.Parameters) > 2
	m.tracer.IsAssumed = m.isUnknown || len(m.failedInitializers) > 0 || hasEnvironment
}

// requireInitialized has the initialisers of the program run. Most runs use no variable, and are spared that.
func (m *Machine) requireInitialized() {
	if m.isInitialized {
		return
	}
	m.isInitialized = true
	wanted := m.initializersOf(m.tracer.Program)
	if m.stopIfCancelled(); len(wanted) > 0 {
		panic(hoisted{wanted})
	}
}

func (m *Machine) initializersOf(start *ir.Module) []ir.Initializer {
	list, err := m.linker.Initializers(m.ctx, start)
	if err != nil {
		return []ir.Initializer{{Doubt: err}}
	}
	return list
}

// requireConstructed has the initialisers of a module run. A module whose variable is in use is surely a part of the program.
func (m *Machine) requireConstructed(module *ir.Module) {
	var wanted []ir.Initializer
	for _, name := range module.Initializers {
		if f := m.symbol(module, name).definition.Function; f != nil && !m.hasRun[f] {
			wanted = append(wanted, ir.Initializer{Module: module, Name: name})
		}
	}
	if len(wanted) > 0 {
		panic(hoisted{wanted})
	}
}

// hoistAll runs the initialisers that are surely the program's. Any other makes the start unknown. The error is the context's.
func (m *Machine) hoistAll(start *ir.Module, list []ir.Initializer) error {
	for _, initializer := range list {
		if initializer.Doubt != nil {
			m.isUnknown = true
			continue
		}
		found, _ := m.linker.Resolve(m.ctx, initializer.Module, initializer.Name)
		switch {
		case m.ctx.Err() != nil:
			return m.ctx.Err()
		case found.Function == nil:
			m.failedInitializers, m.isUnknown = append(m.failedInitializers, nil), true
		case !m.hoist(found) && (initializer.Module == start || found.Module.IsLibrary):
			m.failedInitializers = append(m.failedInitializers, found.Function)
		}
	}
	return m.ctx.Err()
}

// hoist runs an initialiser for good, and reports whether it has returned.
func (m *Machine) hoist(initializer ir.Definition) bool {
	m.steps, m.maxSteps, m.hasRun[initializer.Function] = 0, hoistedSteps, true
	m.isHoisting = true
	err := m.guarded(func() {
		m.scratch = m.scratch[:0]
		m.enter(initializer, nil)
		m.run()
	})
	m.isHoisting = false
	// One that is run on demand sets up only its own package, and a run that needs it stops there.
	if err != nil && initializer.Function.Traits&ir.Once == 0 {
		m.isUnknown = true
		if stop := (*Stop)(nil); errors.As(err, &stop) && stop.Cause < OutOfSteps {
			m.ending = stop
		}
	}
	return err == nil
}

// enteredInInitializer is told of each new frame of an initialiser.
func (m *Machine) enteredInInitializer(f *ir.Function) {
	if f.Traits&ir.Interrupts != 0 && !m.isLibraryStarting() {
		m.hasThreads, m.isUnknown = true, true
	}
	if f.Traits&ir.Varies != 0 && !m.isFormatting() {
		m.drift()
	}
}

// readInInitializer is told of each object that an initialiser reads.
func (m *Machine) readInInitializer(o *Object) {
	if o.mayDiffer() || o.mayBeSetEarly() && !m.isFirstValueSure(o) {
		m.drift()
	}
}

// drift notes that a real run of the initialiser in progress, if there is one, may go another way from here.
func (m *Machine) drift() {
	if m.isHoisting && !m.isLibraryStarting() {
		m.isUnknown = true
	}
}

// isLibraryStarting reports whether the library is setting itself up. What it then reads or starts is its own affair, and ends no program.
func (m *Machine) isLibraryStarting() bool {
	for _, f := range slices.Backward(m.frames) {
		if f.Function.Traits&ir.Once != 0 {
			return true
		}
		// The packages of the program itself are initialised in the same way.
		if !f.Module.IsLibrary {
			break
		}
	}
	return false
}

// isFormatting reports whether the call in progress would be a quiet one in a followed run.
func (m *Machine) isFormatting() bool {
	for i := len(m.frames) - 1; i >= 0 && m.frames[i].Module.IsLibrary; i-- {
		if m.frames[i].Function.Traits&(ir.Total|ir.Formats) != 0 {
			return true
		}
	}
	return false
}
