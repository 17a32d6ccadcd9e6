package program

import (
	"context"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Gap is what rules out a verdict on some code.
type Gap struct {
	Kind GapKind
	// Subject is a name or a phrase, and Limit a number, for the kinds that say so.
	Subject string
	Limit   int
}

// GapKind is the class of a gap.
type GapKind uint8

// These kinds have a phrase of the front end's as their subject.
const (
	// Faulty code has an error that the user can mend, and Unusual code is valid but is not modelled.
	Faulty GapKind = iota + 1
	Unusual
)

// These kinds keep a graph from being made.
const (
	// UnmarkedCycle is one that no loop or label of the source heads.
	UnmarkedCycle GapKind = iota + 32
	// IndirectRecursion goes through the library, an alias or code that was not read.
	IndirectRecursion
	// PostponedRecursion goes through `go` or `defer`, and FormattingRecursion through package fmt.
	PostponedRecursion
	FormattingRecursion
	// MisfitCall does not fit the parameters of the subject.
	MisfitCall
	TooManyStores
	// TooManyCallers have more code than the limit, in tokens.
	TooManyCallers
	// InternalError has the value of a panic as its subject.
	InternalError
	Interrupted
)

// These kinds keep a loop in a graph from being searched.
const (
	Irreducible GapKind = iota + 64
	// TooWide has tests that depend on more variables than the limit.
	TooWide
	TooManyBranches
	// OversizedRun is endless only with a value that is too large for its type.
	OversizedRun
)

// GapOf returns that of a front end, or nil for nil.
func GapOf(gap *ir.Gap) *Gap {
	switch {
	case gap == nil:
		return nil
	case gap.Kind == ir.Faulty:
		return &Gap{Kind: Faulty, Subject: gap.Subject}
	}
	return &Gap{Kind: Unusual, Subject: gap.Subject}
}

// Interruption returns a gap if a context has ended, since a graph that was made under it may be incomplete.
func Interruption(ctx context.Context) *Gap {
	if ctx.Err() == nil {
		return nil
	}
	return &Gap{Kind: Interrupted}
}

// IsFaulty reports whether there is a gap, and the user can mend it.
func (g *Gap) IsFaulty() bool { return g != nil && g.Kind == Faulty }

// Obstacle is something other than a loop that could run for ever.
type Obstacle struct {
	Kind ObstacleKind
	Span source.Span
	// Subject names a function, unless the kind says otherwise.
	Subject string
	// Gap is set for an Unanalysed function.
	Gap Gap
}

// ObstacleKind is the class of an obstacle.
type ObstacleKind uint8

// The kinds of obstacle.
const (
	// Worded has the front end's own message as its subject.
	Worded ObstacleKind = iota + 1
	Unanalysed
	// IncludedAgain is in a copy of the file that the file itself includes.
	IncludedAgain
	Recursive
	// These may lead back to the subject by a way that is not analysed.
	CycleByPointer
	CycleByHeader
	CycleByCall
	// The subject has a contract, and may be called where that is not checked.
	ContractByPointer
)

// ObstaclesOf returns those that a front end has worded.
func ObstaclesOf(messages []source.Error) (obstacles []Obstacle) {
	for _, message := range messages {
		obstacles = append(obstacles, Obstacle{Kind: Worded, Span: message.Span, Subject: message.Message})
	}
	return obstacles
}
