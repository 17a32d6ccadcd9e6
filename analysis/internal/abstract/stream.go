package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// useStreams says what a call does to the positions in streams.
func (b *builder) useStreams(m *modelled) {
	for _, read := range m.Reads {
		b.consume(m, read)
	}
	// Where the program's own code decides whether a read moves on, the end of the data need not end a loop.
	mayRefill := b.isShownOnTheWay(ir.HoldsReader) || b.isShownOnTheWay(ir.ReadsBuffer) && b.isShownOnTheWay(ir.LendsBuffer)
	switch {
	case m.Back == ir.BackByOne || m.Back == ir.BackForCaller && b.depth > 0:
		b.emit(program.Rewind{ByOne: true})
	case m.Back == ir.BackAnywhere || m.Back == ir.BackIfBuffered && b.isShownOnTheWay(ir.ReadsBuffer) || m.Reads != nil && m.Name != "" && mayRefill:
		b.emit(program.Rewind{})
	}
}

func (b *builder) consume(m *modelled, read ir.Read) {
	if len(m.results) == 0 && read.Failed != "" {
		// The program may ask the stream, in place of the result.
		ignored := *m
		ignored.results = []value{b.snapshot(b.unknown(signedType(ir.I64), m.cause(program.ResultOf)))}
		m = &ignored
	}
	if len(m.results) == 0 {
		return
	}
	consume := program.Consume{Name: read.Name, Stream: []program.Expr{program.Integer(int64(read.Argument))}, Took: b.formulaOf(m, read.Took)}
	if read.Argument >= 0 {
		consume.Stream = []program.Expr{b.settled(m.arguments[read.Argument]).expr, zero}
	}
	if read.Failed != "" {
		consume.Failed = b.formulaOf(m, read.Failed)
	}
	consume.Asks = read.Asks
	// The last result that the test speaks of is the one that tells of the end.
	for _, result := range m.results {
		if v, isVariable := result.expr.(*program.Variable); isVariable && (mentions(consume.Took, v) || read.Asks != ir.NoIndicator) {
			consume.Result = v
		}
	}
	if consume.Result != nil && program.IsRepeatable(consume.Took, program.MaxOperand) {
		b.emit(consume)
	}
}

func (b *builder) isShownOnTheWay(name string) bool {
	return b.isSafe() && slices.ContainsFunc(b.way, func(node *project.Node) bool { return node.Shows(name) })
}

// shownBy returns the test of whether a call is seen to write something of a name, or nil if it hides nothing.
func (b *builder) shownBy(model *ir.Model) func(name string) bool {
	if model.HidesNothing {
		return nil
	}
	var run []*project.Node
	for _, symbol := range slices.Concat(model.Hands, b.handedOut(model)) {
		if node := b.survey.Node(symbol); node != nil {
			run = append(run, node)
		}
	}
	readsBuffer, aimed := b.isShownOnTheWay(ir.ReadsBuffer), b.survey.Aimed
	return func(name string) bool {
		isGiven := slices.Contains(model.Shown, name) || aimed[name] && slices.Contains(model.Shown, ir.Nameless)
		return isGiven || slices.ContainsFunc(run, func(node *project.Node) bool {
			// A write through a pointer may be to anything whose address is taken.
			return node.Shows(name) || aimed[name] && node.Shows(ir.Nameless) || name == ir.Nameless && node.AssignsAddressed() ||
				name == ir.Rewinding && readsBuffer && node.Shows(ir.WritesBuffer)
		})
	}
}

// handedOut names the functions that the code on the way here has given away, which any code without a body may run.
// Those that are running already do not count.
func (b *builder) handedOut(model *ir.Model) (names []string) {
	if model.HasBody {
		return nil
	}
	for _, node := range b.way {
		for _, name := range node.Debug.Hands {
			if !slices.Contains(b.way, b.survey.Node(name)) {
				names = append(names, name)
			}
		}
	}
	return names
}
