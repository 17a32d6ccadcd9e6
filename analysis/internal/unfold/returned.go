package unfold

import (
	"slices"
	"sync"

	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Callees holds the summaries of one file's routines. Each is proved once, when it is first needed.
// Its zero value is ready, and it is safe for concurrent use.
type Callees struct {
	cycles sync.Map // of cycleKey to *lazy[[]*Lemma]
}

type cycleKey struct {
	first *program.Routine
	lent  program.Parameters
}

// maxCycle is the most routines that are summarised together.
const maxCycle = 4

// band bounds the depth of summaries that rest on one another: one uses those of its own band of heights, and of the lowest.
const band = 8

// returned says what holds of a call's operands once it has returned.
func (e *evaluator) returned(call *program.Returned) *linear.Formula {
	if e.callee == nil {
		return linear.True
	}
	var facts []*linear.Formula
	var operands []linear.Term
	for _, lemma := range e.callee(call) {
		for _, operand := range call.Operands[len(operands):] {
			operands = append(operands, e.number(operand))
		}
		if lemma.Script != nil {
			e.Lemmas = addAll(e.Lemmas, lemma)
		}
		facts = append(facts, lemma.summary.Apply(lasso.State(lemma.operands).To(operands)))
	}
	return linear.And(facts...)
}

// knowingCallees lets a walker use summaries.
func (f *Function) knowingCallees(w *walker) *walker {
	w.callee = func(call *program.Returned) []*Lemma {
		r := call.Routine
		if lemma, isAssumed := f.assumed[r]; isAssumed {
			return []*Lemma{lemma}
		}
		isInOtherBand := f.assumed != nil && r.Height >= band && r.Height/band != f.height/band
		if f.Callees == nil || isInOtherBand {
			return nil
		}
		return f.Callees.of(w.solver, r, call.Lent)
	}
	return w
}

func (c *Callees) of(s solve.Solver, r *program.Routine, lent program.Parameters) []*Lemma {
	members := r.Members()
	if len(members) > maxCycle {
		return nil
	}
	all := shared(s, &c.cycles, cycleKey{members[0], lent}, calleeBudget, func(s solve.Solver) []*Lemma {
		search := summariser{callees: c, solver: s, members: members}
		// What is proved by the time that the steps run out is kept.
		_ = halt.Run(func() { search.run(lent) })
		return search.lemmas
	})
	return slices.DeleteFunc(slices.Clone(all), func(lemma *Lemma) bool { return lemma.Routine != r })
}
