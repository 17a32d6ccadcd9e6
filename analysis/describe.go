package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/prose"
	"lariat/internal/rat"
	"lariat/internal/smt"
	"lariat/synth"
	"lariat/templates"
)

const neverReached = "never reached"

func (a *attempt) terminating(ends *synth.Ends, v view) Result {
	r := a.describeProof(ends, v.Parts(ends.Lasso))
	if unfolded, isReached := v.(*unfold.View); isReached {
		a.weighOverflow(&r, unfolded, ends)
		if r.ends = ends; a.namesAnEnd(r.Ranking) {
			r.Explanation += " It counts to the end of a type" + whyNotTheBound(unfolded) + "."
		}
	}
	return r
}

func (a *attempt) namesAnEnd(text string) bool {
	return slices.ContainsFunc(a.loop.source.Ends, func(end program.Limit) bool { return slices.Contains(strings.Fields(text), end.Name) })
}

func whyNotTheBound(v *unfold.View) string {
	if !v.TestsForgotten() {
		return ""
	}
	return ", since the loop's own bound depends on " + v.Unknowns()[0]
}

func (a *attempt) describeProof(ends *synth.Ends, parts unfold.Parts) Result {
	argument := ends.Argument()
	notes := []unfold.Notes{parts.Loop}
	unreached := ends.Lasso.Stem.Formula == linear.False || slices.Contains(argument.Invariants, linear.False)
	var zeros []linear.Term
	var zeroOnEntry bool
	if argument.Growth != nil && !unreached {
		zeros, zeroOnEntry = a.zeros(ends.Lasso, argument.Invariants, *argument.Growth)
	}
	if unreached || zeroOnEntry || len(argument.Invariants) > 0 || argument.Growth != nil && argument.Growth.FromEntry {
		notes = append(notes, parts.Stem)
	}
	r := a.proved(Terminates, ends.Script, notes)
	if unreached && argument.SkipsFirst {
		r.Template, r.Ranking, r.Detail, r.Explanation = "affine", "0", "never repeats", "No run comes back to its head."
		return r
	} else if unreached {
		r.Detail, r.Explanation = neverReached, "No run comes to this loop."
		return r
	}
	if argument.Growth != nil {
		r.Detail, r.Explanation = describeGrowth(*argument.Growth, zeros, a.names)
	} else {
		a.describeRanking(&r, argument.Ranking, argument.Step)
	}
	if argument.SkipsFirst {
		// The invariants do not hold on entry, so no comment could state them.
		r.Explanation += " That holds from the second iteration on, when `" + a.names.Formula(linear.And(argument.Invariants...)) + "`."
		r.Detail += a.firstWrap(argument.Invariants)
		return r
	}
	if a.loop.IsRoutine && strings.HasPrefix(r.Ranking, "left(") {
		// They speak of the lowering's own counts.
		return r
	}
	for _, invariant := range argument.Invariants {
		r.Invariants = append(r.Invariants, a.names.Formula(invariant))
	}
	if len(r.Invariants) > 0 {
		r.Detail += ", given " + a.names.Formula(linear.And(argument.Invariants...))
	}
	return r
}

// firstWrap says what the first iteration may do, given what holds after it.
func (a *attempt) firstWrap(invariants []*linear.Formula) string {
	if len(invariants) == 1 && len(invariants[0].Vars()) == 1 {
		if v := invariants[0].Vars()[0]; invariants[0].Kind == linear.Atomic && isNatural(a.variable(v).Range) && invariants[0].Atom.Equal(linear.AtLeast(v.Term(), linear.Int(1)).Atom) {
			return "; from 0 it wraps once"
		}
	}
	return " after the first iteration"
}

func isNatural(r program.Range) bool { return r.Min != nil && r.Min.Sign() == 0 }

func (a *attempt) describeRanking(r *Result, ranking templates.Ranking, step rat.Rat) {
	r.Template, r.Ranking, r.Explanation = ranking.Shape(), ranking.Format(a.names), ranking.Explain(a.names)
	if ranking.Form == templates.Affine && ranking.Function.IsConst() {
		r.Detail = "never repeats"
	} else {
		r.Detail = "decreases " + r.Ranking
		r.Ordinal, r.OrdinalBound = ranking.Ordinal(a.names, step)
	}
}

