package growth

import (
	"math/rand/v2"
	"slices"
	"testing"

	"lariat/internal/rat"
)

func TestRootsAreFoundExactlyIfAllAreRational(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for n := range 150 {
		// The second and third factors have irrational and complex roots.
		coeffs := [][]rat.Rat{{rat.One}, {rat.Int(-2), rat.Zero, rat.One}, {rat.One, rat.One, rat.One}}[n%3]
		var want []rat.Rat
		for range 1 + random.IntN(7) {
			root := rat.Int(random.Int64N(2*int64(n)+1) - int64(n)).Div(rat.Int(1 + random.Int64N(3)))
			for range 1 + random.IntN(2) {
				shifted := append([]rat.Rat{rat.Zero}, coeffs...)
				for i, c := range coeffs {
					shifted[i] = shifted[i].Sub(c.Mul(root))
				}
				coeffs, want = shifted, append(want, root)
			}
		}
		if slices.SortFunc(want, rat.Rat.Cmp); n%3 > 0 {
			want = nil
		}
		if got := roots(t.Context(), coeffs); !slices.EqualFunc(got, want, rat.Rat.Equal) {
			t.Fatalf("%v: got %v, want %v", coeffs, got, want)
		}
	}
}
