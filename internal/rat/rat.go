// Package rat is exact rational arithmetic on values: machine words while they
// fit, math/big when they do not.
package rat

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Rat is an immutable rational in lowest terms. The zero value is 0.
type Rat struct {
	num int64 // never math.MinInt64, so that it can be negated
	// denLess1 is the denominator minus one, which makes the zero value 0/1.
	denLess1 int64
	// wide is set only for a value that does not fit the words.
	wide *big.Rat
}

// Common constants.
var (
	Zero = Rat{}
	One  = Rat{num: 1}
)

// Int returns n.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return Rat{wide: new(big.Rat).SetInt64(n)}
	}
	return Rat{num: n}
}

// FromBig returns r, which the caller must not change afterwards.
func FromBig(r *big.Rat) Rat {
	if r.Num().IsInt64() && r.Num().Int64() != math.MinInt64 {
		if r.IsInt() {
			return Rat{num: r.Num().Int64()}
		}
		if r.Denom().IsInt64() {
			return Rat{num: r.Num().Int64(), denLess1: r.Denom().Int64() - 1}
		}
	}
	return Rat{wide: r}
}

// FromBigInt returns n.
func FromBigInt(n *big.Int) Rat {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return FromBig(new(big.Rat).SetInt(n))
}

// IsWide reports whether a number does not fit machine words, which makes arithmetic on it far slower.
func (a Rat) IsWide() bool { return a.wide != nil }

