package c_test

import (
	"fmt"
	"math/big"
	"testing"

	"lariat/analysis/c"
	"lariat/analysis/internal/program"
)

// The facts about a bit operation that is not modelled must hold of its real result.
func TestFactsAboutBitOperations(t *testing.T) {
	samples := []int64{0, 1, 2, 3, 5, 6, 12, 31, 255, 1<<31 - 1, -1, -2, -6, -1 << 31}
	for expression, operation := range map[string]func(x, y int64) int64{
		"x & y":  func(x, y int64) int64 { return x & y },
		"x | y":  func(x, y int64) int64 { return x | y },
		"x ^ y":  func(x, y int64) int64 { return x ^ y },
		"x & -x": func(x, _ int64) int64 { return x & -x },
		"x >> y": func(x, y int64) int64 { return x >> y },
		"x << y": func(x, y int64) int64 { return x << y },
	} {
		for name, wrap := range map[string]func(int64) int64{
			"int":      func(n int64) int64 { return int64(int32(n)) },
			"unsigned": func(n int64) int64 { return int64(uint32(n)) },
		} {
			text := fmt.Sprintf("void f(%s x, %[1]s y) { while (%s); }", name, expression)
			loop := c.Lower(t.Context(), text).Functions[0].Loops[0]
			variable := func(name string) *program.Variable { return loop.Lookup(name).(*program.Variable) }
			fact := loop.Head.Statements[0].(program.Given).Fact
			for _, x := range samples {
				for _, y := range samples {
					x, y := wrap(x), wrap(y)
					isShift := expression[2] == expression[3]
					if name == "int" && expression == "x & -x" && -x != wrap(-x) || isShift && (y < 0 || y > 31 || name == "int" && x<<y != wrap(x<<y) && expression[2] == '<') {
						continue
					}
					s := state{variable("x"): big.NewInt(x), variable("y"): big.NewInt(y), variable("(" + expression + ")"): big.NewInt(wrap(operation(x, y)))}
					if s.evaluate(fact).Sign() == 0 {
						t.Errorf("%s: the fact is false for x = %d, y = %d", text, x, y)
					}
				}
			}
		}
	}
}
