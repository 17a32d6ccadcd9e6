package report

import (
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/prove"
	"lariat/internal/source"
)

// StrayComment returns the warning for a `// lariat:` comment that belongs to nothing.
func StrayComment(span source.Span) source.Error {
	const message = "this comment has no effect: it belongs directly above, or on the first line of, " +
		"a loop or a recursive function (for `requires`, any function's definition or prototype)"
	return source.Error{Span: span, Message: message}
}

// fault says what is wrong with a comment. The detail is that of the goal's result.
func (v vocabulary) fault(g *goal.Goal, fault prove.Fault, detail string) string {
	comment := g.Comments[fault.Index]
	said := code(string(comment.Kind) + " " + comment.Text)
	switch fault.Kind {
	case prove.Flawed:
		return v.flaw(g, comment, fault.Flaw)
	case prove.Unchecked:
		return "this comment could not be checked in the steps allowed"
	case prove.Undecided:
		return said + " could not be checked: " + fault.Err.Error()
	case prove.UncheckedCall:
		return said + " could not be checked at this call: " + detail
	default:
	}
	// state gives the values that break it after a preposition, or else some other words.
	state := func(preposition, otherwise string) string {
		if len(fault.State) == 0 {
			return otherwise
		}
		return preposition + listBindings(bindingsOf(fault.State, nil))
	}
	switch {
	case comment.Kind == goal.Requires:
		return "this call may break " + said + " of " + code(g.Plan.Checks.Name) + state(", as with ", "")
	case comment.Kind == goal.Decreases:
		return said + " does not hold: it is negative or does not fall in " + v.anIteration + " that starts" + state(" with ", " in any state")
	case fault.Kind == prove.FalseOnEntry:
		return said + " does not hold: the " + v.loop + " can be entered" + state(" with ", " at all")
	}
	return said + " does not hold after " + v.anIteration + " that starts" + state(" with ", " in any state")
}

func (v vocabulary) flaw(g *goal.Goal, comment goal.Comment, flaw *goal.Flaw) string {
	if flaw.IsElsewhere {
		here := *flaw
		here.IsElsewhere = false
		return "another file gives " + code(g.FunctionName) + " the contract " + code("requires "+comment.Text) + ": " + v.flaw(g, comment, &here)
	}
	switch flaw.Kind {
	case goal.Misplaced:
		return "`requires` goes above a function; a " + v.loop + " takes `decreases`, `invariant` or `ignore`"
	case goal.Unreadable:
		return "this " + code(string(comment.Kind)) + " comment cannot be read: " + flaw.Err.Error()
	case goal.Unanalysed:
		return "this `requires` comment is not used, since Lariat cannot analyse " + gap(*flaw.Gap)
	case goal.NoCaller:
		return code("requires "+comment.Text) + " is not assumed, since no caller sets the globals before " + code(g.FunctionName) + " starts"
	case goal.Unsatisfiable:
		return code("requires "+comment.Text) + " can never hold, so it is not assumed"
	default:
		return "after `lariat:` comes `decreases`, `invariant` or `ignore`"
	}
}
