package analysis

import (
	"cmp"
	"context"
	"slices"
	"time"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/synth"
	"lariat/templates"
)

// maxConditions is the most that a user is asked to believe of one loop.
const maxConditions = 4

// judgeWithProvisos tries a loop outright, and then with the provisos that bear on it.
func (a *attempt) judgeWithProvisos(l *flow.Loop, outright view) Result {
	offered := a.loop.function.Graph.Provisos(l)
	if len(offered) == 0 || a.options.Templates.pool != nil {
		return a.judge(outright)
	}
	var first Result
	isFinished := a.within(4, func() { first = a.judge(outright) })
	if first.Verdict == Terminates || first.Verdict == Nonterminating {
		return first
	}
	var best *trial
	a.within(2, func() { a.searchProvisos(l, offered, &best) })
	if !isFinished && (best == nil || len(conditionsIn(best.provisos)) > 0) {
		isFinished = halt.Run(func() { first = a.judge(outright) }) == nil
	}
	switch {
	case first.Verdict == Terminates || first.Verdict == Nonterminating:
	case best != nil && len(conditionsIn(best.provisos)) <= maxConditions:
		a.faults, a.usedStem = best.faults, true
		return a.provided(best)
	case !isFinished:
		return a.unknown(synth.Outcome{}, nil)
	}
	return first
}

// within runs some work for a part of the time that is left, and reports whether that was enough.
func (a *attempt) within(parts time.Duration, work func()) bool {
	whole := a.solver
	deadline, _ := whole.Ctx.Deadline()
	ctx, cancel := context.WithTimeout(whole.Ctx, time.Until(deadline)/parts)
	defer cancel()
	a.solver = whole.With(ctx)
	_ = halt.Run(work)
	a.solver = whole
	return ctx.Err() == nil
}

// trial is a proof under some provisos.
type trial struct {
	provisos []program.Provided
	ends     *synth.Ends
	parts    unfold.Parts
	faults   map[int]string
}

// searchProvisos keeps, in best, the proof with the fewest that it has found so far.
func (a *attempt) searchProvisos(l *flow.Loop, offered []program.Provided, best **trial) {
	without := func(provisos []program.Provided, drop func(program.Provided) bool) []program.Provided {
		return slices.DeleteFunc(slices.Clone(provisos), drop)
	}
	// A chain limits the forms of proof, so the others get a turn by themselves.
	others := without(offered, func(p program.Provided) bool { return p.Kind == program.Chain })
	if *best = a.try(l, offered); *best == nil && len(others) > 0 && len(others) < len(offered) {
		*best = a.try(l, others)
	}
	if *best == nil {
		return
	}
	tryWithout := func(drop func(program.Provided) bool) {
		if fewer := without((*best).provisos, drop); len(fewer) > 0 && len(fewer) < len((*best).provisos) {
			a.within(3, func() { *best = cmp.Or(a.try(l, fewer), *best) })
		}
	}
	// Conditions go first, and then limits and scans, which say less than the length of a string does.
	tryWithout(func(p program.Provided) bool { return p.Kind.IsCondition() })
	for _, condition := range conditionsIn((*best).provisos) {
		tryWithout(func(p program.Provided) bool { return p.Proviso == condition })
	}
	for _, kind := range []program.ProvisoKind{program.Limits, program.Scan} {
		tryWithout(func(p program.Provided) bool { return p.Kind == kind })
		for _, one := range (*best).provisos {
			tryWithout(func(p program.Provided) bool { return p.Kind == kind && p.Proviso == one.Proviso })
		}
	}
}

func (a *attempt) try(l *flow.Loop, provisos []program.Provided) *trial {
	f := a.loop.function
	graph, twin := f.Graph.Under(l, provisos)
	under := &unfold.Function{Graph: graph, Wanted: map[*flow.Block][]uint{}}
	for b, wanted := range f.Wanted {
		under.Wanted[graph.Blocks[b.Index]] = wanted
	}
	v := under.View(a.solver.Ctx, twin)
	if v.Width() > unfold.MaxWidth {
		return nil
	}
	own := *a
	own.faults = map[int]string{}
	review := own.review(v)
	ends := review.Ends
	if ends == nil {
		ends = synth.ProveSoon(a.solver, v, review.Facts)
	}
	if ends == nil || hasKind(provisos, program.Chain) && len(a.chainStarts(ends)) == 0 {
		return nil
	}
	// A loop that could go round only if a call changed something is there because the call does.
	if argument := ends.Argument(); hasKind(provisos, program.Unchanged) && argument.Growth == nil && len(argument.Ranking.Vars()) == 0 {
		return nil
	}
	return &trial{provisos, ends, v.Parts(ends.Lasso), own.faults}
}

// chainStarts names the pointers whose lengths a proof counts down. A length that the model has lost may
// be endless, so only an affine function will do: that cannot outlast the loss of one that it needs.
func (a *attempt) chainStarts(ends *synth.Ends) (names []string) {
	argument := ends.Argument()
	if argument.Growth != nil || argument.Ranking.Form != templates.Affine {
		return nil
	}
	for _, v := range a.variablesIn(argument.Ranking.Vars()) {
		if v.IsGhost && v.Name == program.ChainLength+"("+v.Operands[0].Name+")" {
			names = append(names, v.Operands[0].Name)
		}
	}
	return names
}

func (a *attempt) variablesIn(symbols []linear.Var) (variables []*program.Variable) {
	f := a.loop.function
	for _, symbol := range symbols {
		if number, _, ok := f.Variable(symbol); ok {
			variables = append(variables, f.Graph.Vars[number])
		}
	}
	return variables
}

func hasKind(provisos []program.Provided, kind program.ProvisoKind) bool {
	return slices.ContainsFunc(provisos, func(p program.Provided) bool { return p.Kind == kind })
}

func conditionsIn(provisos []program.Provided) (conditions []program.Proviso) {
	for _, p := range provisos {
		if p.Kind.IsCondition() && !slices.Contains(conditions, p.Proviso) {
			conditions = append(conditions, p.Proviso)
		}
	}
	return conditions
}
