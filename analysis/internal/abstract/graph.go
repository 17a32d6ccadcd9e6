package abstract

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lariat/analysis/internal/calls"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/memory"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// builder makes one graph.
type builder struct {
	*file
	*frame
	ctx  context.Context
	plan program.Plan

	// entry gives first values to what is not an input, and block is where code goes.
	entry, block *program.Block
	// shared holds the storage of the variables that outlive a call.
	shared map[*ir.Variable]*storage
	// sources holds the source's variable for each that has one.
	sources map[*program.Variable]*ir.Variable
	aliases map[string][]alias

	// unboundedInputs start with any value of a type whose range the model leaves out.
	unboundedInputs []*program.Variable
	// inputPointers holds the pointers from the caller, each with the key of the type that it points to.
	inputPointers map[*program.Variable]string
	// isMain says that no code calls the first function, and startsProgram that the globals still hold their first values.
	isMain, startsProgram bool
	// usesProject says that other files have been asked about such a value.
	usesProject bool

	// nearLimits says that the code can tell machine integers from unbounded ones, and chooses that it picks an unbounded one.
	nearLimits, chooses bool
	// boundsChoices makes those picks fit their types.
	boundsChoices bool
	// inputFacts say what else holds of the inputs, and rooms holds the greatest value that a witness may give each length in memory.
	inputFacts []program.Expr
	rooms      map[string]int64
	// root is the function in which a run starts.
	root *project.Node
	// gap, when set, rules out any verdict.
	gap *program.Gap
}

func (f *file) newBuilder(ctx context.Context, plan program.Plan) *builder {
	return &builder{
		file: f, ctx: ctx, plan: plan, entry: &program.Block{},
		shared: map[*ir.Variable]*storage{}, sources: map[*program.Variable]*ir.Variable{},
		aliases: map[string][]alias{}, inputPointers: map[*program.Variable]string{}, rooms: map[string]int64{},
	}
}

func (b *builder) giveUp(gap *program.Gap) { b.gap = cmp.Or(b.gap, gap) }

// graphOf returns the graph that starts in a function, or else what rules one out.
func (f *file) graphOf(ctx context.Context, node *project.Node, plan program.Plan) (graph *program.Function, gap *program.Gap) {
	f.lock.Lock()
	defer f.lock.Unlock()
	defer func() {
		if cause := recover(); cause != nil {
			graph, gap = nil, &program.Gap{Kind: program.InternalError, Subject: fmt.Sprint(cause)}
		}
	}()
	if node.Debug.Unsupported != nil {
		return nil, program.GapOf(node.Debug.Unsupported)
	}
	b := f.newBuilder(ctx, plan)
	graph = b.withoutCalls(node)
	if b.nearLimits && b.chooses {
		b = f.newBuilder(ctx, plan)
		b.boundsChoices = true
		graph = b.withoutCalls(node)
	}
	if b.gap != nil {
		return nil, b.gap
	}
	rules := memory.Rules{Aliasing: b.mayOverlap, Inputs: b.inputPointers, Aimed: f.survey.Aimed, Start: b.entry, Bounded: b.nearLimits && !f.isSafe()}
	if f.isSafe() {
		rules.IsPunned, rules.Spell, rules.Assumption = isPunned, b.spellInput, ir.Assumption{Kind: ir.NoRace}
	}
	if gap := memory.Remove(graph, rules); gap != nil {
		return nil, gap
	}
	if f.isSafe() && !plan.Summarises {
		b.limitLengths(graph)
	}
	if !node.Debug.IsSelfContained || plan.Target != nil {
		graph.Assumptions = append(graph.Assumptions, f.module.Debug.Assumptions...)
	}
	graph.UsesProject = b.usesProject
	return graph, nil
}

// withoutCalls returns a graph that still has its reads and stores.
func (b *builder) withoutCalls(node *project.Node) *program.Function {
	routine := b.routines[node]
	isEnteredAtStart := routine.Reach == program.Start && b.plan.Enters != nil
	b.isMain = node.Notes.StartsProgram && (!node.IsMentioned || isEnteredAtStart)
	isStart := b.isMain && b.input.Entry == "" || routine.Reach == program.Start && (routine.Cycle == nil || slices.Contains(b.plan.Enters, routine))
	b.startsProgram = isStart && !b.module.Debug.RunsEarly && !b.plan.Summarises

	b.root = node
	body := b.ownBody(node, true, b.plan.Summarises)
	b.entry.Then = body.Entry
	if b.isMain && len(node.Parameters) > 0 && node.Parameters[0].IsInt() {
		b.entry.Then = withArgumentCount(body.Parameters[0], body.Entry)
	}
	graph := &program.Function{Name: node.Debug.Name, Entry: b.entry, Routine: routine}
	global := func(o *program.Object) *program.Variable {
		v, _ := o.Identity.(*ir.Variable)
		if v.IsCaptured {
			return b.variableOf(b.capturedStorage(v))
		}
		return b.variableOf(b.sharedStorage(v))
	}
	b.giveUp(calls.Remove(graph, body, b.plan, global))
	for _, fact := range b.inputFacts {
		b.entry.Then = &program.Block{Cond: fact, Then: b.entry.Then}
	}
	if b.nearLimits {
		for _, input := range b.unboundedInputs {
			graph.Entry = &program.Block{Cond: isWithin(input, input.Machine), Then: graph.Entry}
		}
	}
	return graph
}

// withArgumentCount starts `main`. C allows a count of 0, so a proof must cover that. A real process has its name, so no witness may pick it.
func withArgumentCount(count *program.Variable, start *program.Block) *program.Block {
	hasNoName := maybe(program.Cause{Kind: program.Unnamed})
	hasNoName.OnlyStops = true
	named := &program.Block{Cond: or(less(zero, count), hasNoName), Then: start}
	return &program.Block{Cond: lessEq(zero, count), Then: named}
}

// sketch gives a body by itself, with its calls left in. It has no deadline, since what is learnt from it is kept.
func (f *file) sketch(node *project.Node) *program.Body {
	if node.Debug.Unsupported != nil || node.Debug.IsOpaque || node.Debug.IsGeneric {
		return nil
	}
	b := f.newBuilder(context.Background(), program.Plan{})
	b.root = node
	body := b.ownBody(node, false, true)
	if b.gap != nil {
		return nil
	}
	if node.HasPlainFlow() {
		dropDeadEnds(body)
	}
	return body
}
