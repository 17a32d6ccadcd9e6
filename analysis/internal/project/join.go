package project

import (
	"context"
	"slices"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Limits, in tokens, on the bodies that are imported for one loop. Any other callee is known by its summary.
const (
	largestImport = 600
	mostImported  = 3000
)

// Joiner joins modules in debug mode with what the rest of their project defines. It is safe for concurrent use.
type Joiner struct {
	project  *Project
	surveyOf func(*ir.Module) *Survey

	mu        sync.Mutex
	summaries *Summaries
	// ctx is that of the call which holds the lock.
	ctx context.Context
	// definers holds the answer for each symbol that a module has asked about.
	definers map[reference]*Node
}

type reference struct {
	from   *Survey
	symbol string
}

// NewJoiner takes a project whose modules are in debug mode, and the survey of each.
func NewJoiner(p *Project, surveyOf func(*ir.Module) *Survey) *Joiner {
	j := &Joiner{project: p, surveyOf: surveyOf, definers: map[reference]*Node{}}
	j.summaries = newSummaries(j.definer)
	return j
}

// definer returns the function of another module that a call surely runs, or nil.
func (j *Joiner) definer(from *Survey, symbol string) *Node {
	key := reference{from, symbol}
	if node, isKnown := j.definers[key]; isKnown {
		return node
	}
	j.definers[key] = nil
	found, isFound := j.project.Resolve(j.ctx, from.module, symbol)
	// A weak definition may give way to one in a library.
	if !isFound || found.Function == nil || found.Function.Linkage == ir.Weak || !haveSameRules(from.module, found.Module) {
		return nil
	}
	j.definers[key] = j.surveyOf(found.Module).nodes[found.Function.Name]
	return j.definers[key]
}

// haveSameRules reports whether the code of one module means the same in the other.
func haveSameRules(a, b *ir.Module) bool {
	x, y := a.Debug, b.Debug
	return a.Target == b.Target && x.Memory == y.Memory && x.HasLooseFloats == y.HasLooseFloats && !x.ReplacesLibrary && !y.ReplacesLibrary
}

// Joined is a copy of a module in which some calls have the bodies, or the summaries, of other modules' functions.
type Joined struct {
	*ir.Module
	// Others are the modules whose code has a say in what those calls may do.
	Others []*ir.Module
}

// Request says what is to be joined.
type Request struct {
	// Extent is that of the code whose calls matter.
	Extent source.Span
	// Imports asks for the bodies of small callees. Without it, all are known by their summaries.
	Imports bool
}

// Join gives nil if the project has nothing for those calls, or if ctx ends.
func (j *Joiner) Join(ctx context.Context, m *ir.Module, request Request) *Joined {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.ctx = ctx
	own := j.surveyOf(m)
	b := startJoining(own)
	b.Joiner = j
	if request.Imports {
		b.spare = mostImported
	}
	b.joinAround(request.Extent)
	if ctx.Err() != nil {
		// What was not found may only have been cut short.
		j.summaries, j.definers = newSummaries(j.definer), map[reference]*Node{}
		return nil
	}
	if !b.hasChanged {
		return nil
	}
	joined := &Joined{Module: b.module}
	for _, other := range b.others {
		if other != own {
			joined.Others = append(joined.Others, other.module)
		}
	}
	return joined
}

// joining is the state of one call of [Joiner.Join].
type joining struct {
	*Joiner
	own    *Survey
	module *ir.Module
	// symbols holds that of each function whose calls have been, or will be, joined. pending holds those that will be.
	symbols map[*Node]string
	pending []*Node
	// globals holds those of the module by their full names.
	globals map[string]*ir.Global
	// spare is what may still be imported.
	spare      int
	others     []*Survey
	hasChanged bool
}

// startJoining makes a copy of a module, to which functions and globals can be added.
func startJoining(own *Survey) *joining {
	copied := *own.module
	copied.Functions, copied.Globals = slices.Clone(copied.Functions), slices.Clone(copied.Globals)
	b := &joining{own: own, module: &copied, symbols: map[*Node]string{}, globals: map[string]*ir.Global{}}
	for _, g := range copied.Globals {
		b.globals[own.fullName(g.Name, g.Linkage)] = g
	}
	return b
}

// joinAround joins the calls inside an extent, and then those of the functions that they lead to, the nearest first.
func (b *joining) joinAround(extent source.Span) {
	at := slices.IndexFunc(b.own.Nodes, func(n *Node) bool {
		return !n.Debug.IsElsewhere && n.Debug.Extent.Start <= extent.Start && extent.End <= n.Debug.Extent.End
	})
	if at < 0 {
		return
	}
	root := b.own.Nodes[at]
	b.symbols[root] = root.Name
	b.rewrite(root, func(call *ir.Instruction, span source.Span) {
		switch {
		case extent.Start <= span.Start && span.Start < extent.End:
			b.joinCall(root, call)
		case span.Start < extent.Start && len(call.Results) > 0 && call.Origin.Results[0].IsInteger() && call.Origin.Model != nil:
			// Of a call before the loop only the result matters, which may be a step or a bound.
			b.joinCall(root, call)
		}
	})
	for ; len(b.pending) > 0 && b.ctx.Err() == nil; b.pending = b.pending[1:] {
		node := b.pending[0]
		b.rewrite(node, func(call *ir.Instruction, _ source.Span) { b.joinCall(node, call) })
	}
}

// rewrite gives the module a copy of a function, in which each call has been edited.
func (b *joining) rewrite(node *Node, edit func(call *ir.Instruction, span source.Span)) {
	f := *node.Function
	f.Name, f.Blocks = b.symbols[node], slices.Clone(f.Blocks)
	for label, block := range f.Blocks {
		block = slices.Clone(block)
		f.Blocks[label] = block
		for i := range block {
			in := &block[i]
			if in.Op == ir.Call && in.Origin != nil {
				in.Operands, in.Origin = slices.Clone(in.Operands), new(*in.Origin)
				edit(in, f.Notes.Span(ir.Label(label), i))
			}
		}
	}
	if node.survey != b.own {
		b.adopt(&f, node.survey)
		return
	}
	b.module.Functions[slices.Index(b.module.Functions, node.Function)] = &f
}

// calleeOf returns the function that a call surely runs, in any module, or nil.
func (b *joining) calleeOf(caller *Node, call *ir.Instruction) *Node {
	if model := modelOf(call); model != nil && model.MayLink {
		return b.definer(caller.survey, call.Operands[0].Symbol)
	}
	return caller.survey.CalleeOf(call)
}

func (b *joining) joinCall(caller *Node, call *ir.Instruction) {
	switch callee := b.calleeOf(caller, call); {
	case caller.tableTargetsOf(call) != nil:
		b.joinTableCall(caller, call)
	case callee == nil:
	case callee.survey == b.own && caller.survey == b.own:
		b.queue(callee, callee.Name)
	case !b.importCallee(caller, call):
		b.summariseCall(call, callee)
	}
}

func (b *joining) queue(node *Node, symbol string) {
	if b.symbols[node] == "" {
		b.symbols[node], b.pending = symbol, append(b.pending, node)
	}
}

// joinTableCall is for a call through a pointer that leads to one of some functions.
func (b *joining) joinTableCall(caller *Node, call *ir.Instruction) {
	either := &Summary{Footprint: Footprint{Varies: true}}
	var shown []string
	for _, symbol := range caller.tableTargetsOf(call) {
		target := b.summaries.calleeOf(caller, symbol)
		if target == nil {
			return
		}
		summary := b.summaries.Of(target)
		either.add(summary.Footprint)
		either.Modules, shown = withNew(either.Modules, summary.Modules...), append(shown, b.summaries.shownBy(target)...)
	}
	b.giveModel(call, *modelOf(call), either, shown)
}

// summariseCall is for a call whose callee's body is left out.
func (b *joining) summariseCall(call *ir.Instruction, callee *Node) {
	m := ir.Model{Name: callee.Debug.Name, Assumptions: []ir.Assumption{{Kind: ir.CalleeReturns, Subject: callee.Debug.Name}}}
	if declared := modelOf(call); declared != nil {
		m = *declared
	}
	if callee.NoReturn {
		m.Control, m.Assumptions = ir.NeverReturns, nil
	}
	m.Allocates = m.Allocates || callee.traits.TakesMemory
	m.AwaitsInput = m.AwaitsInput || callee.traits.AwaitsInput
	b.giveModel(call, m, b.summaries.Of(callee), b.summaries.shownBy(callee))
}

// giveModel completes one by a summary, and by the names of what the callee is seen to write.
func (b *joining) giveModel(call *ir.Instruction, m ir.Model, summary *Summary, shown []string) {
	call.Origin.Model, b.hasChanged = &m, true
	m.MayLink, m.Result, m.Writes, m.Shown = false, ir.Varying, ir.Anything, shown
	if summary.WritesAnything || !b.declareAll(summary) {
		return
	}
	b.others = withNew(b.others, summary.Modules...)
	m.Writes, m.Stores = ir.Memory, summary.Stores
	if len(summary.Stores) == 0 {
		m.Writes = ir.Nothing
	}
	if summary.Rewinds {
		m.Back = ir.BackAnywhere
	}
	if summary.IsPure() {
		m.Result, m.Loads = ir.Examined, append([]ir.Place{}, summary.Loads...)
	}
}
