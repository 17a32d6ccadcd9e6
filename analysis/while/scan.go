package while

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"lariat/internal/source"
)

// signs are tried in order, so a sign comes before those that it starts with.
var signs = strings.Fields(`( ) { } ; , := ==> == = <= < >= > != ! && || ++ += + -- -= - *= * / % '`)

// twins are signs pasted from a paper.
var twins = [][2]string{
	{"−−", "--"}, {"−=", "-="}, {"−", "-"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
	{"∧", "&&"}, {"∨", "||"}, {"¬", "!"}, {"′", "'"}, {"’", "'"},
}

// scan splits any text, however wrong, into tokens.
func scan(text string) iter.Seq[token] {
	return func(yield func(token) bool) {
		for start := prefixLength(text, isSpace); start < len(text); start += prefixLength(text[start:], isSpace) {
			kind, length := firstToken(text[start:])
			if !yield(token{kind, source.Span{Start: start, End: start + length}}) {
				return
			}
			start += length
		}
	}
}

func firstToken(text string) (kind string, length int) {
	switch first, _ := utf8.DecodeRuneInString(text); {
	case unicode.IsLetter(first) || first == '_':
		word := text[:prefixLength(text, continuesName)]
		if isKeyword(word) {
			return word, len(word)
		}
		return "identifier", len(word)
	case numberLength(text) > 0:
		return "number", numberLength(text)
	case strings.HasPrefix(text, "//"):
		return "comment", prefixLength(text, func(r rune) bool { return r != '\r' && r != '\n' })
	case strings.HasPrefix(text, "/*"):
		if inside, _, closed := strings.Cut(text[len("/*"):], "*/"); closed {
			return "comment", len(inside) + len("/**/")
		}
		return unreadable, len(text)
	case strings.HasPrefix(text, "*=="):
		return "*", 1
	}
	return firstSign(text)
}

func firstSign(text string) (kind string, length int) {
	for _, sign := range signs {
		if sign[0] == text[0] && strings.HasPrefix(text, sign) {
			return sign, len(sign)
		}
	}
	for _, twin := range twins {
		if strings.HasPrefix(text, twin[0]) {
			return twin[1], len(twin[0])
		}
	}
	_, length = utf8.DecodeRuneInString(text)
	return unreadable, length
}

func numberLength(text string) int {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	length := prefixLength(text, isDigit)
	if rest, ok := strings.CutPrefix(text[length:], "."); ok && prefixLength(rest, isDigit) > 0 {
		return length + 1 + prefixLength(rest, isDigit)
	}
	return length
}

func prefixLength(text string, belongs func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, belongs))
}

func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r >= '\t' && r <= '\r' || r == '\x1a'
	}
	return unicode.Is(unicode.Z, r) || r == '\u200b' || r == '\ufeff'
}

func continuesName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || unicode.IsMark(r) || r >= '₀' && r <= '₉'
}
