package report

import (
	"slices"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/prove"
)

// provide adds the conditions of a proof, if it has any.
func (t *Text) provide(conditions []prove.Condition) {
	var distinct []prove.Condition
	for _, c := range conditions {
		proviso := Proviso{string(c.Kind), clause(c)}
		if !slices.Contains(t.Provided, proviso) {
			t.Provided, distinct = append(t.Provided, proviso), append(distinct, c)
		}
	}
	if len(distinct) == 0 {
		return
	}
	isWalk := func(c prove.Condition) bool { return c.Kind == program.Chain || c.Kind == program.Input }
	areRanges := !slices.ContainsFunc(distinct, func(c prove.Condition) bool { return c.Kind != program.InRange })
	switch all := strings.Join(each(distinct, clause), " and "); {
	case len(distinct) == 1 && distinct[0].Kind == program.Input:
		t.Detail = "ends when the input of " + subjectOf(distinct[0].Subjects[0]) + " does"
	case areRanges:
		t.Detail += ", unless " + strings.Join(each(distinct, func(c prove.Condition) string { return atEnd(c.Subjects[0], " is ") }), " or ")
	case slices.ContainsFunc(distinct, isWalk):
		t.Detail = "ends if " + all
	default:
		t.Detail += ", if " + all
	}
}

// clause states a condition, as in "the `next` chain from `n` ends".
func clause(c prove.Condition) string {
	first, subjects := c.Subjects[0], each(c.Subjects, subjectOf)
	switch c.Kind {
	case program.Chain:
		starts := each(c.Starts, code)
		if len(subjects) > 1 {
			return "every path of " + listed(subjects, "and") + " links from " + listed(starts, "and") + " ends"
		}
		return "the " + subjects[0] + " chain from " + listed(starts, "and from") + " ends"
	case program.Input:
		return "the input of " + subjects[0] + " ends"
	case program.Unchanged:
		return leftAlone(subjects, each(c.Writers, writer))
	case program.Header:
		return code(first.Name) + " fits in " + code(first.Type)
	case program.InRange:
		return atEnd(first, " is not ")
	default:
		return "no step is lost to rounding"
	}
}

func atEnd(s program.Subject, verb string) string {
	where := "at"
	if s.Kind == program.NotNearEnd {
		where = "near"
	}
	return code(s.Name) + verb + where + " the end of " + code(s.Type)
}

func leftAlone(values, writers []string) string {
	const mostNamed = 3
	if len(writers) > mostNamed {
		writers = append(writers[:mostNamed-1], "the other calls and stores")
	}
	return subject(writers, " leaves ", " leave ") + listed(values, "and") + " alone"
}

// subjectOf returns a noun phrase.
func subjectOf(s program.Subject) string {
	switch s.Kind {
	case program.Unmodelled:
		return Cause(s.Cause)
	case program.LinksOf:
		return "the " + code(s.Name) + " chain"
	case program.ChainAfter:
		return "the chain from " + code(s.Name)
	case program.PositionIn:
		return "the position in " + code(s.Name)
	default:
		return code(s.Name)
	}
}

// writer returns a noun phrase, or "" for code without a name.
func writer(w program.Writer) string {
	switch {
	case w.Kind == program.ByCall:
		return code(w.Name)
	case w.Kind == program.ByStore:
		return "the store to " + code(w.Name)
	case w.Kind == program.ByGoroutine && w.Name != "":
		return "the goroutine " + code(w.Name)
	case w.Kind == program.ByGoroutine:
		return "another goroutine"
	case w.Kind == program.ByOperand:
		return "another operand"
	case w.Kind == program.ByThread:
		return "another thread"
	}
	return ""
}
