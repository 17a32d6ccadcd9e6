// Package simplex decides and optimises conjunctions of linear constraints over
// exact rationals. It is incremental: constraints can be added and taken back.
// Integer variables count as real.
//
// The method is Dutertre and de Moura's: each distinct term is a variable of
// the tableau, and a constraint is a bound on that variable.
package simplex

import (
	"context"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Tableau is a conjunction of constraints. Its methods halt when its context ends.
type Tableau struct {
	ctx context.Context
	// terms[i] is what column i stands for.
	terms   linear.TermSet
	columns []column
	ofVar   map[linear.Var]int32
	rows    []row
	trail   []change
	// clash holds the tags of two bounds that contradict each other, since trail had length clashAt.
	clash    []int
	clashAt  int
	conflict []int
	scratch  []entry
}

const (
	lower = 0
	upper = 1
)

type column struct {
	value  Value
	bounds [2]bound
	row    int32 // -1 unless the column is basic
	uses   int32 // rows in which it occurs
}

type bound struct {
	set   bool
	tag   int
	value Value
}

type change struct {
	column int32
	side   int
	was    bound
}

// New returns a tableau that holds the given constraints.
func New(ctx context.Context, atoms ...linear.Atom) *Tableau {
	room := max(8, len(atoms)+len(atoms)/2)
	t := &Tableau{ctx: ctx, ofVar: map[linear.Var]int32{}, columns: make([]column, 0, room), trail: make([]change, 0, room)}
	t.terms.Terms = make([]linear.Term, 0, room)
	for _, a := range atoms {
		t.Assert(a, 0)
	}
	return t
}

// Assert adds a constraint, which must not be a congruence. Its tag shows up in
// [Tableau.Conflict] if it is to blame.
func (t *Tableau) Assert(a linear.Atom, tag int) {
	if a.Term.IsConst() {
		if !a.Holds(nil) {
			t.contradict(tag, tag)
		}
		return
	}
	index, factor := t.columnOf(a.Term)
	limit := Value{Real: a.Term.Const.Neg().Div(factor)}
	if a.Relation == linear.Positive {
		limit.Epsilon = rat.Int(int64(factor.Sign()))
	}
	if factor.Sign() > 0 || a.Relation == linear.Zero {
		t.tighten(index, lower, bound{true, tag, limit})
	}
	if factor.Sign() < 0 || a.Relation == linear.Zero {
		t.tighten(index, upper, bound{true, tag, limit})
	}
}

// Mark returns a point to which [Tableau.Undo] can go back.
func (t *Tableau) Mark() int { return len(t.trail) }

// Undo takes back the constraints asserted since mark.
func (t *Tableau) Undo(mark int) {
	for len(t.trail) > mark {
		last := t.trail[len(t.trail)-1]
		t.trail = t.trail[:len(t.trail)-1]
		if last.column >= 0 {
			t.columns[last.column].bounds[last.side] = last.was
		}
	}
	if mark <= t.clashAt {
		t.clash = nil
	}
}

// Conflict returns the tags of constraints that have no solution together,
// after [Tableau.Feasible] said no.
func (t *Tableau) Conflict() []int { return t.conflict }

// Allows reports whether the constraints have a solution in which atoms hold too.
func (t *Tableau) Allows(atoms ...linear.Atom) bool {
	defer t.Undo(t.Mark())
	for _, a := range atoms {
		t.Assert(a, 0)
	}
	return t.Feasible()
}

// Entails reports whether every solution satisfies a, which must not be a congruence.
func (t *Tableau) Entails(a linear.Atom) bool {
	for _, half := range a.Inequalities() {
		if t.Allows(half.Opposite()) {
			return false
		}
	}
	return true
}

// Eval returns the value of a term in the current solution.
func (t *Tableau) Eval(term linear.Term) Value {
	sum := Value{Real: term.Const}
	for _, p := range term.Parts {
		if index, ok := t.ofVar[p.Var]; ok {
			sum = sum.addScaled(p.Coeff, t.columns[index].value)
		}
	}
	return sum
}

// Holds reports whether a is true in the current solution.
func (t *Tableau) Holds(a linear.Atom) bool {
	value := t.Eval(a.Term)
	if a.IsCongruence() {
		return value.IsInt() && value.Real.Mod(a.Modulus).IsZero() == (a.Relation == linear.Multiple)
	}
	return linear.Atom{Term: linear.Int(int64(value.Sign())), Relation: a.Relation}.Holds(nil)
}

// Fractional returns an integer variable whose value in the current solution is not an integer.
func (t *Tableau) Fractional() (linear.Var, bool) {
	for i, term := range t.terms.Terms {
		if len(term.Parts) == 1 && term.Parts[0].Var.IsInt() && !t.columns[i].value.IsInt() {
			return term.Parts[0].Var, true
		}
	}
	return 0, false
}

// Model returns the current solution, with a number small enough in place of ε.
func (t *Tableau) Model() linear.Model {
	epsilon := rat.One
	for _, c := range t.columns {
		for _, b := range c.bounds {
			if gap := c.value.sub(b.value); b.set && gap.Real.Sign()*gap.Epsilon.Sign() < 0 {
				epsilon = rat.Min(epsilon, gap.Real.Div(gap.Epsilon).Abs())
			}
		}
	}
	model := make(linear.Model, len(t.ofVar))
	for v, index := range t.ofVar {
		value := t.columns[index].value
		model[v] = value.Real.Add(value.Epsilon.Mul(epsilon))
	}
	return model
}

// columnOf returns a column and a factor whose product is term without its constant.
func (t *Tableau) columnOf(term linear.Term) (int32, rat.Rat) {
	first := term.Parts[0]
	if len(term.Parts) == 1 {
		return t.variable(first.Var), first.Coeff
	}
	for _, p := range term.Parts {
		t.variable(p.Var)
	}
	factor := rat.Int(int64(first.Coeff.Sign()))
	term = term.Linear().Scale(factor)
	index, added := t.terms.Add(term)
	if added {
		t.columns = append(t.columns, column{value: t.Eval(term), row: int32(len(t.rows))})
		t.rows = append(t.rows, t.express(int32(index), term))
	}
	return int32(index), factor
}

func (t *Tableau) variable(v linear.Var) int32 {
	index, ok := t.ofVar[v]
	if !ok {
		index = int32(len(t.columns))
		t.terms.Terms = append(t.terms.Terms, v.Term())
		t.columns = append(t.columns, column{row: -1})
		t.ofVar[v] = index
	}
	return index
}

// beyond reports whether a lies strictly outside the bound b on the given side.
func beyond(a Value, side int, b bound) bool {
	return b.set && a.Cmp(b.value) == 2*side-1
}

func (t *Tableau) tighten(index int32, side int, b bound) {
	c := &t.columns[index]
	if c.bounds[side].set && !beyond(c.bounds[side].value, side, b) {
		return
	}
	if other := c.bounds[1-side]; beyond(b.value, 1-side, other) {
		t.contradict(b.tag, other.tag)
		return
	}
	t.trail = append(t.trail, change{index, side, c.bounds[side]})
	c.bounds[side] = b
	if c.row < 0 && beyond(c.value, side, b) {
		t.move(index, b.value.sub(c.value))
	}
}

func (t *Tableau) contradict(tag, other int) {
	if t.clash == nil {
		t.clash, t.clashAt = []int{tag, other}, len(t.trail)
		t.trail = append(t.trail, change{column: -1})
	}
}
