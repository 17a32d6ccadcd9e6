// Package lineartest makes seeded random terms and formulas for tests.
package lineartest

import (
	"math/rand/v2"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Generator draws over a fixed list of variables.
type Generator struct {
	*rand.Rand
	Vars []linear.Var
	// Wide makes some numbers too large for 64 bits.
	Wide bool
}

// New returns a generator with so many integer and real variables.
func New(seed uint64, ints, reals int) *Generator {
	g := &Generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	for i := range ints + reals {
		g.Vars = append(g.Vars, linear.NewVar(i, i < ints))
	}
	return g
}

// Number returns an integer that is mostly between -limit and limit.
func (g *Generator) Number(limit int64) rat.Rat {
	n := rat.Int(g.Int64N(2*limit+1) - limit)
	if g.Wide && g.IntN(3) == 0 {
		return n.Mul(rat.Int(g.Int64())).Mul(rat.Int(g.Int64N(1000))).Add(rat.One)
	}
	return n
}

// Term returns a term with a few variables.
func (g *Generator) Term() linear.Term {
	t := linear.Constant(g.Number(6))
	for range 1 + g.IntN(3) {
		t = t.AddScaled(g.Number(3), g.Vars[g.IntN(len(g.Vars))].Term())
	}
	return t
}

// Atom returns an inequality or an equality, not in normal form.
func (g *Generator) Atom() linear.Atom {
	relations := []linear.Relation{linear.NonNegative, linear.NonNegative, linear.Positive, linear.Positive, linear.Zero}
	return linear.Atom{Term: g.Term(), Relation: relations[g.IntN(len(relations))]}
}

// Formula returns a formula that may have congruences.
func (g *Generator) Formula(depth int) *linear.Formula {
	if depth == 0 {
		a := g.Atom()
		if a.Term.IsInt() && g.IntN(6) == 0 {
			a.Relation, a.Modulus = linear.Multiple+linear.Relation(g.IntN(2)), rat.Int(2+g.Int64N(3))
		}
		return a.Formula()
	}
	parts := make([]*linear.Formula, 2+g.IntN(2))
	for i := range parts {
		parts[i] = g.Formula(g.IntN(depth))
	}
	if g.IntN(5) < 2 {
		return linear.Or(parts...)
	}
	return linear.And(parts...)
}

// Model returns a point near the origin.
func (g *Generator) Model() linear.Model {
	model := linear.Model{}
	for _, v := range g.Vars {
		if model[v] = g.Number(4); !v.IsInt() {
			model[v] = model[v].Div(rat.Int(2))
		}
	}
	return model
}
