package ir

import "math"

// Instruction is one step. Its [Op] says which of the fields it uses. It reads all its operands before it sets any result.
type Instruction struct {
	Op Op
	// Strict says that it is an error for the result not to fit, as in C's signed arithmetic.
	Strict bool
	// Volatile says that something outside the run may change the memory, or see the access.
	Volatile bool
	// Acquires says that a load or opaque code synchronises with other threads, whose writes may be seen from then on.
	Acquires bool
	Effects  Effects
	Results  []Register
	Operands []Operand
	Targets  []Label
	Tag      Tag
	// Reason says, for people, why the instruction is a trap or is opaque.
	Reason string
	// View is a note, which a load or a call may have.
	View *View
	// Origin is a note of debug mode. It may be nil.
	Origin *Origin
}

// Register is the index of a register in its function.
type Register int32

// Tag says what the types in the source show of an address. It has no bearing on a run: it tells an analysis which accesses cannot overlap.
type Tag struct {
	// Class names the type of the scalar. Accesses of different classes do not overlap, unless one class is empty.
	Class string
	// Member names the record and the member that the address was reached by, as in "struct node.next", or is empty.
	Member string
}

// Effects is what an [Opaque] instruction may do, besides giving its results any values.
type Effects uint8

// The effects.
const (
	// ReadsMemory and WritesMemory cover what the operands lead to, every global, and every object whose address has escaped.
	ReadsMemory Effects = 1 << iota
	WritesMemory
	// Diverts says that control may go on anywhere in the function, return from it, or never come back.
	Diverts
)

// Operand is a value that an instruction reads.
type Operand struct {
	Kind OperandKind
	Type Type
	// Bits is a constant, with zeros above its width, or the index of a register or a slot.
	Bits   uint64
	Symbol string
}

// OperandKind says where an operand's value comes from.
type OperandKind uint8

// The kinds of operand.
const (
	ConstantOperand OperandKind = iota
	RegisterOperand
	// SlotOperand and SymbolOperand are addresses: of a slot, and of a global or a function.
	SlotOperand
	SymbolOperand
	// UndefinedOperand is the value of a variable that was never set. It may be moved and stored, but nothing may depend on it.
	UndefinedOperand
)

// Null is the pointer that leads to no object.
var Null = Operand{Type: Pointer}

// Constant returns an integer, cut to the width of its type, or a pointer that is only a number.
func Constant(t Type, value int64) Operand {
	if t == Pointer {
		return Operand{Type: t, Bits: uint64(value)}
	}
	return Operand{Type: t, Bits: uint64(value) & Mask(int(t.Bits))}
}

// Float returns a floating constant, rounded to its type.
func Float(t Type, value float64) Operand {
	return Operand{Type: t, Bits: FloatBits(t, value)}
}

// Symbol returns the address of a global or a function.
func Symbol(name string) Operand { return Operand{Kind: SymbolOperand, Type: Pointer, Symbol: name} }

// Undefined returns a value that was never set.
func Undefined(t Type) Operand { return Operand{Kind: UndefinedOperand, Type: t} }

// Register returns the index of an operand that is a register.
func (o Operand) Register() Register { return Register(o.Bits) }

// FloatBits rounds a number to a floating type, and returns its encoding.
func FloatBits(t Type, value float64) uint64 {
	if t == F32 {
		return uint64(math.Float32bits(float32(value)))
	}
	return math.Float64bits(value)
}

// FloatValue is the inverse of [FloatBits].
func FloatValue(t Type, bits uint64) float64 {
	if t == F32 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}
