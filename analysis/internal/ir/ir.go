// Package ir is the exact form of a program: plain data that can be printed, linked and run.
//
//	int sum(int n) { int s = 0; while (n > 0) s += n--; return s; }
//
// becomes
//
//	func @sum(%n.0:i32) (i32) {
//	b0:
//	  %s.1:i32 = move 0:i32
//	  jump -> b1
//	b1:
//	  %2:i1 = slt 0:i32, %n.0
//	  branch %2 -> b2, b3
//	b2:
//	  %s.1:i32 = add strict %s.1, %n.0
//	  %n.0:i32 = sub strict %n.0, 1:i32
//	  jump -> b1
//	b3:
//	  return %s.1
//	}
//
// A register holds one scalar, and may be assigned many times, so that a user's variable can stay one register.
// All else is in memory, which is a set of objects made of bytes. A pointer is an object and an offset into it.
// [Op] gives the meaning of each instruction, and package interp carries it out.
//
// The form knows no language. Nothing in it changes once a [Builder] or [Parse] has returned it, so it may be shared freely.
package ir

// Module is the code and data of one part of a program, such as a C file.
type Module struct {
	// Name says where the module came from. It has no bearing on the meaning.
	Name   string
	Target Target
	// IsLibrary marks a part of the language's runtime or its standard library.
	IsLibrary bool
	// Initializers name the functions that run, in this order, before a program that starts in this module.
	// A linker may add those of other modules.
	Initializers []string
	Globals      []*Global
	Functions    []*Function
	Aliases      []Alias
	// RacedMembers is a note. It holds those, named as in a [Tag], that a handler or a thread may write at any time.
	RacedMembers map[string]bool
	// Debug is set in debug mode.
	Debug *ModuleDebug
}

// Alias says that two definitions of a module have one address. The first only gives the name, the linkage and the type:
// whatever links to it gets the target instead.
type Alias struct{ Name, Target string }

// Initializer is a function that runs before a program, by the name that a module knows it by.
type Initializer struct {
	Module *Module
	Name   string
	// Doubt, if set, says why it may not be a part of the program. With no module, it stands for those of a file that cannot be read.
	Doubt error
}

// Target is what the meaning of the instructions needs to know of the machine.
type Target struct {
	PointerBits int
	BigEndian   bool
}

// Word returns the integer type of sizes and offsets, which is as wide as a pointer.
func (t Target) Word() Type { return Int(t.PointerBits) }

// SizeOf returns the number of bytes that a value takes in memory.
func (t Target) SizeOf(of Type) int64 { return int64(t.BitsOf(of)+7) / 8 }

// BitsOf returns the width of any type.
func (t Target) BitsOf(of Type) int {
	if of == Pointer {
		return t.PointerBits
	}
	return int(of.Bits)
}

// Linkage says which modules see a definition.
type Linkage uint8

// The kinds of linkage.
const (
	Exported Linkage = iota
	// Local is seen only by its own module.
	Local
	// Weak is exported, but gives way to a definition that is not weak.
	Weak
)

// Global is an object that lives for the whole run.
type Global struct {
	Name    string
	Linkage Linkage
	// IsExternal marks a declaration, of an object that another module defines.
	IsExternal  bool
	ReadOnly    bool
	Size, Align int64
	// Data holds the first bytes. The rest are 0.
	Data string
	// Addresses are written over the data. They are in the order of their offsets.
	Addresses []Address
	// Opaque, if set, says why the content is not known. A run that reads or writes the object stops.
	Opaque string
	Notes  GlobalNotes
}

// Address is a pointer in the initial data of a global.
type Address struct {
	// At is the pointer's own offset in the global.
	At     int64
	Symbol string
	// Offset is where it leads, in bytes from the start of the symbol.
	Offset int64
}

// Function is a definition or, if it has no blocks, a declaration.
type Function struct {
	Name    string
	Linkage Linkage
	Signature
	// NoReturn says that it promises not to return.
	NoReturn bool
	Traits   Traits
	// Registers holds the type of each register. The first ones receive the arguments, and the rest start undefined.
	Registers []Type
	// Slots are objects that last as long as the call. They start undefined.
	Slots []Slot
	// Blocks starts with the entry, to which nothing jumps.
	Blocks []Block
	// Landing, if not 0, is where the function goes on when it, or a call that it makes, unwinds.
	Landing Label
	Notes   Notes
	// Debug is set for a definition in debug mode.
	Debug *FunctionDebug
}

// Traits are promises and warnings on a function, which its code does not show.
type Traits uint8

// The traits.
const (
	// Total says that it returns whatever numbers it is given, unless memory runs out, as one that appends does.
	// Other numbers may make it write more, but only where its first argument leads, in what it writes anyway, or in new objects.
	Total Traits = 1 << iota
	// Formats makes the same promise of one that prints, but only for other numbers in memory, such as its variadic arguments.
	Formats
	// Varies says that a real call need not do what this code does, as where the language leaves a choice.
	Varies
	// Once says that it takes nothing, acts only at its first call, and may as well have been called before the program began.
	Once
	// Yields says that other threads may act while it runs.
	Yields
	// Interrupts says that it may end the run, or start something that does, as a timer or a signal's handler can.
	Interrupts
	// TakesFormat says that the argument before the variadic ones, or before their list, is a format that can tell it to write to them.
	TakesFormat
	// KeepsArguments says that it never writes where its arguments lead.
	KeepsArguments
)

// HasBody tells a definition from a declaration.
func (f *Function) HasBody() bool { return len(f.Blocks) > 0 }

// Signature is what a function takes and gives.
type Signature struct {
	Parameters, Results []Type
	// Variadic says that a call may pass more arguments. They are stored in a new object, one at the start
	// of each [VariadicCell], and the register after the last parameter points to it.
	Variadic bool
}

// VariadicCell is the distance in bytes from one variadic argument to the next.
const VariadicCell = 8

// Inputs returns the types of the registers that a call sets.
func (s Signature) Inputs() []Type {
	inputs := append([]Type(nil), s.Parameters...)
	if s.Variadic {
		inputs = append(inputs, Pointer)
	}
	return inputs
}

// Slot is the shape of an object on the stack.
type Slot struct{ Size, Align int64 }

// Block is a sequence of instructions, of which the last and no other is a terminator.
type Block []Instruction

// Terminator returns the instruction that leaves the block.
func (b Block) Terminator() *Instruction { return &b[len(b)-1] }

// Label is the index of a block in its function.
type Label int32

// Definition is what a name links to: a function with a body or a global with content, and the module in which its own names are resolved.
type Definition struct {
	Module   *Module
	Function *Function
	Global   *Global
}
