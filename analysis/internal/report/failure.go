package report

import (
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/symex"
	"lariat/templates"
)

const (
	// tried is what package synth tries when it has no pool.
	tried      = "affine, nested, lexicographic, multiphase, piecewise and parallel functions, case splits, closed forms, and a search for an endless run"
	addComment = "A `// lariat: decreases` or `// lariat: invariant` comment could help."
)

func (v vocabulary) ignoreIt() string {
	return "If you know that it ends, mark the " + v.loop + " with `// lariat: ignore`."
}

func (v vocabulary) failure(g *goal.Goal, f *prove.Failure) Text {
	text := Text{Warning: deadExit(f.DeadExit)}
	help := addComment
	switch f.Kind {
	case prove.Unmodelled:
		text.Detail, help = v.unmodelled(f.Causes)
	case prove.Unanalysable:
		text.Detail, help = "cannot judge "+gap(*f.Gap), helpForGap(f, g.Unit.Syntax)
	case prove.Unconfirmed:
		text.Detail = "may never end, but the run that was found " + ReplayFailure(f.Replayed)
		help = "A run counts only if it is seen to come to the loop and go round, and if the real program can make it."
	case prove.Refuted:
		text.Detail = "no ranking function fits"
		if f.Barrier != nil {
			text.Detail += "; it may never end, depending on " + Cause(*f.Barrier)
		}
	case prove.GaveUp:
		text.Detail = "the search gave up before it could refute every template"
	case prove.SolverFailed:
		text.Detail = f.Trouble.Error()
	case prove.SolverMissing:
		text.Detail, help = f.Trouble.Error(), "The remaining templates need Z3. "+help
	case prove.OutOfSteps:
		text.Detail, help = "no proof in the steps allowed", "A longer timeout allows more steps. That could help, or a `// lariat: decreases` comment."
	case prove.Cut:
		text.Detail = fmt.Sprintf("the clock cut the search after %v", f.After)
		help = "It had steps left, so a faster or quieter machine may give another result."
	}
	if f.HasSearched && f.Kind != prove.Unmodelled {
		text.Explanation = "Tried " + templatesOf(f.Pool) + ". "
	}
	if f.Stuck != nil {
		text.Explanation += "Nothing was found to fall on the branch where " + code(f.Goal.Names().Formula(f.Stuck)) + ". "
	}
	if f.Condition != nil {
		text.Condition = f.Goal.Names().Formula(f.Condition)
		text.Explanation += "It terminates if " + code(text.Condition) + " on entry. "
	}
	text.Explanation += help
	return text
}

func templatesOf(pool []templates.Template) string {
	if pool == nil {
		return tried
	}
	return "the templates " + strings.Join(each(pool, templates.Template.Name), ", ")
}

// unmodelled names the first of some causes in the detail, and a few more in the help.
func (v vocabulary) unmodelled(causes []program.Cause) (detail, help string) {
	const mostNamed = 3
	var phrases []string
	for _, cause := range causes {
		if phrase := Cause(cause); !slices.Contains(phrases, phrase) && len(phrases) < mostNamed {
			phrases = append(phrases, phrase)
		}
	}
	help = v.ignoreIt()
	if len(phrases) > 1 {
		help = "Lariat also knows too little of " + strings.Join(phrases[1:], ", and of ") + ". " + help
	}
	return "depends on " + phrases[0], help
}

func helpForGap(f *prove.Failure, syntax input.Syntax) string {
	switch {
	case !f.Gap.IsFaulty():
		return vocabularyOf(f.Goal).ignoreIt()
	case syntax == input.C:
		return "Look in this function for a syntax error, such as a missing brace, or for a macro whose header was not found."
	}
	// Go's own tools say what is wrong.
	return ""
}

func deadExit(exit *prove.DeadExit) string {
	switch {
	case exit == nil:
		return ""
	case exit.Other == nil:
		return code(exit.Variable) + " never changes, so the exit that tests it is never taken"
	}
	other := *exit.Other
	if other.Kind == program.ResultOf {
		// It is the call that ends the loop.
		other.Kind = program.Expression
	}
	return code(exit.Variable) + " never changes, so only " + Cause(other) + " can end this loop"
}

// ReplayFailure returns a clause whose subject is the run.
func ReplayFailure(replay symex.Replayed) string {
	where := "before the loop"
	if replay.HasArrived {
		where = "in the loop"
	}
	switch replay.Failure {
	case symex.Stopped:
		return "stops " + where + " when it is replayed (" + replay.Cause.String() + ")"
	case symex.Left:
		return "returns when it is replayed"
	case symex.Drifting:
		return "keeps moving through its own storage, and may run off the end"
	case symex.Interrupted:
		return "sets a timer, a handler or a thread going, which may end it"
	case symex.UnknownStart:
		return "depends on what runs before `main`"
	case symex.Doubted:
		return "depends on code that is not run, or on what may happen meanwhile"
	case symex.Unsettable:
		return "needs a value that a replay cannot give it"
	case symex.Unfollowed:
		if replay.Cause != interp.Abandoned {
			return "cannot be followed " + where + " (" + replay.Cause.String() + ")"
		}
	default:
	}
	return "cannot be replayed"
}
