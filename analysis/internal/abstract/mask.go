package abstract

import (
	"math/big"

	"lariat/analysis/internal/program"
)

// maskIsFull gives a plainer condition for `(x & mask) == mask`, where the mask is one run of bits. For any other test it gives nil.
//
// With a mask of 0xf00 the left side is `x mod 4096 - x mod 256`, and the test is `3840 <= x mod 4096`. Each remainder costs a proof a variable.
func maskIsFull(masked, other value) program.Expr {
	difference, _ := masked.expr.(program.Binary)
	mask, isConstant := constantOf(other.expr)
	if difference.Op != program.Sub || !isConstant {
		return nil
	}
	x, high := remainderOf(difference.Left)
	y, low := remainderOf(difference.Right)
	if high == nil || low == nil || !program.Equivalent(x, y) || !program.IsRepeatable(x, program.MaxOperand) {
		return nil
	}
	if new(big.Int).Mod(high, low).Sign() != 0 || new(big.Int).Sub(high, low).Cmp(mask) != 0 {
		return nil
	}
	return lessEq(other.expr, difference.Left)
}

// remainderOf takes apart one by a positive constant, or gives nils.
func remainderOf(e program.Expr) (dividend program.Expr, modulus *big.Int) {
	remainder, isBinary := e.(program.Binary)
	if !isBinary || remainder.Op != program.EuclidMod {
		return nil, nil
	}
	if modulus, isConstant := constantOf(remainder.Right); isConstant && modulus.Sign() > 0 {
		return remainder.Left, modulus
	}
	return nil, nil
}
