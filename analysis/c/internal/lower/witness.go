package lower

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// What follows is only for a graph in which a witness picks: each of its runs is real, but it need not have them all.

// pickOf returns the results that a witness may pick for a read, the least of which is that at the end of input.
func pickOf(f library.Function, name string) program.Choice {
	end := func(n int64, spelling string) program.Choice {
		return program.Choice{Label: name + "()", Range: point(big.NewInt(n)), Least: spelling}
	}
	switch {
	case f.Input == library.Items && f.Greatest > 0:
		pick := end(-1, "EOF")
		pick.Range.Max = big.NewInt(f.Greatest)
		return pick
	case f.Input == library.Items || f.Input == library.Counted && f.Result == "int":
		return end(-1, "EOF")
	case f.Input == library.Counted || f.Input == library.Message:
		return end(0, "0")
	case f.Input == library.Line || f.Input == library.Entries:
		return end(0, "NULL")
	}
	return program.Choice{}
}

// mayMeetEnd reports whether a read, as it is written, is of outside input and fails at its end. It stops the runs in which that is not so.
func (l *lowerer) mayMeetEnd(f library.Function, operands []operand, n *syntax.Node) bool {
	if f.From > 0 && f.From <= len(operands) {
		switch from := operands[f.From-1]; {
		case from.node.Is("stdout", "stderr"), l.file.survey.HasEndlessInput && !from.node.Is("stdin"):
			return false
		case from.typ.Kind == ctype.Integer:
			l.jumpIf(less(from.expr, zero), nil)
		}
	}
	switch {
	case f.Input == library.Line && len(operands) > 1:
		l.jumpIf(lessEq(operands[1].expr, program.Integer(1)), nil)
	case f.Input == library.Counted && f.Result == "int":
		return slices.ContainsFunc(operands, func(o operand) bool {
			return o.node.Kind == syntax.String && firstConversion.MatchString(o.node.Expansion())
		})
	}
	return !strings.HasPrefix(n.CalleeName(), "getopt")
}

var firstConversion = regexp.MustCompile(`%[^n%]`)

// opened returns the result of a call that opens a stream, if a witness may say that it does, and what that holds.
func (l *lowerer) opened(n *syntax.Node, t ctype.Type) (value, bool) {
	arguments, declared := n.Arguments(), l.file.functions[n.CalleeName()]
	if !l.plan.Picks || declared == nil || !declared.inSystem || l.file.survey.HasBody(n.CalleeName()) || len(arguments) < 2 {
		return value{}, false
	}
	// Where it may be opened again and again, the descriptors may run out.
	if !strings.HasPrefix(arguments[len(arguments)-1].Expansion(), `"r`) || len(l.openLoops) > 0 || l.function.Cycle != nil || syntax.Mentions(l.function.Body.Tokens, "goto") {
		return value{}, false
	}
	isFree := l.isUntouchedParameter(arguments[0])
	switch n.CalleeName() {
	case "fopen", "fopen64":
		isFree = isFree || l.isOthersFile(arguments[0])
	case "fmemopen":
		isFree = isFree && l.isUntouchedParameter(arguments[1])
	case "fdopen":
	default:
		isFree = false
	}
	bounds := point(big.NewInt(1))
	return value{expr: program.Choice{Label: n.CalleeName() + "()", Range: bounds, Least: "a stream"}, typ: t, bounds: bounds}, isFree
}

// isUntouchedParameter reports whether an expression is a parameter that unseen callers set, and that nothing else uses.
func (l *lowerer) isUntouchedParameter(n *syntax.Node) bool {
	s := l.named(n)
	return s != nil && s.isParameter && l.depth == 0 && !slices.Contains(l.plan.Enters, l.file.routines[l.function]) && occurrences(l.function.Body.Tokens, n.Name()) == 1
}

// isOthersFile reports whether a path is spelt out just once, can name a file, and is not one whose contents the system makes.
func (l *lowerer) isOthersFile(path *syntax.Node) bool {
	if path.Kind != syntax.String || len(path.Tokens) != 1 || systemPath.MatchString(path.Expansion()) || !plainPath.MatchString(path.Expansion()) {
		return false
	}
	uses := 0
	for _, f := range l.file.survey.Functions {
		uses += occurrences(f.Body.Tokens, path.Tokens[0].Text)
	}
	return uses == 1
}

