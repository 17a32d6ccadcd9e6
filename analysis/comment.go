package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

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

// Comment is a `// lariat:` comment.
type Comment struct {
	// Span runs from the slashes to the end of the line, without the line end.
	Span source.Span
	Kind CommentKind
	// Text is what follows the kind, trimmed.
	Text string
}

// attachComments gives each loop the `// lariat:` comments above it that are not yet taken, and takes them. Both lists are in order.
func attachComments(text string, comments []source.Span, loops []*Loop, taken map[source.Span]bool) {
	previous := 0
	for _, loop := range loops {
		for _, comment := range commentsAbove(text, comments, previous, loop.Header.Start) {
			if !taken[comment.Span] {
				loop.Comments, loop.Ignored, taken[comment.Span] = append(loop.Comments, comment), loop.Ignored || comment.Kind == Ignore, true
			}
		}
		previous = loop.Header.Start
	}
}

// commentsAbove returns those above the line of an offset, unless an earlier offset is on that line too.
// Looking back no further keeps a file on one long line linear.
func commentsAbove(text string, comments []source.Span, earlier, offset int) (found []Comment) {
	lineStart := earlier + strings.LastIndexAny(text[earlier:offset], "\r\n") + 1
	if lineStart == earlier {
		return nil
	}
	above, _ := slices.BinarySearchFunc(comments, lineStart, func(c source.Span, offset int) int { return c.Start - offset })
	for _, span := range slices.Backward(comments[:above]) {
		span.End = span.Start + len(strings.TrimRight(text[span.Start:span.End], "\r\n"))
		before := strings.TrimRight(text[:span.Start], " \t")
		if span.End > lineStart || !isLineEnd(text[span.End:lineStart]) || before != "" && !isLineEnd(before[len(before)-1:]) {
			break
		}
		if comment, ok := readComment(text, span); ok {
			found = append(found, comment)
		}
		lineStart = len(before)
	}
	slices.Reverse(found)
	return found
}

func isLineEnd(gap string) bool {
	gap = strings.TrimLeft(gap, " \t")
	return gap == "\n" || gap == "\r" || gap == "\r\n"
}

func readComment(text string, span source.Span) (Comment, bool) {
	body, isLine := strings.CutPrefix(text[span.Start:span.End], "//")
	body, isOurs := strings.CutPrefix(strings.TrimSpace(body), "lariat:")
	body = strings.TrimSpace(body)
	rest := strings.TrimLeftFunc(body, unicode.IsLetter)
	return Comment{span, CommentKind(body[:len(body)-len(rest)]), strings.TrimSpace(rest)}, isLine && isOurs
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
