// Package prose finds the code in Lariat's sentences, which put it between backticks.
//
// The user's code may have backticks of its own, in its literals. So in
//
//	depends on `t['`']`
//
// the first and the last mark the code, and the middle one is a part of it.
package prose

import (
	"regexp"
	"strings"
)

// These are the literals of C and Go. An ellipsis shows that a literal was cut, and has no end.
const (
	quoted = `'(?:[^'\\]|\\.)'|"(?:[^"\\…]|\\.)*"`
	raw    = "`[^`…]*`"
)

// part matches marked code, in which a raw string can only follow a bracket or a space. It also matches
// a literal in code that is not marked, such as a ranking function, so that its backticks mark nothing.
var part = regexp.MustCompile("`((?:" + quoted + "|[^`])(?:" + quoted + `|[\[({ ]` + raw + "|[^`])*)`" +
	"|'`'" + `|\[(?:` + quoted + "|" + raw + `)\]`)

// Part is a stretch of a sentence, without the marks.
type Part struct {
	Text   string
	IsCode bool
}

// Split returns the parts of a sentence. A backtick that marks nothing stays in the text.
func Split(sentence string) (parts []Part) {
	done := 0
	for _, match := range part.FindAllStringSubmatchIndex(sentence, -1) {
		if match[2] < 0 {
			continue
		}
		if match[0] > done {
			parts = append(parts, Part{Text: sentence[done:match[0]]})
		}
		parts = append(parts, Part{Text: sentence[match[2]:match[3]], IsCode: true})
		done = match[1]
	}
	if done < len(sentence) {
		parts = append(parts, Part{Text: sentence[done:]})
	}
	return parts
}

// Plain returns a sentence without the marks.
func Plain(sentence string) string {
	var plain strings.Builder
	for _, p := range Split(sentence) {
		plain.WriteString(p.Text)
	}
	return plain.String()
}
