package analysis

import (
	"errors"
	"fmt"

	"lariat/analysis/internal/notation"
	"lariat/internal/linear"
	"lariat/internal/source"
	"lariat/templates"
)

// CommentKind is the word after `// lariat:`.
type CommentKind string

// The kinds of comment. Any other word makes a broken comment.
const (
	Decreases CommentKind = "decreases"
	Invariant CommentKind = "invariant"
	Ignore    CommentKind = "ignore"
	// Requires goes above a function.
	Requires CommentKind = "requires"
)

// Comment is a `// lariat:` or `/* lariat: */` comment.
type Comment struct {
	// Span runs from the first slash to the end of the comment, without a line end.
	Span source.Span
	Kind CommentKind
	// Text is what follows the kind, trimmed.
	Text string
}

// claim is what a comment says. At most one field is set.
type claim struct {
	ranking   *templates.Ranking
	invariant *linear.Formula
	err       error
}

func readClaim(comment Comment, scope notation.Scope, isCall bool) claim {
	var c claim
	if comment.Kind == Requires && !isCall {
		return claim{err: errors.New("`requires` goes above a function; a loop takes `decreases`, `invariant` or `ignore`")}
	}
	switch comment.Kind {
	case Ignore:
		return claim{}
	case Invariant, Requires:
		c.invariant, c.err = notation.Invariant(comment.Text, scope)
	case Decreases:
		c.ranking = new(templates.Ranking)
		*c.ranking, c.err = notation.Ranking(comment.Text, scope)
	default:
		return claim{err: errors.New("after `lariat:` comes `decreases`, `invariant` or `ignore`")}
	}
	if c.err != nil {
		return claim{err: fmt.Errorf("this `%s` comment cannot be read: %w", comment.Kind, c.err)}
	}
	return c
}
