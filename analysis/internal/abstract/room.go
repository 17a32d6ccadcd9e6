package abstract

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
)

// limitLengths keeps a witness from starting with a length that there is no room for. No proof may count on that limit,
// so it is no part of a length's range. It is for a graph whose memory has been removed.
func (b *builder) limitLengths(graph *program.Function) {
	read, isAssigned := variablesOf(graph)
	for _, v := range read {
		room := b.rooms[v.Outside]
		if source := b.sources[v]; source != nil && v.Object.IsInput {
			room = source.Type.Room
		}
		if room == 0 {
			continue
		}
		input := v
		if isAssigned[v] {
			// A length that grows past the limit does not overflow, so only a copy that holds its first value has the limit.
			input = &program.Variable{Name: v.Name, Outside: v.Outside, Range: v.Range}
			graph.Entry = &program.Block{Statements: []program.Statement{program.Set(v, input)}, Then: graph.Entry}
		}
		input.Machine = program.Range{Min: new(big.Int), Max: big.NewInt(room)}
	}
}

// variablesOf lists those that a graph reads, in the same order every time, and marks those that it assigns.
func variablesOf(graph *program.Function) (read []*program.Variable, isAssigned map[*program.Variable]bool) {
	isSeen, isAssigned := map[*program.Variable]bool{}, map[*program.Variable]bool{}
	note := func(e program.Expr) program.Expr {
		if v, _ := e.(*program.Variable); v != nil && !isSeen[v] {
			isSeen[v], read = true, append(read, v)
		}
		return e
	}
	for _, block := range slices.Concat(program.SCCs(graph.Entry)...) {
		block.Rewrite(note)
		for _, s := range block.Statements {
			assign, _ := s.(program.Assign)
			for _, v := range assign.Targets {
				isAssigned[v] = true
			}
		}
	}
	return read, isAssigned
}
