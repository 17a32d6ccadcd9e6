// Package remark finds the `// lariat:` comments of a text, and the loop or the function that each belongs to. It does not read their formulas.
package remark

import (
	"strings"
	"unicode"

	"lariat/internal/source"
)

// Kind is the word after `// lariat:`.
type Kind string

// The kinds of comment. Any other word makes a broken comment.
const (
	Decreases Kind = "decreases"
	Invariant Kind = "invariant"
	Ignore    Kind = "ignore"
	Requires  Kind = "requires"
)

// Comment is a `// lariat:` or `/* lariat: */` comment.
type Comment struct {
	Span source.Span
	Kind Kind
	// Text is what follows the kind, trimmed.
	Text string
}

// readComment reads `// lariat: kind text` or `/* lariat: kind text */`, and reports whether the comment is one of those.
func readComment(text string, span source.Span) (Comment, bool) {
	written := strings.TrimRight(text[span.Start:span.End], "\r\n")
	span.End = span.Start + len(written)
	body, isLine := strings.CutPrefix(written, "//")
	if !isLine {
		body = strings.Trim(strings.TrimSuffix(strings.TrimPrefix(written, "/*"), "*/"), "*")
	}
	body, isOurs := strings.CutPrefix(strings.TrimSpace(body), "lariat:")
	if !isOurs {
		return Comment{}, false
	}
	if !isLine {
		body = strings.Join(strings.Fields(body), " ")
	}
	body = strings.TrimSpace(body)
	rest := strings.TrimLeftFunc(body, unicode.IsLetter)
	kind := Kind(body[:len(body)-len(rest)])
	return Comment{span, kind, strings.TrimSpace(rest)}, true
}
