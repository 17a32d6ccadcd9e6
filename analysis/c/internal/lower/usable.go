package lower

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// requireUsable keeps a witness from giving the system a null pointer, and from releasing what may be used again.
func (l *lowerer) requireUsable(n *syntax.Node, operands []operand) {
	name := n.CalleeName()
	if slices.Contains([]string{"free", "realloc", "fclose", "closedir", "pclose", "munmap"}, name) && len(operands) > 0 && l.mayBeUsedAgain(operands[0].node) {
		l.mayStop("the call `" + n.Text() + "`")
	}
	if !l.plan.Picks || slices.Contains([]string{"free", "realloc", "strtok"}, name) {
		return
	}
	for _, o := range operands {
		if base := baseOf(o.expr); o.typ.Kind == ctype.Pointer && base != nil && !library.IsStandardStream(o.node.Text()) {
			l.jumpIf(equal(base, zero), nil)
		}
	}
}

func (l *lowerer) mayBeUsedAgain(pointer *syntax.Node) bool {
	tokens := l.function.Body.Tokens
	if !l.plan.Picks {
		// Other graphs serve proofs too, so they stop only for one that is the same in each iteration.
		s, first := l.named(pointer), slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Text == pointer.Tokens[0].Text })
		return s != nil && len(l.openLoops) > 0 && l.depth == 0 && !l.function.Assigned[s.name] &&
			(s.isParameter || s.shared || first >= 0 && tokens[first].Place().Start < l.openLoops[len(l.openLoops)-1].Extent.Start)
	}
	at := slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Place() == pointer.Tokens[0].Place() })
	return len(l.openLoops) > 0 || l.depth > 0 || l.function.Cycle != nil || at < 0 || len(pointer.Tokens) > 1 ||
		syntax.Mentions(tokens[at+1:], pointer.Tokens[0].Text, "goto")
}

// baseOf returns the variable or the memory that a pointer is made from, or nil.
func baseOf(pointer program.Expr) program.Expr {
	switch e := pointer.(type) {
	case program.Binary:
		return baseOf(e.Left)
	case *program.Variable:
		return e
	case *program.Derived:
		if e.Kind == program.Load {
			return e
		} else if e.Kind == program.Cast || e.Kind == program.Address && e.Place.Root == nil {
			return baseOf(e.Operands[0])
		}
	}
	return nil
}
