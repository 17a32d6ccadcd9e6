package rat

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// TestAgreesWithBig draws numbers around the ends of a machine word, where the two representations meet.
func TestAgreesWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	edges := []int64{0, 1, 6, math.MaxInt32, 3037000500, math.MaxInt64 / 2, math.MaxInt64}
	integer := func() *big.Int {
		n := big.NewInt(edges[random.IntN(len(edges))])
		n.Add(n, big.NewInt(random.Int64N(5)-2))
		return n.Mul(n, big.NewInt([]int64{1, -1, 1, -1, 6}[random.IntN(5)]))
	}
	number := func() *big.Rat {
		if den := integer(); den.Sign() != 0 && random.IntN(2) == 0 {
			return new(big.Rat).SetFrac(integer(), den)
		}
		return new(big.Rat).SetInt(integer())
	}
	for range 20000 {
		x, y := number(), number()
		a, b := FromBig(x), FromBig(y)
		same := func(operation string, got Rat, want *big.Rat) {
			if !got.Equal(FromBig(want)) || got.String() != want.RatString() || got.Hash() != FromBig(want).Hash() {
				t.Fatalf("%v %s %v: got %v, want %v", a, operation, b, got, want)
			}
		}
		same("+", a.Add(b), new(big.Rat).Add(x, y))
		same("-", a.Sub(b), new(big.Rat).Sub(x, y))
		same("*", a.Mul(b), new(big.Rat).Mul(x, y))
		same("floor", a.Floor(), new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())))
		if a.Cmp(b) != x.Cmp(y) || a.IsInt() != x.IsInt() || a.Sign() != x.Sign() {
			t.Fatalf("%v and %v compare wrongly", a, b)
		}
		if b.IsZero() {
			continue
		}
		same("/", a.Div(b), new(big.Rat).Quo(x, y))
		if rest := a.Mod(b); rest.Sign() < 0 || rest.Cmp(b.Abs()) >= 0 || !a.Sub(rest).Div(b).IsInt() {
			t.Fatalf("%v mod %v is not %v", a, b, rest)
		}
		if g := GCD(a, b); !a.Div(g).IsInt() || !b.Div(g).IsInt() || !GCD(a.Div(g), b.Div(g)).Equal(One) {
			t.Fatalf("the gcd of %v and %v is not %v", a, b, g)
		}
	}
}

// TestShortCutsAgreeWithBig takes every pair of the ends of the machine's types, of random integers and of fractions
// of them. Results share memory with operands, so it also sees that no operand changes.
func TestShortCutsAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var integers []*big.Int
	for _, width := range []uint{0, 31, 32, 63, 64, 128} {
		power := new(big.Int).Lsh(big.NewInt(1), width)
		for _, offset := range []int64{-1, 0, 1, random.Int64()} {
			n := new(big.Int).Add(power, big.NewInt(offset))
			integers = append(integers, n, new(big.Int).Neg(n))
		}
	}
	var numbers []*big.Rat
	for _, n := range integers {
		numbers = append(numbers, new(big.Rat).SetInt(n), new(big.Rat).SetFrac(n, big.NewInt(2)))
		if den := integers[random.IntN(len(integers))]; den.Sign() != 0 {
			numbers = append(numbers, new(big.Rat).SetFrac(n, den))
		}
	}
	for _, x := range numbers {
		for _, y := range numbers {
			a, b := FromBig(new(big.Rat).Set(x)), FromBig(new(big.Rat).Set(y))
			same := func(operation string, got Rat, want *big.Rat) {
				if got.Big().Cmp(want) != 0 || !got.Equal(FromBig(want)) || got.IsInt() != want.IsInt() || got.IsZero() != (want.Sign() == 0) {
					t.Fatalf("%s of %v and %v: got %v, want %v", operation, x, y, got, want)
				}
			}
			same("the sum", a.Add(b), new(big.Rat).Add(x, y))
			same("the difference", a.Sub(b), new(big.Rat).Sub(x, y))
			same("the product", a.Mul(b), new(big.Rat).Mul(x, y))
			same("the sum, undone,", a.Add(b).Sub(b), x)
			same("the product's denominator", a.Mul(b).Den(), new(big.Rat).SetInt(new(big.Rat).Mul(x, y).Denom()))
			if !b.IsZero() {
				same("the product, undone,", a.Mul(b).Div(b), x)
			}
			if a.Cmp(b) != x.Cmp(y) || a.Equal(b) != (x.Cmp(y) == 0) {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
			same("the first", a, x)
			same("the second", b, y)
		}
	}
}
