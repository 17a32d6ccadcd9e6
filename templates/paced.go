package templates

import (
	"slices"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Paced is an affine function whose step is no constant: its first part falls by
// at least its second, which is positive and never falls. With rates, both are
// first multiplied by one of them. Either way their ratio falls. The form is not the paper's.
var Paced Form = paced{}

type paced struct{}

func (paced) words() (string, string) { return "by", "paced" }

func (paced) recipe(r Ranking, s *step) recipe {
	f, pace, rates := r.Parts[0].Function, r.Parts[1].Function, r.rates()
	fallsBy := func(amount linear.Term) *linear.Formula {
		return linear.And(linear.Greater(pace, linear.Term{}), some(len(rates), func(i int) *linear.Formula {
			return linear.And(linear.AtLeast(pace.Apply(s.next), pace.Scale(rates[i])), s.drops(f.Scale(rates[i]), f, amount))
		}))
	}
	return recipe{nonIncreasing: fallsBy(linear.Term{}), decreasing: fallsBy(pace), bounded: s.positive(f)}
}

// rates returns those that keep the form's promise.
func (r Ranking) rates() []rat.Rat {
	if len(r.Rates) == 0 {
		return []rat.Rat{rat.One}
	}
	return slices.DeleteFunc(slices.Clone(r.Rates), func(rate rat.Rat) bool { return rate.Sign() <= 0 })
}

func (r Ranking) listRates() string {
	return strings.Join(each(len(r.Rates), func(i int) string { return r.Rates[i].String() }), " or ")
}

func (paced) format(r Ranking, names linear.Names) string {
	text := r.Parts[0].Format(names) + " by " + r.Parts[1].Format(names)
	if len(r.Rates) > 0 {
		text += " at " + r.listRates()
	}
	return text
}

func (paced) ordinal(r Ranking, p printer) (string, ordinal) {
	greatest := rat.One
	for _, rate := range r.Rates {
		greatest = rat.Max(greatest, rate)
	}
	return "⌈(" + p.names.Term(r.Parts[0].Function.Scale(greatest)) + ")/(" + p.names.Term(r.Parts[1].Function) + ")⌉", omega
}
