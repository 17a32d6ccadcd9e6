package linear_test

import (
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/rat"
)

func TestNormalFormKeepsTheMeaning(t *testing.T) {
	g := lineartest.New(1, 2, 1)
	for range 20000 {
		a, m := g.Atom(), g.Model()
		a.Term = a.Term.Scale(rat.Int(1 + g.Int64N(3)).Inv())
		if a.Normal().Holds(m) != a.Holds(m) {
			t.Fatalf("%v became %v, which differs at %v", a, a.Normal(), m)
		}
	}
}

func TestNegationSubstitutionAndImplicants(t *testing.T) {
	g := lineartest.New(2, 3, 0)
	for range 5000 {
		f, m := g.Formula(3), g.Model()
		if linear.Not(f).Holds(m) == f.Holds(m) {
			t.Fatalf("a formula and its negation agree at %v", m)
		}
		s, moved := linear.Substitution{}, linear.Model{}
		for _, v := range g.Vars {
			s[v] = g.Term()
			moved[v] = s[v].Eval(m)
		}
		if f.Apply(s).Holds(m) != f.Holds(moved) {
			t.Fatalf("substitution is not simultaneous at %v", m)
		}
		if other := g.Model(); f.Holds(m) && linear.All(f.Implicant(m)).Holds(other) && !f.Holds(other) {
			t.Fatalf("the implicant at %v does not imply the formula at %v", m, other)
		}
	}
}

func TestPrintsAsAPersonWrites(t *testing.T) {
	labels := []linear.Label{{Name: "i", Varies: true}, {Name: "n"}, {Name: "done", IsBool: true}, {Name: "r"}}
	names := linear.Names(func(v linear.Var) linear.Label { return labels[v.Index()] })
	i, n, done, r := linear.NewVar(0, true).Term(), linear.NewVar(1, true).Term(), linear.NewVar(2, true).Term(), linear.NewVar(3, false).Term()
	zero, one, two := linear.Int(0), linear.Int(1), rat.Int(2)
	for want, term := range map[string]linear.Term{
		"n - i": n.Sub(i), "1 - i": one.Sub(i), "-i - 1": i.Neg().Sub(one), "2*n - i + 1": n.Scale(two).Sub(i).Add(one), "0": zero,
	} {
		if got := names.Term(term); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for want, f := range map[string]*linear.Formula{
		"i <= n":                        linear.AtLeast(n, i),
		"i < n":                         linear.Greater(n, i),
		"i >= 1":                        linear.Greater(i.Scale(two), one),
		"2*r > 1":                       linear.Greater(r.Scale(two), one),
		"i != n":                        linear.Not(linear.Equals(i, n)),
		"i == 1":                        linear.And(linear.AtLeast(i, one), linear.AtLeast(one, i)),
		"!done":                         linear.AtLeast(zero, done),
		"(i - 1) % 2 == 0":              linear.Divides(two, i.Add(one)),
		"done && (i <= 0 || n >= 1)":    linear.And(linear.AtLeast(done, one), linear.Or(linear.AtLeast(zero, i), linear.AtLeast(n, one))),
		"i % 2 != 0 || (done && r > 0)": linear.Or(linear.Not(linear.Divides(two, i)), linear.And(linear.Equals(done, one), linear.Greater(r, zero))),
	} {
		if got := names.Formula(f); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
