package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

func (b *builder) emit(s program.Statement) { b.block.Statements = append(b.block.Statements, s) }

// given states a fact about a value, without which the fact does not matter.
func (b *builder) given(about, fact program.Expr) { b.emit(program.Given{Fact: fact, About: about}) }

func (b *builder) assume(kind ir.AssumptionKind) { b.assumeThat(ir.Assumption{Kind: kind}) }

func (b *builder) assumeThat(assumption ir.Assumption) {
	if !slices.Contains(b.block.Assumptions, assumption) {
		b.block.Assumptions = append(b.block.Assumptions, assumption)
	}
}

// assumeUnchecked is for what the language leaves to the programmer, unless it is a safe one.
func (b *builder) assumeUnchecked(kind ir.AssumptionKind) {
	if !b.isSafe() {
		b.assume(kind)
	}
}

// jump ends the current block. What follows is not reached from it.
func (b *builder) jump(to *program.Block) {
	b.block.Then = to
	b.block = &program.Block{}
}

// fork ends the current block with a test.
func (b *builder) fork(cond program.Expr, then, otherwise *program.Block) {
	switch n, isConstant := constantOf(cond); {
	case !isConstant:
		b.block.Cond, b.block.Else = cond, otherwise
		b.jump(then)
	case n.Sign() != 0:
		b.jump(then)
	default:
		b.jump(otherwise)
	}
}

// jumpIf leaves where a condition holds, and goes on in a new block.
func (b *builder) jumpIf(cond program.Expr, to *program.Block) {
	next := &program.Block{}
	b.fork(cond, to, next)
	b.block = next
}

// stopUnless ends the runs in which a condition fails.
func (b *builder) stopUnless(cond program.Expr) {
	if n, isConstant := constantOf(cond); isConstant && n.Sign() != 0 {
		return
	}
	next := &program.Block{}
	b.fork(cond, next, nil)
	b.block = next
}

// require is like stopUnless, where the stop rests on some assumptions. Even if the condition never
// holds, the graph keeps a way on that no run takes, so that the verdicts which rest on those list them.
func (b *builder) require(cond program.Expr, assumptions ...ir.Assumption) {
	holds := &program.Block{}
	fails := &program.Block{Cond: program.Binary{Op: program.Less, Left: zero, Right: zero}, Then: holds}
	b.fork(cond, holds, fails)
	b.block = fails
	for _, assumption := range assumptions {
		b.assumeThat(assumption)
	}
	b.block = holds
}

// mayStop marks something that may never come back.
func (b *builder) mayStop(cause program.Cause) { b.stopUnless(maybe(cause)) }
