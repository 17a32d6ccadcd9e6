package lower

import (
	"slices"

	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// Limits on the code that is copied in place of one call, with all the calls in it.
const (
	maxInlinedTokens = 600
	maxInlinedDepth  = 5
	// A long function gets less, since each of its loops pays for its whole graph.
	longFunction           = 1000
	maxInlinedTokensInLong = 100
)

func (l *lowerer) definedCall(n *syntax.Node) value {
	name := n.CalleeName()
	callee, operands := l.file.survey.Definitions[name], l.operands(n.Arguments()...)
	if l.depth == 0 {
		if l.inlineBudget = maxInlinedTokens; len(l.function.Tokens) > longFunction {
			l.inlineBudget = maxInlinedTokensInLong
		}
	}
	if callee.Unjudged {
		l.assume("`" + name + "` returns")
	}
	if d := callee.Declaration.Declaration; d.Inline && d.Storage != "static" && !callee.Tokens[0].In.Standard {
		// The compiler may call another file's definition instead.
		l.assume("the build has no other `" + name + "` than the inline one")
	}
	if size := len(callee.Body.Tokens); !callee.Recursive && !callee.Damaged && callee.Unsupported == "" &&
		size <= l.inlineBudget && l.depth < maxInlinedDepth {
		l.inlineBudget -= size
		if result, ok := l.inline(callee, operands, n); ok {
			return result
		}
	}
	what := "the call `" + n.Text() + "`, which is not followed"
	l.apply(callee.Effects)
	if l.mayStop(what); l.file.says(name, "noreturn") {
		l.jump(nil)
	}
	return l.unknown(l.resultTypeOf(name), what)
}

// inline copies a function's body in place of a call, unless the arguments do not fit it.
func (l *lowerer) inline(callee *survey.Function, arguments []operand, n *syntax.Node) (value, bool) {
	caller := l.frame
	inner := newFrame(callee, newScope(l.file.scope))
	inner.depth, inner.returnTo, inner.resultType = caller.depth+1, &program.Block{}, l.resultTypeOf(callee.Name)
	l.frame = inner
	defer func() { l.frame = caller }()
	list := callee.Function().Last()
	parameters := l.parameters(list)
	if len(parameters) > len(arguments) || len(parameters) < len(arguments) && !list.Variadic ||
		slices.ContainsFunc(list.Parameters, hasEffects) {
		return value{}, false
	}
	l.frame = caller
	for i, parameter := range parameters {
		arguments[i] = l.converted(arguments[i], parameter.typ)
	}
	l.frame = inner
	for i, parameter := range parameters {
		l.bind(parameter, arguments[i].value)
	}
	what := "the result of `" + n.Text() + "`"
	result := l.unknown(inner.resultType, what)
	if inner.resultType.IsScalar() {
		// It stays unknown if the function ends without a value.
		inner.result = l.temporary(inner.resultType, n)
		l.set(inner.result, result.expr)
		result = held(inner.result, inner.resultType)
	}
	l.body(callee.Body)
	l.closeScope()
	l.continueIn(inner.returnTo)
	return result, true
}

// bind gives a parameter its argument. One that never changes needs no variable of its own.
func (l *lowerer) bind(parameter *symbol, argument value) {
	_, isConstant := constantOf(argument.expr)
	variable, _ := argument.expr.(*program.Variable)
	t := parameter.typ
	if (isConstant || l.private[variable]) && t.IsScalar() && !t.Volatile && l.function.Fixed(parameter.name) {
		parameter.kind, parameter.value = fixed, argument
		l.enter(parameter)
		return
	}
	l.initialize(parameter, l.declareLocal(parameter), argument)
}
