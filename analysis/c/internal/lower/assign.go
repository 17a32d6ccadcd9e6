package lower

import (
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
)

// assign lowers `=`, `+=`, `++` and their like. The result is meaningful only if it is wanted.
func (l *lowerer) assign(n *syntax.Node, wanted bool) value {
	target, operator := n.Child("left"), strings.TrimSuffix(n.Operator, "=")
	right := operand{integer(big.NewInt(1), ctype.Int), n}
	var race survey.Effects
	if n.Kind == "update_expression" {
		target, operator = n.Child("argument"), n.Operator[:1]
	} else {
		right.node = n.Child("right")
		race = l.race(append(addressParts(nil, target), right.node))
		l.apply(race)
		if right.value = l.value(right.node); target.HasEffects() || !race.None() {
			right.value = l.snapshot(right.value, right.node)
		}
		l.apply(race)
	}
	p := l.place(target)
	isPostfix := n.Kind == "update_expression" && len(n.Before(target)) == 0
	result, old := right.value, operand{node: target}
	if operator != "" {
		if old.value = l.load(p); wanted && isPostfix {
			old.value = l.snapshot(old.value, target)
		}
		result = l.binary(operator, old, right, n)
	}
	result = l.convert(result, p.typ, right.node)
	isVariable := p.isWhole() && p.typ.IsScalar() && !p.typ.Volatile && race.None()
	if wanted && !isPostfix && !isVariable {
		result = l.snapshot(result, n)
	}
	l.store(p, result)
	l.apply(race)
	switch {
	case isPostfix:
		return old.value
	case wanted && isVariable:
		result.expr = l.variableOf(p.root)
	}
	return result
}

// operands lowers expressions that C evaluates in no set order.
func (l *lowerer) operands(nodes ...*syntax.Node) []operand {
	race, lastEffect := l.race(nodes), -1
	for i, n := range nodes {
		if n.HasEffects() {
			lastEffect = i
		}
	}
	operands := make([]operand, len(nodes))
	for i, n := range nodes {
		l.apply(race)
		if operands[i] = (operand{l.argument(n), n}); i < lastEffect || !race.None() {
			operands[i].value = l.snapshot(operands[i].value, n)
		}
	}
	l.apply(race)
	return operands
}

// argument is like value, but allows the name of a type, which a macro may take.
func (l *lowerer) argument(n *syntax.Node) value {
	if s := l.find(n.Name()); n.Kind == "identifier" && s != nil && s.kind == typeName && n.Field == "" {
		return l.unknown(ctype.Type{}, "a type")
	}
	return l.value(n)
}

// race returns what must be taken as unknown because the order of some operands
// matters, as in `g + f()` where f changes g. That covers every order.
func (l *lowerer) race(nodes []*syntax.Node) survey.Effects {
	var all survey.Effects
	if len(nodes) < 2 || l.atTopLevel() || !slices.ContainsFunc(nodes, func(n *syntax.Node) bool { return n.Calls }) {
		return all
	}
	sharing := 0
	for _, n := range nodes {
		if l.touchesShared(n, &all) {
			sharing++
		}
	}
	if sharing < 2 {
		return survey.Effects{}
	}
	return all
}

// touchesShared reports whether n uses anything that a call could, and adds what it may change of that.
func (l *lowerer) touchesShared(n *syntax.Node, effects *survey.Effects) bool {
	touches := false
	switch n.Kind {
	case "sizeof_expression":
		return false
	case "identifier":
		s := l.find(n.Name())
		if s == nil {
			return !syntax.IsMacroName(n.Name()) && !isStandardName(n.Name())
		}
		return s.kind == doubtful || s.kind == object && (s.shared || !l.private[l.variables[s]])
	case "field_expression", "subscript_expression":
		touches = true
	case "pointer_expression":
		if n.Operator == "&" {
			return l.anyTouchesShared(addressParts(nil, n.Child("argument")), effects)
		}
		touches = true
	case "call_expression":
		kind, own := l.classify(n), survey.Effects{Anything: true}
		if kind != survey.Indirect {
			own = l.file.survey.EffectsOf(n)
		}
		effects.Add(own)
		standard, _ := library.Lookup(n.Callee().Name())
		return l.anyTouchesShared(n.Arguments(), effects) || kind != survey.Standard || !own.None() || standard.Behaviour == library.Reads
	case "assignment_expression", "update_expression":
		if l.touchesShared(n.Children[0], effects) {
			effects.Anything = true
		}
		return l.anyTouchesShared(n.Children[1:], effects) || effects.Anything
	case "compound_statement", "gnu_asm_expression":
		effects.Anything, touches = true, true
	}
	return l.anyTouchesShared(n.Children, effects) || touches
}

func (l *lowerer) anyTouchesShared(nodes []*syntax.Node, effects *survey.Effects) bool {
	touches := false
	for _, n := range nodes {
		touches = l.touchesShared(n, effects) || touches
	}
	return touches
}

// addressParts appends the expressions whose values decide where a place is.
func addressParts(parts []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n = n.Bare(); {
	case n.Kind == "identifier":
		return parts
	case n.Kind == "field_expression" && n.Operator == ".":
		return addressParts(parts, n.Child("argument"))
	case n.Kind == "field_expression" || n.Kind == "pointer_expression":
		return append(parts, n.Child("argument"))
	case n.Kind == "subscript_expression":
		return append(parts, n.Children...)
	}
	return append(parts, n)
}
