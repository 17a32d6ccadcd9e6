package goal

import (
	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/source"
	"lariat/templates"
)

// CommentKind is the word after `// lariat:`.
type CommentKind string

// The kinds of comment. Any other word makes a flawed claim.
const (
	Decreases CommentKind = "decreases"
	Invariant CommentKind = "invariant"
	Ignore    CommentKind = "ignore"
	Requires  CommentKind = "requires"
)

// Comment is a `// lariat:` or `/* lariat: */` comment.
type Comment struct {
	Span source.Span
	Kind CommentKind
	// Text is what follows the kind, trimmed.
	Text string
}

// Claim is what a comment says. At most one field is set.
type Claim struct {
	Ranking   *templates.Ranking
	Invariant *linear.Formula
	Flaw      *Flaw
}

// Flaw is why a comment cannot be used, as is plain without a proof.
type Flaw struct {
	Kind FlawKind
	// Err is the parser's, for one that is Unreadable, and Gap is set for one that is Unanalysed.
	Err error
	Gap *program.Gap
}

// FlawKind is the class of a flaw.
type FlawKind uint8

// The kinds of flaw. The last three are for a function's contract.
const (
	UnknownKind FlawKind = iota + 1
	// Misplaced is `requires` above a loop.
	Misplaced
	Unreadable
	Unanalysed
	// NoCaller speaks of globals at the start of the program, where no caller could set them.
	NoCaller
	Unsatisfiable
)

func readClaim(comment Comment, scope notation.Scope, isCall bool) Claim {
	if comment.Kind == Requires && !isCall {
		return Claim{Flaw: &Flaw{Kind: Misplaced}}
	}
	var claim Claim
	var err error
	switch comment.Kind {
	case Ignore:
	case Invariant, Requires:
		claim.Invariant, err = notation.Invariant(comment.Text, scope)
	case Decreases:
		claim.Ranking = new(templates.Ranking)
		*claim.Ranking, err = notation.Ranking(comment.Text, scope)
	default:
		return Claim{Flaw: &Flaw{Kind: UnknownKind}}
	}
	if err != nil {
		return Claim{Flaw: &Flaw{Kind: Unreadable, Err: err}}
	}
	return claim
}
