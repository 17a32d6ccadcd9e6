package templates

import "lariat/internal/linear"

// Paced is an affine function whose step is no constant: its first part falls by
// at least its second, which is positive and never falls. The form is not the paper's.
var Paced Form = paced{}

// By returns f as a ranking function that falls by at least pace.
func By(f, pace linear.Term) Ranking { return Of(Paced, Linear(f), Linear(pace)) }

type paced struct{}

func (paced) words() (string, string) { return "by", "paced" }

func (paced) recipe(r Ranking, s *step) recipe {
	f, pace := r.Parts[0].Function, r.Parts[1].Function
	keepsPace := linear.And(linear.Greater(pace, linear.Term{}), linear.AtLeast(pace.Apply(s.next), pace))
	return recipe{
		nonIncreasing: linear.And(keepsPace, s.stays(f, f)),
		decreasing:    linear.And(keepsPace, s.drops(f, f, pace)),
		bounded:       s.positive(f),
	}
}

func (paced) ordinal(r Ranking, p printer) (string, ordinal) {
	return "⌈(" + p.names.Term(r.Parts[0].Function) + ")/(" + p.names.Term(r.Parts[1].Function) + ")⌉", omega
}

func (paced) explain(r Ranking, names linear.Names) string {
	parts := quotedParts(r, names)
	return parts[0] + " falls on every iteration by at least " + parts[1] +
		", which is positive and never falls, and the loop goes on only while it is not below 0"
}
