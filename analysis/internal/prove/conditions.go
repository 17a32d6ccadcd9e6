package prove

import (
	"slices"

	"lariat/analysis/internal/program"
)

// maxConditions is the most that a user is asked to believe of one loop, and maxTogether the most values that one of them speaks of.
const (
	maxConditions = 4
	maxTogether   = 4
)

// Condition is something that a proof needs, and that the code does not show.
type Condition struct {
	Kind program.ProvisoKind
	// Subjects has one, or else all the values that the same Writers must leave unchanged, or all the links that the chains may have.
	Subjects []program.Subject
	Writers  []program.Writer
	// Starts names the pointers from which the chains must end.
	Starts []string
}

// conditionsOf returns those among some provisos.
func conditionsOf(provisos []program.Provided) (conditions []Condition) {
	for _, p := range conditionsIn(provisos) {
		c := Condition{Kind: p.Kind, Subjects: []program.Subject{p.Subject}}
		switch p.Kind {
		case program.Chain:
			c.Subjects = subjectsOf(provisos, program.Chain)
		case program.Unchanged:
			c.Writers = writersOf(provisos, p)
		default:
		}
		at := slices.IndexFunc(conditions, c.canJoin)
		if at < 0 {
			conditions = append(conditions, c)
		} else {
			conditions[at].Subjects = append(conditions[at].Subjects, p.Subject)
		}
	}
	return conditions
}

func (c Condition) canJoin(other Condition) bool {
	areFrames := c.Kind == program.Unchanged && other.Kind == program.Unchanged
	return areFrames && len(other.Subjects) < maxTogether && slices.Equal(c.Writers, other.Writers)
}

func writersOf(provisos []program.Provided, p program.Proviso) (writers []program.Writer) {
	for _, q := range provisos {
		if q.Proviso == p && !slices.Contains(writers, q.By) {
			writers = append(writers, q.By)
		}
	}
	return writers
}

// chainStarts names the pointers whose lengths are among some variables.
func chainStarts(variables []*program.Variable) (names []string) {
	for _, v := range variables {
		if v.Counts == program.Links {
			names = append(names, v.Of)
		}
	}
	return names
}

// distinct returns, once each, the provisos of some kinds.
func distinct(provisos []program.Provided, isWanted func(program.ProvisoKind) bool) (list []program.Proviso) {
	for _, p := range provisos {
		if isWanted(p.Kind) && !slices.Contains(list, p.Proviso) {
			list = append(list, p.Proviso)
		}
	}
	return list
}

func conditionsIn(provisos []program.Provided) []program.Proviso {
	return distinct(provisos, program.ProvisoKind.IsCondition)
}

func ofKind(provisos []program.Provided, kind program.ProvisoKind) []program.Proviso {
	return distinct(provisos, func(other program.ProvisoKind) bool { return other == kind })
}

func subjectsOf(provisos []program.Provided, kind program.ProvisoKind) (subjects []program.Subject) {
	for _, p := range ofKind(provisos, kind) {
		subjects = append(subjects, p.Subject)
	}
	return subjects
}

func hasKind(provisos []program.Provided, kind program.ProvisoKind) bool {
	return slices.ContainsFunc(provisos, func(p program.Provided) bool { return p.Kind == kind })
}
