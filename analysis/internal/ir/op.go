package ir

// Op is what an instruction does. A word is an integer as wide as a pointer. Where the text below says "error", the run has no meaning from there on.
type Op uint8

// The operations, each with its operands.
const (
	Move   Op = iota // x
	Select           // condition, x if it is 1, y if it is 0

	// These take two integers of the result's type. They wrap, unless Add, Sub or Mul is strict: then signed overflow is an error.

	Add
	Sub
	Mul
	SDiv // rounds toward 0; a divisor of 0, and the least integer over -1, are errors
	SRem // the same errors
	UDiv // a divisor of 0 is an error
	URem // the same
	And
	Or
	Xor

	// These take an integer of the result's type, and an unsigned count of any width. A count of the result's width or more is an error.

	Shl
	LShr
	AShr

	// These take two integers of one type, and give an i1. All but the signed ones also compare pointers, by their addresses.

	Eq
	Ne
	SLt
	SLe
	ULt
	ULe

	// These are IEEE 754's, on floats of one type. A comparison with a NaN gives 0.

	FAdd
	FSub
	FMul
	FDiv
	FNeg
	FEq
	FLt
	FLe

	// These convert one operand to the result's type.

	Trunc
	ZExt
	SExt
	FConvert
	SToF
	UToF
	FToS    // rounds toward 0; what does not fit is an error if the instruction is strict, and else undefined
	FToU    // the same
	Bitcast // keeps the bits, between an integer and a float or a pointer of its width

	Offset   // pointer, signed index word, constant stride word: the pointer moved by index * stride bytes, in the same object
	Distance // pointer, origin, constant stride word: the signed word that Offset would need to get from the origin to the pointer
	Load     // pointer; an access that is not wholly inside a live object is an error
	Store    // pointer, value
	Copy     // to, from, size word; the two may overlap
	Fill     // to, i8, size word
	New      // size word: a new object of zeros, which lasts for ever
	Alloca   // size word: a new undefined object, which lasts until the function returns

	// Call takes the callee's address and the arguments. It may leave out all the results, and pass
	// more arguments than the callee takes. Any other difference from the callee's signature is an error.
	Call
	// Check takes a condition and a symbol. If the condition is 0 it calls that function, which takes nothing and does not return.
	Check
	// Opaque stands for code that could not be lowered. It may read its operands, give its results any values, and have its effects.
	Opaque

	// These are the terminators.

	Jump   // one target
	Branch // condition; the targets for 1 and for 0
	Switch // integer, distinct constants; the default target, then one for each constant
	Return // the results
	Trap   // an error, for the instruction's reason
	Unwind // goes to the landing of this function or else of the nearest caller that has one; a landing that should pass it on uses Resume
	Resume // is like Unwind, but passes over this function's landing

	opCount
)

var opNames = [opCount]string{
	Move: "move", Select: "select",
	Add: "add", Sub: "sub", Mul: "mul", SDiv: "sdiv", SRem: "srem", UDiv: "udiv", URem: "urem", And: "and", Or: "or", Xor: "xor",
	Shl: "shl", LShr: "lshr", AShr: "ashr",
	Eq: "eq", Ne: "ne", SLt: "slt", SLe: "sle", ULt: "ult", ULe: "ule",
	FAdd: "fadd", FSub: "fsub", FMul: "fmul", FDiv: "fdiv", FNeg: "fneg", FEq: "feq", FLt: "flt", FLe: "fle",
	Trunc: "trunc", ZExt: "zext", SExt: "sext", FConvert: "fconvert", SToF: "stof", UToF: "utof", FToS: "ftos", FToU: "ftou", Bitcast: "bitcast",
	Offset: "offset", Distance: "distance", Load: "load", Store: "store", Copy: "copy", Fill: "fill", New: "new", Alloca: "alloca",
	Call: "call", Check: "check", Opaque: "opaque",
	Jump: "jump", Branch: "branch", Switch: "switch", Return: "return", Trap: "trap", Unwind: "unwind", Resume: "resume",
}

func (op Op) String() string {
	if op >= opCount {
		return "invalid"
	}
	return opNames[op]
}

// IsTerminator reports whether the operation ends a block.
func (op Op) IsTerminator() bool { return op >= Jump }

// IsComparison reports whether the operation compares two operands, and gives an i1.
func (op Op) IsComparison() bool { return Eq <= op && op <= ULe || FEq <= op && op <= FLe }
