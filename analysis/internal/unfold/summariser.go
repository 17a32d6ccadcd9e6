package unfold

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
	"lariat/synth/lasso"
)

// summariser is the search for the summaries of one routine, or of one cycle of them.
type summariser struct {
	callees *Callees
	solver  solve.Solver
	members []*program.Routine
	// sources holds the graph of each member.
	sources []*program.Function
	// lemmas holds what has been proved so far. A routine may have several, each of some outputs.
	lemmas []*Lemma
}

// run summarises as much of the code as it can afford. The cheap tries come first, since the steps may run out.
func (u *summariser) run(lent program.Parameters) {
	for _, r := range u.members {
		source, gap := r.Lower(u.solver.Ctx, program.Plan{Summarises: true, Lent: lent})
		halt.If(u.solver.Ctx)
		if gap != nil {
			return
		}
		u.sources = append(u.sources, source)
	}

	whole := u.bodies(flow.All, allOutputs)
	if sizeOf(whole) > fewStatements {
		light := u.bodies(flow.All, u.lightOutputs)
		if sizeOf(light) < sizeOf(whole) {
			u.lemmas = u.try(wholeCalleeBudget, light)
		}
	}
	all := u.try(wholeCalleeBudget, whole)
	if all == nil {
		if loosened := u.bodies(flow.Guards, allOutputs); sizeOf(loosened) < sizeOf(whole) {
			all = u.try(wholeCalleeBudget, loosened)
		}
	}
	switch {
	case all != nil:
		u.lemmas = all
	case len(u.members) == 1:
		u.tryEachOutput()
	}
}

// tryEachOutput summarises by itself each output that has no summary yet, the cheapest first.
func (u *summariser) tryEachOutput() {
	var bodies []*body
	for _, output := range u.sources[0].Interface.Outputs {
		isDone := slices.ContainsFunc(u.lemmas, func(lemma *Lemma) bool { return slices.Contains(lemma.outputs, output) })
		if isDone {
			continue
		}
		if b := bodyOf(u.solver, u.sources[0], []*program.Variable{output}, flow.Own); b != nil {
			bodies = append(bodies, b)
		}
	}
	slices.SortStableFunc(bodies, func(a, b *body) int { return cmp.Compare(a.size, b.size) })
	for _, b := range bodies {
		u.lemmas = append(u.lemmas, u.try(outputBudget, []*body{b})...)
	}
}

func allOutputs(source *program.Function) []*program.Variable { return source.Interface.Outputs }

// lightOutputs returns those that little code feeds.
func (u *summariser) lightOutputs(source *program.Function) []*program.Variable {
	return slices.DeleteFunc(slices.Clone(source.Interface.Outputs), func(v *program.Variable) bool {
		return sizeOf([]*body{bodyOf(u.solver, source, []*program.Variable{v}, flow.All)}) > fewStatements/2
	})
}

// bodies returns one for each member, with some choice of its tests and its outputs.
func (u *summariser) bodies(tests flow.Tests, outputs func(*program.Function) []*program.Variable) (bodies []*body) {
	for _, source := range u.sources {
		bodies = append(bodies, bodyOf(u.solver, source, outputs(source), tests))
	}
	return bodies
}

// sizeOf returns that of the largest body. One that is missing counts as too large.
func sizeOf(bodies []*body) (size int) {
	for _, b := range bodies {
		if b == nil {
			return maxStatements + 1
		}
		size = max(size, b.size)
	}
	return size
}

// try returns a summary of each body, or nil if they are too large, take too long, or say nothing.
func (u *summariser) try(budget int64, bodies []*body) (lemmas []*Lemma) {
	hasOutputs := func(b *body) bool { return len(b.outputs) > 0 }
	if sizeOf(bodies) > maxStatements || !slices.ContainsFunc(bodies, hasOutputs) {
		return nil
	}
	u.solver.Try(budget, func(s solve.Solver) { lemmas = u.relate(s, bodies) })
	if !slices.ContainsFunc(lemmas, func(lemma *Lemma) bool { return lemma.summary != linear.True }) {
		return nil
	}
	return lemmas
}

// relate summarises routines by induction on the depth of calls: a recursive call may use what is being proved.
func (u *summariser) relate(s solve.Solver, bodies []*body) []*Lemma {
	members := u.members
	signatures := make([]synth.Signature, len(members))
	for i, b := range bodies {
		signatures[i] = b.signature()
	}
	proofs := synth.Relate(s, signatures, len(members[0].Cycle) > 0, func(i int, summaries []*linear.Formula) *lasso.Lasso {
		assumed := map[*program.Routine]*Lemma{}
		for j, r := range members {
			assumed[r] = &Lemma{summary: summaries[j], operands: bodies[j].operands}
		}
		b := bodies[i]
		f := &Function{Graph: b.sliced.Graph, Callees: u.callees, IsExcerpt: true, assumed: assumed, height: members[i].Height}
		view := f.viewTracking(b.exit, f.Graph.Controlling(b.exit, b.sliced.Wanted[b.exit.Head]))
		l := view.Lasso(s, wholeStemLevel)
		if b.parts = view.Parts(l); l.Stem.Formula.Size() > maxCalleeSize {
			return nil
		}
		return l
	})
	var together Notes
	for i, proof := range proofs {
		b := bodies[i]
		lemma := &Lemma{About: b.sliced, Script: proof.Script, summary: proof.Argument(), operands: b.operands, outputs: b.outputs, Routine: members[i]}
		together.Lemmas, together.Assumptions = append(together.Lemmas, lemma), addAll(together.Assumptions, b.Assumptions...)
	}
	for i, lemma := range together.Lemmas {
		lemma.Rests = []Notes{bodies[i].parts.Stem, together}
	}
	return together.Lemmas
}
