package while

import "lariat/internal/source"

// token is a word or a sign. Its kind is "identifier", "number", "comment",
// unreadable, or else its ASCII spelling, as in the grammar.
type token struct {
	kind string
	span source.Span
}

// unreadable is the kind of a character outside the language, and of a comment that never ends.
const unreadable = "unreadable"

func isBecomes(kind string) bool { return kind == ":=" || kind == "=" }

func isPunctuation(kind string) bool {
	switch kind {
	case "(", ")", "{", "}", ",", ";":
		return true
	}
	return false
}

func isInfix(kind string) bool {
	switch kind {
	case "+", "-", "*", "/", "div", "%", "mod", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "==>":
		return true
	}
	return false
}

func isUpdate(kind string) bool {
	return isBecomes(kind) || kind == "+=" || kind == "-=" || kind == "*=" || kind == "++" || kind == "--"
}

func isKeyword(word string) bool {
	switch word {
	case "int", "real", "bool", "assume", "havoc", "step", "if", "else", "while",
		"break", "continue", "return", "skip", "div", "mod", "true", "false":
		return true
	}
	return false
}

// highlight classifies a token, or returns nothing for punctuation and stray characters.
func (t token) highlight() source.TokenKind {
	_, isType := sortOfType[t.kind]
	switch {
	case t.kind == "identifier":
		return source.Variable
	case t.kind == "number":
		return source.Number
	case t.kind == "comment":
		return source.Comment
	case isType:
		return source.Type
	case isKeyword(t.kind):
		return source.Keyword
	case t.kind == unreadable || isPunctuation(t.kind):
		return ""
	}
	return source.Operator
}
