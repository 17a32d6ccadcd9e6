package hangtest

import (
	"go/token"
	"go/types"
	"strings"
	"unicode"
	"unicode/utf8"
)

// expression is a value as the test spells it. It can be assigned to the type of its place.
type expression struct {
	text string
	// own is the type that it has if it stands alone. That is nil for nil, and for a type that the test declares.
	own types.Type
	// isUntyped marks a constant and nil, and isVariable the name of one of the test's variables.
	isZero, isUntyped, isVariable bool
}

var nothing = expression{text: "nil", isZero: true, isUntyped: true}

func (e expression) hasType(t types.Type) bool { return e.own != nil && types.Identical(e.own, t) }

// converted gives an expression just the type of its place.
func (w *writer) converted(e expression, t types.Type) expression {
	if e.hasType(t) {
		return e
	}
	name := w.TypeText(t)
	if strings.HasPrefix(name, "*") || strings.HasPrefix(name, "<-") || strings.HasPrefix(name, "func(") {
		name = "(" + name + ")"
	}
	return expression{text: name + "(" + e.text + ")", own: t, isZero: e.isZero}
}

// variable puts a value in one that has the type of its place, unless it is in such a one.
func (w *writer) variable(at place, e expression) expression {
	if e.isVariable && e.hasType(at.typ) {
		return e
	}
	name := w.Fresh(at.hint)
	switch {
	case e.hasType(at.typ):
		w.statement("%s := %s", name, e.text)
	case e.isZero:
		w.statement("var %s %s", name, w.TypeText(at.typ))
	default:
		w.statement("var %s %s = %s", name, w.TypeText(at.typ), e.text)
	}
	return expression{text: name, own: at.typ, isVariable: true}
}

// literal puts the elements of a composite on lines of their own if they are long.
func literal(typeText string, elements []string) string {
	const longestLine = 72
	line := strings.Join(elements, ", ")
	if len(line) > longestLine || strings.Contains(line, "\n") {
		line = "\n" + strings.Join(elements, ",\n") + ",\n"
	}
	return typeText + "{" + line + "}"
}

// uncapitalised makes the name of a variable from that of a field or a method.
func uncapitalised(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if lower := string(unicode.ToLower(first)) + name[size:]; token.IsIdentifier(lower) && lower != "_" {
		return lower
	}
	return "value"
}
