package analysis

import (
	"slices"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
)

// hunt looks for a witness that picks memory and input, and perhaps lets signed arithmetic wrap.
func (q *inquiry) hunt(s solve.Solver, w way, wraps, endsButForRounding bool) (found *Result) {
	plan := q.loop.plan
	plan.Picks, plan.Wraps = true, wraps
	share(s, 1, 2, func(s solve.Solver) {
		source, err := q.lower(s, plan, w)
		if err != nil {
			return
		}
		twin := q.loop.in(source)
		if twin == nil {
			return
		}
		f := twin.function
		f.AvoidsEnds, twin.claims = wraps, nil
		a := attempt{loop: twin, options: q.options, solver: s, names: twin.names(), picksMemory: true, endsButForRounding: endsButForRounding}
		for _, l := range f.Graph.Instances[twin.source] {
			if found == nil && l.Repeats() {
				found = a.witness(l)
			}
		}
	})
	if found != nil {
		q.usedStem, found.Witness.Wraps = true, wraps
		found.calledFrom(w.root, plan.Target)
	}
	return found
}

// witness searches the whole function for one, if the loop by itself has an endless run.
func (a *attempt) witness(l *flow.Loop) (found *Result) {
	f := a.loop.function
	if a.hasNoWitness || !f.Graph.MayBeWitnessed(l) {
		return nil
	}
	mayBeEndless := false
	if alone, _ := a.excerpt(l, nil, rung{tests: flow.All}); alone.Width() <= unfold.MaxWidth {
		a.afford(glanceBudget, func() { mayBeEndless = synth.MayBeEndless(a.solver, alone) })
	}
	if !mayBeEndless {
		return nil
	}
	whole := f.View(a.solver.Ctx, l)
	var endless *synth.Endless
	if a.afford(witnessBudget, func() { endless = synth.Disprove(a.solver, whole) }); endless != nil {
		if r := a.nonterminating(endless, whole.Parts(endless.Exact)); r.Witness != nil {
			return &r
		}
	}
	return nil
}

func (r *Result) calledFrom(root, own *program.Routine) {
	if r.Witness != nil && root != own {
		r.Witness.From = root.Name
		line, hasCause := strings.CutSuffix(r.Detail, ": "+r.Witness.Cause)
		if r.Detail = line + ", in a call from `" + root.Name + "`"; hasCause {
			r.Detail += ": " + r.Witness.Cause
		}
	}
}

// isWorthHunting reports whether a witness could stand beside a result. None may break a condition, but for that of rounding.
func isWorthHunting(r Result) bool {
	return r.Verdict == Unknown && r.mayBeWitnessed &&
		!slices.ContainsFunc(r.Provided, func(p Proviso) bool { return p.Kind != string(program.Rounding) })
}

// findOverflow gives a proof the run that is endless if its signed arithmetic wraps.
func (q *inquiry) findOverflow(r *Result) {
	afford(q.solver, q.options, extraBudget, func(s solve.Solver) {
		if found := q.overflowAlong(s, way{root: q.loop.plan.Target}); found != nil {
			r.Overflow, r.OverflowDetail = found.Witness, "if signed overflow wraps, it "+found.Detail
		}
	})
}

func (q *inquiry) overflowAlong(s solve.Solver, w way) *Result {
	q.graphs++
	found := q.hunt(s, w, true, false)
	switch {
	case found == nil || w.root.Reach == program.Escaping:
		return nil
	case w.isComplete():
		return found
	}
	q.usedCallers = true
	for _, earlier := range w.before() {
		if q.graphs < maxGraphs {
			if found := q.overflowAlong(s, earlier); found != nil {
				return found
			}
		}
	}
	return nil
}

// weighOverflow drops from a proof the assumption that it has no need of, or notes that an overflow may matter.
func (a *attempt) weighOverflow(r *Result, v *unfold.View, ends *synth.Ends) {
	at := slices.Index(r.Assumptions, program.NoOverflow)
	if at < 0 {
		return
	}
	argument, invariant := ends.Argument(), linear.True
	if !argument.SkipsFirst {
		invariant = linear.And(argument.Invariants...)
	}
	overflow, parts := unfold.AtEnds, v.Parts(ends.Lasso)
	a.share(4, func() { overflow = v.Overflow(a.solver, invariant) })
	// What an invariant or a lemma says may come from arithmetic elsewhere.
	restsOnMore := len(parts.Loop.Lemmas) > 0 || len(argument.Invariants) > 0 && (slices.Contains(parts.Stem.Assumptions, program.NoOverflow) || len(parts.Stem.Lemmas) > 0)
	if overflow == unfold.Never && !restsOnMore && argument.Growth == nil && r.Detail != neverReached {
		r.Assumptions = slices.Delete(slices.Clone(r.Assumptions), at, at+1)
	}
	r.mayOverflow = overflow == unfold.Maybe && r.Detail != neverReached
}
