package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/prove"
	"lariat/internal/linear"
	"lariat/templates"
)

// proofText is the text of one proof or more, with what is needed to sum it up with others.
type proofText struct {
	Text
	// ranks says that the ranking function is more than the 0 of a loop that never repeats.
	ranks bool
	// speaksOfCallers says that the explanation already limits it to the calls that the file makes.
	speaksOfCallers bool
}

// explain adds to both forms of the explanation.
func (t *proofText) explain(more string) {
	t.Explanation += more
	if t.Reasoning != "" {
		t.Reasoning += more
	}
}

func (v vocabulary) termination(t prove.Termination) proofText {
	if cases, hasCases := t.(*prove.Cases); hasCases {
		return v.cases(cases)
	}
	return v.proof(t.Proofs()[0])
}

const neverReached = "never reached"

func (v vocabulary) proof(p *prove.Proof) (t proofText) {
	t.Assumptions, t.Obligations = assumptionsOf(p.Assumptions), obligationsOf(p.Support)
	switch p.Shape {
	case prove.NeverCalled:
		t.Detail, t.Explanation = neverReached, "No run from the entry calls "+code(p.Goal.Plan.Target.Name)+"."
	case prove.OutsideGraph:
		t.Detail = neverReached
	case prove.NeverEntered:
		t.Detail, t.Explanation = neverReached, "No run comes to this "+v.loop+"."
	case prove.NeverRepeats:
		t.Template, t.Ranking, t.Detail, t.Explanation = "affine", "0", "never repeats", "No run comes back to its head."
	case prove.Scans:
		arrays := each(p.Subjects, subjectOf)
		t.Detail = "scans " + listed(arrays, "and")
		t.Explanation = "It reads at a place that moves one way, so it stops within the array or makes an invalid read."
		t.Assumptions = t.Assumptions.with(Assumptions{{text: listed(arrays, "or") + " holds an element that stops it"}})
	case prove.Moves:
		t.Detail = "moves " + code(p.Pointer) + " toward " + listed(each(p.Subjects, subjectOf), "and")
		t.Explanation = "The bound may change, but the pointer moves one way, and no array is endless."
	case prove.Grows:
		t.Detail, t.Explanation = v.growth(*p.Argument().Growth, p.Zeros, p.Goal.Names())
		v.addInvariants(&t, p)
	case prove.Ranked:
		v.addRanking(&t, p)
		v.addInvariants(&t, p)
	}
	switch {
	case p.LostBound != nil:
		t.explain(" It counts to the end of a type, since the " + v.loop + "'s own bound depends on " + Cause(*p.LostBound) + ".")
	case p.CountsToEndOfType:
		t.explain(" It counts to the end of a type.")
	}
	t.IsCounter, t.Iterations, t.Warning = p.IsCounter, iterationsOf(p), wraparound(p.Wraparound)
	t.provide(p.Conditions)
	return t
}

func (v vocabulary) addRanking(t *proofText, p *prove.Proof) {
	argument, names := p.Argument(), p.Goal.Names()
	ranking := argument.Ranking
	t.Template, t.Ranking, t.Explanation = ranking.Shape(), ranking.Format(names), v.ranking(ranking, names)+"."
	if isConstant(ranking) {
		t.Detail = "never repeats"
		return
	}
	t.Detail, t.ranks = "decreases "+t.Ranking, true
	t.Ordinal, t.OrdinalBound = ranking.Ordinal(names, argument.Step)
	if ranking.Form == templates.Affine {
		t.Reasoning = v.affine("It") + "."
	}
}

func (v vocabulary) addInvariants(t *proofText, p *prove.Proof) {
	argument, names := p.Argument(), p.Goal.Names()
	all := names.Formula(linear.And(argument.Invariants...))
	switch {
	case argument.SkipsFirst:
		// The invariants do not hold on entry, so no comment could state them.
		t.explain(" That holds from the second " + v.iteration + " on, when " + code(all) + ".")
		t.Detail += firstIteration(p)
	case p.Goal.IsRoutine && countsTurns(p):
		// They speak of the lowering's own counts.
	case len(argument.Invariants) > 0:
		t.Invariants = each(argument.Invariants, names.Formula)
		t.Detail += ", given " + all
	}
}

// countsTurns reports whether a ranking function is by the hidden counter of a range.
func countsTurns(p *prove.Proof) bool {
	ranking := p.Argument().Ranking
	isTurns := func(v *program.Variable) bool { return v.Counts == program.Turns }
	return ranking.Form == templates.Affine && slices.ContainsFunc(p.Goal.Variables(ranking.Vars()), isTurns)
}

