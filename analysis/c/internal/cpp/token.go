// Package cpp splits C text into tokens and preprocesses them as gcc does, in one configuration.
//
//	#include "step.h"   // #define STEP(i) i += 2
//	STEP(n);
//
// becomes
//
//	n += 2 ;
//
// in which `n` keeps its own place, and `+=` and `2` have that of `STEP(n)`. Code
// that cannot be known, such as that of a header that is not found, becomes one
// [Unseen] token. The package opens no file, and leaves out trigraphs.
package cpp

import (
	"strings"
	"unicode/utf8"

	"lariat/internal/source"
)

// Kind is the class of a token.
type Kind uint8

// The kinds of token.
const (
	Word Kind = iota
	Number
	Char
	String
	// Punct is an operator, a bracket or a stray character.
	Punct
	// Unseen stands for code that cannot be known. Its Text names the cause.
	Unseen
)

// Token is a piece of preprocessed text.
type Token struct {
	Text string
	// Span is where the token is written, or the use of the macro whose body holds it. In is the file of that place.
	Span source.Span
	In   *Inclusion
	Kind Kind
	// Spaced says that white space comes before the token.
	Spaced bool
	// FromMacro says that the token comes from a macro's body.
	FromMacro bool
	// Vague marks a string whose length depends on how the compiler is run, as that of `__FILE__` does.
	Vague bool
	// Undated marks a string that stands for the time of the build, and has only its length right.
	Undated bool
	// Pack is the greatest alignment that `#pragma pack` allows here, or 0.
	Pack uint8

	startsLine bool
	// painted marks the name of a macro that was met inside its own expansion, and is never replaced.
	painted bool
}

// Is reports whether the token is the given word or punctuation.
func (t Token) Is(text string) bool { return t.Text == text && t.Kind != Unseen }

// Place returns where the token is in the main file: for one from a header, at the `#include`.
func (t Token) Place() source.Span {
	if t.In.IsMain {
		return t.Span
	}
	return t.In.At
}

// AtMargin reports whether the token is written at the very start of a line.
func (t Token) AtMargin() bool {
	return t.Span.Start == 0 || strings.IndexByte("\r\n", t.In.Text.source[t.Span.Start-1]) >= 0
}

// Header is a file that can be included.
type Header struct {
	Path string
	// Identity is the same for all paths to one file.
	Identity string
	Text     *Text
	// System says that it belongs to the compiler or the system, not to the project.
	System bool
	// Standard says that it is, moreover, one of the C library's.
	Standard bool
	// Resume is where the search goes on for an `#include_next` in it.
	Resume int
}

// Inclusion is one reading of a file.
type Inclusion struct {
	Header
	// IsMain marks the file that is checked, and IsMainAgain a copy of it that it includes.
	IsMain, IsMainAgain bool
	// At is the directive in the main file that led here.
	At source.Span
}

// Written returns the user's own text at a span of the file, as [Spell] writes it.
func (in *Inclusion) Written(span source.Span) string {
	const enough = 1000
	var text Text
	text.joined, _ = joinLines(in.Text.source[span.Start:min(span.End, span.Start+enough)])
	l, s := lexer{text: text.joined}, speller{}
	for next, ok := l.next(); ok && s.add(text.spelling(next), next.spaced); {
		next, ok = l.next()
	}
	return s.String()
}

// Spell writes tokens on one line, cut short if they are many.
func Spell(tokens []Token) string {
	var s speller
	for i := 0; i < len(tokens) && s.add(tokens[i].Text, tokens[i].Spaced); {
		i++
	}
	return s.String()
}

const longestSpelling = 60

type speller struct {
	text                 [utf8.UTFMax * (longestSpelling + 2)]byte
	bytes, tokens, runes int
}

func (s *speller) String() string { return string(s.text[:s.bytes]) }

func (s *speller) write(r rune) {
	s.bytes += utf8.EncodeRune(s.text[s.bytes:], r)
	s.runes++
}

// add reports whether the token fits.
func (s *speller) add(token string, spaced bool) bool {
	if s.tokens++; spaced && s.tokens > 1 && s.runes <= longestSpelling {
		s.write(' ')
	}
	for _, r := range token {
		if s.runes >= longestSpelling {
			s.write('…')
			return false
		}
		s.write(r)
	}
	return true
}

// join writes tokens out in full.
func join(tokens []Token) string {
	var text strings.Builder
	for i, t := range tokens {
		if t.Spaced && i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(t.Text)
	}
	return text.String()
}
