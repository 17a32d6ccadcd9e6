package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/internal/motzkin"
	"lariat/templates"
)

// Paced is [Lexicographic] with components that may fall by a positive quantity
// instead of a constant. On integers that adds nothing.
type Paced struct{}

// Find implements [Technique].
func (Paced) Find(p *Problem) (Candidate, bool) {
	if !slices.ContainsFunc(p.state, func(v linear.Var) bool { return !v.IsInt() }) {
		return Candidate{}, false
	}
	return p.withPaces(func(edge) rat.Rat { return rat.One })
}

// Overtaking is [Paced] with rates, for a quantity that outgrows another on every
// path. On each path the rate is the one by which some variable is multiplied.
type Overtaking struct{}

// Find implements [Technique].
func (Overtaking) Find(p *Problem) (Candidate, bool) {
	var paces []pacing
	for i, v := range p.state {
		rate := func(e edge) rat.Rat { return factor(v, e.Terms[i], e.Atoms) }
		if len(paces) < maxPaces && slices.ContainsFunc(selfLoops(p.paths), func(e edge) bool { return !rate(e).Equal(rat.One) }) {
			paces = append(paces, rate)
		}
	}
	if len(paces) == 0 {
		return Candidate{}, false
	}
	return p.withPaces(paces...)
}

const maxPaces = 6

// factor returns the positive multiple of v in its next value, or in a bound on that value, or else 1.
func factor(v linear.Var, next linear.Term, atoms []linear.Atom) rat.Rat {
	values := []linear.Term{next}
	for _, a := range atoms {
		if len(next.Parts) == 1 && !a.Term.Coeff(next.Parts[0].Var).IsZero() {
			values = append(values, a.Term.SolveFor(next.Parts[0].Var).Scale(next.Parts[0].Coeff))
		}
	}
	for _, value := range values {
		if value.Coeff(v).Sign() > 0 {
			return value.Coeff(v)
		}
	}
	return rat.One
}

// pacing gives each edge a rate.
type pacing func(edge) rat.Rat

func (p *Problem) withPaces(paces ...pacing) (Candidate, bool) {
	paced := *p
	paced.paces = paces
	candidate, found := Lexicographic{}.Find(&paced)
	candidate.edits = append(candidate.edits, fewerRates, plainPace)
	return candidate, found
}

// pacedComponent returns the paced function that accounts for most edges, and those that are left.
func (p *Problem) pacedComponent(edges []edge) (component templates.Ranking, left []edge) {
	left = edges
	for _, rate := range p.paces {
		if other, rest := p.pacedAt(edges, rate); len(rest) < len(left) {
			component, left = other, rest
		}
	}
	return component, left
}

// pacedAt finds a function and a positive pace whose ratio rises on no edge, and falls on as many as may be.
func (p *Problem) pacedAt(edges []edge, rate pacing) (component templates.Ranking, left []edge) {
	var system motzkin.System
	f, pace := system.NewFunction(len(p.state)), system.NewFunction(len(p.state))
	program := system.NewProgram(p.solver.Ctx)
	value, step := f.At(p.state.Terms()), pace.At(p.state.Terms())
	fall := func(e edge) motzkin.Form { return motzkin.Form{}.AddScaled(rate(e), value).Sub(f.At(e.Terms)) }
	holds := func(e edge, positive, nonNegative motzkin.Form) bool {
		return program.Add(append(system.Implies(e.Atoms, motzkin.Row{Form: positive, Strict: true}), system.Implies(e.Atoms, motzkin.Row{Form: nonNegative})...))
	}
	component = templates.Of(templates.Paced)
	for _, e := range edges {
		if !holds(e, step, pace.At(e.Terms).AddScaled(rate(e).Neg(), step)) || !program.Add(system.Implies(e.Atoms, motzkin.Row{Form: fall(e)})) {
			return component, edges
		}
		if !slices.ContainsFunc(component.Rates, rate(e).Equal) {
			component.Rates = append(component.Rates, rate(e))
		}
	}
	for _, e := range edges {
		if !holds(e, value, fall(e).Sub(step)) {
			left = append(left, e)
		}
	}
	if slices.SortFunc(component.Rates, rat.Rat.Cmp); len(component.Rates) == 1 && component.Rates[0].Equal(rat.One) {
		component.Rates = nil
	}
	solution := program.Simplest()
	component.Parts = []templates.Ranking{templates.Linear(f.In(solution, p.state)), templates.Linear(pace.In(solution, p.state))}
	return component, left
}

func fewerRates(r templates.Ranking) []templates.Ranking {
	var variants []templates.Ranking
	for i := range r.Rates {
		variant := r
		variant.Rates = slices.Delete(slices.Clone(r.Rates), i, i+1)
		variants = append(variants, variant)
	}
	return variants
}

// plainPace moves the factor of a paced function into its pace: hi - lo by 1/2*eps.
func plainPace(r templates.Ranking) []templates.Ranking {
	if r.Form != templates.Paced {
		return nil
	}
	content := r.Parts[0].Function.Content()
	if content.Cmp(rat.One) <= 0 {
		return nil
	}
	return []templates.Ranking{mapFunctions(r, func(f linear.Term) linear.Term { return f.Scale(content.Inv()) })}
}
