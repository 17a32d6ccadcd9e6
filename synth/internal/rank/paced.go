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
	pacing := *p
	pacing.paces = true
	candidate, found := Lexicographic{}.Find(&pacing)
	candidate.edits = append(candidate.edits, plainPace)
	return candidate, found
}

// pacedComponent finds a function that rises on no edge, with a pace that is
// positive and falls on none. It returns the edges on which the function is not bounded, or does not keep the pace.
func (p *Problem) pacedComponent(edges []edge) (component templates.Ranking, left []edge) {
	var system motzkin.System
	f, pace := system.NewFunction(len(p.state)), system.NewFunction(len(p.state))
	program := system.NewProgram(p.solver.Ctx)
	value, step := f.At(p.state.Terms()), pace.At(p.state.Terms())
	holds := func(e edge, rows ...motzkin.Row) bool {
		var constraints []motzkin.Constraint
		for _, row := range rows {
			constraints = append(constraints, system.Implies(e.Atoms, row)...)
		}
		return program.Add(constraints)
	}
	for _, e := range edges {
		holds(e, motzkin.Row{Form: value.Sub(f.At(e.Terms))}, motzkin.Row{Form: step, Strict: true}, motzkin.Row{Form: pace.At(e.Terms).Sub(step)})
	}
	for _, e := range edges {
		if !holds(e, motzkin.Row{Form: value.Sub(f.At(e.Terms)).Sub(step)}, motzkin.Row{Form: value, Strict: true}) {
			left = append(left, e)
		}
	}
	solution := program.Simplest()
	return templates.By(f.In(solution, p.state), pace.In(solution, p.state)), left
}

// plainPace moves the factor of a paced function into its pace: hi - lo by eps/2.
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
