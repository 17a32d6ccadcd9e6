package interp

import "lariat/analysis/internal/ir"

// Value is a scalar of any type. The zero value is one that was never set.
type Value struct {
	// bits is the number, the float's encoding or the address. It is 0 above the width of the type, and where it is not defined.
	bits uint64
	// defined has a 1 for each bit that has been set. Bits are told apart because a bit-field is
	// written by masking a byte whose other bits may never have been set.
	defined uint64
	// object is what a pointer was made from. It is nil for any other value, and for an address that lies in no object.
	object *Object
	// term says, in a followed run, how it came about.
	term TermID
}

const allDefined = ^uint64(0)

// Number returns an integer, or a float by its encoding.
func Number(bits uint64) Value { return Value{bits: bits, defined: allDefined} }

// Bits returns the integer without a sign, the float's encoding, or the address.
func (v Value) Bits() uint64 { return v.bits }

func truth(holds bool) Value {
	if holds {
		return Number(1)
	}
	return Number(0)
}

// cut keeps the low bits. Those above them are a defined 0.
func (v Value) cut(width int) Value {
	mask := ir.Mask(width)
	return Value{v.bits & v.defined & mask, v.defined | ^mask, v.object, v.term}
}

func (v Value) isDefined() bool { return v.defined == allDefined }

// require returns the bits of a value on which the run is about to depend.
func (v Value) require(what string) uint64 {
	if !v.isDefined() {
		stop(Undefined, "%s was never set", what)
	}
	return v.bits
}

// address returns that of a pointer which is about to be followed.
func (v Value) address() int64 {
	if !v.isDefined() {
		stop(UnsetPointer, "the address was never set")
	}
	return int64(v.bits)
}
