package lower

import (
	"cmp"
	"go/ast"
	"go/types"
	"math/big"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// A witness may pick only a length that the target's memory can hold. No proof may count on that limit, so it is no part of a length's range.

// addressSpace is the most bytes that a process on a 64-bit target is taken to find in one piece.
const addressSpace = 1 << 46

// inputLengths holds the type of each slice, string or map whose length a witness may pick.
type inputLengths struct {
	ofParameters map[*program.Variable]types.Type
	// inMemory goes by the name of the input, since its variable is made only when memory is removed.
	inMemory map[string]types.Type
}

func newInputLengths() inputLengths {
	return inputLengths{map[*program.Variable]types.Type{}, map[string]types.Type{}}
}

// spell is [spellInput], and notes the inputs that are lengths.
func (lengths inputLengths) spell(pointer string, p *program.Place) string {
	name := spellInput(pointer, p)
	if a, _ := p.Access.(*access); name != "" && (a.kind == length || a.ofMap == survey.MapSize) {
		lengths.inMemory[name] = a.typ
	}
	return name
}

// limitInputs keeps a witness from starting with a length that there is no room for. It is for a graph whose memory has been removed.
func (l *lowerer) limitInputs(graph *program.Function) {
	read, assigned := variablesOf(graph)
	for _, v := range read {
		t := cmp.Or(l.lengths.ofParameters[v], l.lengths.inMemory[v.Outside])
		if t == nil {
			continue
		}
		input := v
		if assigned[v] {
			// A length that grows past the limit does not overflow, so only a copy that holds its first value has the limit.
			input = &program.Variable{Name: v.Name, Outside: v.Outside, Range: v.Range}
			graph.Entry = &program.Block{Statements: []program.Statement{program.Set(v, input)}, Then: graph.Entry}
		}
		input.Machine = program.Range{Min: natural.Min, Max: big.NewInt(l.roomFor(t))}
	}
}

// variablesOf lists those that a graph reads, in the same order every time, and marks those that it assigns.
func variablesOf(graph *program.Function) (read []*program.Variable, assigned map[*program.Variable]bool) {
	seen, assigned := map[*program.Variable]bool{}, map[*program.Variable]bool{}
	note := func(e program.Expr) program.Expr {
		if v, _ := e.(*program.Variable); v != nil && !seen[v] {
			seen[v], read = true, append(read, v)
		}
		return e
	}
	for _, b := range slices.Concat(program.SCCs(graph.Entry)...) {
		b.Rewrite(note)
		for _, s := range b.Statements {
			assign, _ := s.(program.Assign)
			for _, v := range assign.Targets {
				assigned[v] = true
			}
		}
	}
	return read, assigned
}

// barLongJoin keeps a witness from joining slices, on its way to a loop, into one that a 32-bit target has no room for.
// To run out of memory inside the loop counts as a hang.
func (l *lowerer) barLongJoin(wanted program.Expr, t types.Type, e *ast.CallExpr) {
	if l.Sizes.Sizeof(intType) < 8 && len(l.open) <= 1 {
		l.require(or(lessEq(wanted, program.Integer(l.roomFor(t))), luckily("the memory for "+l.quoted(e))))
	}
}

// roomFor returns the greatest length of a slice, a string or a map that surely fits in memory.
func (f *file) roomFor(t types.Type) int64 {
	longest := f.ranges(intType)[0].Max.Int64()
	bytes := min(longest, addressSpace)
	switch core := survey.Core(t).(type) {
	case *types.Slice:
		if size := f.sizeOf(core.Elem()); size > 0 {
			return bytes / size
		}
		return longest
	case *types.Map:
		// A table has spare slots, and a byte of its own for each.
		key := f.sizeOf(core.Key())
		entries := bytes / 4 / (key + f.sizeOf(core.Elem()) + 1)
		// A narrow key runs out of values first.
		if hasInfo(core.Key(), types.IsBoolean) {
			return min(entries, 2)
		} else if key <= 4 {
			return min(entries, 1<<(8*key))
		}
		return entries
	}
	return bytes
}

// sizeOf returns that of a type, or a generous guess if it depends on a type parameter.
func (f *file) sizeOf(t types.Type) int64 {
	const generous = 1 << 10
	if survey.IsGeneric(t) {
		return generous
	}
	return f.Sizes.Sizeof(t)
}
