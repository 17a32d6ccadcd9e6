package analysis

import (
	"slices"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// maxRaces is the most trends that one line speaks of.
const maxRaces = 2

// describeGrowth says which terms win in the end, and why that is a proof.
func describeGrowth(argument lasso.Growth, names linear.Names) (detail, explanation string) {
	names = names.With(argument.Products)
	if len(argument.Trends) == 0 {
		return "cannot go on", "No run meets the loop's tests for " + iterations(argument.Stride) + "."
	}
	var races, tests []string
	for _, trend := range argument.Trends {
		if text := race(trend, names); !slices.Contains(races, text) {
			races = append(races, text)
		}
		if text := quantity(trend[0].Term.Linear(), names); !slices.Contains(tests, text) {
			tests = append(tests, text)
		}
	}
	detail = strings.Join(races[:min(len(races), maxRaces)], "; ")
	explanation = "In the long run the fastest term that is not 0 decides the sign of each test on " +
		strings.Join(tests, " and ") + ", and with those signs the loop cannot go on."
	if argument.FromEntry {
		explanation += " Those terms keep the signs that they have on entry."
	}
	if argument.Stride > 1 {
		detail = "every " + iterations(argument.Stride) + ", " + detail
		explanation = "Values swing from side to side, so take " + iterations(argument.Stride) + " as one. " + explanation
	}
	return detail, explanation
}

// race says how the fastest term of a trend compares with the next.
func race(trend lasso.Trend, names linear.Names) string {
	modes := trend.Modes()
	winner, whole := modes[0], quantity(trend[0].Term.Linear(), names)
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
