package abstract

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// noteTest is for a comparison in the header of a loop whose integers wrap.
func (b *builder) noteTest(x, y value, sides *[2]ir.Side) {
	if len(b.around) == 0 {
		return
	}
	loop := b.around[len(b.around)-1]
	b.offerMargin(loop, x, sides[0])
	b.offerMargin(loop, y, sides[1])
}

// isMoved reports whether a loop, or a function that it calls, is seen to assign a side of its test.
func (b *builder) isMoved(loop *namedLoop, side *ir.Tested) bool {
	return side.IsMoved || slices.ContainsFunc(b.node.Calls, func(call project.Call) bool {
		isInside := loop.Header.End <= call.Span.Start && call.Span.Start < loop.Extent.End
		return isInside && call.Callee != nil && slices.ContainsFunc(side.Names, call.Callee.Shows)
	})
}

// offerMargin lets a proof take it that a bound is not at the end of its type, so that the counter does not wrap first.
func (b *builder) offerMargin(loop *namedLoop, bound value, side ir.Side) {
	_, isConstant := constantOf(bound.expr)
	if side.InTest == nil || side.InTest.Margin == nil || isConstant || !program.IsRepeatable(bound.expr, 1) || b.isMoved(loop, side.InTest) {
		return
	}
	limits, margin := limitsOf(bound.typ), side.InTest.Margin
	fact := lessEq(bound.expr, number(new(big.Int).Sub(limits.Max, margin)))
	if bound.typ.IsSigned {
		fact = and(lessEq(number(new(big.Int).Add(limits.Min, margin)), bound.expr), fact)
	}
	where := program.NotNearEnd
	if margin.BitLen() == 1 {
		where = program.NotAtEnd
	}
	atEnd := program.Proviso{Kind: program.InRange, Subject: program.Subject{Kind: where, Name: side.Text, Type: bound.typ.Name}}
	b.given(bound.expr, program.Provided{Proviso: atEnd, About: bound.expr, Then: fact, Otherwise: one})
}
