package ir

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// punctuation holds the characters that are tokens by themselves.
const punctuation = "(),={}"

// isDelimiter reports whether a character ends a word. A semicolon starts a comment.
func isDelimiter(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(punctuation+`";`, r) }

// scanner reads the printed form a line at a time. Its methods panic with a [syntaxError], which [Parse] returns.
type scanner struct {
	rest   string
	number int
	// tokens holds what is left of the current line.
	tokens []string
}

type syntaxError struct{ error }

func (s *scanner) fail(format string, arguments ...any) {
	panic(syntaxError{fmt.Errorf("line %d: %s", s.number, fmt.Sprintf(format, arguments...))})
}

// nextLine moves to the next line that has tokens, and reports whether there is one.
func (s *scanner) nextLine() bool {
	if len(s.tokens) > 0 {
		s.fail("unexpected %q", s.tokens[0])
	}
	for len(s.tokens) == 0 && s.rest != "" {
		var line string
		line, s.rest, _ = strings.Cut(s.rest, "\n")
		s.number++
		s.split(line)
	}
	return len(s.tokens) > 0
}

func (s *scanner) split(line string) {
	for line = strings.TrimSpace(line); line != "" && line[0] != ';'; line = strings.TrimSpace(line) {
		length := strings.IndexFunc(line, isDelimiter)
		switch {
		case length < 0:
			length = len(line)
		case line[length] == '"' && (length == 0 || line[:length] == "@"):
			quoted, err := strconv.QuotedPrefix(line[length:])
			if err != nil {
				s.fail("a string is not well formed")
			}
			length += len(quoted)
		case length == 0:
			length = 1
		}
		s.tokens, line = append(s.tokens, line[:length]), line[length:]
	}
}

// peek returns the next token of the line, or "".
func (s *scanner) peek() string {
	if len(s.tokens) == 0 {
		return ""
	}
	return s.tokens[0]
}

func (s *scanner) next() string {
	token := s.peek()
	if token == "" {
		s.fail("the line ends too soon")
	}
	s.tokens = s.tokens[1:]
	return token
}

func (s *scanner) accept(token string) bool {
	if s.peek() != token {
		return false
	}
	s.next()
	return true
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.fail("expected %q, found %q", token, s.peek())
	}
}

// each reads a list with commas between its elements.
func (s *scanner) each(element func()) {
	for element(); s.accept(","); {
		element()
	}
}

func (s *scanner) integer(text string) int64 {
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		s.fail("expected a number, found %q", text)
	}
	return value
}

// keyed reads a word and the number after it.
func (s *scanner) keyed(word string) int64 {
	s.expect(word)
	return s.integer(s.next())
}

func (s *scanner) seesString() bool { return strings.HasPrefix(s.peek(), `"`) }

func (s *scanner) unquote(token string) string {
	text, err := strconv.Unquote(token)
	if err != nil {
		s.fail("expected a string, found %q", token)
	}
	return text
}

// stringAfter reads a word and the string after it, if that word comes next.
func (s *scanner) stringAfter(word string) string {
	if !s.accept(word) {
		return ""
	}
	return s.unquote(s.next())
}

func (s *scanner) symbol() string {
	token := s.next()
	name, isSymbol := strings.CutPrefix(token, "@")
	if !isSymbol {
		s.fail("expected a symbol, found %q", token)
	}
	if strings.HasPrefix(name, `"`) {
		return s.unquote(name)
	}
	return name
}
