// Package progress has loops that move on only through what their callees return or store.
package progress

import (
	"errors"
	"unicode/utf8"
)

// spend uses up what may be copied in for one call, so that the next callee is known only by its summary.
func spend() {
	_ = [...]byte{
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
	}
}

// field returns a value, its width, and the rest.
func field(b []byte) (value, width int, rest []byte, err error) {
	if len(b) < 2 {
		return 0, 0, b, errors.New("too short")
	}
	width = 1 + int(b[0])
	if width > len(b) {
		return 0, 0, b, errors.New("cut off")
	}
	return int(b[1]), width, b[width:], nil
}

func summarisedField(b []byte) (int, int, []byte, error) {
	spend()
	return field(b)
}

func ByRest(b []byte) {
	for len(b) > 0 { // want terminates: len(b)
		_, _, rest, err := summarisedField(b)
		if err != nil {
			return
		}
		b = rest
	}
}

func ByWidth(b []byte) {
	for at := 0; at < len(b); { // want terminates: len(b) - at
		_, width, _, err := summarisedField(b[at:])
		if err != nil {
			return
		}
		at += width
	}
}

func IgnoresError(b []byte) {
	for len(b) > 0 { // want not terminates
		_, _, b, _ = summarisedField(b)
	}
}

func ByTheWrongResult(b []byte) {
	for len(b) > 0 { // want not terminates
		value, _, _, err := summarisedField(b)
		if err != nil {
			return
		}
		b = b[value:]
	}
}

type Lexer struct {
	Source []byte
	At     int
	Char   rune
}

// next moves on, or else gives the end token.
func (l *Lexer) next() {
	if l.At >= len(l.Source) {
		l.Char = -1
		return
	}
	char, width := rune(l.Source[l.At]), 1
	if char >= utf8.RuneSelf {
		char, width = utf8.DecodeRune(l.Source[l.At:])
	}
	l.Char = char
	l.At += width
}

func (l *Lexer) summarisedNext() {
	spend()
	l.next()
}

func (l *Lexer) SkipLine() {
	for l.Char >= 0 && l.Char != '\n' { // want terminates
		l.summarisedNext()
	}
}

func (l *Lexer) MissesTheEnd() {
	for l.Char != '\n' { // want not terminates
		l.summarisedNext()
	}
}

// These have more paths than can be listed.

func isHex(c rune) bool {
	return '0' <= c && c <= '9' || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F'
}

func (l *Lexer) SkipNumber() {
	for isHex(l.Char) || l.Char == '_' || l.Char == '.' || l.Char == 'x' || l.Char == 'p' { // want terminates
		l.next()
		if l.Char == '+' || l.Char == '-' || l.Char == '\'' {
			l.next()
		}
	}
}

func (l *Lexer) SkipNumberAndTheEnd() {
	for isHex(l.Char) || l.Char == '_' || l.Char == '.' || l.Char == 'x' || l.Char == -1 { // want not terminates
		l.next()
		if l.Char == '+' || l.Char == '-' || l.Char == '\'' {
			l.next()
		}
	}
}
