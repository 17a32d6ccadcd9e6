package symex

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// problem builds a formula as a run with some values would.
type problem struct {
	*extractor
	values input.Values
}

func newProblem() *problem {
	return &problem{&extractor{formula: &formula{nodes: []node{{}}}, known: map[shape]nodeID{}}, input.Values{}}
}

func (p *problem) variable(size int64, value uint64, constants ...ir.NamedConstant) nodeID {
	v := &input.Variable{In: &input.Object{}, Size: size, Shape: &ir.Shape{Kind: ir.IntegerShape, Size: size, Constants: constants}}
	p.values[v] = value
	return p.add(shape{kind: variableNode, width: uint8(v.Width()), variable: v}, value)
}

func (p *problem) derive(s shape) nodeID { return p.add(s, p.compute(&node{shape: s})) }

func (p *problem) apply(op ir.Op, x, y nodeID) nodeID {
	s := shape{kind: operationNode, op: op, width: p.nodes[x].width, from: p.nodes[x].width, x: x, y: y}
	if op.IsComparison() {
		s.width = 1
	}
	return p.derive(s)
}

func (p *problem) applyConstant(op ir.Op, x nodeID, y uint64) nodeID {
	return p.apply(op, x, p.constant(p.nodes[x].width, y))
}

func (p *problem) convert(op ir.Op, x nodeID, width uint8) nodeID {
	return p.derive(shape{kind: operationNode, op: op, width: width, from: p.nodes[x].width, x: x})
}

// keep makes the present value of a node a condition of the run.
func (p *problem) keep(id nodeID, isSoft bool) {
	p.conditions = append(p.conditions, condition{node: id, value: p.nodes[id].value, isSoft: isSoft})
}

// under works out all the nodes afresh, with none of the solver's bookkeeping.
func (p *problem) under(values input.Values) []node {
	fresh := formula{nodes: slices.Clone(p.nodes), isBigEndian: p.isBigEndian}
	for i := range fresh.nodes {
		if n := &fresh.nodes[i]; n.kind == variableNode {
			n.value = values.Of(n.variable)
		} else {
			n.value = fresh.compute(n)
		}
	}
	return fresh.nodes
}

// expect solves for a node's value with all conditions kept, and checks the values of some variables.
func (p *problem) expect(t *testing.T, id nodeID, value uint64, want map[nodeID]uint64) {
	t.Helper()
	solution, _ := p.solve(p.values, len(p.conditions), true, condition{node: id, value: value})
	if solution == nil {
		t.Fatalf("there is no solution for %#x", value)
	}
	for variable, wanted := range want {
		if got := solution.Of(p.nodes[variable].variable); got != wanted {
			t.Errorf("for %#x, node %d is %#x, want %#x", value, variable, got, wanted)
		}
	}
}

// randomProblem returns one with some conditions, and goals that its run does not meet.
func randomProblem(random *rand.Rand) (p *problem, goals []condition) {
	operations := []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor, ir.Shl, ir.LShr, ir.AShr, ir.UDiv, ir.SDiv, ir.URem, ir.SRem}
	comparisons := []ir.Op{ir.Eq, ir.Ne, ir.ULt, ir.ULe, ir.SLt, ir.SLe}
	p = newProblem()
	words := []nodeID{
		p.variable(4, random.Uint64N(100)), p.convert(ir.ZExt, p.variable(1, random.Uint64N(256)), 32), p.convert(ir.SExt, p.variable(2, random.Uint64N(1<<16)), 32),
		p.variable(4, 2, ir.NamedConstant{Bits: 2}, ir.NamedConstant{Bits: 5}, ir.NamedConstant{Bits: 40}),
	}
	word := func() nodeID { return words[random.IntN(len(words))] }
	combine := func(among []ir.Op) nodeID {
		op := among[random.IntN(len(among))]
		if random.IntN(2) == 0 {
			return p.applyConstant(op, word(), random.Uint64N(32))
		}
		return p.apply(op, word(), word())
	}
	for range 6 {
		words = append(words, combine(operations))
	}
	for range 5 {
		p.keep(combine(comparisons), false)
		if random.IntN(4) == 0 {
			p.keep(word(), true)
		}
	}
	test := combine(comparisons)
	goals = append(goals, condition{node: test, value: 1 - p.nodes[test].value})
	if changed := word(); random.IntN(2) == 0 {
		goals = append(goals, condition{node: changed, value: p.nodes[changed].value, differs: true})
	}
	return p, goals
}

