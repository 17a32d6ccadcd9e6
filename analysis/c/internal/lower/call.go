package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func (l *lowerer) classify(call *syntax.Node) survey.Callee {
	kind := l.file.survey.Classify(call)
	switch s := l.find(call.Callee().Name()); {
	case s != nil && s.kind != function:
		return survey.Indirect
	case s != nil && kind == survey.Macro:
		return survey.External
	}
	return kind
}

func (l *lowerer) call(n *syntax.Node) value {
	callee, arguments := n.Callee(), n.Arguments()
	name := callee.Name()
	standard, isStandard := library.Lookup(name)
	if l.atTopLevel() {
		// Only a constant can be called for here.
		if isStandard && standard.Behaviour == library.Passes {
			return l.standardCall(standard, n)
		}
		return l.unknown(ctype.Type{}, "`"+n.Text()+"`")
	}
	switch l.classify(n) {
	case survey.Defined:
		return l.definedCall(n)
	case survey.Standard:
		return l.standardCall(standard, n)
	case survey.Macro:
		return l.unknownMacro(name, arguments)
	case survey.External:
		l.operands(arguments...)
		return l.externalCall(n, name)
	}
	pointer := l.operands(append([]*syntax.Node{callee}, arguments...)...)[0].typ
	what := "the call through a pointer `" + n.Text() + "`"
	l.assume("a function that is called through a pointer returns")
	l.apply(survey.Effects{Anything: true})
	l.mayStop(what)
	if pointer.Kind == ctype.Pointer && pointer.Elem.Kind == ctype.Function {
		return l.unknown(*pointer.Elem.Elem, what)
	}
	return l.unknown(ctype.Type{}, what)
}

func (l *lowerer) resultTypeOf(name string) ctype.Type {
	if s := l.find(name); s != nil && s.kind == function && s.region.Encloses(l.region) {
		return *s.typ.Elem
	}
	return ctype.Type{}
}

func (l *lowerer) externalCall(n *syntax.Node, name string) value {
	t := l.resultTypeOf(name)
	if l.file.noReturn[name] {
		l.jump(nil)
		return l.unknown(t, "`"+n.Text()+"`")
	}
	l.apply(survey.Effects{Anything: true})
	switch {
	case t.Kind == ctype.Integer:
		l.assume("`" + name + "` returns, with any value")
		return l.choice(t, name+"()")
	case l.find(name) == nil:
		l.assume("`" + name + "` is a function that returns")
	default:
		l.assume("`" + name + "` returns")
	}
	return l.unknown(t, "the result of `"+n.Text()+"`")
}

// unknownMacro may evaluate each argument any number of times, and may assign it.
func (l *lowerer) unknownMacro(name string, arguments []*syntax.Node) value {
	what := "the macro `" + name + "`, which this file does not define"
	l.assume("the macro `" + name + "` ends, and changes no local variable but its arguments")
	var assigned []*syntax.Node
	for _, argument := range arguments {
		assigned = targetsIn(append(assigned, argument), argument)
		if syntax.Mentions(argument.Tokens, "for", "while", "goto", "break", "continue", "return") {
			l.giveUp("statements as an argument of " + what)
		}
		// Lowering it finds the addresses that it lets escape.
		l.setAside(func() { l.argument(argument) })
	}
	for _, target := range assigned {
		if s := l.objectIn(target); s != nil && !s.typ.Const {
			l.store(wholeOf(s), l.unknown(s.typ, what))
		}
	}
	l.apply(survey.Effects{Anything: true})
	l.mayStop(what)
	return l.unknown(ctype.Type{}, what)
}

// targetsIn appends what may be assigned anywhere in n.
func targetsIn(targets []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n.Kind {
	case "assignment_expression", "update_expression":
		targets = append(targets, n.Children[0])
	case "argument_list", syntax.ConfiguredValue:
		targets = append(targets, n.Children...)
	}
	for _, child := range n.Children {
		targets = targetsIn(targets, child)
	}
	return targets
}

