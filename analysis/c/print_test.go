package c

import (
	"fmt"
	"strings"

	"lariat/analysis/internal/program"
)

// reachable lists the blocks that a function can come to, in depth-first order.
func reachable(f *program.Function) []*program.Block {
	var blocks []*program.Block
	seen := map[*program.Block]bool{nil: true}
	for pending := []*program.Block{f.Entry}; len(pending) > 0; {
		b := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !seen[b] {
			seen[b], blocks, pending = true, append(blocks, b), append(pending, b.Else, b.Then)
		}
	}
	return blocks
}

// printGraph writes a function's statements and conditions, one a line, without the edges.
func printGraph(f *program.Function) string {
	var lines []string
	for _, b := range reachable(f) {
		statements, cond := b.Resolved(func(program.Proviso) bool { return false })
		for _, s := range statements {
			switch s := s.(type) {
			case program.Assign:
				for i, target := range s.Targets {
					lines = append(lines, target.Name+" := "+printExpr(s.Values[i]))
				}
			case program.Given:
				lines = append(lines, "given "+printExpr(s.Fact))
			}
		}
		if cond != nil {
			lines = append(lines, "if "+printExpr(cond))
		}
	}
	return strings.Join(lines, "\n")
}

func printExpr(e program.Expr) string {
	switch e := e.(type) {
	case *program.Variable:
		return e.Name
	case program.Number:
		return e.Value.RatString()
	case program.Binary:
		operators := strings.Fields("+ - * ÷ div mod / % < <= == && ||")
		return fmt.Sprintf("(%s %s %s)", printExpr(e.Left), operators[e.Op], printExpr(e.Right))
	case program.Not:
		return "!" + printExpr(e.Operand)
	case program.If:
		return fmt.Sprintf("(%s ? %s : %s)", printExpr(e.Cond), printExpr(e.Then), printExpr(e.Else))
	case program.Wrap:
		return fmt.Sprintf("wrap(%s, %v)", printExpr(e.Operand), e.Range.Max)
	case *program.Returned:
		return "summary of " + e.Routine.Name
	case program.Choice:
		return "choice"
	case program.Unknown:
		return "unknown"
	}
	panic(fmt.Sprintf("unexpected expression %#v", e))
}
