package while

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lariat/internal/source"
)

// checkBounds refuses, before the parser spends memory on it, a text that is
// too large or nests too deeply. It also finds a comment that never ends, which
// the parser would take for a division by `*`.
func checkBounds(text string) *source.Error {
	if len(text) > source.MaxFileSize {
		return &source.Error{Message: source.ErrTooLarge.Error()}
	}
	var brackets, prefixes int
	for i := 0; i < len(text); {
		rest := text[i:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case strings.HasPrefix(rest, "//"):
			if size = strings.IndexAny(rest, "\r\n"); size < 0 {
				return nil
			}
		case strings.HasPrefix(rest, "/*"):
			inside, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				return errorAt(source.Span{Start: i, End: i + 2}, "this comment is never closed with `*/`")
			}
			size = len(inside) + len("/**/")
		case r == '(' || r == '{':
			brackets++
		case r == ')' || r == '}':
			brackets = max(brackets-1, 0)
		case strings.ContainsRune("!¬-−", r):
			prefixes++
		case unicode.In(r, unicode.Letter, unicode.Digit) || r == '*' || r == '_':
			prefixes = 0
		}
		if max(brackets, prefixes) > source.MaxDepth {
			return tooDeep(source.Span{Start: i, End: i + size})
		}
		i += size
	}
	return nil
}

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
