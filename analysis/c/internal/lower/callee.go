package lower

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// definedCall lowers a call of a function whose body is in the file. Package calls decides whether to follow it.
func (l *lowerer) definedCall(n *syntax.Node) value {
	name := n.CalleeName()
	definition, arguments := l.file.survey.Definitions[name], l.operands(n.Arguments()...)
	if definition.Unjudged {
		l.assume("`" + name + "` returns")
	}
	if d := definition.Declaration; d != nil && d.Declaration.Inline && d.Declaration.Storage != "static" && !d.Tokens[0].In.Standard {
		// The compiler may call another file's definition instead.
		l.assume("the build has no other `" + name + "` than the inline one")
	}
	l.called[n] = true
	call := program.Call{What: "the call `" + n.Text() + "`", At: n.Span(), IsUnordered: l.hazards > 0, Callee: &program.Callee{
		Routine: l.file.routines[definition], NoReturn: l.file.says(name, "noreturn"),
		NeverStops: !definition.Stops && !definition.Repeats && !definition.Effects.Anything,
		Summary:    program.Clobber{Effects: definition.Effects, By: "`" + name + "`", Shows: definition.Shows},
	}}
	inner := newFrame(definition, newScope(l.file.scope))
	inner.resultType = l.resultTypeOf(name)
	if parameters, fit := l.parametersFor(inner, len(arguments)); fit {
		for i, parameter := range parameters {
			if to := parameter.typ; to.Kind == ctype.Pointer && isText(to) && !to.Elem.Const {
				call.Callee.AsBytes = append(call.Callee.AsBytes, l.filledBy(arguments[i].node)...)
			}
			arguments[i] = l.converted(arguments[i], parameter.typ)
			call.Callee.Borrows = append(call.Callee.Borrows, definition.Borrows(parameter.name) && !pointsToArrays(parameter.typ))
		}
		call.Callee.Enter = func() *program.Body {
			body, _ := l.ownBody(definition, false, false)
			return body
		}
		if around := slices.Clone(l.openLoops); definition.Cycle == nil && !definition.Damaged {
			call.Callee.Body = func(values []program.Expr, depth int) *program.Body {
				inner.depth, l.frame, l.openLoops = depth, inner, around
				return l.copyOfBody(parameters, values, n)
			}
		}
	}
	for _, argument := range arguments {
		call.Arguments = append(call.Arguments, argument.expr)
	}
	result := l.unknown(inner.resultType, call.What)
	if inner.resultType.IsScalar() {
		call.Result = l.temporary(inner.resultType, n)
		result = held(call.Result, inner.resultType)
	}
	l.emit(call)
	return result
}

// parametersFor returns those of a function, if its body can stand for a call with so many arguments.
func (l *lowerer) parametersFor(inner *frame, arguments int) ([]*symbol, bool) {
	definition := inner.function
	if definition.Unsupported != "" {
		return nil, false
	}
	list, caller := definition.Function().Last(), l.frame
	if slices.ContainsFunc(list.Parameters, hasEffects) {
		return nil, false
	}
	l.frame = inner
	parameters := l.parameters(list)
	l.frame = caller
	return parameters, len(parameters) == arguments || len(parameters) < arguments && list.Variadic
}

// copyOfBody lowers the function of the current frame for one call.
func (l *lowerer) copyOfBody(parameters []*symbol, arguments []program.Expr, call *syntax.Node) *program.Body {
	body := &program.Body{Entry: &program.Block{}, Exit: &program.Block{}}
	l.block, l.returnTo, l.loops = body.Entry, body.Exit, nil
	for i, parameter := range parameters {
		isFixed := l.isFixed(parameter)
		var v *program.Variable
		if c, isConstant := constantOf(arguments[i]); isConstant && isFixed {
			parameter.kind, parameter.value = fixed, integer(c, parameter.typ)
			l.enter(parameter)
		} else {
			v = l.declareLocal(parameter)
		}
		body.Parameters, body.Fixed = append(body.Parameters, v), append(body.Fixed, isFixed)
	}
	l.declareResult(call.Code())
	l.body(l.function.Body)
	l.continueIn(body.Exit)
	body.Result, body.Loops = l.result, l.loops
	return body
}

// unseenCall stands for code without a body, which may keep the pointers that it is given.
func (l *lowerer) unseenCall(name string, arguments []operand) {
	call := program.Clobber{Effects: program.Effects{Anything: true}, By: "`" + name + "`", Keeps: pointersIn(arguments...)}
	if !l.file.survey.HasBody(name) {
		call.Shows = l.shownByCallbacks(arguments)
	}
	if declared := l.file.functions[name]; declared != nil && declared.inSystem || strings.HasPrefix(name, "__") {
		// The system's functions, such as `bzero` and `stat`, are there to write what they are given.
		for _, argument := range arguments {
			if t := argument.typ; t.Kind == ctype.Pointer && !t.Elem.Const && t.Elem.Kind != ctype.Function && !isText(t) {
				call.Through, call.Overwrites = append(call.Through, argument.expr), append(call.Overwrites, l.filledBy(argument.node)...)
			}
		}
	}
	l.emit(call)
}

// shownByCallbacks returns what the file's functions among some arguments are seen to write.
func (l *lowerer) shownByCallbacks(arguments []operand) func(string) bool {
	var callbacks []*survey.Function
	for _, argument := range arguments {
		for _, t := range argument.node.Tokens {
			if callback := l.file.survey.Definitions[t.Text]; callback != nil && !argument.node.Calls {
				callbacks = append(callbacks, callback)
			}
		}
	}
	return func(name string) bool {
		return slices.ContainsFunc(callbacks, func(f *survey.Function) bool { return f.Shows(name) })
	}
}

// shownBy returns the first call in some code, and what that code is seen to write.
func (l *lowerer) shownBy(nodes []*syntax.Node) (by string, shows func(string) bool) {
	var callees []*survey.Function
	var targets []*syntax.Node
	var visit func(n *syntax.Node)
	visit = func(n *syntax.Node) {
		switch {
		case n == nil:
			return
		case n.Kind == syntax.Assignment || n.Kind == syntax.Update || n.Kind == syntax.Address:
			targets = append(targets, n.Operand())
		case n.Kind == syntax.Call:
			if by == "" {
				by = "`" + n.Operand().Text() + "`"
			}
			if callee := l.file.survey.Definitions[n.CalleeName()]; callee != nil {
				callees = append(callees, callee)
			}
		}
		for _, child := range n.Children {
			visit(child)
		}
	}
	for _, n := range nodes {
		visit(n)
	}
	return by, func(name string) bool {
		return slices.ContainsFunc(callees, func(f *survey.Function) bool { return f.Shows(name) }) ||
			slices.ContainsFunc(targets, func(n *syntax.Node) bool { return survey.WrittenName(n) == name })
	}
}

// pointsToArrays reports whether `*p` or `p[i]` may be a pointer into what p points to.
func pointsToArrays(t ctype.Type) bool { return t.Kind != ctype.Pointer || !t.Elem.IsScalar() }
