package while

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lariat/internal/source"
)

func tooDeep(span source.Span) *source.Error {
	return errorAt(span, "this nests more deeply than the limit of %d levels", source.MaxDepth)
}

func errorAt(span source.Span, format string, arguments ...any) *source.Error {
	return &source.Error{Span: span, Message: fmt.Sprintf(format, arguments...)}
}

// quote shows a short piece of the user's text in a one-line message.
func quote(text string) string {
	const longest = 40
	var shown []rune
	for word := range strings.FieldsSeq(text) {
		for _, r := range " " + word[:min(len(word), utf8.UTFMax*(longest+1))] {
			if !unicode.IsGraphic(r) || r == '`' {
				r = unicode.ReplacementChar
			}
			if len(shown) > longest {
				return "`" + string(shown[1:]) + "…`"
			}
			shown = append(shown, r)
		}
	}
	return "`" + strings.TrimSpace(string(shown)) + "`"
}
