package input_test

import (
	"math/big"
	"testing"

	"lariat/analysis/internal/input"
)

func TestIntegerBits(t *testing.T) {
	for _, test := range []struct {
		number string
		width  int
		bits   uint64
		fits   bool
	}{
		{"255", 8, 255, true}, {"-128", 8, 128, true}, {"18446744073709551615", 64, 1<<64 - 1, true},
		{"256", 8, 0, false}, {"-129", 8, 0, false}, {"18446744073709551616", 64, 0, false}, {"1/2", 8, 0, false}, {"n + 1", 8, 0, false},
	} {
		number, _ := new(big.Rat).SetString(test.number)
		if bits, fits := input.IntegerBits(number, test.width); fits != test.fits || fits && bits != test.bits {
			t.Errorf("%s in %d bits: got %d and %v", test.number, test.width, bits, fits)
		}
	}
}