// proved returns a result with the obligations and assumptions of a proof, and of all that it rests on.
func (a *attempt) proved(verdict Verdict, script func(func(linear.Var) string) string, notes []unfold.Notes) Result {
	lemmas := []*unfold.Lemma{{Script: script}}
	assumptions := slices.Clone(a.loop.assumptions)
	seen := map[*unfold.Lemma]bool{}
	for i := 0; i < len(notes); i++ {
		for _, assumption := range notes[i].Assumptions {
			if !slices.Contains(assumptions, assumption) {
				assumptions = append(assumptions, assumption)
			}
		}
		for _, lemma := range notes[i].Lemmas {
			if !seen[lemma] {
				a.usedCallees = a.usedCallees || lemma.Routine != nil
				seen[lemma], lemmas, notes = true, append(lemmas, lemma), append(notes, lemma.Rests...)
			}
		}
	}
	// Notes beyond the body's own are those of the stem, or of a lemma, which has a stem too.
	a.usedStem = a.usedStem || len(notes) > 1
	f := a.loop.function
	return Result{Verdict: verdict, Assumptions: sortedSet(assumptions), obligations: func() string {
		var out strings.Builder
		for i, lemma := range lemmas {
			if lemma.Routine != nil {
				fmt.Fprintf(&out, "; The proof above rests on this summary of the function %+q.\n", lemma.Routine.Name)
			} else if i > 0 {
				out.WriteString("; The proof above rests on this one, about other code of the function.\n")
			}
			out.WriteString(lemma.Script(func(v linear.Var) string { return symbolLabel(cmp.Or(lemma.About, &f.Function), v).Name }))
		}
		return out.String()
	}}
}

const ignoreIt = "If you know that it ends, mark the loop with `// lariat: ignore`."

func unsupported(construct string) Result {
	r := Result{Verdict: Unknown, Reason: Unsupported, Detail: "cannot judge " + construct, Explanation: ignoreIt}
	if construct == program.Unparsed {
		r.Explanation = "Look in this function for a syntax error, such as a missing brace, or for a macro whose header was not found."
	} else if program.IsUnread(construct) {
		r.Explanation = ""
	}
	return r
}

func outOfSteps() Result {
	return Result{
		Verdict: Unknown, Reason: Timeout, Detail: "no proof in the steps allowed",
		Explanation: "A longer timeout allows more steps. That could help, or a `// lariat: decreases` comment.",
	}
}

// cutShort is the result of a search that the clock has stopped.
func cutShort(after time.Duration) Result {
	return Result{
		Verdict: Unknown, Reason: Timeout, Cut: true, Detail: fmt.Sprintf("the clock cut the search after %v", after),
		Explanation: "It had steps left, so a faster or quieter machine may give another result.",
	}
}

var ofCalls = strings.NewReplacer(
	"reaches the loop", "calls the function", "No iteration has to leave the loop", "Each call leads to another",
	"before every iteration, so none leaves the loop", "at every call, so each leads to another",
	"an iteration", "a call", "iteration", "call", "loop", "recursion")

// speakOfCalls rewords a result for a recursion.
func (r *Result) speakOfCalls() {
	r.Explanation = prose.Reword(r.Explanation, ofCalls.Replace)
	for i := range r.Broken {
		r.Broken[i].Message = prose.Reword(r.Broken[i].Message, ofCalls.Replace)
	}
}

// unknown says why nothing was proved. Approximations are those of a lasso that has an endless run.
func (a *attempt) unknown(outcome synth.Outcome, approximations []string) Result {
	tried := synth.Tried
	if pool := a.options.Templates.pool; pool != nil {
		names := make([]string, len(pool))
		for i, template := range pool {
			names[i] = template.Name()
		}
		tried = "the templates " + strings.Join(names, ", ")
	}
	r := Result{Verdict: Unknown}
	help := "A `// lariat: decreases` or `// lariat: invariant` comment could help."
	switch trouble := a.solver.Trouble(); {
	case len(approximations) > 0:
		r.Reason, r.Detail, help = Unsupported, "depends on "+approximations[0], ignoreIt
		if others := slices.DeleteFunc(slices.Clone(approximations), func(text string) bool { return text == approximations[0] }); len(others) > 0 {
			others = slices.Compact(others)
			others = others[:min(len(others), 2)]
			help = "Lariat also knows too little of " + strings.Join(others, ", and of ") + ". " + help
		}
	case outcome.Refuted:
		r.Reason, r.Detail = NoRankingFunction, "no ranking function fits"
		if bar := a.lastBar(); bar != "" && outcome.Unrankable {
			r.Detail += "; it may never end, depending on " + bar
		}
	case trouble != nil:
		r.Reason, r.Detail = NoSolver, trouble.Error()
		if errors.Is(trouble, smt.ErrNotFound) {
			help = "The remaining templates need Z3. " + help
		}
	case a.solver.Remaining() == 0:
		late := outOfSteps()
		r.Reason, r.Detail, help = late.Reason, late.Detail, late.Explanation
	default:
		r.Reason, r.Detail = Timeout, "the search gave up before it could refute every template"
	}
	if r.Reason != Unsupported {
		r.Explanation = "Tried " + tried + ". "
	}
	if outcome.Stuck != nil {
		r.Explanation += "Nothing was found to fall on the branch where `" + a.names.Formula(outcome.Stuck) + "`. "
	}
	if outcome.Condition != nil && !slices.ContainsFunc(a.variablesIn(outcome.Condition.Vars()), func(v *program.Variable) bool { return v.IsPointer }) {
		r.Condition = a.names.Formula(outcome.Condition)
		r.Explanation += "It terminates if `" + r.Condition + "` on entry. "
	}
	r.Explanation += help
	return r
}
