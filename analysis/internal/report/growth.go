package report

import (
	"slices"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// maxRaces is the most trends that one line speaks of.
const maxRaces = 2

// withoutZeros returns a trend without its last links that are 0, and its modes that are not.
func withoutZeros(trend lasso.Trend, zeros []linear.Term) (lasso.Trend, []lasso.Link) {
	isZero := func(link lasso.Link) bool { return slices.ContainsFunc(zeros, link.Term.Equal) }
	modes := slices.DeleteFunc(trend.Modes(), isZero)
	for len(trend) > 0 && isZero(trend[len(trend)-1]) {
		trend = trend[:len(trend)-1]
	}
	if len(trend) == 0 {
		return nil, nil
	}
	// Where links share a rate and only the last is 0, the one before it leads.
	last := trend[len(trend)-1]
	modes = slices.DeleteFunc(modes, func(mode lasso.Link) bool { return mode.Rate.Cmp(last.Rate) > 0 })
	if len(modes) == 0 || !modes[0].Rate.Equal(last.Rate) {
		modes = slices.Insert(modes, 0, last)
	}
	return trend, modes
}

// growth says which terms win in the end, and why that is a proof.
func (v vocabulary) growth(argument lasso.Growth, zeros []linear.Term, names linear.Names) (detail, explanation string) {
	names = names.With(argument.Products)
	if len(argument.Trends) == 0 {
		return "cannot go on", "No run meets the " + v.loop + "'s tests for " + v.iterations(argument.Stride) + "."
	}
	var races, tests []string
	for _, trend := range argument.Trends {
		if text := race(trend, zeros, names); !slices.Contains(races, text) {
			races = append(races, text)
		}
		if text := quantity(trend[0].Term.Linear(), names); !slices.Contains(tests, text) {
			tests = append(tests, text)
		}
	}
	detail = strings.Join(races[:min(len(races), maxRaces)], "; ")
	explanation = "In the long run the fastest term that is not 0 decides the sign of each test on " +
		strings.Join(tests, " and ") + ", and with those signs the " + v.loop + " cannot go on."
	if argument.FromEntry {
		explanation += " Those terms keep the signs that they have on entry."
	}
	if argument.Stride > 1 {
		detail = "every " + ofLoops.iterations(argument.Stride) + ", " + detail
		explanation = "Values swing from side to side, so take " + v.iterations(argument.Stride) + " as one. " + explanation
	}
	return detail, explanation
}

// race says how the fastest term of a trend compares with the next, leaving out those that are always 0.
func race(trend lasso.Trend, zeros []linear.Term, names linear.Names) string {
	whole := quantity(trend[0].Term.Linear(), names)
	trend, modes := withoutZeros(trend, zeros)
	if len(trend) == 0 {
		return whole + " stays the same"
	}
	winner := modes[0]
	others := slices.DeleteFunc(modes[1:], func(mode lasso.Link) bool { return mode.Term.IsConst() || mode.Rate.IsZero() })
	piles := len(trend) > 1 && trend[len(trend)-2].Rate.Equal(winner.Rate)
	lead := modeName(winner, names) + " " + pace(winner.Rate)
	switch {
	case winner.Rate.IsZero() || winner.Term.IsConst() && !piles && len(others) == 0:
		return whole + " comes to rest"
	case winner.Term.IsConst() && piles && len(trend) == 2:
		return whole + " moves one way by a constant step"
	case winner.Term.IsConst() && piles:
		return whole + " ends up moving one way only"
	case winner.Term.IsConst():
		return modeName(others[0], names) + " " + pace(others[0].Rate) + " and fades away"
	case piles:
		return lead + " and piles up in " + whole
	case len(others) == 0 && len(trend) > 2:
		return lead + " and outweighs the rest of " + whole
	case len(others) == 0:
		return lead
	case winner.Rate.Cmp(rat.One) <= 0:
		return lead + " and outlasts " + modeName(others[0], names) + ", which " + pace(others[0].Rate)
	}
	return lead + " and overtakes " + modeName(others[0], names) + ", which " + pace(others[0].Rate)
}

func pace(rate rat.Rat) string {
	switch rate.Cmp(rat.One) {
	case 0:
		return "stays the same"
	case 1:
		return "grows by " + rate.String()
	}
	return "shrinks by " + rate.String()
}

// modeName names a mode. One that stays the same does so without its constant too.
func modeName(mode lasso.Link, names linear.Names) string {
	if mode.Rate.Equal(rat.One) {
		return quantity(mode.Term.Linear(), names)
	}
	return quantity(mode.Term, names)
}

// quantity names a term without its scale, which does not change how it grows. Its constant does.
func quantity(t linear.Term, names linear.Names) string {
	if !t.IsConst() {
		t = t.Scale(rat.GCD(t.Content(), t.Const).Inv())
	}
	if !slices.ContainsFunc(t.Parts, func(p linear.Part) bool { return p.Coeff.Sign() > 0 }) {
		t = t.Neg()
	}
	return "`" + names.Term(t) + "`"
}
