package smt

import (
	"fmt"
	"io"
	"strings"
)

// Bounds on one reply, so that a solver gone wrong cannot exhaust memory or stack.
const (
	maxReplyBytes = 4 << 20
	maxAtomBytes  = 64 << 10
	maxDepth      = 64
	maxQuoted     = 200 // bytes of the solver's words in an error
)

var (
	errCutShort = fmt.Errorf("%w: its reply was cut short", ErrFailed)
	errTooLarge = fmt.Errorf("%w: its reply is too large", ErrFailed)
)

// sexpr is an atom, with any quotes or bars, or else a list.
type sexpr struct {
	atom string
	list []sexpr
}

// head returns the atom that a list starts with.
func (e sexpr) head() string {
	if len(e.list) == 0 {
		return ""
	}
	return e.list[0].atom
}

func (e sexpr) String() string {
	if e.atom != "" {
		return e.atom
	}
	items := make([]string, len(e.list))
	for i, item := range e.list {
		items[i] = item.String()
	}
	return "(" + strings.Join(items, " ") + ")"
}

// scanner reads expressions, and never waits for input beyond one's end.
type scanner struct {
	input io.ByteScanner
	count int
}

func (s *scanner) next() (byte, error) {
	if s.count++; s.count > maxReplyBytes {
		return 0, errTooLarge
	}
	c, err := s.input.ReadByte()
	if err != nil {
		return 0, errCutShort
	}
	return c, nil
}

// nextToken returns the first byte that is not space or part of a comment.
func (s *scanner) nextToken() (byte, error) {
	for inComment := false; ; {
		c, err := s.next()
		switch {
		case err != nil:
			return 0, err
		case c == ';' || c == '\n':
			inComment = c == ';'
		case !inComment && !isSpace(c):
			return c, nil
		}
	}
}

func (s *scanner) read() (sexpr, error) {
	first, err := s.nextToken()
	if err != nil {
		return sexpr{}, err
	}
	return s.readFrom(first, 0)
}

func (s *scanner) readFrom(first byte, depth int) (sexpr, error) {
	switch {
	case first == ')':
		return sexpr{}, nonsense(sexpr{atom: ")"})
	case first != '(':
		return s.readAtom(first)
	case depth == maxDepth:
		return sexpr{}, errTooLarge
	}
	var list []sexpr
	for {
		c, err := s.nextToken()
		if err != nil || c == ')' {
			return sexpr{list: list}, err
		}
		item, err := s.readFrom(c, depth+1)
		if err != nil {
			return sexpr{}, err
		}
		list = append(list, item)
	}
}

func (s *scanner) readAtom(first byte) (sexpr, error) {
	quoted := first == '"' || first == '|'
	for text := []byte{first}; len(text) <= maxAtomBytes; {
		c, err := s.next()
		if err != nil {
			return sexpr{}, err
		}
		if !quoted && (isSpace(c) || c == '(' || c == ')') {
			return sexpr{atom: string(text)}, s.input.UnreadByte()
		}
		// In its error messages Z3 escapes a quote with a backslash.
		closed := quoted && c == first && (c == '|' || text[len(text)-1] != '\\')
		if text = append(text, c); closed {
			return sexpr{atom: string(text)}, nil
		}
	}
	return sexpr{}, errTooLarge
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }
