package program

import (
	"slices"

	"lariat/internal/graph"
)

// Rewrite replaces each part of an expression, children first. A [Derived] value changes in place, since it is known by its address.
func Rewrite(e Expr, replace func(Expr) Expr) Expr {
	switch inner := e.(type) {
	case nil:
		return nil
	case Binary:
		inner.Left, inner.Right = Rewrite(inner.Left, replace), Rewrite(inner.Right, replace)
		e = inner
	case Not:
		e = Not{Rewrite(inner.Operand, replace)}
	case If:
		e = If{Rewrite(inner.Cond, replace), Rewrite(inner.Then, replace), Rewrite(inner.Else, replace)}
	case Wrap:
		e = Wrap{Rewrite(inner.Operand, replace), inner.Range}
	case Provided:
		inner.About, inner.Then, inner.Otherwise = Rewrite(inner.About, replace), Rewrite(inner.Then, replace), Rewrite(inner.Otherwise, replace)
		e = inner
	case *Derived:
		inner.Operands = mapAll(inner.Operands, func(operand Expr) Expr { return Rewrite(operand, replace) })
	case *Returned:
		call := *inner
		call.Operands = mapAll(inner.Operands, func(operand Expr) Expr { return Rewrite(operand, replace) })
		e = &call
	}
	return replace(e)
}

func mapAll(list []Expr, f func(Expr) Expr) []Expr {
	mapped := make([]Expr, len(list))
	for i, e := range list {
		mapped[i] = f(e)
	}
	return mapped
}

// MapStatement applies f to each expression that a statement evaluates.
func MapStatement(s Statement, f func(Expr) Expr) Statement {
	switch s := s.(type) {
	case Assign:
		return Assign{s.Targets, mapAll(s.Values, f)}
	case Given:
		return Given{f(s.Fact), f(s.About)}
	case Note:
		return Note{s.Target, f(s.Value)}
	case Store:
		if s.To.Operands = mapAll(s.To.Operands, f); s.Value != nil {
			s.Value = f(s.Value)
		}
		return s
	case Clobber:
		s.Through, s.Keeps, s.Copies = mapAll(s.Through, f), mapAll(s.Keeps, f), mapAll(s.Copies, f)
		s.Move = mapAll(s.Move, f)
		return s
	case Consume:
		s.Stream, s.Took = mapAll(s.Stream, f), f(s.Took)
		if s.Failed != nil {
			s.Failed = f(s.Failed)
		}
		return s
	case Call:
		s.Arguments = mapAll(s.Arguments, f)
		return s
	}
	return s
}

// Rewrite applies [Rewrite] to all that a block evaluates.
func (b *Block) Rewrite(replace func(Expr) Expr) {
	for i, s := range b.Statements {
		b.Statements[i] = MapStatement(s, func(e Expr) Expr { return Rewrite(e, replace) })
	}
	b.Cond = Rewrite(b.Cond, replace)
}

// Successors returns the blocks that can come next.
func (b *Block) Successors() []*Block {
	return slices.DeleteFunc([]*Block{b.Then, b.Else}, func(next *Block) bool { return next == nil })
}

// SCCs returns the strongly connected components of the blocks that an entry leads to. A run never returns to an earlier one.
func SCCs(entry *Block) [][]*Block {
	sccs := graph.Components([]*Block{entry}, func(b *Block) []*Block {
		next := b.Successors()
		slices.Reverse(next)
		return next
	})
	slices.Reverse(sccs)
	return sccs
}
