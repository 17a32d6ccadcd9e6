package simplex

import (
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// row says that its basic column is the sum of its entries, which are sorted by column.
type row struct {
	basic   int32
	entries []entry
}

type entry struct {
	column int32
	coeff  rat.Rat
}

func (r *row) coeff(column int32) (rat.Rat, bool) {
	low, high := 0, len(r.entries)
	for low < high {
		if middle := (low + high) / 2; r.entries[middle].column < column {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(r.entries) && r.entries[low].column == column {
		return r.entries[low].coeff, true
	}
	return rat.Zero, false
}

// Feasible reports whether the constraints have a solution, and moves to one if so.
func (t *Tableau) Feasible() bool {
	if t.clash != nil {
		t.conflict = t.clash
		return false
	}
	for pivots := 0; ; pivots++ {
		halt.If(t.ctx)
		// Sparse pivots are quicker, but only Bland's rule is sure to end.
		bland := pivots > 2*len(t.columns)
		r, side := t.violated(bland)
		if r == nil {
			return true
		}
		entering, found := t.entering(r, 1-side, bland)
		if !found {
			t.explain(r, side)
			return false
		}
		basic := &t.columns[r.basic]
		t.move(entering.column, basic.bounds[side].value.sub(basic.value).scale(entering.coeff.Inv()))
		t.pivot(r, entering)
	}
}

// Minimize returns the least value of a term, or false if there is none, and
// moves to a solution that has it. [Tableau.Feasible] must have just said yes.
func (t *Tableau) Minimize(term linear.Term) (Value, bool) {
	if term.IsConst() {
		return Value{Real: term.Const}, true
	}
	for _, p := range term.Parts {
		t.variable(p.Var)
	}
	objective := t.express(-1, term)
	t.rows = append(t.rows, objective)
	defer func() {
		last := len(t.rows) - 1
		for _, e := range t.rows[last].entries {
			t.columns[e.column].uses--
		}
		t.rows = t.rows[:last]
	}()
	for pivots := 0; ; pivots++ {
		halt.If(t.ctx)
		entering, found := t.entering(&t.rows[len(t.rows)-1], lower, pivots > 2*len(t.columns))
		if !found {
			return t.Eval(term), true
		}
		if !t.advance(entering.column, toward(lower, entering.coeff)) {
			return Value{}, false
		}
	}
}

// advance moves a column toward one side until some bound stops it, and reports whether one did.
func (t *Tableau) advance(index int32, side int) bool {
	var leaving *row
	var step Value
	own := t.columns[index].bounds[side]
	stopped := own.set
	if stopped {
		step = own.value.sub(t.columns[index].value)
	}
	for i := range t.rows {
		r := &t.rows[i]
		coeff, occurs := r.coeff(index)
		if !occurs || r.basic < 0 {
			continue
		}
		basic := &t.columns[r.basic]
		limit := basic.bounds[toward(side, coeff)]
		if !limit.set {
			continue
		}
		room := limit.value.sub(basic.value).scale(coeff.Inv())
		order := room.Cmp(step) * (2*side - 1)
		if !stopped || order < 0 || order == 0 && leaving != nil && r.basic < leaving.basic {
			leaving, step, stopped = r, room, true
		}
	}
	if stopped {
		t.move(index, step)
	}
	if leaving != nil {
		coeff, _ := leaving.coeff(index)
		t.pivot(leaving, entry{index, coeff})
	}
	return stopped
}

// toward returns the side to which a factor must move for its product with coeff to move to side.
func toward(side int, coeff rat.Rat) int {
	if coeff.Sign() < 0 {
		return 1 - side
	}
	return side
}

// violated returns a row whose basic column is out of bounds, and on which side.
func (t *Tableau) violated(bland bool) (best *row, bestSide int) {
	for i := range t.rows {
		r := &t.rows[i]
		if best != nil && (bland && r.basic > best.basic || !bland && len(r.entries) >= len(best.entries)) {
			continue
		}
		c := &t.columns[r.basic]
		for side := range c.bounds {
			if c.bounds[side].set && beyond(c.value, side, c.bounds[side]) {
				best, bestSide = r, side
			}
		}
	}
	return best, bestSide
}

// entering returns an entry of r that has room to move the row toward side.
func (t *Tableau) entering(r *row, side int, bland bool) (best entry, found bool) {
	for _, e := range r.entries {
		c := &t.columns[e.column]
		if limit := &c.bounds[toward(side, e.coeff)]; limit.set && c.value.Cmp(limit.value) == 0 {
			continue
		}
		if bland {
			return e, true
		}
		if !found || c.uses < t.columns[best.column].uses {
			best, found = e, true
		}
	}
	return best, found
}

func (t *Tableau) explain(r *row, side int) {
	t.conflict = []int{t.columns[r.basic].bounds[side].tag}
	for _, e := range r.entries {
		t.conflict = append(t.conflict, t.columns[e.column].bounds[toward(1-side, e.coeff)].tag)
	}
}

// move adds step to a column that is not basic, and updates those that are.
func (t *Tableau) move(index int32, step Value) {
	if step.Sign() == 0 {
		return
	}
	t.columns[index].value = t.columns[index].value.addScaled(rat.One, step)
	for i, left := 0, t.columns[index].uses; left > 0; i++ {
		if coeff, occurs := t.rows[i].coeff(index); occurs {
			left--
			if basic := t.rows[i].basic; basic >= 0 {
				t.columns[basic].value = t.columns[basic].value.addScaled(coeff, step)
			}
		}
	}
}

// pivot makes the entering column basic in r, and removes it from every other row.
func (t *Tableau) pivot(r *row, entering entry) {
	// With the old basic column moved across, the row is an expression that equals 0.
	t.addScaled(r, rat.Int(-1), []entry{{r.basic, rat.One}})
	factor := entering.coeff.Inv().Neg()
	for i := range r.entries {
		r.entries[i].coeff = r.entries[i].coeff.Mul(factor)
	}
	steps := r.stepsToAdd()
	for i := 0; t.columns[entering.column].uses > 1; i++ {
		if coeff, occurs := t.rows[i].coeff(entering.column); occurs && &t.rows[i] != r {
			halt.Spend(t.ctx, steps)
			t.addScaled(&t.rows[i], coeff, r.entries)
		}
	}
	t.addScaled(r, rat.One, []entry{{entering.column, rat.One}})
	t.columns[entering.column].row, t.columns[r.basic].row = t.columns[r.basic].row, -1
	r.basic = entering.column
}

// stepsToAdd prices the adding of a row to another, so that a budget lasts about as long on a dense tableau as on a sparse one.
func (r *row) stepsToAdd() int64 {
	const entriesPerStep, wideEntriesPerStep = 16, 3
	wide := 0
	for _, e := range r.entries {
		if e.coeff.IsWide() {
			wide++
		}
	}
	return int64(1 + len(r.entries)/entriesPerStep + wide/wideEntriesPerStep)
}

// express returns the row that gives term in the columns that are not basic.
func (t *Tableau) express(basic int32, term linear.Term) row {
	r := row{basic: basic}
	for _, p := range term.Parts {
		index := t.ofVar[p.Var]
		if at := t.columns[index].row; at >= 0 {
			t.addScaled(&r, p.Coeff, t.rows[at].entries)
		} else {
			t.addScaled(&r, p.Coeff, []entry{{index, rat.One}})
		}
	}
	return r
}

func (t *Tableau) addScaled(r *row, k rat.Rat, entries []entry) {
	sum, rest := t.scratch[:0], r.entries
	for _, e := range entries {
		for len(rest) > 0 && rest[0].column < e.column {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		coeff := k.Mul(e.coeff)
		if len(rest) > 0 && rest[0].column == e.column {
			coeff, rest = coeff.Add(rest[0].coeff), rest[1:]
			t.columns[e.column].uses--
		}
		if !coeff.IsZero() {
			sum = append(sum, entry{e.column, coeff})
			t.columns[e.column].uses++
		}
	}
	sum = append(sum, rest...)
	t.scratch, r.entries = sum, append(r.entries[:0], sum...)
}
