// Package cpp splits C text into tokens and preprocesses them, without reading
// any header. What the file alone does not decide is kept, between markers:
//
//	#ifdef FAST
//	#define STEP(i) i += 2
//	#else
//	#define STEP(i) i++
//	#endif
//	STEP(n);
//
// becomes
//
//	If n += 2 ; Else n ++ ; End
//
// It leaves out trigraphs, digraphs and the compiler's predefined macros.
package cpp

import "lariat/internal/source"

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

	// If, Else and End enclose alternatives, of which the compiler sees exactly
	// one. The Text of an If names the cause, as a noun phrase.
	If
	Else
	End
	// Setting is a macro that stands for a constant, which `#if` chooses.
	Setting
	// Unseen stands for code that cannot be known, such as that of an
	// `#include`. Its Text names the cause.
	Unseen
)

// Token is a piece of preprocessed text.
type Token struct {
	Text string
	// Span is where the token is written, or the use of the macro whose body holds it.
	Span source.Span
	// hidden lists the macros that produced the token, and so may not expand it again.
	hidden *nameList
	Kind   Kind
	// Spaced says that white space comes before the token.
	Spaced bool
	// FromMacro says that the token comes from a macro's body.
	FromMacro  bool
	startsLine bool
}

// Is reports whether the token is the given word or punctuation.
func (t Token) Is(text string) bool { return t.Text == text && (t.Kind == Word || t.Kind == Punct) }

type nameList struct {
	name   string
	rest   *nameList
	length int
}

func (l *nameList) has(name string) bool {
	for ; l != nil; l = l.rest {
		if l.name == name {
			return true
		}
	}
	return false
}

func (l *nameList) with(name string) *nameList {
	if l == nil {
		return &nameList{name: name, length: 1}
	}
	return &nameList{name, l, l.length + 1}
}
