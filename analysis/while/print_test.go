package while

import (
	"fmt"
	"strings"

	"lariat/analysis/internal/program"
)

var operatorNames = map[program.Op]string{
	program.Add: "+", program.Sub: "-", program.Mul: "*", program.Divide: "/",
	program.EuclidDiv: "div", program.EuclidMod: "mod",
	program.Less: "<", program.LessEq: "<=", program.Equal: "==", program.And: "&&", program.Or: "||",
}

func showExpr(e program.Expr) string {
	switch e := e.(type) {
	case *program.Variable:
		return e.Name
	case program.Number:
		return e.Value.RatString()
	case program.Choice:
		return typeName(e.Sort) + ":" + e.Label
	case program.Not:
		return "!" + showExpr(e.Operand)
	case program.Binary:
		return fmt.Sprintf("(%s %s %s)", showExpr(e.Left), operatorNames[e.Op], showExpr(e.Right))
	}
	return fmt.Sprintf("%#v", e)
}

// showGraph prints the reachable blocks that do something, numbered as they are found.
func showGraph(entry *program.Block) string {
	var order []*program.Block
	numbers := map[*program.Block]int{}
	name := func(b *program.Block) string {
		for b != nil && b.Cond == nil && len(b.Statements) == 0 {
			b = b.Then
		}
		if b == nil {
			return "stop"
		}
		if numbers[b] == 0 {
			order = append(order, b)
			numbers[b] = len(order)
		}
		return fmt.Sprint(numbers[b])
	}
	name(entry)
	var blocks []string
	for len(blocks) < len(order) {
		b := order[len(blocks)]
		line := name(b) + ": "
		for _, statement := range b.Statements {
			assign := statement.(program.Assign)
			var pairs []string
			for j, target := range assign.Targets {
				pairs = append(pairs, target.Name+" := "+showExpr(assign.Values[j]))
			}
			line += strings.Join(pairs, ", ") + "; "
		}
		if b.Cond != nil {
			line += showExpr(b.Cond) + " ? " + name(b.Then) + " : " + name(b.Else)
		} else {
			line += name(b.Then)
		}
		blocks = append(blocks, line)
	}
	return strings.Join(blocks, " | ")
}
