package lower

import (
	"math/big"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// assign lowers `=`, `+=`, `++` and their like. The result is meaningful only if it is wanted.
func (l *lowerer) assign(n *syntax.Node, wanted bool) value {
	target, operator := n.Operand(), strings.TrimSuffix(n.Operator, "=")
	right := operand{integer(big.NewInt(1), l.Int()), n}
	var race program.Clobber
	if n.Kind == syntax.Update {
		operator = n.Operator[:1]
	} else {
		if right.node = n.Last(); l.isFloatVariable(target) {
			if step, change := stepOf(n); change != nil {
				operator, right.node = step, change
			}
		}
		parts := addressParts(nil, target)
		if operator != "" && target.Kind == syntax.Identifier && l.shareHiddenWrites(target, right.node) {
			parts = []*syntax.Node{target}
		}
		race = l.race(append(parts, right.node))
		defer l.inAnyOrder(append(parts, right.node))()
		l.unordered(race)
		if right.value = l.value(right.node); target.HasEffects() || !race.None() {
			right.value = l.snapshot(right.value, right.node)
		}
		l.unordered(race)
	}
	p := l.place(target)
	isPostfix := n.IsPostfix()
	result, old := right.value, operand{node: target}
	if operator != "" {
		if old.value = l.load(p); wanted && isPostfix {
			old.value = l.snapshot(old.value, target)
		}
		if t, isFloat := commonFloat(old.typ, right.typ); isFloat && old.typ.IsFloat() && isFloatOperator(operator) {
			result = l.floatStep(operator, old, l.converted(right, t), n)
		} else {
			result = l.binary(operator, old, right, n)
		}
	}
	result = l.convert(result, p.typ, right.node)
	isVariable := p.isWhole() && p.typ.IsScalar() && l.file.isSteady(p.root) && race.None()
	if wanted && !isPostfix && !isVariable {
		result = l.snapshot(result, n)
	}
	if p.typ.Kind == ctype.Record {
		l.noteOverwrite(p.typ, target)
	}
	if l.store(p, result); target.Is(library.OptionIndex) && (operator != "+" || n.Kind != syntax.Update) {
		l.emit(program.Rewind{})
	}
	l.unordered(race)
	switch {
	case isPostfix:
		return old.value
	case wanted && isVariable:
		result.expr = l.variableOf(p.root)
	}
	return result
}
