package recur

import (
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
)

// picksAt returns picks that satisfy a formula from a given state, and may from others.
func (s *Search) picksAt(state linear.Model, f *linear.Formula) (linear.Substitution, bool) {
	model, ok := s.solver.Possible(f, equal(s.state.Terms(), s.constants(state)))
	if !ok {
		return nil, false
	}
	return s.generalPicks(f.Implicant(model), model), true
}

// generalPicks turns the choices of a model of atoms into terms over the state,
// so that they serve other states too: from c >= 2x it picks 2x.
func (s *Search) generalPicks(atoms []linear.Atom, model linear.Model) linear.Substitution {
	choices := s.exact.Loop.Choices
	known := func(v linear.Var) bool { return s.state.Has(v) || slices.Contains(choices, v) }
	atoms = polyhedra.Project(s.solver.Ctx, slices.DeleteFunc(slices.Clone(atoms), linear.Atom.IsCongruence), known)
	picks := linear.Substitution{}
	for _, choice := range slices.Backward(choices) {
		halt.If(s.solver.Ctx)
		picks[choice] = generalPick(choice, atoms, model)
		for i, a := range atoms {
			if !a.Term.Coeff(choice).IsZero() {
				atoms[i] = a.Apply(linear.Substitution{choice: picks[choice]})
			}
		}
	}
	// Each pick may mention earlier choices.
	for _, choice := range choices {
		picks[choice] = picks[choice].Apply(picks)
	}
	return picks
}

// generalPick prefers an equality, then the tightest lower bound, then the tightest upper one.
func generalPick(choice linear.Var, atoms []linear.Atom, model linear.Model) linear.Term {
	var tightest [2]*linear.Atom
	slack := func(a *linear.Atom) rat.Rat { return a.Term.Eval(model).Div(a.Term.Coeff(choice).Abs()) }
	for _, a := range atoms {
		coeff := a.Term.Coeff(choice)
		if coeff.IsZero() {
			continue
		}
		if a.Relation == linear.Zero {
			tightest = [2]*linear.Atom{&a, &a}
			break
		}
		if side := (1 - coeff.Sign()) / 2; tightest[side] == nil || slack(&a).Cmp(slack(tightest[side])) < 0 {
			tightest[side] = &a
		}
	}
	for side, a := range tightest {
		if a == nil {
			continue
		}
		value := a.Term.SolveFor(choice)
		if other := tightest[1-side]; a.Relation == linear.Positive && other != nil {
			value = value.Add(other.Term.SolveFor(choice)).Scale(rat.Int(2).Inv())
		} else if a.Relation == linear.Positive {
			value = value.Plus(rat.Int(int64(1 - 2*side)))
		}
		if !choice.IsInt() || value.IsInt() {
			return value
		}
	}
	return linear.Constant(model[choice])
}
