package while

import (
	"fmt"

	"lariat/internal/source"
)

// firstMistake goes along the tokens, without comments, until one cannot follow
// the others, and says why. It runs before the parser, whose recovery from an
// error can take quadratic time and often blames a place far from the cause.
// It builds nothing, and a fuzz test holds it to the grammar.
func firstMistake(text string, tokens []token) *source.Error {
	e := explainer{text: text, tokens: tokens}
	for e.err == nil && e.next < len(tokens) {
		e.statement()
	}
	return e.err
}

type explainer struct {
	text   string
	tokens []token
	next   int
	// depth counts the brackets and prefix operators that are open.
	depth int
	// err is the first mistake. Once it is set, the text seems to have ended.
	err *source.Error
}

const endOfText = "the end of the file"

// token returns the token at a distance from the next one.
func (e *explainer) token(distance int) token {
	if i := e.next + distance; i >= 0 && i < len(e.tokens) && e.err == nil {
		return e.tokens[i]
	}
	return token{kind: endOfText, span: source.Span{Start: len(e.text), End: len(e.text)}}
}

func (e *explainer) spelling(distance int) string {
	span := e.token(distance).span
	return e.text[span.Start:span.End]
}

func (e *explainer) accept(kinds ...string) bool {
	for _, kind := range kinds {
		if e.token(0).kind == kind {
			e.next++
			return true
		}
	}
	return false
}

func (e *explainer) report(err *source.Error) {
	if e.err == nil {
		e.err = err
	}
}

// expected blames the next token, or the last one if what it lacks belongs on its own line.
func (e *explainer) expected(what string) {
	if err := e.knownMistake(); err != nil {
		e.report(err)
		return
	}
	found, place := endOfText, e.token(0).span
	if e.token(0).kind != endOfText {
		found = quote(e.spelling(0))
	}
	if found == endOfText || !e.sameLine(-1, 0) {
		place = e.token(-1).span
	}
	e.report(errorAt(place, "expected %s after %s, found %s", what, quote(e.spelling(-1)), found))
}

func (e *explainer) statement() {
	switch {
	case e.accept(";"):
	case isKeyword(e.token(0).kind) && isUpdate(e.token(1).kind) && (e.token(1).kind != "--" || e.token(2).kind == ";"):
		// `step--;` means a variable, but `step --x < 0` is a statement.
		e.report(e.keywordAsName())
	case e.accept("break", "continue", "return", "skip"):
	case e.accept("int", "real", "bool"):
		e.list(e.declarator)
	case e.accept("havoc"):
		e.list(e.name)
	case e.accept("assume", "step"):
		e.expression("a condition")
	case e.accept("while"):
		e.guardedBlock()
	case e.accept("if"):
		e.branches()
	case e.token(0).kind == "identifier":
		e.assignment()
	default:
		e.report(e.knownMistake())
		e.report(e.strayToken())
	}
}

// deeper opens a level at the token just passed.
func (e *explainer) deeper() {
	if e.depth++; e.depth > source.MaxDepth {
		e.report(tooDeep(e.token(-1).span))
	}
}

func (e *explainer) list(item func()) {
	for item(); e.accept(","); {
		item()
	}
}

func (e *explainer) name() {
	if isKeyword(e.token(0).kind) && e.sameLine(-1, 0) {
		e.report(e.keywordAsName())
	}
	if !e.accept("identifier") {
		e.expected("a variable")
	}
}

func (e *explainer) declarator() {
	if e.name(); e.accept(":=", "=") {
		e.expression("a value")
	}
}

func (e *explainer) assignment() {
	start := e.next
	e.list(e.name)
	single := e.next == start+1
	switch {
	case e.accept(":=", "="):
		e.list(func() { e.expression("a value") })
	case single && e.accept("+=", "-=", "*="):
		e.expression("a value")
	case single && e.accept("++", "--"):
	default:
		if single {
			e.report(e.notAnAssignment())
		}
		e.expected("`:=`")
	}
}

func (e *explainer) branches() {
	for e.guardedBlock(); e.accept("else"); e.guardedBlock() {
		if !e.accept("if") {
			e.block()
			return
		}
	}
}

func (e *explainer) guardedBlock() {
	e.expression("a condition")
	e.block()
}

func (e *explainer) block() {
	opening := e.token(0)
	if !e.accept("{") {
		if e.token(0).kind == ")" {
			e.report(e.strayToken())
		}
		e.report(e.knownMistake())
		if e.err == nil {
			e.expected("`{`")
			e.err.Message += "; a body needs braces"
		}
	}
	e.deeper()
	for !e.accept("}") {
		if e.token(0).kind == endOfText {
			e.report(errorAt(opening.span, "this `{` is never closed"))
			return
		}
		e.statement()
	}
	e.depth--
}

func (e *explainer) expression(what string) {
	// Inside an expression, `--` is two minus signs.
	for e.operand(what); isInfix(e.token(0).kind) || e.token(0).kind == "--"; e.operand("a value") {
		e.next++
	}
}

func (e *explainer) operand(what string) {
	outer := e.depth
	for e.accept("-", "--", "!") {
		what = "a value"
		e.deeper()
	}
	switch opening := e.token(0); {
	case e.accept("identifier"):
		e.accept("'")
	case e.accept("number", "true", "false", "*"):
	case e.accept("("):
		e.deeper()
		if e.expression(what); !e.accept(")") {
			if kind := e.token(0).kind; kind == endOfText || kind == "{" || kind == "}" || kind == ";" {
				e.report(errorAt(opening.span, "this `(` is never closed"))
			}
			e.expected("an operator or `)`")
		}
	case isKeyword(opening.kind) && e.sameLine(-1, 0) && e.token(-1).kind != "--":
		e.report(e.keywordAsName())
	default:
		e.expected(what)
	}
	e.depth = outer
}

func (e *explainer) keywordAsName() *source.Error {
	return errorAt(e.token(0).span, "%s is a keyword, so it cannot name a variable", quote(e.spelling(0)))
}

func (e *explainer) strayToken() *source.Error {
	message := fmt.Sprintf("a statement cannot start with %s", quote(e.spelling(0)))
	switch kind := e.token(0).kind; {
	case kind == "}":
		message = "this `}` has no `{` to close"
	case kind == ")":
		message = "this `)` has no `(` to close"
	case kind == "else":
		message = "this `else` does not follow the `}` of an `if`"
	case e.token(-1).kind == "return" && e.sameLine(-1, 0):
		message = returnTakesNoValue
	}
	return &source.Error{Span: e.token(0).span, Message: message}
}
