package report

import (
	"strconv"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/templates"
)

// ranking says in one sentence, without its full stop, why a ranking function is a proof.
func (v vocabulary) ranking(r templates.Ranking, names linear.Names) string {
	parts := each(r.Parts, func(part templates.Ranking) string { return code(part.Format(names)) })
	switch r.Form {
	case templates.Phases, templates.Nested:
		for i, part := range r.Parts[:len(r.Parts)-1] {
			parts[i] += " falls until " + exhausted(part.Function, names)
		}
		return strings.Join(parts, "; then ") + " falls to 0"
	case templates.Lex:
		return "On every " + v.iteration + " " + strings.Join(parts, " or else ") + " falls toward 0, and nothing before it in that list rises"
	case templates.Parallel:
		return "On every " + v.iteration + " " + strings.Join(parts, " or ") + " falls toward 0, and none of them ever rises"
	case templates.Pieces:
		for i := range parts {
			parts[i] += " where " + code(names.Formula(r.Conditions[i]))
		}
		return "The measure is " + strings.Join(parts, " and ") + "; it falls on every " + v.iteration + ", even from one piece to another, and stays above 0"
	case templates.Cases:
		return "A run never goes back to an earlier case, and it cannot stay in one for ever, because that case's function falls toward 0"
	case templates.Every:
		if isConstant(r.Parts[0]) {
			return "No run goes round " + strconv.Itoa(r.Stride) + " times in a row"
		}
		return "Take any " + strconv.Itoa(r.Stride) + " " + v.iteration + "s in a row as one. " + v.ranking(r.Parts[0], names)
	case templates.Paced:
		return v.paced(parts[0], parts[1], r.Rates)
	}
	if isConstant(r) {
		return "No run comes back to the start of the " + v.loop
	}
	return v.affine(code(r.Format(names)))
}

func isConstant(r templates.Ranking) bool { return r.Form == templates.Affine && r.Function.IsConst() }

func (v vocabulary) affine(function string) string {
	return function + " falls on every " + v.iteration + ", and the " + v.loop + " goes on only while it is not below 0"
}

func (v vocabulary) paced(function, pace string, rates []rat.Rat) string {
	if len(rates) > 0 {
		return pace + " is positive and grows by a factor of at least " + strings.Join(each(rates, rat.Rat.String), " or ") + ", while " + function +
			" grows by less, so their ratio falls, and the " + v.loop + " goes on only while that is not below 0"
	}
	return function + " falls on every " + v.iteration + " by at least " + pace + ", which is positive and never falls, and the " + v.loop +
		" goes on only while it is not below 0"
}

// exhausted says that a function is at most 0.
func exhausted(f linear.Term, names linear.Names) string {
	if len(f.Parts) != 1 || f.Equal(f.Parts[0].Var.Term()) {
		return "it is at most 0"
	}
	p := f.Parts[0]
	limit := f.SolveFor(p.Var).Const.String()
	if p.Coeff.Sign() < 0 {
		return code(names(p.Var).Name) + " is at least " + limit
	}
	return code(names(p.Var).Name) + " is at most " + limit
}
