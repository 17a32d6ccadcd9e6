package analysis

import "lariat/internal/source"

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