var (
	systemPath = regexp.MustCompile(`^"/+(dev|proc|sys)/`)
	// plainPath matches what a file can surely be called: it is not empty, not too long, and has no escape for a terminator.
	plainPath = regexp.MustCompile(`^"([^\\]|\\\\){1,255}"$`)
)

func occurrences(tokens []syntax.Token, text string) (count int) {
	for _, t := range tokens {
		if t.Text == text {
			count++
		}
	}
	return count
}

// atOnce returns the result of a search, with the cases in which the first character decides it.
func (l *lowerer) atOnce(search library.Search, operands []operand, v value, n *syntax.Node) value {
	first := func(text operand) value {
		return l.load(l.pointee(value{expr: text.expr, typ: ctype.PointerTo(l.Char())}, n))
	}
	when := func(test, result program.Expr) value {
		v.expr = program.If{Cond: test, Then: result, Else: v.expr}
		return v
	}
	switch {
	case search == library.Length && len(operands) == 1 || search == library.Span && len(operands) == 2:
		return when(equal(first(operands[0]).expr, zero), zero)
	case len(operands) != 2:
	case search == library.Word && isText(operands[1].typ):
		return when(equal(first(operands[1]).expr, zero), operands[0].expr)
	case n.Operand().Is("strchr") && operands[1].typ.Kind == ctype.Integer:
		return when(equal(first(operands[0]).expr, l.converted(operands[1], l.Char()).expr), operands[0].expr)
	}
	return v
}

// digitsOf counts the binary digits of a `float` or a `double`. On small processors the two are alike.
func digitsOf(t ctype.Type) int {
	if t.Bytes == 4 {
		return 24
	}
	return 53
}

// pickFloat lets a parameter be 0, or so large that a step of its own is lost.
func (l *lowerer) pickFloat(v *program.Variable, s *symbol) {
	allowed := equal(v, zero)
	if l.function.Assigned[s.name] {
		huge := powerOfTwo(digitsOf(s.typ) + 16)
		allowed = or(allowed, or(equal(v, number(huge)), equal(v, number(new(big.Int).Neg(huge)))))
	}
	l.stopUnless(allowed)
}

// isNoNaN reports whether a float is surely a number: a constant, an integer, or a variable that [lowerer.keepNumber] watches.
func (l *lowerer) isNoNaN(e program.Expr) bool {
	v, isVariable := e.(*program.Variable)
	_, isConstant := e.(program.Number)
	return isConstant || isVariable && (v.Sort != program.Real || l.numbers[v])
}

// keepNumber stops the runs in which a private float may get a NaN.
func (l *lowerer) keepNumber(v *program.Variable, e program.Expr) {
	if unset, _ := e.(program.Unknown); l.numbers[v] && !unset.IsUnset && !l.isNoNaN(e) {
		l.mayStop("the value of `" + v.Name + "`")
	}
}

// roundedStep says what is sure of `x + d` for a constant d. Rounding keeps the order, and loses d from some size of x on.
func (l *lowerer) roundedStep(next *program.Variable, x program.Expr, d *big.Rat, t ctype.Type) {
	size := new(big.Rat).Abs(d)
	if !l.isNoNaN(x) || size.Sign() == 0 || size.Cmp(big.NewRat(1, 1<<20)) < 0 || size.Cmp(big.NewRat(1<<20, 1)) > 0 {
		return
	}
	// At the wall, d is at most half a unit in the last place, and a tie goes to the wall.
	wall := new(big.Rat).SetInt(powerOfTwo(digitsOf(t) - 20))
	for unit := big.NewRat(1, 1<<20); unit.Cmp(size) < 0; unit.Add(unit, unit) {
		wall.Add(wall, wall)
	}
	sign := big.NewRat(int64(d.Sign()), 1)
	from, to, limit := times(sign, x), times(sign, next), program.Number{Value: wall}
	isFar := or(lessEq(times(big.NewRat(4, 1), limit), from), lessEq(from, times(big.NewRat(-4, 1), limit)))
	l.numbers[next] = true
	l.emit(program.Given{About: next, Fact: and(and(lessEq(from, to), implies(lessEq(from, limit), lessEq(to, limit))), implies(isFar, equal(to, from)))})
}
