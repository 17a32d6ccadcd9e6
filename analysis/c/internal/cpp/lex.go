package cpp

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lariat/internal/source"
)

// splice records that a backslash and a line end were removed before an offset.
type splice struct{ offset, removedSoFar int }

// joinLines removes each backslash that ends a line, with the line end.
func joinLines(text string) (string, []splice) {
	var joined strings.Builder
	var splices []splice
	copied := 0
	for i := 0; i < len(text); i++ {
		next := strings.IndexByte(text[i:], '\\')
		if next < 0 {
			break
		}
		i += next
		rest := strings.TrimLeft(text[i+1:], " \t")
		after := strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n")
		if len(after) == len(rest) {
			continue
		}
		joined.WriteString(text[copied:i])
		copied = len(text) - len(after)
		splices = append(splices, splice{joined.Len(), copied - joined.Len()})
		i = copied - 1
	}
	if splices == nil {
		return text, nil
	}
	joined.WriteString(text[copied:])
	return joined.String(), splices
}

// Text is a file's text, split into tokens. It never changes, so many readings can share it.
type Text struct {
	source   string
	tokens   []Token
	comments []source.Span
	// directives holds the index of the `#` of each.
	directives []int
	lines      func() *source.Lines
}

// Len returns the number of tokens.
func (t *Text) Len() int { return len(t.tokens) }

// Lex splits any text into tokens and comments.
func Lex(original string) *Text {
	text, splices := joinLines(original)
	removed := 0
	// Offsets are asked for in order.
	originalOffset := func(offset int) int {
		for len(splices) > 0 && splices[0].offset <= offset {
			removed, splices = splices[0].removedSoFar, splices[1:]
		}
		return offset + removed
	}
	span := func(start, length int) source.Span {
		return source.Span{Start: originalOffset(start), End: originalOffset(start+length-1) + 1}
	}
	out := &Text{source: original, tokens: make([]Token, 0, len(text)/12+4)}
	out.lines = sync.OnceValue(func() *source.Lines { return source.NewLines(original) })
	spaced, startsLine := false, true
	for at := 0; at < len(text); {
		rest := text[at:]
		if size := spaceLength(rest); size > 0 {
			spaced, startsLine = true, startsLine || rest[0] == '\n' || rest[0] == '\r'
			at += size
		} else if length := commentLength(rest); length > 0 {
			out.comments = append(out.comments, span(at, length))
			spaced = true
			at += length
		} else {
			kind, length := scan(rest)
			t := Token{Kind: kind, Text: undigraph(rest[:length]), Span: span(at, length), Spaced: spaced, startsLine: startsLine}
			if startsLine && t.Text == "#" {
				out.directives = append(out.directives, len(out.tokens))
			}
			out.tokens, spaced, startsLine = append(out.tokens, t), false, false
			at += length
		}
	}
	return out
}

// lineEnd returns the index of the first token after the line that starts at an index.
func (t *Text) lineEnd(start int) int {
	end := start + 1
	for end < len(t.tokens) && !t.tokens[end].startsLine {
		end++
	}
	return end
}

func spaceLength(text string) int {
	if c := text[0]; c == ' ' || '\t' <= c && c <= '\r' {
		return 1
	} else if c < utf8.RuneSelf {
		return 0
	}
	if r, size := utf8.DecodeRuneInString(text); unicode.IsSpace(r) || r == '\uFEFF' {
		return size
	}
	return 0
}

func undigraph(text string) string {
	if c := text[0]; c == '<' || c == '%' || c == ':' {
		if i := slices.Index([]string{"<:", ":>", "<%", "%>", "%:", "%:%:"}, text); i >= 0 {
			return []string{"[", "]", "{", "}", "#", "##"}[i]
		}
	}
	return text
}

func commentLength(text string) int {
	switch {
	case strings.HasPrefix(text, "//"):
		if end := strings.IndexAny(text, "\r\n"); end >= 0 {
			return end
		}
		return len(text)
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return end + 4
		}
		return len(text)
	}
	return 0
}

// scan measures the token that starts a text.
func scan(text string) (Kind, int) {
	switch c := text[0]; {
	case c == '"' || c == '\'':
		return scanQuoted(text, 0)
	case isDigit(c) || c == '.' && len(text) > 1 && isDigit(text[1]):
		return Number, numberLength(text)
	}
	length := strings.IndexFunc(text, func(r rune) bool { return !inWord(r) })
	if length < 0 {
		return Word, len(text)
	}
	if length == 0 {
		return Punct, punctLength(text)
	}
	switch text[:length] {
	case "L", "u", "U", "u8":
		if text[length] == '"' || text[length] == '\'' {
			return scanQuoted(text, length)
		}
	case "R", "LR", "uR", "UR", "u8R":
		if text[length] == '"' {
			return scanRaw(text, length)
		}
	}
	return Word, length
}

// scanRaw measures GNU C's `R"x(...)x"`, or else its prefix as a word.
func scanRaw(text string, open int) (Kind, int) {
	const longest = 16
	delimiter, _, isRaw := strings.Cut(text[open+1:min(len(text), open+longest+2)], "(")
	if !isRaw || strings.ContainsAny(delimiter, " \t\r\n\\)\"") {
		return Word, open
	}
	if end := strings.Index(text, ")"+delimiter+`"`); end >= 0 {
		return String, end + len(delimiter) + 2
	}
	return Punct, len(text)
}

// scanQuoted takes an unclosed literal, to the end of its line, for one stray character.
func scanQuoted(text string, open int) (Kind, int) {
	i := open + 1
	for ; i < len(text) && text[i] != '\n' && text[i] != '\r'; i++ {
		switch text[i] {
		case '\\':
			i++
		case text[open]:
			if text[open] == '"' {
				return String, i + 1
			}
			return Char, i + 1
		}
	}
	return Punct, min(i, len(text))
}

func numberLength(text string) int {
	for i := 1; i < len(text); i++ {
		c := text[i]
		exponentSign := (c == '+' || c == '-') && strings.IndexByte("eEpP", text[i-1]) >= 0
		separator := c == '\'' && i+1 < len(text) && inWord(rune(text[i+1]))
		if !exponentSign && !separator && c != '.' && (c >= utf8.RuneSelf || !inWord(rune(c))) {
			return i
		}
	}
	return len(text)
}

func punctLength(text string) int {
	if strings.HasPrefix(text, "%:%:") {
		return 4
	}
	switch text[:min(3, len(text))] {
	case "<<=", ">>=", "...":
		return 3
	}
	switch text[:min(2, len(text))] {
	case "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "##",
		"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<:", ":>", "<%", "%>", "%:":
		return 2
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func inWord(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|' ' && r|' ' <= 'z' || r == '_' || isDigit(byte(r)) || r == '$'
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
