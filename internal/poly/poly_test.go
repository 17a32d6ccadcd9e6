package poly

import (
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/rat"
)

func eval(r *Ring, t linear.Term, m linear.Model) rat.Rat {
	for _, p := range r.Monomials(t.Vars()) {
		m[p.Var] = p.Eval(m)
	}
	return t.Eval(m)
}

func TestArithmeticAgreesWithValues(t *testing.T) {
	g := lineartest.New(1, 2, 2)
	r := NewRing(t.Context(), 4)
	for range 300 {
		a, b, c, m := g.Term(), g.Term(), g.Term(), g.Model()
		product, _ := r.Multiply(a, b, c)
		if want := a.Eval(m).Mul(b.Eval(m)).Mul(c.Eval(m)); !eval(r, product, m).Equal(want) {
			t.Fatalf("%v·%v·%v at %v is not %v", a, b, c, m, want)
		}
		square, _ := r.Multiply(a, a)
		composed, ok := r.Apply(product, linear.Substitution{g.Vars[3]: square})
		got := eval(r, composed, m)
		if m[g.Vars[3]] = eval(r, square, m); !ok || !got.Equal(eval(r, product, m)) {
			t.Fatalf("%v with %v put in is not %v", product, square, composed)
		}
	}
}

func TestRepeatedSquaringIsRefused(t *testing.T) {
	x := linear.NewVar(0, true).Term()
	for _, value := range []linear.Term{x, x.Add(linear.NewVar(1, true).Term()).Plus(rat.One), linear.Int(3)} {
		r, ok := NewRing(t.Context(), 2), true
		for n := 0; ok; n++ {
			if value, ok = r.Multiply(value, value); n > 16 {
				t.Fatal("it is still growing")
			}
		}
	}
}
