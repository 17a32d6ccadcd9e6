package analysis

import (
	"context"
	"maps"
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
	tried := map[int]bool{0: true}
	for _, wanted := range []func(program.ProvisoKind) bool{
		func(k program.ProvisoKind) bool { return !k.IsCondition() && k != program.Scan },
		func(k program.ProvisoKind) bool { return !k.IsCondition() },
		func(k program.ProvisoKind) bool { return k != program.Chain },
		func(program.ProvisoKind) bool { return true },
	} {
		// Each set holds the one before, so its size tells it apart.
		some := slices.DeleteFunc(slices.Clone(offered), func(p program.Provided) bool { return !wanted(p.Kind) })
		if *best == nil && !tried[len(some)] {
			tried[len(some)], *best = true, a.try(l, some)
		}
	}
	if *best == nil {
		return
	}
	// Conditions go first, and then scans, which say less than the length of a string does.
	for _, isCondition := range []bool{true, false} {
		done := map[program.Proviso]bool{}
		for _, p := range (*best).provisos {
			if done[p.Proviso] || p.Kind.IsCondition() != isCondition || !isCondition && p.Kind != program.Scan {
				continue
			}
			done[p.Proviso] = true
			fewer := slices.DeleteFunc(slices.Clone((*best).provisos), func(q program.Provided) bool { return q.Proviso == p.Proviso })
			if len(fewer) == 0 {
				return
			}
			if t := a.try(l, fewer); t != nil {
				*best = t
			}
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
	return &trial{provisos, ends, v.Parts(ends.Lasso), maps.Clone(own.faults)}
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
