package analysis

import (
	"slices"
	"strings"

	"lariat/analysis/internal/program"
)

// provided puts a proof from an excerpt into words.
func (a *attempt) provided(t trial) Result {
	a.faults, a.usedStem = t.faults, a.usedStem || len(t.provisos) > 0
	r := a.terminating(t.Ends, t.view)
	if hasKind(t.provisos, program.Limits) {
		a.describeLimits(&r, t)
	}
	if arrays := subjects(t.provisos, program.Scan); len(arrays) > 0 {
		// Its ranking function counts up to the size of the largest possible array, which tells the user nothing.
		holds := " holds an element that stops it"
		r = Result{
			Verdict: Terminates, Detail: "scans " + listed(arrays, "and"), obligations: r.obligations,
			Explanation: "It reads at a place that moves one way, so it stops within the array or makes an invalid read.",
			Assumptions: sortedSet(append(r.Assumptions, listed(arrays, "or")+holds)),
		}
	}
	r.provide(a.clauses(t))
	return r
}

// describeLimits is for a pointer that is proved by the end of all addresses.
func (a *attempt) describeLimits(r *Result, t trial) {
	var bounds []string
	for _, p := range provisosOf(t.provisos, program.Limits) {
		bounds = append(bounds, p.Subject)
	}
	bound := listed(bounds, "and")
	moving := a.variablesIn(t.Ends.Argument().Ranking.Vars())
	if at := slices.IndexFunc(moving, func(v *program.Variable) bool { return v.IsPointer }); at >= 0 {
		// The greatest address would tell the user nothing.
		*r = Result{Verdict: Terminates, Detail: "moves `" + moving[at].Name + "` toward " + bound, Assumptions: r.Assumptions, obligations: r.obligations}
		r.Explanation = "The bound may change, but the pointer moves one way, and no array is endless."
	}
}

// provide makes a proof conditional, if there are any conditions.
func (r *Result) provide(provided []Proviso) {
	var clauses []string
	for _, p := range provided {
		if !slices.Contains(r.Provided, p) {
			r.Provided, clauses = append(r.Provided, p), append(clauses, p.Text)
		}
	}
	if len(clauses) == 0 {
		return
	}
	r.Verdict, r.Reason = Unknown, Conditional
	isWalk := func(p Proviso) bool { return p.Kind == string(program.Chain) || p.Kind == string(program.Input) }
	switch all := strings.Join(clauses, " and "); {
	case len(clauses) == 1 && r.Provided[0].Kind == string(program.Input):
		r.Detail = "ends when " + strings.TrimSuffix(all, "ends") + "does"
	case !slices.ContainsFunc(r.Provided, func(p Proviso) bool { return p.Kind != string(program.InRange) }):
		r.Detail += ", unless " + strings.ReplaceAll(strings.Join(clauses, " or "), " is not ", " is ")
	case slices.ContainsFunc(r.Provided, isWalk):
		r.Detail = "ends if " + all
	default:
		r.Detail += ", if " + all
	}
}

// clauses has one for each condition, but one for all the values that the same code is to leave alone.
func (a *attempt) clauses(t trial) (provided []Proviso) {
	for _, group := range grouped(t.provisos) {
		var text string
		if first := group[0]; first.Kind != program.Unchanged {
			text = a.clause(t, first)
		} else {
			text = leftAlone(group, writersOf(t.provisos, first))
		}
		provided = append(provided, Proviso{string(group[0].Kind), text})
	}
	return provided
}

func grouped(provisos []program.Provided) (groups [][]program.Proviso) {
	const mostTogether = 4
	for _, p := range conditionsIn(provisos) {
		at := slices.IndexFunc(groups, func(group []program.Proviso) bool {
			return p.Kind == program.Unchanged && group[0].Kind == p.Kind && len(group) < mostTogether && slices.Equal(writersOf(provisos, group[0]), writersOf(provisos, p))
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], p)
	}
	return groups
}

func writersOf(provisos []program.Provided, p program.Proviso) (writers []string) {
	for _, q := range provisos {
		if q.Proviso == p && !slices.Contains(writers, q.By) {
			writers = append(writers, q.By)
		}
	}
	return writers
}

func leftAlone(group []program.Proviso, writers []string) string {
	const mostNamed = 3
	var values []string
	for _, p := range group {
		values = append(values, p.Subject)
	}
	switch {
	case len(writers) == 1:
		return writers[0] + " leaves " + listed(values, "and") + " alone"
	case len(writers) > mostNamed:
		writers = append(writers[:mostNamed-1], "the other calls and stores")
	}
	return listed(writers, "and") + " leave " + listed(values, "and") + " alone"
}

func (a *attempt) clause(t trial, p program.Proviso) string {
	switch p.Kind {
	case program.Chain:
		links, starts := subjects(t.provisos, program.Chain), quotedAll(a.chainStarts(t.Ends))
		if len(links) > 1 {
			return "every path of " + listed(links, "and") + " links from " + listed(starts, "and") + " ends"
		}
		return "the " + links[0] + " chain from " + listed(starts, "and from") + " ends"
	case program.Input:
		return "the input of `" + p.Subject + "` ends"
	default:
		return p.Subject
	}
}

func subjects(provisos []program.Provided, kind program.ProvisoKind) (all []string) {
	for _, p := range provisosOf(provisos, kind) {
		all = append(all, p.Subject)
	}
	return quotedAll(all)
}

func quotedAll(names []string) (quoted []string) {
	for _, name := range names {
		quoted = append(quoted, "`"+name+"`")
	}
	return quoted
}

func listed(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
