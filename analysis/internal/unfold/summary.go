package unfold

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
)

// Lemma is something that the checker has accepted about another loop, or about a routine.
type Lemma struct {
	// Script poses the obligations of the proof.
	Script func(symbol func(linear.Var) string) string
	// Rests holds the notes of the formulas that it was proved from.
	Rests []Notes
	// summary relates the loop's head to its entry. A proof of termination has none.
	summary *linear.Formula
	// About holds the variables that the script speaks of.
	About *Function
	// Routine is set for the summary of one, which relates the operands.
	Routine  *program.Routine
	operands []linear.Var
	// outputs are those that such a summary has been sought for.
	outputs []*program.Variable
}

// A loop with more variables or atoms than this gets no summary, which would take seconds and say little.
const (
	maxSummaryWidth = 48
	maxSummarySize  = 400
	// An excerpt is one of many tries. Past these, or half of them for a nest, it learns only which way each variable moves.
	briefWidth = 12
	briefSize  = 80
)

type summaryKey struct {
	loop  *flow.Loop
	level int
}

// summary returns what holds at every visit to a loop's head, or nil. It rests
// on inner and earlier loops at the same level, and on the loops around it at
// the level below, so no summary rests on itself.
func (f *Function) summary(s solve.Solver, l *flow.Loop, level int) *Lemma {
	return f.lemma(s, &f.summaries, summaryKey{l, level}, func(s solve.Solver) *Lemma {
		tracked := slices.Concat(l.Reads, l.Writes)
		slices.Sort(tracked)
		view := f.viewTracking(l, slices.Compact(tracked))
		if view.Width() > maxSummaryWidth || view.Lasso(s, 0).Loop.Formula.Size() > maxSummarySize {
			return nil
		}
		onEntry := linear.Substitution{}
		for _, v := range l.Writes {
			if l.Head.Live.Test(v) {
				onEntry[f.Symbol(v)] = f.onEntry(v).Term()
			}
		}
		lasso := view.summarised(s, level, level-1)
		detail := level
		if f.IsExcerpt && !view.isBrief(s) {
			detail = synth.DriftLevel
		}
		proof := synth.Summarise(s, lasso, onEntry, detail, f.Graph.SharesRead(l))
		if proof == nil {
			return nil
		}
		parts := view.Parts(lasso)
		return &Lemma{About: f, Script: proof.Script, Rests: []Notes{parts.Stem, parts.Loop}, summary: proof.Argument()}
	})
}

// isBrief reports whether an excerpt can afford to list the paths of a loop.
func (v *View) isBrief(s solve.Solver) bool {
	width, size := briefWidth, briefSize
	isNest := slices.ContainsFunc(v.function.Graph.Body(v.loop)[1:], func(b *flow.Block) bool { return b.Heads() != nil })
	if isNest {
		width, size = width/2, size/2
	}
	return v.Width() <= width && v.Lasso(s, 0).Loop.Formula.Size() <= size
}

// ending returns the proof that a loop terminates, or nil.
func (f *Function) ending(s solve.Solver, l *flow.Loop) *Lemma {
	return f.lemma(s, &f.endings, l, func(s solve.Solver) *Lemma {
		view := f.View(s.Ctx, l)
		if view.Width() > MaxWidth {
			return nil
		}
		ends := synth.ProveEnds(s, view)
		if ends == nil {
			return nil
		}
		parts := view.Parts(ends.Lasso)
		return &Lemma{About: f, Script: ends.Script, Rests: []Notes{parts.Stem, parts.Loop}}
	})
}

// skip goes from a loop's entry to some later visit to its head, and from
// there through the body once without coming back.
func (f *Function) skip(w *walker, l *flow.Loop, entry point, blocks []*flow.Block, level int) {
	changed := slices.DeleteFunc(slices.Clone(l.Writes), func(v uint) bool {
		_, tracked := slices.BinarySearch(w.tracked, v)
		return !tracked || !l.Head.Live.Test(v)
	})
	before := w.mark()
	p := w.forget(entry, changed)
	unsummarised := p
	// If nothing that is tracked changes, a summary would say nothing new.
	if len(changed) > 0 && level > 0 {
		if lemma := f.summary(w.solver, l, level); lemma != nil {
			values := linear.Substitution{}
			for _, symbol := range lemma.summary.Vars() {
				if v, onEntry, _ := f.Variable(symbol); onEntry {
					values[symbol] = w.value(entry, v)
				} else {
					values[symbol] = w.value(p, v)
				}
			}
			p, w.Lemmas = w.assume(p, lemma.summary.Apply(values)), addAll(w.Lemmas, lemma)
		}
	}
	w.imposed++
	w.iterate(p, blocks)
	w.imposed--
	w.noteRisks(l, entry, p, before)
	w.noteOverflows(unsummarised, changed)
}
