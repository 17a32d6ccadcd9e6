package lower

import (
	"slices"

	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// Limits on the code that is copied in place of one call, with all the calls in it.
const (
	maxInlinedFunction = 200
	maxInlinedTokens   = 600
	maxInlinedDepth    = 5
	// A long function gets less, since each of its loops pays for its whole graph.
	longFunction           = 1000
	maxInlinedTokensInLong = 100
)

func (l *lowerer) definedCall(n *syntax.Node) value {
	name, arguments := n.Callee().Name(), n.Arguments()
	operands := l.operands(arguments...)
	if l.depth == 0 {
		if l.inlineBudget = maxInlinedTokens; len(l.function.Tokens) > longFunction {
			l.inlineBudget = maxInlinedTokensInLong
		}
	}
	if callee := l.inlinable(name); callee != nil {
		if result, ok := l.inline(callee, operands, n); ok {
			return result
		}
	}
	what := "the call `" + n.Text() + "`, which is not followed"
	effects := l.file.survey.EffectsOf(n)
	if !slices.ContainsFunc(l.file.survey.Definitions[name], l.isCompiled) {
		// Without its `#if` branch the function comes from elsewhere.
		effects = survey.Effects{Anything: true}
	}
	l.apply(effects)
	if l.mayStop(what); l.file.noReturn[name] {
		l.jump(nil)
	}
	return l.unknown(l.resultTypeOf(name), what)
}

func (l *lowerer) isCompiled(f *survey.Function) bool { return f.Region.Encloses(l.region) }

func (l *lowerer) inlinable(name string) *survey.Function {
	definitions := l.file.survey.Definitions[name]
	i := slices.IndexFunc(definitions, l.isCompiled)
	if i < 0 || slices.ContainsFunc(definitions[i+1:], l.isCompiled) {
		return nil
	}
	f := definitions[i]
	size := len(f.Function.Body.Tokens)
	if f.Recursive || f.Damaged || f.Unsupported != "" || f.Declarations == nil ||
		size > min(maxInlinedFunction, l.inlineBudget) || l.depth == maxInlinedDepth {
		return nil
	}
	l.inlineBudget -= size
	return f
}

// inline copies a function's body in place of a call, unless the arguments do not fit it.
func (l *lowerer) inline(callee *survey.Function, arguments []operand, n *syntax.Node) (value, bool) {
	caller := l.frame
	inner := newFrame(callee, newScope(l.file.scope))
	inner.depth, inner.returnTo, inner.resultType = caller.depth+1, &program.Block{}, l.resultTypeOf(callee.Function.Name)
	l.frame = inner
	defer func() { l.frame = caller }()
	parameters := l.parameters(callee.Function)
	if !fit(callee.Function.Parameters, len(parameters), len(arguments)) {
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
	l.body(callee.Function.Body)
	l.closeScope()
	l.continueIn(inner.returnTo)
	return result, true
}

// fit reports whether each named parameter takes the argument in its place.
func fit(declared []*syntax.Node, named, arguments int) bool {
	if len(declared) > 0 && declared[len(declared)-1].Kind == "variadic_parameter" {
		return named == len(declared)-1 && named <= arguments
	}
	return named == arguments && (named == 0 || named == len(declared))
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