func TestASolutionMeetsTheGoalsAndTheKeptConditions(t *testing.T) {
	const problems = 2000
	solved := 0
	for seed := range uint64(problems) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, goals := randomProblem(random)
		kept, keepsSoft := random.IntN(len(p.conditions)+1), random.IntN(2) == 0
		nodes, values := slices.Clone(p.nodes), maps.Clone(p.values)
		solution, _ := p.solve(p.values, kept, keepsSoft, goals...)
		if !slices.Equal(nodes, p.nodes) || !maps.Equal(values, p.values) {
			t.Fatalf("seed %d: the solver has changed the run", seed)
		}
		if again, _ := p.solve(p.values, kept, keepsSoft, goals...); solution != nil && !maps.Equal(solution, again) {
			t.Fatalf("seed %d: a second call gives another solution", seed)
		}
		if solution == nil {
			continue
		}
		solved++
		for v, value := range solution {
			if !v.Allows(value) {
				t.Fatalf("seed %d: a variable has the invalid value %#x", seed, value)
			}
		}
		after := p.under(solution)
		for _, c := range slices.Concat(goals, p.conditions[:kept]) {
			if (keepsSoft || !c.isSoft) && !c.holdsOf(after[c.node].value) {
				t.Fatalf("seed %d: %+v fails with %#x", seed, c, after[c.node].value)
			}
		}
	}
	if solved < problems/3 {
		t.Errorf("only %d of %d problems are solved", solved, problems)
	}
}

func TestSolvesABigEndianField(t *testing.T) {
	for _, join := range []ir.Op{ir.Or, ir.Add} {
		p := newProblem()
		want := map[nodeID]uint64{}
		field := p.constant(32, 0)
		for i, b := range []uint64{0x89, 'P', 'N', 'G'} {
			part := p.variable(1, 0)
			want[part] = b
			shifted := p.applyConstant(ir.Shl, p.convert(ir.ZExt, part, 32), uint64(24-8*i))
			if field = p.apply(join, field, shifted); i == 0 {
				field = shifted
			}
		}
		t.Run(join.String(), func(t *testing.T) { p.expect(t, field, 0x89504e47, want) })
	}
}

func TestSolvesBytesThatAreReadAsOneNumber(t *testing.T) {
	p := newProblem()
	high, low := p.variable(1, 0), p.variable(1, 0)
	p.expect(t, p.derive(shape{kind: joinedNode, width: 16, from: 8, x: high, y: low}), 0xcafe, map[nodeID]uint64{high: 0xca, low: 0xfe})
}

func TestSolvesALookupInEitherByteOrder(t *testing.T) {
	const address = 0x1000
	data := make([]byte, 2*256)
	data[2*77], data[2*200+1] = 1, 1
	for isBigEndian, want := range map[bool]uint64{false: 77, true: 200} {
		p := newProblem()
		p.isBigEndian = isBigEndian
		index := p.variable(1, 0)
		at := p.applyConstant(ir.Add, p.applyConstant(ir.Mul, p.convert(ir.ZExt, index, 64), 2), address)
		p.expect(t, p.derive(shape{kind: lookupNode, width: 16, x: at, table: &table{data, address}}), 1, map[nodeID]uint64{index: want})
	}
}

func TestSolvesASumWithinWhatIsKept(t *testing.T) {
	p := newProblem()
	header, length := p.variable(4, 8), p.variable(4, 0)
	p.keep(p.applyConstant(ir.Eq, header, 8), false)
	sum := p.apply(ir.Add, header, p.applyConstant(ir.Mul, length, 4))
	p.expect(t, sum, 1000, map[nodeID]uint64{header: 8, length: 248})
}

func TestSolvesASumThatWraps(t *testing.T) {
	p := newProblem()
	length := p.variable(4, 0)
	p.expect(t, p.applyConstant(ir.Add, length, 12), 0, map[nodeID]uint64{length: 1<<32 - 12})
}

func TestMendsWhatAMoveBreaks(t *testing.T) {
	p := newProblem()
	at, size := p.variable(4, 0), p.variable(4, 1)
	p.keep(p.apply(ir.ULt, at, size), false)
	p.expect(t, at, 500, map[nodeID]uint64{at: 500, size: 501})
}

func TestOnlyASoftConditionGivesWay(t *testing.T) {
	for _, c := range []struct{ isSoft, keepsSoft, isSolved bool }{{false, false, false}, {true, true, false}, {true, false, true}} {
		p := newProblem()
		x := p.variable(4, 0)
		p.keep(x, c.isSoft)
		if solution, _ := p.solve(p.values, 1, c.keepsSoft, condition{node: x, value: 3}); (solution != nil) != c.isSolved {
			t.Errorf("%+v: got %v", c, solution)
		}
	}
}
