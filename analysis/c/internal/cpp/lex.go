package cpp

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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

// lexeme is a token without pointers, by its place in the joined text. It takes a quarter of the room.
type lexeme struct {
	start, end         int32
	kind               Kind
	spaced, startsLine bool
}

// lexer walks through a text whose lines are joined.
type lexer struct {
	text string
	at   int
	// comment, if set, is told of each.
	comment func(start, end int)
}

// next fails at the end of the text.
func (l *lexer) next() (lexeme, bool) {
	spaced, startsLine := false, l.at == 0
	for l.at < len(l.text) {
		start, rest := l.at, l.text[l.at:]
		if size := spaceLength(rest); size > 0 {
			spaced, startsLine = true, startsLine || rest[0] == '\n' || rest[0] == '\r'
			l.at += size
		} else if length := commentLength(rest); length > 0 {
			if spaced, l.at = true, start+length; l.comment != nil {
				l.comment(start, l.at)
			}
		} else {
			kind, length := scan(rest)
			l.at += length
			return lexeme{int32(start), int32(l.at), kind, spaced, startsLine}, true
		}
	}
	return lexeme{}, false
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
	case text[0] != '/':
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
	length := wordLength(text)
	if length == len(text) {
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

func wordLength(text string) int {
	for i, r := range text {
		if r >= utf8.RuneSelf && !inWord(r) || r < utf8.RuneSelf && !asciiInWord[r] {
			return i
		}
	}
	return len(text)
}

var asciiInWord = func() (table [utf8.RuneSelf]bool) {
	for r := range table {
		table[r] = inWord(rune(r))
	}
	return table
}()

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
