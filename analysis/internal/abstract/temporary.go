package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// temporaries holds the values of the registers that are assigned once and stand for no variable.
//
// Such a value stays an expression until it is used. The invariant is that the expression still means what it did:
// before anything that could change it, the value is saved in a variable.
type temporaries struct {
	values []value
	// usesLeft counts the reads of each that are still to come, and pending lists those that may have some.
	usesLeft []int
	pending  []ir.Register
}

func newTemporaries(l *layout) temporaries {
	return temporaries{values: make([]value, len(l.uses)), usesLeft: slices.Clone(l.uses)}
}

func (b *builder) isTemporary(r ir.Register) bool {
	return b.node.Debug.Registers[r] == nil && b.assignments[r] == 1 && int(r) >= len(b.node.Inputs())
}

// define gives a register a value.
func (b *builder) define(r ir.Register, v value) {
	if !b.isTemporary(r) {
		b.assign(b.registerStorage(r), v)
		return
	}
	switch {
	case b.uses[r] > 1 && v.place == nil:
		v = b.reusable(v)
	case b.uses[r] > 1:
		v = b.pinned(v, func(e program.Expr) bool { return !program.IsRepeatable(e, program.MaxOperand) })
	case v.expr != nil && program.IsDeeperThan(v.expr, deepestExpression):
		v = b.snapshot(v)
	}
	b.values[r], b.pending = v, append(b.pending, r)
}

// deepestExpression keeps the recursion over one from going deep.
const deepestExpression = 64

// take returns the value of a temporary for one of its uses.
func (b *builder) take(r ir.Register) value {
	b.usesLeft[r]--
	return b.values[r]
}

// snapshot keeps a value as it is now, whatever is assigned later.
func (b *builder) snapshot(v value) value {
	v = b.settled(v)
	if _, isConstant := v.expr.(program.Number); isConstant {
		return v
	}
	saved := newVariable(v.spelling.Name, v.typ)
	saved.Temporary = true
	b.emit(program.Set(saved, v.expr))
	v.expr, v.step = saved, nil
	return v
}

// reusable returns a value that may be put in several places of an expression.
func (b *builder) reusable(v value) value {
	const small = 7
	if v = b.settled(v); program.IsRepeatable(v.expr, small) {
		return v
	}
	return b.snapshot(v)
}

// pinned returns a value with a snapshot of each part that a test picks.
func (b *builder) pinned(v value, isAtRisk func(program.Expr) bool) value {
	if v.place == nil {
		if isAtRisk(v.expr) {
			return b.snapshot(v)
		}
		return v
	}
	if !slices.ContainsFunc(v.place.operands, isAtRisk) {
		return v
	}
	operands := slices.Clone(v.place.operands)
	for i, operand := range operands {
		if isAtRisk(operand) {
			saved := &program.Variable{Name: v.place.spelling.Name, Temporary: true, IsPointer: i == 0 && v.place.root == nil}
			b.emit(program.Set(saved, operand))
			operands[i] = saved
		}
	}
	v.place = v.place.withOperands(operands)
	return v
}

// protect saves the values that are still to be used, as far as a test picks their parts.
func (b *builder) protect(isAtRisk func(program.Expr) bool) {
	b.pending = slices.DeleteFunc(b.pending, func(r ir.Register) bool { return b.usesLeft[r] <= 0 })
	for _, r := range b.pending {
		b.values[r] = b.pinned(b.values[r], isAtRisk)
	}
}

// beforeAssigning must come before a variable is set.
func (b *builder) beforeAssigning(v *program.Variable) {
	if v.IsPrivate() {
		b.protect(func(e program.Expr) bool { return mentions(e, v) })
	} else {
		b.beforeEffect()
	}
}

// beforeEffect must come before memory is written.
func (b *builder) beforeEffect() { b.protect(dependsOnEffects) }

// dependsOnEffects reports whether an expression reads memory, or makes a choice, which keeps its place among the others.
func dependsOnEffects(e program.Expr) bool {
	return anyPart(e, func(part program.Expr) bool {
		switch part := part.(type) {
		case *program.Variable:
			return !part.IsPrivate()
		case *program.Derived:
			return part.Kind == program.Load || part.Kind == program.Examined || part.Kind == program.Found
		case program.Choice:
			return true
		}
		return false
	})
}

// beforeLeaving must come before the end of a block. In a later one, a value could be saved on only one of the ways to its use.
// So each is saved now, unless nothing on those ways can change it.
func (b *builder) beforeLeaving() {
	for _, r := range b.pending {
		if b.usesLeft[r] > 0 {
			b.values[r] = b.pinned(b.values[r], b.risksUntilUse(r))
		}
	}
	b.pending = b.pending[:0]
}

// risksUntilUse returns the test of whether an expression may change between the current block and the last use of a register.
func (b *builder) risksUntilUse(r ir.Register) func(program.Expr) bool {
	const farthest = 12
	isVarying := func(e program.Expr) bool { return !b.isSettled(e) }
	last := b.lastUse[r]
	// The blocks are in reverse postorder. So if none of those up to the use is entered from a later one, the ways to it pass no others.
	if last <= b.label || last > b.label+farthest || slices.Contains(b.isReentered[b.label+1:last+1], true) {
		return isVarying
	}
	hasEffects, usesLeft := false, b.usesLeft[r]
	var assigned []*program.Variable
	for _, block := range b.node.Blocks[b.label+1 : last+1] {
		for i := 0; i < len(block) && usesLeft > 0; i++ {
			in := &block[i]
			for _, o := range in.Operands {
				if o.Kind == ir.RegisterOperand && o.Register() == r {
					usesLeft--
				}
			}
			hasEffects = hasEffects || isEffect(in) && usesLeft > 0
			for _, result := range in.Results {
				if !b.isTemporary(result) && usesLeft > 0 {
					assigned = append(assigned, b.variableOf(b.registerStorage(result)))
				}
			}
		}
	}
	return func(e program.Expr) bool {
		isAssigned := slices.ContainsFunc(assigned, func(v *program.Variable) bool { return mentions(e, v) })
		return isAssigned || !program.IsRepeatable(e, program.MaxOperand) || hasEffects && dependsOnEffects(e)
	}
}

// isSettled reports whether an expression is a constant, or a snapshot.
func (b *builder) isSettled(e program.Expr) bool {
	_, isConstant := e.(program.Number)
	v, _ := e.(*program.Variable)
	return isConstant || v != nil && v.Object == nil
}
