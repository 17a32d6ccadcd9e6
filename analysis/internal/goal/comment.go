package goal

import (
	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/remark"
	"lariat/internal/linear"
	"lariat/templates"
)

// Comment is a `// lariat:` or `/* lariat: */` comment.
type Comment = remark.Comment

// The kinds of comment.
const (
	Decreases = remark.Decreases
	Invariant = remark.Invariant
	Ignore    = remark.Ignore
	Requires  = remark.Requires
)

func anyComment(Comment) bool { return true }

func isIgnore(c Comment) bool { return c.Kind == Ignore }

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
	// IsElsewhere says that the comment is a contract in another file.
	IsElsewhere bool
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
