package polyhedra

import (
	"slices"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/simplex"
)

// at returns atoms that fix terms to their values in a model.
func at(terms, sameAs []linear.Term, m linear.Model) []linear.Atom {
	atoms := make([]linear.Atom, len(terms))
	for i, t := range terms {
		atoms[i] = linear.Atom{Term: t.Plus(sameAs[i].Eval(m).Neg()), Relation: linear.Zero}
	}
	return atoms
}

func TestACoverLosesNoPoint(t *testing.T) {
	covered := 0
	for seed := range uint64(400) {
		g := lineartest.New(seed, 3, 1)
		supply, kept := linear.Supply(len(g.Vars)), []linear.Term{g.Vars[0].Term()}
		c := Cover{
			Formula: g.Formula(3), Terms: []linear.Term{g.Term()}, Limit: 1 + g.IntN(8), Supply: &supply,
			Keep: func(v linear.Var) bool { return v == g.Vars[0] },
		}
		images, _ := c.Images(t.Context())
		for range 30 {
			m := g.Model()
			if !c.Formula.Holds(m) {
				continue
			}
			covered++
			if len(images) > c.Limit || !slices.ContainsFunc(images, func(im Image) bool {
				return simplex.New(t.Context(), im.Atoms...).Allows(slices.Concat(at(kept, kept, m), at(im.Terms, c.Terms, m))...)
			}) {
				t.Fatalf("seed %d: none of %d images has %v", seed, len(images), m)
			}
		}
	}
	if covered < 1000 {
		t.Errorf("only %d points were tried", covered)
	}
}

func TestProjectionAndReductionAreExactOverTheReals(t *testing.T) {
	for seed := range uint64(400) {
		g := lineartest.New(seed, 0, 3)
		atoms := []linear.Atom{g.Atom().Normal(), g.Atom().Normal(), g.Atom().Normal(), g.Atom().Normal()}
		kept := []linear.Term{g.Vars[0].Term(), g.Vars[1].Term()}
		projection := linear.All(Project(t.Context(), atoms, func(v linear.Var) bool { return v != g.Vars[2] }))
		reduced := linear.All(Irredundant(t.Context(), atoms))
		for range 20 {
			m := g.Model()
			if projection.Holds(m) != simplex.New(t.Context(), atoms...).Allows(at(kept, kept, m)...) {
				t.Fatalf("seed %d: the projection is wrong at %v", seed, m)
			}
			if reduced.Holds(m) != linear.All(atoms).Holds(m) {
				t.Fatalf("seed %d: the reduction is wrong at %v", seed, m)
			}
		}
	}
}

func TestLemmasAreImplied(t *testing.T) {
	lemmas := 0
	for seed := range uint64(600) {
		g := lineartest.New(seed, 2, 1)
		step := linear.NewVar(3, false)
		options := []linear.Term{g.Term(), linear.Constant(g.Number(3))}
		guards := []*linear.Formula{g.Formula(g.IntN(2)), g.Formula(0)}
		f := linear.And(g.Formula(0), g.Formula(0), linear.Or(
			linear.And(guards[0], linear.Equals(step.Term(), options[0])), linear.And(guards[1], linear.Equals(step.Term(), options[1]))))
		stronger := WithLemmas(t.Context(), f, nil)
		lemmas += stronger.Size() - f.Size()
		for i := range 60 {
			m := g.Model()
			if m[step] = options[i%2].Eval(m); stronger.Holds(m) != f.Holds(m) {
				t.Fatalf("seed %d: a lemma is false at %v", seed, m)
			}
		}
	}
	if lemmas < 100 {
		t.Errorf("only %d lemmas were found", lemmas)
	}
}
