package calls

import (
	"slices"

	"lariat/analysis/internal/program"
)

// adopt makes the body of a routine a part of the graph.
func (r *remover) adopt(body *program.Body, of *program.Routine) {
	f, plan := r.function, r.plan
	r.bodies, r.entered[of] = append(r.bodies, body), body
	start := body.Start
	start.Of, start.Kind, f.Starts = of, program.Inlined, append(f.Starts, start)
	isTarget := func(l *program.Loop) bool { return of == plan.Target && l.Header == plan.Header && plan.Checks == nil }
	for _, l := range body.Loops {
		if plan.Summarises || plan.Target != nil && !isTarget(l) {
			l.Kind = program.Inlined
		}
	}
	// The first mark on a cycle is its head.
	switch f.Loops = append(f.Loops, body.Loops...); {
	case len(of.Cycle) == 0 || !slices.Contains(plan.Enters, of):
	case isTarget(start):
		start.Kind, f.Loops = program.Recursion, slices.Insert(f.Loops, 0, start)
	case of == plan.Target:
		f.Loops = slices.Insert(f.Loops, 0, start)
	default:
		f.Loops = slices.Insert(f.Loops, slices.IndexFunc(append(f.Loops, &program.Loop{}), func(l *program.Loop) bool { return l.Of == nil }), start)
	}
}

// mayEnter ends a block with the choice to enter a call, if the plan has that, and returns the block in which the call is passed.
func (r *remover) mayEnter(call program.Call, b *program.Block) *program.Block {
	callee := call.Callee
	isChecked := callee.Routine == r.plan.Checks && r.current == r.plan.Target && call.At == r.plan.Header
	isEntered := slices.Contains(r.plan.Enters, callee.Routine)
	if (isChecked || isEntered) && callee.Enter == nil {
		r.gap = &program.Gap{Kind: program.MisfitCall, Subject: callee.Name}
		return b
	}
	if isChecked {
		if r.checked == nil {
			r.checked = callee.Enter()
			start := r.checked.Start
			start.Kind, start.Head.Then = program.Boundary, nil
			r.function.Loops, r.function.Starts = append(r.function.Loops, start), append(r.function.Starts, start)
		}
		b = r.fork(call, r.checked, b)
	}
	if isEntered {
		if r.entered[callee.Routine] == nil {
			r.adopt(callee.Enter(), callee.Routine)
		}
		b = r.fork(call, r.entered[callee.Routine], b)
	}
	return b
}

func (r *remover) fork(call program.Call, into *program.Body, b *program.Block) *program.Block {
	enter := &program.Block{Statements: handOver(call, into), Assumptions: slices.Clip(b.Assumptions)}
	pass := &program.Block{Then: b.Then, Assumptions: slices.Clip(b.Assumptions)}
	either := program.Maybe(call.What)
	if b.Cond, b.Then, b.Else = either, enter, pass; !call.IsUnordered {
		b.Cond = program.Choice{Sort: either.Sort, Range: either.Range}
	}
	if r.jumps == nil {
		r.jumps = map[*program.Block]*program.Block{}
	}
	r.jumps[enter] = into.Entry
	return pass
}

func (r *remover) connect() {
	for from, to := range r.jumps {
		from.Then = to
	}
}

// handOver gives the parameters their arguments, and says that what these point to is what the parameters do.
func handOver(call program.Call, into *program.Body) []program.Statement {
	before := []program.Statement{program.Clobber{Keeps: call.Arguments[len(into.Parameters):]}}
	var assigns, after []program.Statement
	var changed []program.Expr
	for i, parameter := range into.Parameters {
		argument := call.Arguments[i]
		if argument == program.Expr(parameter) {
			continue
		}
		// In a recursion, an argument may speak of a parameter that has just been set, or of its storage.
		if usesAny(argument, changed) {
			saved := temporary(parameter)
			before, argument = append(before, program.Set(saved, argument)), saved
		}
		assigns, changed = append(assigns, program.Set(parameter, argument)), append(changed, parameter)
	}
	for _, slot := range modRefOf(call.Callee.Routine).Slots {
		if slot.Load != nil && slices.Contains(changed, program.Expr(into.Parameters[slot.Parameter])) {
			saved, note := remember(through(slot, call.Arguments[slot.Parameter]))
			inside := through(slot, into.Parameters[slot.Parameter])
			before, after = append(before, note), append(after, program.Given{Fact: equal(inside, saved), About: inside})
		}
	}
	return slices.Concat(before, assigns, into.OnReentry, after)
}

func usesAny(e program.Expr, parameters []program.Expr) (uses bool) {
	hasStorage := slices.ContainsFunc(parameters, func(p program.Expr) bool { v, _ := p.(*program.Variable); return !v.IsPrivate() })
	program.Walk(e, func(e program.Expr) {
		switch e.(type) {
		case *program.Variable:
			uses = uses || slices.Contains(parameters, e)
		case *program.Derived:
			uses = uses || hasStorage
		}
	})
	return uses
}

// prune stops each run once it can no longer come to a loop that gets a verdict.
func prune(f *program.Function) {
	leads := map[*program.Block]bool{}
	for _, l := range f.Loops {
		if l.Kind != program.Inlined && l.Head != nil {
			leads[l.Head] = true
		}
	}
	for _, scc := range slices.Backward(program.SCCs(f.Entry)) {
		isNeeded := slices.ContainsFunc(scc, func(b *program.Block) bool { return leads[b] || leads[b.Then] || leads[b.Else] })
		for _, b := range scc {
			leads[b] = isNeeded
		}
		for _, b := range scc {
			if !leads[b.Then] {
				b.Then = nil
			}
			if !leads[b.Else] {
				b.Else = nil
			}
		}
	}
}
