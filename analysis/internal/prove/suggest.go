package prove

import (
	"slices"
	"strings"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/synth"
	"lariat/synth/check"
)

// maxSuggested is the most variables that a suggested contract speaks of.
const maxSuggested = 3

// Conjunct is one comparison of a suggested contract, in the notation of comments.
type Conjunct struct{ Left, Relation, Right string }

// Conjunction returns the text of the `requires` comment that has some conjuncts.
func Conjunction(conjuncts []Conjunct) string {
	texts := make([]string, len(conjuncts))
	for i, c := range conjuncts {
		texts[i] = c.Left + " " + c.Relation + " " + c.Right
	}
	return strings.Join(texts, " && ")
}

func natural(name string) Conjunct { return Conjunct{name, ">=", "0"} }

func positive(name string) Conjunct { return Conjunct{name, ">=", "1"} }

// suggestContract looks for a condition on a function's arguments under which a loop ends, and may still repeat.
func (p *prover) suggestContract() (conjuncts []Conjunct) {
	root := p.goal.Plan.Target
	if root == nil || root.Reach == program.Start || root.Size > maxEntered || p.goal.NoExit || p.goal.IsCallCheck() {
		return nil
	}
	// The verdict stands even if this takes the goal's last step.
	_ = halt.Run(func() {
		p.within(Suggestion, func() {
			graph, gap := p.lower(way{root: root, enters: root.Cycle})
			if gap == nil {
				conjuncts = suggester{p, graph, graph.Entry}.firstThatProves()
			}
			p.noteIf(conjuncts != nil, Found)
		})
	})
	return conjuncts
}

// suggester tries candidates by putting each before the entry of one graph.
type suggester struct {
	*prover
	graph *program.Function
	entry *program.Block
}

func (g suggester) firstThatProves() []Conjunct {
	inputs, limits := g.inputs()
	var singles, allNatural, allPositive []Conjunct
	for i, x := range inputs {
		if x.Range.Min == nil || x.Range.Min.Sign() < 0 {
			singles, allNatural = append(singles, natural(x.Name)), append(allNatural, natural(x.Name))
		}
		singles, allPositive = append(singles, positive(x.Name)), append(allPositive, positive(x.Name))
		for _, limit := range limits {
			singles = append(singles, Conjunct{x.Name, "<=", limit}, Conjunct{x.Name, "<", limit})
		}
		for _, y := range inputs[:i] {
			singles = append(singles, Conjunct{y.Name, "<=", x.Name}, Conjunct{x.Name, "<=", y.Name})
		}
	}
	for _, x := range inputs {
		singles = append(singles, Conjunct{x.Name, "<=", "0"}, Conjunct{x.Name, ">=", "2"}, Conjunct{x.Name + " % 2", "==", "0"})
	}
	for _, single := range singles {
		if g.proves(single) {
			return []Conjunct{single}
		}
	}
	candidates := [][]Conjunct{allNatural, allPositive}
	for _, single := range singles {
		candidates = append(candidates, append(slices.Clip(allNatural), single))
	}
	for _, conjuncts := range candidates {
		if len(conjuncts) > 1 && g.proves(conjuncts...) {
			return g.weakest(conjuncts)
		}
	}
	return nil
}

func (g suggester) weakest(conjuncts []Conjunct) []Conjunct {
	for i, conjunct := range slices.Backward(conjuncts) {
		fewer := slices.Delete(slices.Clone(conjuncts), i, i+1)
		if g.proves(fewer...) {
			conjuncts = fewer
		} else if conjunct == positive(conjunct.Left) && g.proves(append(fewer, natural(conjunct.Left))...) {
			conjuncts[i] = natural(conjunct.Left)
		}
	}
	return conjuncts
}

// inputs returns the integers from the caller that bear on the loop, and the greatest values of its counters that wrap.
func (g suggester) inputs() (inputs []*program.Variable, limits []string) {
	twin := g.goal.In(g.graph)
	if twin == nil || len(twin.Instances()) != 1 {
		return nil, nil
	}
	f, instance := twin.Function, twin.Instances()[0]
	// A view slices the graph, which says what is live.
	f.View(g.solver.Ctx, instance)
	for number, v := range f.Graph.Vars {
		if v.Sort != program.Int {
			continue
		}
		if f.Graph.Blocks[0].Live.Test(uint(number)) && !v.IsPointer && g.graph.Starts[0].Lookup(v.Name) == program.Expr(v) {
			inputs = append(inputs, v)
		}
		if v.Range.Max != nil && !v.Temporary && slices.Contains(instance.Writes, uint(number)) {
			limits = append(limits, v.Range.Max.String())
		}
	}
	// Those that the loop itself reads come first.
	distance := func(v *program.Variable) int {
		if slices.Contains(instance.Reads, f.Graph.Number(v)) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(inputs, func(a, b *program.Variable) int { return distance(a) - distance(b) })
	slices.Sort(limits)
	return inputs[:min(len(inputs), maxSuggested)], slices.Compact(limits)
}

func (g suggester) proves(conjuncts ...Conjunct) (proves bool) {
	text, start := Conjunction(conjuncts), *g.graph.Starts[0]
	names := slices.Concat(start.Names, strings.Fields(text))
	start.Names = slices.DeleteFunc(names, func(name string) bool { return start.Lookup(name) == nil })
	required := goal.Precondition(&start, text)
	if required == nil {
		return false
	}
	// A recursion must keep the condition by itself, so it is assumed only once.
	g.graph.Entry = &program.Block{Cond: required, Then: g.entry}
	twin := g.goal.In(g.graph)
	g.within(candidate, func() {
		if len(twin.Instances()) != 1 {
			return
		}
		view := twin.Function.View(g.solver.Ctx, twin.Instances()[0])
		ends := synth.ProveSoon(g.solver, view, nil, synth.Keen).Ends
		if ends == nil {
			return
		}
		_, err := check.Admit(ends.Lasso, ends.Proof)
		proves = err == nil && synth.Repeats(g.solver, ends.Lasso)
	})
	return proves
}
