package math

import "lariat/runtime"

// Only the assembly whose results are fixed to the last bit has a model. That of Exp, for one, depends on the processor.

func __lariat_sqrt(float64) float64
func __lariat_floor(float64) float64

func Sqrt(x float64) float64  { return __lariat_sqrt(x) }
func Floor(x float64) float64 { return __lariat_floor(x) }
func Ceil(x float64) float64  { return -Floor(-x) }
func Trunc(x float64) float64 { return Copysign(Floor(Abs(x)), x) }

func archMax(x, y float64) float64 { return max(x, y) }
func archMin(x, y float64) float64 { return min(x, y) }

func archHypot(p, q float64) float64 {
	if runtime.GOARCH != "amd64" {
		runtime.Unsupported("the assembly of math.Hypot")
	}
	// There the assembly takes the same steps as the portable code.
	return hypot(p, q)
}

func archLog(x float64) float64 {
	// That of amd64 takes the same steps as the portable code, but for subnormal numbers and at the edge of its reduction.
	if fraction, exponent := Frexp(x); runtime.GOARCH != "amd64" || exponent < -1021 || fraction == Sqrt2/2 {
		runtime.Unsupported("the assembly of math.Log")
	}
	return log(x)
}
