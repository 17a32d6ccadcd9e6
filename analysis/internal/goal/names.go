package goal

import (
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Names labels the state variables of a loop so that a comment can name them again.
func (g *Goal) Names() linear.Names {
	f := g.Function
	return func(symbol linear.Var) linear.Label {
		number, _, _ := f.Variable(symbol)
		v := f.Graph.Vars[number]
		label := linear.Label{Name: v.Name, IsBool: v.Sort == program.Bool, Varies: slices.Contains(g.Writes, number)}
		label.IsReference = v.IsReference()
		if meant, _ := g.Source.Lookup(v.Name).(*program.Variable); meant != v || v.Name == "true" || v.Name == "false" {
			label.Name += "#" + strconv.Itoa(slices.Index(f.Namesakes[v.Name], v)+1)
		}
		for _, limit := range g.Source.Limits {
			if limit.Of == program.Expr(v) {
				label.Limits = append(label.Limits, linear.Limit{Name: limit.Name, Value: rat.FromBigInt(limit.Value), Near: rat.FromBigInt(limit.Compared)})
			}
		}
		for _, end := range g.Source.Ends {
			if n, isNumber := g.Source.Lookup(end.Name).(program.Number); isNumber && n.Value.Num().Cmp(end.Value) == 0 && v.Sort == program.Int {
				value := rat.FromBigInt(end.Value)
				label.Limits = append(label.Limits, linear.Limit{Name: end.Name, Value: value, Near: value, Slack: rat.Min(value.Abs().Div(rat.Int(1<<20)).Floor(), rat.Int(1<<12))})
			}
		}
		return label
	}
}

// SymbolName gives every symbol a name of its own that is safe in SMT-LIB.
func SymbolName(f *unfold.Function, symbol linear.Var) string {
	name := "v"
	if number, onEntry, ok := f.Variable(symbol); ok {
		name = strings.Map(func(r rune) rune {
			if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
				return r
			}
			return '_'
		}, f.Graph.Vars[number].Name)
		if !notation.IsIdentifier(name) || name == "" {
			name = "_" + name
		}
		if onEntry {
			name += ".entry"
		}
	}
	return name + "." + strconv.Itoa(int(symbol))
}
