package lower

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func (l *lowerer) classify(call *syntax.Node) survey.Callee {
	kind := l.file.survey.Classify(call)
	switch s := l.named(call.Operand()); {
	case s != nil && s.kind != function:
		return survey.Indirect
	case s != nil && kind == survey.Macro:
		return survey.External
	}
	return kind
}

func (l *lowerer) call(n *syntax.Node) value {
	name := n.CalleeName()
	standard, _ := library.Lookup(name)
	switch kind := l.classify(n); {
	case kind == survey.Standard && standard.Behaviour == library.Intrinsic:
		return l.intrinsic(n)
	case l.function.Item == nil && (kind != survey.Standard || standard.Behaviour != library.Passes):
		// Outside a function only a constant can be called for.
		return l.unknown(l.resultTypeOf(name), "`"+n.Text()+"`")
	case kind == survey.Defined:
		return l.definedCall(n)
	case kind == survey.Standard:
		return l.standardCall(standard, n)
	case kind == survey.Macro:
		return l.unknownMacro(name, n.Arguments())
	case kind == survey.External:
		return l.externalCall(n, name, l.operands(n.Arguments()...))
	}
	operands := l.operands(n.Children...)
	pointer := operands[0].typ
	what := "the call through a pointer `" + n.Text() + "`"
	l.assume("a function that is called through a pointer returns")
	l.unseenCall(n.Operand().Text(), operands[1:])
	l.mayStop(what)
	if pointer.Kind == ctype.Pointer && pointer.Elem.Kind == ctype.Function {
		l.file.pointers[n] = *pointer.Elem
		return l.unknown(pointer.Elem.Elem.Decayed(), what)
	}
	return l.unknown(ctype.Type{}, what)
}

func (l *lowerer) resultTypeOf(name string) ctype.Type {
	if s := l.find(name); s != nil && s.kind == function {
		return s.typ.Elem.Decayed()
	}
	return ctype.Type{}
}

func (l *lowerer) externalCall(n *syntax.Node, name string, arguments []operand) value {
	t, declared, what := l.resultTypeOf(name), l.file.functions[name], "the result of `"+n.Text()+"`"
	switch {
	case l.file.says(name, "noreturn"):
		l.jump(nil)
		return l.unknown(t, what)
	case l.file.says(name, "returns_twice"):
		l.giveUp("`" + name + "`, which returns twice")
	}
	if declared != nil && declared.inSystem || strings.HasPrefix(name, "__sync_") || strings.HasPrefix(name, "__atomic_") {
		l.requireUsable(n, arguments)
	}
	l.unseenCall(name, arguments)
	if l.file.survey.StartsEnder(n) {
		l.bar("whether what `" + n.Text() + "` sets going ends the run")
	}
	switch {
	case l.find(name) == nil:
		l.assume("`" + name + "` is a function that returns")
	case l.file.survey.HasBody(name) || l.file.says(name, "weak", "weakref", "alias", "ifunc", "asm") && !declared.inSystem:
		// Its body may be one in this file.
		l.mayStop("the call `" + n.Text() + "`, which is not followed")
	case t.Kind == ctype.Integer && l.file.Entry != "" && !declared.inSystem:
		// Only to a whole program is it the environment. Elsewhere its body is in another file, and its results are not arbitrary.
		l.assume("`" + name + "`" + program.ReturnsAnyValue)
		return l.choice(t, name+"()")
	default:
		l.assume("`" + name + "` returns")
	}
	return l.unknown(t, what)
}

// unknownMacro may evaluate each argument any number of times, and may assign it.
func (l *lowerer) unknownMacro(name string, arguments []*syntax.Node) value {
	what := "the macro `" + name + "`, whose definition was not found"
	l.assume("`" + name + "` returns")
	var assigned []*syntax.Node
	for _, argument := range arguments {
		assigned = targetsIn(append(assigned, argument), argument)
		if syntax.Mentions(argument.Tokens, "for", "while", "goto", "break", "continue", "return") {
			l.giveUp("statements as an argument of " + what)
		}
		l.expose(argument)
	}
	for _, target := range assigned {
		if s := l.objectIn(target); s != nil && !s.typ.Const {
			l.store(wholeOf(s), l.unknown(s.typ, what))
		}
	}
	l.distrustMemory()
	l.mayStop(what)
	return l.unknown(ctype.Type{}, what)
}

// targetsIn appends what may be assigned anywhere in n.
func targetsIn(targets []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n.Kind {
	case syntax.Assignment, syntax.Update:
		targets = append(targets, n.Operand())
	case syntax.Call:
		targets = append(targets, n.Arguments()...)
	}
	for _, child := range n.Children {
		if child != nil {
			targets = targetsIn(targets, child)
		}
	}
	return targets
}

// objectIn returns the variable that an expression names, or names a part of.
func (l *lowerer) objectIn(n *syntax.Node) *symbol {
	if n.Kind == syntax.Subscript || n.Kind == syntax.Member && n.Operator == "." {
		if s := l.objectIn(n.Operand()); s != nil && !s.typ.IsScalar() {
			return s
		}
	} else if s := l.named(n); s != nil && s.kind == object {
		return s
	}
	return nil
}
