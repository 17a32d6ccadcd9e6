package lower

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
)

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
	if len(nodes) < 2 || l.atTopLevel() || !slices.ContainsFunc(nodes, func(n *syntax.Node) bool { return n.Calls }) {
		return survey.Effects{}
	}
	if all := l.footprints(nodes); all.sharing > 1 {
		return all.effects
	}
	return survey.Effects{}
}

// footprint is how some expressions use the state that a call can reach.
type footprint struct {
	// sharing counts those that read or write any of it.
	sharing int
	effects survey.Effects
}

func (l *lowerer) footprints(nodes []*syntax.Node) footprint {
	var all footprint
	for _, n := range nodes {
		f, known := l.knownFootprints[n]
		if !known {
			f = l.footprint(n)
			l.knownFootprints[n] = f
		}
		all.sharing += min(1, f.sharing)
		all.effects.Add(f.effects)
	}
	return all
}

func (l *lowerer) footprint(n *syntax.Node) footprint {
	switch {
	case n.Kind == "sizeof_expression":
		return footprint{}
	case n.Kind == "pointer_expression" && n.Operator == "&":
		return l.footprints(addressParts(nil, n.Child("argument")))
	case n.Kind == "compound_statement" || n.Kind == "gnu_asm_expression":
		return footprint{1, survey.Effects{Anything: true}}
	case n.Kind == "call_expression":
		return l.callFootprint(n)
	}
	f := l.footprints(n.Children)
	switch n.Kind {
	case "identifier":
		if l.isShared(n.Name()) {
			f.sharing++
		}
	case "field_expression", "subscript_expression", "pointer_expression":
		f.sharing++
	case "assignment_expression", "update_expression":
		f.effects.Anything = f.effects.Anything || l.footprints(n.Children[:1]).sharing > 0
	}
	return f
}

func (l *lowerer) callFootprint(n *syntax.Node) footprint {
	f, kind, own := l.footprints(n.Arguments()), l.classify(n), survey.Effects{Anything: true}
	if kind != survey.Indirect {
		own = l.file.survey.EffectsOf(n)
	}
	f.effects.Add(own)
	if standard, _ := library.Lookup(n.Callee().Name()); kind != survey.Standard || !own.None() || standard.Behaviour == library.Reads {
		f.sharing++
	}
	return f
}

func (l *lowerer) isShared(name string) bool {
	s := l.find(name)
	if s == nil {
		return !syntax.IsMacroName(name) && !isStandardName(name)
	}
	return s.kind == doubtful || s.kind == object && (s.shared || !l.private[l.variables[s]])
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
