package lower

import (
	"math/big"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
)

// assign lowers `=`, `+=`, `++` and their like. The result is meaningful only if it is wanted.
func (l *lowerer) assign(n *syntax.Node, wanted bool) value {
	target, operator := n.Operand(), strings.TrimSuffix(n.Operator, "=")
	right := operand{integer(big.NewInt(1), ctype.Int), n}
	var race survey.Effects
	if n.Kind == syntax.Update {
		operator = n.Operator[:1]
	} else {
		right.node = n.Last()
		parts := addressParts(nil, target)
		if operator != "" && target.Kind == syntax.Identifier && l.shareHiddenWrites(target, right.node) {
			parts = []*syntax.Node{target}
		}
		race = l.race(append(parts, right.node))
		l.apply(race)
		if right.value = l.value(right.node); target.HasEffects() || !race.None() {
			right.value = l.snapshot(right.value, right.node)
		}
		l.apply(race)
	}
	p := l.place(target)
	isPostfix := n.IsPostfix()
	result, old := right.value, operand{node: target}
	if operator != "" {
		if old.value = l.load(p); wanted && isPostfix {
			old.value = l.snapshot(old.value, target)
		}
		result = l.binary(operator, old, right, n)
	}
	result = l.convert(result, p.typ, right.node)
	isVariable := p.isWhole() && p.typ.IsScalar() && l.file.isSteady(p.root) && race.None()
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
