// Package calls removes the calls from a function. A small callee is copied in:
//
//	r := next(i)        with  next(n) { return n + 1 }
//
// becomes
//
//	result := i + 1; r := result
//
// Any other call becomes its callee's summary, after which the run may stop, since
// the callee may not return. The callee's own loops are judged where it is defined.
//
// A [program.Plan] may let a run also enter a callee for good:
//
//	f(n) { if (n > 0) f(n - 1) }
//
// becomes
//
//	start: if n > 0 then { either { n := n - 1; goto start } or { summary of f(n - 1) } }
//
// Each call that has not yet returned is then one such jump. So recursion is a loop, and a callee's loops have its callers as their stem.
package calls

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Limits on the code that is copied in place of one call, with all the calls in it.
const (
	maxCopied = 600
	maxDepth  = 5
	// A long function gets less, since each of its loops pays for its whole graph.
	longFunction    = 1000
	maxCopiedInLong = 100
	maxCopiedInLean = 40
)

// Globals gives this graph's variable for the object that another graph has for a global.
type Globals func(*program.Object) *program.Variable

// Remove replaces every call in a function whose Entry leads to the body of its Routine. It fails on a call that must be entered, and cannot be.
func Remove(f *program.Function, root *program.Body, plan program.Plan, globals Globals) *program.Gap {
	r := remover{function: f, plan: plan, globals: globals, entered: map[*program.Routine]*program.Body{}}
	size := f.Routine.Size
	for _, entered := range plan.Enters {
		if entered != f.Routine {
			size += entered.Size
		}
	}
	if r.limit = maxCopied; size > longFunction {
		r.limit = maxCopiedInLong
	}
	if plan.CopiesLittle {
		r.limit = maxCopiedInLean
	}
	if plan.Summarises {
		r.frame(root)
	}
	r.adopt(root, f.Routine)
	for i := 0; i < len(r.bodies) && r.gap == nil; i++ {
		r.current = r.bodies[i].Start.Of
		r.removeFrom(r.bodies[i].Entry, 0)
	}
	if r.connect(); plan.Target != nil {
		prune(f)
	}
	return r.gap
}

type remover struct {
	function *program.Function
	plan     program.Plan
	globals  Globals
	// budget is how much more may be copied for the function's current call, of the limit for each.
	limit, budget int

	// bodies holds those that are no copies for one call, and current the routine of the one that is being worked on.
	bodies  []*program.Body
	current *program.Routine
	entered map[*program.Routine]*program.Body
	checked *program.Body
	// jumps go into bodies. They are made last, so that each body's calls are removed by themselves.
	jumps map[*program.Block]*program.Block
	gap   *program.Gap
}

func (r *remover) removeFrom(entry *program.Block, depth int) {
	for _, b := range slices.Concat(program.SCCs(entry)...) {
		for b != nil {
			b = r.removeFirst(b, depth)
		}
	}
}

// removeFirst splits a block at its first call, and returns the part after it. Without a call it gives nil.
func (r *remover) removeFirst(b *program.Block, depth int) *program.Block {
	at := slices.IndexFunc(b.Statements, func(s program.Statement) bool { _, isCall := s.(program.Call); return isCall })
	if at < 0 {
		return nil
	}
	call, _ := b.Statements[at].(program.Call)
	rest := &program.Block{
		Statements: b.Statements[at+1:], Cond: b.Cond, Then: b.Then, Else: b.Else, Assumptions: slices.Clip(b.Assumptions),
	}
	b.Statements, b.Cond, b.Then, b.Else = slices.Clip(b.Statements[:at]), nil, rest, nil
	if depth == 0 {
		r.budget = r.limit
		b = r.mayEnter(call, b)
	}
	switch callee := call.Callee; {
	case call.IsUnordered && depth == 0 && r.plan.Target != nil:
		// A call that is entered after this one may really come before it, and must not learn from its return.
		clobber(call, b)
		b.Cond = program.Maybe(call.What)
	case callee.Body != nil && callee.Size <= r.budget && depth < maxDepth:
		r.budget -= callee.Size
		r.follow(call, callee.Body(call.Arguments, depth+1), b, depth+1)
	default:
		r.summarise(call, b)
	}
	return rest
}

// follow puts a body between a block and its successor.
func (r *remover) follow(call program.Call, body *program.Body, from *program.Block, depth int) {
	same := map[program.Expr]program.Expr{}
	from.Statements = append(from.Statements, program.Clobber{Keeps: call.Arguments[len(body.Parameters):]})
	for i, parameter := range body.Parameters {
		// The callee cannot change the caller's private variable, so `self->len` can be the caller's `b->len`.
		if v, isVariable := call.Arguments[i].(*program.Variable); parameter != nil && isVariable && v.IsPrivate() && body.Fixed[i] {
			same[parameter] = v
		} else if parameter != nil {
			from.Statements = append(from.Statements, program.Set(parameter, call.Arguments[i]))
		}
	}
	for _, b := range slices.Concat(program.SCCs(body.Entry)...) {
		b.Rewrite(func(e program.Expr) program.Expr {
			if v, isVariable := e.(*program.Variable); isVariable && same[v] != nil {
				return same[v]
			}
			return e
		})
	}
	for i, result := range call.Results {
		body.Exit.Statements = append(body.Exit.Statements, program.Set(result, body.Results[i]))
	}
	r.function.Loops = append(r.function.Loops, body.Loops...)
	r.removeFrom(body.Entry, depth)
	body.Exit.Then, from.Then = from.Then, body.Entry
}
