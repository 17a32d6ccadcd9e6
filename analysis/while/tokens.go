package while

import "lariat/internal/source"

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

func isKeyword(kind string) bool {
	highlight, _ := highlightOf(kind)
	return highlight == source.Keyword || highlight == source.Type
}

func highlightOf(kind string) (source.TokenKind, bool) {
	switch kind {
	case "identifier":
		return source.Variable, true
	case "number":
		return source.Number, true
	case "comment":
		return source.Comment, true
	case "int", "real", "bool":
		return source.Type, true
	case "assume", "havoc", "step", "if", "else", "while", "div", "mod", "true", "false",
		"break_statement", "continue_statement", "return_statement", "skip_statement":
		return source.Keyword, true
	}
	return source.Operator, kind != unreadable && !isPunctuation(kind)
}
