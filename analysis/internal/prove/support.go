package prove

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
)

// Support is all that a checked argument rests on.
type Support struct {
	Assumptions []ir.Assumption
	// Lemmas holds the obligations of the argument itself, and then those of each proof that it uses.
	Lemmas []*unfold.Lemma
}

// supportOf gathers that of an argument about some formulas. The first notes are those of the loop's body.
func (a *attempt) supportOf(script func(func(linear.Var) string) string, notes ...unfold.Notes) Support {
	own := &a.goal.Function.Function
	s := Support{Assumptions: slices.Clone(a.goal.Assumptions), Lemmas: []*unfold.Lemma{{Script: script, About: own}}}
	seen := map[*unfold.Lemma]bool{}
	for i := 0; i < len(notes); i++ {
		s.Assumptions = append(s.Assumptions, notes[i].Assumptions...)
		for _, lemma := range notes[i].Lemmas {
			if seen[lemma] {
				continue
			}
			seen[lemma] = true
			a.used.Callees = a.used.Callees || lemma.Routine != nil
			notes = append(notes, lemma.Rests...)
			located := *lemma
			located.About = cmp.Or(lemma.About, own)
			s.Lemmas = append(s.Lemmas, &located)
		}
	}
	// Notes beyond the body's own are those of the stem, or of a lemma, which has a stem too.
	a.used.Stem = a.used.Stem || len(notes) > 1
	slices.SortFunc(s.Assumptions, func(a, b ir.Assumption) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Subject, b.Subject))
	})
	s.Assumptions = slices.Compact(s.Assumptions)
	return s
}
