package unfold

import (
	"slices"
	"sync"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
	"lariat/synth/lasso"
)

// Callees holds the summaries of one file's routines. Each is proved once, when it is first needed.
// Its zero value is ready, and it is safe for concurrent use.
type Callees struct {
	cycles sync.Map // of the first *program.Routine to *lazy[map[*program.Routine]*Lemma]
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
	lemma := e.callee(call.Routine)
	if lemma == nil {
		return linear.True
	}
	values := linear.Substitution{}
	for i, symbol := range lemma.operands {
		values[symbol] = e.number(call.Operands[i])
	}
	if lemma.Script != nil {
		e.Lemmas = addAll(e.Lemmas, lemma)
	}
	return lemma.summary.Apply(values)
}

// knowingCallees lets a walker use summaries.
func (f *Function) knowingCallees(w *walker) *walker {
	w.callee = func(r *program.Routine) *Lemma {
		if lemma, isAssumed := f.assumed[r]; isAssumed || f.Callees == nil || f.assumed != nil && r.Height >= band && r.Height/band != f.height/band {
			return lemma
		}
		return f.Callees.of(w.solver, r)
	}
	return w
}

func (c *Callees) of(s solve.Solver, r *program.Routine) *Lemma {
	members := r.Members()
	if len(members) > maxCycle {
		return nil
	}
	return shared(s, &c.cycles, members[0], calleeBudget, func(s solve.Solver) map[*program.Routine]*Lemma {
		return c.prove(s, members)
	})[r]
}

// body is a routine's graph, with the loop that stands for its exit.
type body struct {
	*program.Function
	sliced   *Function
	exit     *flow.Loop
	operands []linear.Var
	parts    Parts
	// hasResult says that the summary may speak of it.
	hasResult bool
}

// prove summarises routines by induction on the depth of calls: a recursive call may use what is being proved.
func (c *Callees) prove(s solve.Solver, members []*program.Routine) map[*program.Routine]*Lemma {
	bodies, signatures := make([]*body, len(members)), make([]synth.Signature, len(members))
	for i, r := range members {
		if bodies[i] = bodyOf(s, r); bodies[i] == nil {
			return nil
		}
		inputs := len(bodies[i].Interface.Inputs)
		if signatures[i].Inputs = bodies[i].operands[:inputs]; bodies[i].hasResult {
			signatures[i].Result = bodies[i].operands[inputs].Term()
		}
	}
	proofs := synth.Relate(s, signatures, len(members[0].Cycle) > 0, func(i int, summaries []*linear.Formula) *lasso.Lasso {
		assumed := map[*program.Routine]*Lemma{}
		for j, r := range members {
			assumed[r] = &Lemma{summary: summaries[j], operands: bodies[j].operands}
		}
		b := bodies[i]
		f := &Function{Graph: b.sliced.Graph, Callees: c, IsExcerpt: true, assumed: assumed, height: members[i].Height}
		view := f.viewTracking(b.exit, f.Graph.Controlling(b.exit, b.sliced.Wanted[b.exit.Head]))
		l := view.Lasso(s, wholeStemLevel)
		if b.parts = view.Parts(l); l.Stem.Formula.Size() > maxSummarySize {
			return nil
		}
		return l
	})
	lemmas := map[*program.Routine]*Lemma{}
	for i, proof := range proofs {
		lemmas[members[i]] = &Lemma{About: bodies[i].sliced, Script: proof.Script, summary: proof.Argument(), operands: bodies[i].operands, Routine: members[i]}
	}
	together := Notes{}
	for i := range proofs {
		together.Lemmas, together.Assumptions = append(together.Lemmas, lemmas[members[i]]), addAll(together.Assumptions, bodies[i].Assumptions...)
	}
	for i := range proofs {
		lemmas[members[i]].Rests = []Notes{bodies[i].parts.Stem, together}
	}
	return lemmas
}

// maxStatements bounds the code that a summary is proved from.
const maxStatements = 80

// bodyOf gives nil for a routine that cannot be lowered, or never comes to its exit. It leaves out the outputs that too much code feeds.
func bodyOf(s solve.Solver, r *program.Routine) *body {
	source, gap := r.Lower(s.Ctx, program.Plan{Summarises: true})
	halt.If(s.Ctx)
	if gap != nil {
		return nil
	}
	outputs := source.Interface.Outputs
	b, size := slicedFor(s, source, outputs)
	if size > maxStatements && len(outputs) > 1 {
		b, size = slicedFor(s, source, slices.DeleteFunc(slices.Clone(outputs), func(v *program.Variable) bool {
			_, size := slicedFor(s, source, []*program.Variable{v})
			return size > maxStatements/2
		}))
	}
	if size > maxStatements {
		return nil
	}
	return b
}

func slicedFor(s solve.Solver, source *program.Function, outputs []*program.Variable) (b *body, size int) {
	graph := flow.Build(source)
	exits := graph.Instances[source.Loops[0]]
	if len(exits) != 1 {
		return nil, 0
	}
	b = &body{Function: source, exit: exits[0], sliced: &Function{Graph: graph, Wanted: map[*flow.Block][]uint{}}}
	for i, v := range slices.Concat(source.Interface.Inputs, source.Interface.Outputs) {
		number := graph.Number(v)
		if b.operands = append(b.operands, b.sliced.Symbol(number)); i < len(source.Interface.Inputs) || slices.Contains(outputs, v) {
			b.sliced.Wanted[b.exit.Head] = append(b.sliced.Wanted[b.exit.Head], number)
		}
	}
	b.hasResult = source.Interface.HasResult && slices.Contains(outputs, source.Interface.Outputs[0])
	graph.Slice(s.Ctx, b.sliced.Wanted)
	for _, block := range graph.Blocks {
		if size += len(block.Statements); block.Cond != nil {
			size++
		}
	}
	return b, size
}
