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
)

// Remove replaces every call in a function whose own body has some size.
func Remove(f *program.Function, size int) {
	r := remover{function: f, limit: maxCopied}
	if size > longFunction {
		r.limit = maxCopiedInLong
	}
	r.removeFrom(f.Entry, 0)
}

type remover struct {
	function *program.Function
	// budget is how much more may be copied for the function's current call, of the limit for each.
	limit, budget int
}

func (r *remover) removeFrom(entry *program.Block, depth int) {
	for _, b := range slices.Concat(program.Stages(entry)...) {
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
	}
	callee := call.Callee
	if callee.Body != nil && callee.Size <= r.budget && depth < maxDepth {
		r.budget -= callee.Size
		r.follow(call, callee.Body(call.Arguments, depth+1), b, depth+1)
	} else {
		summarise(call, b)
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
	for _, b := range slices.Concat(program.Stages(body.Entry)...) {
		b.Rewrite(func(e program.Expr) program.Expr {
			if v, isVariable := e.(*program.Variable); isVariable && same[v] != nil {
				return same[v]
			}
			return e
		})
	}
	if call.Result != nil {
		body.Exit.Statements = append(body.Exit.Statements, program.Set(call.Result, body.Result))
	}
	r.function.Loops = append(r.function.Loops, body.Loops...)
	r.removeFrom(body.Entry, depth)
	body.Exit.Then, from.Then = from.Then, body.Entry
}

// summarise ends a block with all that a call may do.
func summarise(call program.Call, b *program.Block) {
	callee := call.Callee
	summary := callee.Summary
	for i, argument := range call.Arguments {
		switch {
		case i >= len(callee.Borrows) || !callee.Borrows[i]:
			summary.Keeps = append(summary.Keeps, argument)
		case summary.Memory || summary.Anything:
			summary.Through = append(summary.Through, argument)
		}
	}
	if b.Statements = append(b.Statements, summary); call.Result != nil {
		b.Statements = append(b.Statements, program.Set(call.Result, call.Result.Forgotten(call.What)))
	}
	if b.Cond = program.Maybe(call.What); callee.NoReturn {
		b.Cond, b.Then = nil, nil
	}
}
