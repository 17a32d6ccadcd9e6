package unfold

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
)

// Limits on what a summary is proved from: the statements and tests of the code, and the atoms of its formula.
const (
	maxStatements = 200
	maxCalleeSize = 600
	// With more than fewStatements, the outputs that half as many feed get a try by themselves.
	fewStatements = 80
)

// body is the part of a routine's graph that feeds its summary, with the loop that stands for its exit.
type body struct {
	*program.Function
	sliced *Function
	exit   *flow.Loop
	// outputs are those that the summary may speak of, and operands holds the symbols of all the inputs and outputs.
	outputs  []*program.Variable
	operands []linear.Var
	parts    Parts
	// size counts its statements and tests.
	size int
}

// bodyOf returns the code that feeds some outputs, with some choice of its tests. It gives nil if no run comes to the exit.
func bodyOf(s solve.Solver, source *program.Function, outputs []*program.Variable, tests flow.Tests) *body {
	graph := flow.Build(source)
	exits := graph.Instances[source.Loops[0]]
	if len(exits) != 1 {
		return nil
	}
	b := &body{Function: source, exit: exits[0], outputs: outputs, sliced: &Function{Graph: graph}}
	var wanted []uint
	for _, v := range slices.Concat(source.Interface.Inputs, outputs) {
		wanted = append(wanted, graph.Number(v))
	}
	for _, v := range slices.Concat(source.Interface.Inputs, source.Interface.Outputs) {
		b.operands = append(b.operands, b.symbolOf(v))
	}
	b.sliced.Wanted = map[*flow.Block][]uint{b.exit.Head: wanted}
	graph.Loosen(wanted, tests)
	graph.Slice(s.Ctx, b.sliced.Wanted)
	for _, block := range graph.Blocks {
		b.size += len(block.Statements)
		if block.Cond != nil {
			b.size++
		}
	}
	return b
}

func (b *body) symbolOf(v *program.Variable) linear.Var {
	return b.sliced.Symbol(b.sliced.Graph.Number(v))
}

func (b *body) signature() synth.Signature {
	signature := synth.Signature{Inputs: b.operands[:len(b.Interface.Inputs)]}
	for _, v := range slices.Concat(b.Interface.Inputs, b.Interface.Outputs) {
		signature.Ranges = append(signature.Ranges, Within(b.symbolOf(v).Term(), v.Range).Conjuncts()...)
	}
	for _, output := range b.outputs {
		last := b.symbolOf(output).Term()
		if first := b.Interface.Earlier[output]; first != nil {
			signature.Moves = append(signature.Moves, last.Sub(b.symbolOf(first).Term()))
		} else {
			signature.Results = append(signature.Results, last)
		}
	}
	return signature
}