// Big returns the same number, which must not be changed.
func (a Rat) Big() *big.Rat {
	if a.wide != nil {
		return a.wide
	}
	if a.denLess1 == 0 {
		return new(big.Rat).SetInt64(a.num)
	}
	return big.NewRat(a.num, a.denLess1+1)
}

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int {
	if a.wide != nil {
		return a.wide.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// IsZero reports whether a is 0.
func (a Rat) IsZero() bool { return a.num == 0 && a.wide == nil }

// IsInt reports whether a is an integer.
func (a Rat) IsInt() bool { return a.denLess1 == 0 && (a.wide == nil || a.wide.IsInt()) }

// IsUnit reports whether a is 1 or -1.
func (a Rat) IsUnit() bool { return a.denLess1 == 0 && (a.num == 1 || a.num == -1) }

// Neg returns -a.
func (a Rat) Neg() Rat {
	if a.wide != nil {
		return Rat{wide: new(big.Rat).Neg(a.wide)}
	}
	return Rat{num: -a.num, denLess1: a.denLess1}
}

// Abs returns |a|.
func (a Rat) Abs() Rat {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Rat) Add(b Rat) Rat {
	if b.IsZero() {
		return a
	}
	if a.wide == nil && b.wide == nil {
		if a.denLess1|b.denLess1 == 0 {
			if sum, ok := add(a.num, b.num); ok {
				return Rat{num: sum}
			}
		} else if sum, ok := addFractions(a, b); ok {
			return sum
		}
	}
	if a.IsInt() && b.IsInt() {
		return onIntegers((*big.Int).Add, a, b)
	}
	return FromBig(new(big.Rat).Add(a.Big(), b.Big()))
}

// onIntegers spares wide integers, such as the limits of 64-bit types, the work of reducing a fraction.
func onIntegers(operate func(z, x, y *big.Int) *big.Int, a, b Rat) Rat {
	result := new(big.Rat)
	var small big.Int
	x, y := result.Num(), &small
	if a.wide != nil {
		x = a.wide.Num()
	} else {
		x.SetInt64(a.num)
	}
	if b.wide != nil {
		y = b.wide.Num()
	} else {
		y.SetInt64(b.num)
	}
	operate(result.Num(), x, y)
	return FromBig(result)
}

func addFractions(a, b Rat) (Rat, bool) {
	aDen, bDen := a.denLess1+1, b.denLess1+1
	common := gcd(aDen, bDen)
	left, ok1 := mul(a.num, bDen/common)
	right, ok2 := mul(b.num, aDen/common)
	num, ok3 := add(left, right)
	den, ok4 := mul(aDen/common, bDen)
	if !ok1 || !ok2 || !ok3 || !ok4 {
		return Rat{}, false
	}
	common = gcd(num, den)
	return Rat{num: num / common, denLess1: den/common - 1}, true
}

// Sub returns a - b.
func (a Rat) Sub(b Rat) Rat { return a.Add(b.Neg()) }

// Mul returns a * b.
func (a Rat) Mul(b Rat) Rat {
	if a.IsZero() || b.IsZero() {
		return Zero
	}
	if a.wide == nil && b.wide == nil {
		if a.denLess1|b.denLess1 == 0 {
			if product, ok := mul(a.num, b.num); ok {
				return Rat{num: product}
			}
		} else {
			aDen, bDen := a.denLess1+1, b.denLess1+1
			g, h := gcd(a.num, bDen), gcd(b.num, aDen)
			num, ok1 := mul(a.num/g, b.num/h)
			den, ok2 := mul(aDen/h, bDen/g)
			if ok1 && ok2 {
				return Rat{num: num, denLess1: den - 1}
			}
		}
	}
	switch {
	case a.IsUnit() && a.num > 0:
		return b
	case b.IsUnit() && b.num > 0:
		return a
	case a.IsInt() && b.IsInt():
		return onIntegers((*big.Int).Mul, a, b)
	}
	return FromBig(new(big.Rat).Mul(a.Big(), b.Big()))
}

// Inv returns 1/a. It panics if a is 0.
func (a Rat) Inv() Rat {
	switch {
	case a.num > 0:
		return Rat{num: a.denLess1 + 1, denLess1: a.num - 1}
	case a.num < 0:
		return Rat{num: -a.denLess1 - 1, denLess1: -a.num - 1}
	}
	return FromBig(new(big.Rat).Inv(a.Big()))
}

// Div returns a / b. It panics if b is 0.
func (a Rat) Div(b Rat) Rat { return a.Mul(b.Inv()) }

// Cmp returns the sign of a - b.
func (a Rat) Cmp(b Rat) int {
	if a.wide == nil && b.wide == nil && a.denLess1 == b.denLess1 {
		return cmp.Compare(a.num, b.num)
	}
	switch {
	case a.Sign() != b.Sign():
		return cmp.Compare(a.Sign(), b.Sign())
	case a.wide != nil && a.IsInt() && b.wide == nil:
		return a.Sign()
	case b.wide != nil && b.IsInt() && a.wide == nil:
		return -b.Sign()
	case a.wide != nil && b.wide != nil && a.IsInt() && b.IsInt():
		return a.wide.Num().Cmp(b.wide.Num())
	}
	return a.Sub(b).Sign()
}

// Equal reports whether a and b are the same number.
func (a Rat) Equal(b Rat) bool {
	if a.wide == nil || b.wide == nil {
		return a == b
	}
	return a.wide.Cmp(b.wide) == 0
}

// Floor returns the greatest integer that is at most a.
func (a Rat) Floor() Rat {
	switch {
	case a.IsInt():
		return a
	case a.wide != nil:
		return FromBigInt(new(big.Int).Div(a.wide.Num(), a.wide.Denom()))
	case a.num < 0:
		return Rat{num: a.num/(a.denLess1+1) - 1}
	}
	return Rat{num: a.num / (a.denLess1 + 1)}
}

// Ceil returns the least integer that is at least a.
func (a Rat) Ceil() Rat { return a.Neg().Floor().Neg() }

// Mod returns a reduced into [0, |m|).
func (a Rat) Mod(m Rat) Rat {
	m = m.Abs()
	return a.Sub(a.Div(m).Floor().Mul(m))
}

// Den returns the denominator, which is positive.
func (a Rat) Den() Rat {
	if a.wide != nil {
		return FromBigInt(a.wide.Denom())
	}
	return Rat{num: a.denLess1 + 1}
}

// Bits returns how many bits the numerator and denominator take, roughly.
func (a Rat) Bits() int {
	if a.wide != nil {
		return a.wide.Num().BitLen() + a.wide.Denom().BitLen()
	}
	return bits.Len64(magnitude(a.num)) + bits.Len64(uint64(a.denLess1))
}

// Hash is equal for equal numbers.
func (a Rat) Hash() uint64 {
	if a.wide != nil {
		return uint64(a.wide.Num().Bits()[0])
	}
	return uint64(a.num)*31 + uint64(a.denLess1)
}

// String returns "n" or "n/d".
func (a Rat) String() string {
	if a.wide == nil && a.denLess1 == 0 {
		return strconv.FormatInt(a.num, 10)
	}
	return a.Big().RatString()
}

// GCD returns the greatest rational of which a and b are both whole multiples.
func GCD(a, b Rat) Rat {
	if a.wide == nil && b.wide == nil && a.denLess1|b.denLess1 == 0 {
		return Rat{num: gcd(a.num, b.num)}
	}
	x, y := a.Big(), b.Big()
	left := new(big.Int).Mul(x.Num(), y.Denom())
	right := new(big.Int).Mul(y.Num(), x.Denom())
	return FromBig(new(big.Rat).SetFrac(left.GCD(nil, nil, left, right), new(big.Int).Mul(x.Denom(), y.Denom())))
}

// Min returns the lesser of a and b.
func Min(a, b Rat) Rat {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func Max(a, b Rat) Rat {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

func add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (a^sum)&(b^sum) >= 0 && sum != math.MinInt64
}

func mul(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

func magnitude(a int64) uint64 { return uint64(max(a, -a)) }

func gcd(a, b int64) int64 {
	x, y := magnitude(a), magnitude(b)
	for y > 1 {
		x, y = y, x%y
	}
	if y == 1 {
		return 1
	}
	return int64(x)
}
