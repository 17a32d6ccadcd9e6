package analysis

import (
	"cmp"
	"slices"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/solve"
	"lariat/synth"
)

// maxSuggested is the most variables that a suggested contract speaks of.
const maxSuggested = 3

// suggest looks for a condition on a function's arguments under which a loop ends, and may still repeat.
func (q *inquiry) suggest(r *Result) {
	root := q.loop.plan.Target
	if root == nil || root.Reach == program.Start || root.Size > maxEntered || q.loop.NoExit || q.loop.plan.Checks != nil {
		return
	}
	afford(q.solver.InProcess(), q.options, extraBudget, func(s solve.Solver) {
		source, err := q.lower(s, q.loop.plan, way{root: root, enters: root.Cycle})
		if err != nil {
			return
		}
		g := suggester{s, q.loop, source, source.Entry}
		if conjuncts := g.search(); conjuncts != nil {
			r.Requires = strings.Join(conjuncts, " && ")
		}
	})
}

type suggester struct {
	solver solve.Solver
	loop   *Loop
	source *program.Function
	entry  *program.Block
}

func (g suggester) search() []string {
	inputs, limits := g.inputs()
	var singles, natural, positive []string
	for i, x := range inputs {
		if x.Range.Min == nil || x.Range.Min.Sign() < 0 {
			singles, natural = append(singles, x.Name+" >= 0"), append(natural, x.Name+" >= 0")
		}
		singles, positive = append(singles, x.Name+" >= 1"), append(positive, x.Name+" >= 1")
		for _, limit := range limits {
			singles = append(singles, x.Name+" <= "+limit, x.Name+" < "+limit)
		}
		for _, y := range inputs[:i] {
			singles = append(singles, y.Name+" <= "+x.Name, x.Name+" <= "+y.Name)
		}
	}
	for _, x := range inputs {
		singles = append(singles, x.Name+" <= 0", x.Name+" >= 2", x.Name+" % 2 == 0")
	}
	if at := slices.IndexFunc(singles, func(c string) bool { return g.proves(c) }); at >= 0 {
		return singles[at : at+1]
	}
	candidates := [][]string{natural, positive}
	for _, single := range singles {
		candidates = append(candidates, append(slices.Clip(natural), single))
	}
	for _, conjuncts := range candidates {
		if len(conjuncts) > 1 && g.proves(conjuncts...) {
			return g.weakest(conjuncts)
		}
	}
	return nil
}

func (g suggester) weakest(conjuncts []string) []string {
	for i, conjunct := range slices.Backward(conjuncts) {
		if fewer := slices.Delete(slices.Clone(conjuncts), i, i+1); g.proves(fewer...) {
			conjuncts = fewer
		} else if name, isPositive := strings.CutSuffix(conjunct, " >= 1"); isPositive && g.proves(append(fewer, name+" >= 0")...) {
			conjuncts[i] = name + " >= 0"
		}
	}
	return conjuncts
}

// inputs returns the integers from the caller that bear on the loop, and the greatest values of its counters that wrap.
func (g suggester) inputs() (inputs []*program.Variable, limits []string) {
	twin := g.loop.in(g.source)
	if twin == nil || len(twin.function.Graph.Instances[twin.source]) != 1 {
		return nil, nil
	}
	f := twin.function
	instance := f.Graph.Instances[twin.source][0]
	f.View(g.solver.Ctx, instance)
	for number, v := range f.Graph.Vars {
		if f.Graph.Blocks[0].Live.Test(uint(number)) && v.Sort == program.Int && !v.IsPointer && g.source.Starts[0].Lookup(v.Name) == program.Expr(v) {
			inputs = append(inputs, v)
		}
		if limit := v.Range.Max; limit != nil && v.Sort == program.Int && !v.Temporary && slices.Contains(instance.Writes, uint(number)) {
			limits = append(limits, limit.String())
		}
	}
	// Those that the loop itself reads come first.
	isFar := func(v *program.Variable) int {
		return cmp.Compare(0, slices.Index(instance.Reads, f.Graph.Number(v))+1)
	}
	slices.SortStableFunc(inputs, func(a, b *program.Variable) int { return isFar(a) - isFar(b) })
	return inputs[:min(len(inputs), maxSuggested)], sortedSet(limits)
}

func (g suggester) proves(conjuncts ...string) (proves bool) {
	start := *g.source.Starts[0]
	for _, conjunct := range conjuncts {
		start.Names = append(slices.Clip(start.Names), strings.Fields(conjunct)...)
	}
	start.Names = slices.DeleteFunc(slices.Clone(start.Names), func(name string) bool { return start.Lookup(name) == nil })
	c := readCondition(&start, Comment{Text: strings.Join(conjuncts, " && ")})
	if c.err != nil {
		return false
	}
	// A recursion must keep the condition by itself, so it is assumed only once.
	g.source.Entry = &program.Block{Cond: c.expr(c.formula), Then: g.entry}
	twin := g.loop.in(g.source)
	instances := twin.function.Graph.Instances[twin.source]
	afford(g.solver, Options{}, plainerBudget, func(s solve.Solver) {
		if len(instances) == 1 {
			ends := synth.ProveSoon(s, twin.function.View(s.Ctx, instances[0]), nil, synth.Keen).Ends
			proves = ends != nil && !twin.outgrows(ends) && synth.Repeats(s, ends.Lasso)
		}
	})
	halt.If(g.solver.Ctx)
	return proves
}