// objectIn returns the variable that an expression names, or names a part of.
func (l *lowerer) objectIn(n *syntax.Node) *symbol {
	switch n = n.Bare(); {
	case n.Kind == "identifier":
		if s := l.find(n.Name()); s != nil && s.kind == object {
			return s
		}
	case n.Kind == "subscript_expression" || n.Kind == "field_expression" && n.Operator == ".":
		if s := l.objectIn(n.Child("argument")); s != nil && !s.typ.IsScalar() {
			return s
		}
	}
	return nil
}

func (l *lowerer) standardCall(f library.Function, n *syntax.Node) value {
	name, arguments := n.Callee().Name(), n.Arguments()
	if declared := l.resultTypeOf(name); declared.Kind != ctype.Opaque && !ctype.Same(declared, f.Result) {
		f.Result, f.Least, f.Greatest = declared, 0, 0
	}
	if f.Unreserved {
		l.assume("`" + name + "` is the system's function")
	}
	result := formula{name: n.Text(), what: "the result of `" + n.Text() + "`", operation: name, typ: f.Result}
	if f.Least != f.Greatest {
		result.bounds = spanning(big.NewInt(f.Least), big.NewInt(f.Greatest))
	}
	if len(arguments) == 1 && (f.Behaviour == library.Assumes || f.Behaviour == library.Asserts) {
		l.require(arguments[0], f.Behaviour == library.Asserts)
		return l.unknown(voidType, result.what)
	}
	operands := l.standardArguments(f, arguments)
	for _, o := range operands {
		result.operands, result.operation = append(result.operands, o.expr), result.operation+l.typeKey(o.typ)
	}
	switch isInteger := f.Result.Kind == ctype.Integer; {
	case f.Behaviour == library.Chooses && isInteger:
		return l.choice(f.Result, name+"()")
	case f.Behaviour == library.Passes && isInteger && len(operands) > 0:
		return l.converted(operands[0], f.Result).value
	case f.Behaviour == library.Absolute && isInteger && len(operands) == 1:
		x := l.reused(l.converted(operands[0], f.Result)).expr
		return l.fit(value{expr: program.If{Cond: less(x, zero), Then: sub(zero, x), Else: x}}, f.Result)
	case f.Behaviour == library.Reads:
		result.place = allMemory(n)
		return l.computed(result)
	case f.Behaviour == library.Computes:
		return l.computed(result)
	case f.Behaviour == library.Exits:
		l.jump(nil)
	case f.Behaviour == library.MayExit || f.Behaviour == library.Jumps:
		l.mayStop("the call `" + n.Text() + "`")
	}
	if f.Behaviour != library.Fills {
		l.apply(l.file.survey.EffectsOf(n))
	}
	result.operands = []program.Expr{program.Unknown{}}
	return l.computed(result)
}

func (l *lowerer) require(condition *syntax.Node, isAssert bool) {
	if isAssert {
		l.assume(assertsEnabled)
	}
	next := &program.Block{}
	l.condition(condition, next, nil)
	l.block = next
}

// standardArguments lowers the arguments of a library call, and what it writes through them.
// A variable does not escape by being read into, as in `scanf("%d", &n)`.
func (l *lowerer) standardArguments(f library.Function, arguments []*syntax.Node) []operand {
	if f.Behaviour != library.Fills {
		return l.operands(arguments...)
	}
	var others []*syntax.Node
	var filled []*symbol
	var effects survey.Effects
	for i, argument := range arguments {
		bare := argument.Bare()
		if i >= f.Target && bare.Kind == "pointer_expression" && bare.Operator == "&" && bare.Child("argument").Bare().Kind == "identifier" {
			if s := l.objectIn(bare.Child("argument")); s != nil {
				filled = append(filled, s)
				continue
			}
		}
		others, effects.Memory = append(others, argument), effects.Memory || i >= f.Target
	}
	operands := l.operands(others...)
	for _, s := range filled {
		l.store(wholeOf(s), l.unknown(s.typ, "the value that is read into `"+s.name+"`"))
	}
	l.apply(effects)
	return operands
}
