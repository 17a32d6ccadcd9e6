package rank

import (
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
	"lariat/internal/solve"
	"lariat/synth/internal/motzkin"
	"lariat/synth/internal/paths"
	"lariat/templates"
)

// Template is the paper's method: Motzkin's theorem, applied to each pair of a
// path and a clause of a template.
type Template struct {
	templates.Template
	// Multipliers limits the multipliers of rows with unknown coefficients.
	Multipliers motzkin.Multiplier
	// Supported gives each pair supporting invariants of its own, to be found with the function.
	Supported bool
}

// Find implements [Technique].
func (t Template) Find(p *Problem) (Candidate, bool) {
	candidate, status := t.solve(p)
	return candidate, status == solve.Sat
}

// supportLimit bounds pairs times paths, which is how many implications the supporting invariants take.
const supportLimit = 150

func (t Template) solve(p *Problem) (Candidate, solve.Status) {
	if t.Supported && len(p.paths)*len(p.paths)*len(t.Clauses) > supportLimit {
		return Candidate{}, solve.Undecided
	}
	e := encoding{Template: t, problem: p}
	if t.Supported {
		e.entries = paths.Entries(p.solver.Ctx, p.lasso)
	}
	for range t.Symbols {
		e.functions = append(e.functions, e.system.NewFunction(len(p.state)))
	}
	for _, path := range p.paths {
		forms := map[linear.Var]motzkin.Form{}
		for symbol, f := range e.functions {
			forms[templates.Before(symbol)], forms[templates.After(symbol)] = f.At(p.state.Terms()), f.At(path.Terms)
		}
		for _, clause := range t.Clauses {
			halt.If(p.solver.Ctx)
			e.require(path, clause, forms)
		}
	}
	solution, status := e.system.Solve(p.solver, e.constraints)
	if status != solve.Sat {
		return Candidate{}, status
	}
	functions := make([]linear.Term, t.Symbols)
	for symbol, f := range e.functions {
		functions[symbol] = f.In(solution, p.state)
	}
	candidate := Candidate{Ranking: t.Instance(functions)}
	if t.Multipliers != motzkin.One {
		// The function is the simplest only for the multipliers that Z3 happened to pick.
		candidate.edits = []edit{fewerVariables, flattened, fewerParts}
	}
	for _, s := range e.supports {
		if fact := (linear.Atom{Term: s.function.In(solution, p.state), Relation: s.relation}).Formula(); fact != linear.True {
			candidate.Invariants = append(candidate.Invariants, fact)
		}
	}
	return candidate, solve.Sat
}

type encoding struct {
	Template
	problem     *Problem
	entries     []paths.Path
	system      motzkin.System
	functions   []motzkin.Function
	supports    []support
	constraints []motzkin.Constraint
}

type support struct {
	function motzkin.Function
	relation linear.Relation
}

// require says that a clause holds all over a path.
func (e *encoding) require(path paths.Path, clause []linear.Atom, forms map[linear.Var]motzkin.Form) {
	var rows []motzkin.Row
	for i, a := range clause {
		row := motzkin.Row{Strict: a.Relation == linear.Positive, Multiplier: e.Multipliers}
		isDelta := func(v linear.Var) bool { return slices.Contains(e.Deltas, v) }
		if a.Term.Only(isDelta) {
			return
		}
		for _, p := range a.Term.Parts {
			if isDelta(p.Var) {
				// Functions scale, so falling by more than some δ is falling by at least 1.
				row.Form, row.Strict = row.Form.Plus(p.Coeff), false
			} else {
				row.Form = row.Form.AddScaled(p.Coeff, forms[p.Var])
			}
		}
		// Multipliers scale too, so one of them can be 0 or 1. It cannot be 0 if only the feasible path is left.
		if i == 0 {
			row.Multiplier = min(row.Multiplier, motzkin.ZeroOrOne)
		}
		if len(clause) == 1 && !e.Supported {
			row.Multiplier = motzkin.One
		}
		rows = append(rows, row.Negated())
	}
	if e.Supported {
		rows = append(rows, e.support(linear.NonNegative, motzkin.One))
		if e.Multipliers != motzkin.One {
			rows = append(rows, e.support(linear.Positive, motzkin.ZeroOrOne))
		}
	}
	e.constraints = append(e.constraints, e.system.Refute(path.Atoms, rows...)...)
}

// support returns a new supporting invariant. With all multipliers 1 it can only
// be one that never decreases.
func (e *encoding) support(relation linear.Relation, use motzkin.Multiplier) motzkin.Row {
	state := e.problem.state
	f := e.system.NewFunction(len(state))
	e.supports = append(e.supports, support{f, relation})
	at := func(values []linear.Term, multiplier motzkin.Multiplier) motzkin.Row {
		return motzkin.Row{Form: f.At(values), Strict: relation == linear.Positive, Multiplier: multiplier}
	}
	for _, entry := range e.entries {
		e.constraints = append(e.constraints, e.system.Implies(entry.Atoms, at(entry.Terms, motzkin.One))...)
	}
	for _, path := range e.problem.paths {
		before, after := at(state.Terms(), e.Multipliers), at(path.Terms, min(e.Multipliers, motzkin.ZeroOrOne))
		e.constraints = append(e.constraints, e.system.Refute(path.Atoms, before, after.Negated())...)
	}
	return at(state.Terms(), use)
}

// stemMatters reports whether an invariant could say anything that the paths do not.
func (p *Problem) stemMatters() bool {
	return !slices.ContainsFunc(paths.Entries(p.solver.Ctx, p.lasso), func(entry paths.Path) bool {
		return !slices.ContainsFunc(paths.Arrival(p.solver.Ctx, p.state, entry), func(a linear.Atom) bool { return !p.alwaysHolds(a) })
	})
}

// alwaysHolds reports whether every path starts where a holds.
func (p *Problem) alwaysHolds(a linear.Atom) bool {
	return !slices.ContainsFunc(p.paths, func(path paths.Path) bool {
		return !simplex.New(p.solver.Ctx, path.Atoms...).Entails(a)
	})
}

// zero is the ranking function of a loop that never comes back to its head.
var zero = templates.Linear(linear.Constant(rat.Zero))
