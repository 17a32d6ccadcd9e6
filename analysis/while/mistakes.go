package while

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lariat/internal/source"
)

const (
	returnTakesNoValue    = "`return` takes no value"
	comparisonAsStatement = "`==` compares; to assign, write `:=`"
)

// borrowed holds advice on words and signs that people bring from other languages.
var borrowed = map[string]string{
	"for":    "write a `while` loop",
	"do":     "write `while condition { ... }`",
	"then":   "write `if condition { ... }`",
	"elif":   "write `else if`",
	"assert": "`assume` stops a run whose condition is false",
	"float":  "the types are `int`, `real` and `bool`",
	"double": "the types are `int`, `real` and `bool`",
	"long":   "the types are `int`, `real` and `bool`",
	"var":    "declare a variable with `int`, `real` or `bool`",
	"let":    "declare a variable with `int`, `real` or `bool`",
	"and":    "write `&&`",
	"or":     "write `||`",
	"not":    "write `!`",
	"&":      "write `&&`",
	"|":      "write `||`",
	"=>":     "write `==>` or `>=`",
	"=<":     "write `<=`",
	"<>":     "write `!=`",
	"/=":     "write the assignment out, as in `x := x div 2`",
	"%=":     "write the assignment out, as in `x := x % 2`",
	"#":      "a comment starts with `//`",
	"[":      "there are no arrays",
	"^":      "write a power as a product",
}

func (e *explainer) sameLine(first, second int) bool {
	from, to := e.token(first).span.End, e.token(second).span.Start
	return from <= to && !strings.ContainsAny(e.text[from:to], "\r\n")
}

func (e *explainer) touching(first, second int) bool {
	return e.token(first).span.End == e.token(second).span.Start
}

// borrowedAt advises on the text from one token to another, if it is a known import.
func (e *explainer) borrowedAt(first, last int) *source.Error {
	span := source.Span{Start: e.token(first).span.Start, End: e.token(last).span.End}
	if span.Start > span.End || borrowed[e.text[span.Start:span.End]] == "" {
		return nil
	}
	word := e.text[span.Start:span.End]
	return errorAt(span, "the while language has no `%s`; %s", word, borrowed[word])
}

// knownMistake recognises a common slip at the next token, which cannot stand where it does.
func (e *explainer) knownMistake() *source.Error {
	previous, next := e.token(-1), e.token(0)
	if next.kind == unreadable {
		return e.unknownCharacter()
	}
	for _, around := range [][2]int{{-1, 0}, {0, 1}, {0, 0}, {-1, -1}} {
		if err := e.borrowedAt(around[0], around[1]); err != nil {
			return err
		}
	}
	switch {
	case previous.kind == "number" && next.kind == "identifier" && e.touching(-1, 0):
		return e.missingStar(-1)
	case previous.kind == "identifier" && next.kind == "(" && e.touching(-1, 0):
		return errorAt(previous.span, "%s cannot be called: the while language has no functions", quote(e.spelling(-1)))
	case next.kind == "'":
		return errorAt(next.span, "a prime goes once after a variable, inside a `step`")
	case next.kind == "==" && previous.kind == "identifier":
		return errorAt(next.span, comparisonAsStatement)
	case isUpdate(next.kind) && previous.kind == "identifier" && !e.sameLine(-2, -1):
		// The name starts a new statement, but was taken for the operand that the line above lacks.
		return errorAt(e.token(-2).span, "expected a value after %s, found a new statement", quote(e.spelling(-2)))
	case next.kind == "=" && endsOperand(previous.kind):
		return errorAt(next.span, "`=` assigns; to compare, write `==`")
	case next.kind == "++" || next.kind == "--":
		return misplacedIncrement(next)
	case previous.kind == "--":
		return misplacedIncrement(previous)
	}
	return nil
}

func endsOperand(kind string) bool {
	return kind == "identifier" || kind == "number" || kind == ")" || kind == "'"
}

// notAnAssignment recognises why the name just passed, which seemed to start a statement, does not.
func (e *explainer) notAnAssignment() *source.Error {
	switch before := e.token(-2).kind; {
	case before == "number" && e.touching(-2, -1):
		return e.missingStar(-2)
	case before == "return" && e.sameLine(-2, -1):
		return errorAt(e.token(-1).span, returnTakesNoValue)
	}
	return e.borrowedAt(-2, -2)
}

func (e *explainer) missingStar(number int) *source.Error {
	span := source.Span{Start: e.token(number).span.Start, End: e.token(number + 1).span.End}
	return errorAt(span, "%s is not a number; write digits only, and `*` for a product", quote(e.text[span.Start:span.End]))
}

func misplacedIncrement(sign token) *source.Error {
	return errorAt(sign.span, "`%s` is only for a statement of its own, as in `x%s`", sign.kind, sign.kind)
}

func (e *explainer) unknownCharacter() *source.Error {
	r, _ := utf8.DecodeRuneInString(e.spelling(0))
	span := e.token(0).span
	switch {
	case r == '/':
		return errorAt(source.Span{Start: span.Start, End: span.Start + len("/*")}, "this comment is never closed with `*/`")
	case borrowed[string(r)] != "":
		return errorAt(span, "the while language has no `%c`; %s", r, borrowed[string(r)])
	case r < utf8.RuneSelf && unicode.IsGraphic(r) && r != '`':
		return errorAt(span, "unexpected character `%c`", r)
	}
	return errorAt(span, "unexpected character %#U", r)
}