// firstIteration says what that may do, given what holds after it.
func firstIteration(p *prove.Proof) string {
	const usual = " after the first iteration"
	invariants := p.Argument().Invariants
	if len(invariants) != 1 || invariants[0].Kind != linear.Atomic || len(invariants[0].Vars()) != 1 {
		return usual
	}
	symbol := invariants[0].Vars()[0]
	least := p.Goal.Variable(symbol).Range.Min
	isPositive := invariants[0].Atom.Equal(linear.AtLeast(symbol.Term(), linear.Int(1)).Atom)
	if isPositive && least != nil && least.Sign() == 0 {
		return "; from 0 it wraps once"
	}
	return usual
}

func iterationsOf(p *prove.Proof) string {
	switch count := p.Count; {
	case count == nil:
		return ""
	case count.Greatest != nil:
		return "at most " + count.Greatest.String()
	case count.IsLogarithmic:
		return "about log2 of " + code(p.Goal.Names().Term(count.Bound))
	default:
		return "at most " + code(p.Goal.Names().Term(count.Bound))
	}
}

func wraparound(w *prove.Wraparound) string {
	if w == nil {
		return ""
	}
	mistake := code(w.Counter) + " moves away from its bound"
	if w.Pushed != "" {
		mistake = "the loop pushes " + code(w.Pushed) + " ahead of " + code(w.Counter)
	}
	return mistake + ", and the proof rests only on the end of the 64-bit type of " + code(w.Counter)
}

// cases sums up the proofs for each way to a loop. Where all the ways that reach it read alike, it reads as one of them.
func (v vocabulary) cases(c *prove.Cases) proofText {
	var all, reached []proofText
	var conditions []prove.Condition
	for _, part := range c.Parts() {
		text := v.termination(part)
		all = append(all, text)
		if !prove.IsUnreached(part) {
			reached = append(reached, text)
		}
	}
	for _, p := range c.Proofs() {
		conditions = append(conditions, p.Conditions...)
	}
	whole := sumOf(slices.Concat(reached, all)[0], reached, c.ByCaller, conditions)
	for _, text := range all {
		whole.Assumptions = whole.Assumptions.with(text.Assumptions)
		whole.Warning = cmp.Or(whole.Warning, text.Warning)
	}
	whole.Obligations = func() string {
		return strings.Join(each(all, func(text proofText) string { return text.Obligations() }), "")
	}
	if c.ByCaller && !whole.speaksOfCallers {
		whole.explain(" This holds for the calls that the file makes.")
		whole.speaksOfCallers = true
	}
	return whole
}

// sumOf returns the first text, with as much as the others share.
func sumOf(first proofText, others []proofText, byCaller bool, conditions []prove.Condition) proofText {
	isAlike, hasOneRanking := true, first.ranks
	for _, other := range others {
		isAlike = isAlike && other.Detail == first.Detail && slices.Equal(other.Provided, first.Provided)
		hasOneRanking = hasOneRanking && other.Ranking == first.Ranking
		if other.Iterations != first.Iterations {
			first.Iterations = ""
		}
	}
	if isAlike {
		return first
	}
	var sum proofText
	sum.Detail, sum.Explanation = "ends by each way into it", "It can be entered in more than one way, and each has a proof of its own."
	if byCaller {
		sum.Detail, sum.Explanation = "ends for each of its callers", "Each way in which it is called has a proof of its own."
	}
	if hasOneRanking {
		sum.Ranking, sum.Template, sum.Detail, sum.ranks = first.Ranking, first.Template, "decreases "+first.Ranking, true
	}
	sum.provide(conditions)
	return sum
}

// obligationsOf returns the function that writes the script of an argument, and of all that it rests on.
func obligationsOf(s prove.Support) func() string {
	lemmas := s.Lemmas
	return func() string {
		var out strings.Builder
		for i, lemma := range lemmas {
			if lemma.Routine != nil {
				fmt.Fprintf(&out, "; The proof above rests on this summary of the function %+q.\n", lemma.Routine.Name)
			} else if i > 0 {
				out.WriteString("; The proof above rests on this one, about other code of the function.\n")
			}
			out.WriteString(lemma.Script(func(symbol linear.Var) string { return goal.SymbolName(lemma.About, symbol) }))
		}
		return out.String()
	}
}
