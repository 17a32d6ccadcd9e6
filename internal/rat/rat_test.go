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
