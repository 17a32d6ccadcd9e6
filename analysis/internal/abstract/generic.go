package abstract

import (
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// An integer whose type is a parameter is modelled for all its instances at once. An input, such as `max(T)`, says which is meant.

// chooseInstances gives that input its values, for each such type among the variables of the first function.
func (b *builder) chooseInstances() {
	for _, v := range b.node.Debug.Registers {
		if v != nil && v.Type.Instances != nil {
			b.widthOf(v.Type)
		}
	}
}

func (b *builder) widthOf(t *ir.Datatype) *program.Variable {
	isNew := b.locals[t.Width] == nil
	width := b.variableOf(b.storageOf(t.Width))
	if isNew {
		var isOne program.Expr = zero
		for _, instance := range t.Instances {
			isOne = or(isOne, equal(width, number(limitsOf(instance).Max)))
		}
		width.Range, b.inputFacts = program.Range{}, append(b.inputFacts, isOne)
	}
	return width
}

// fitsInstance says that a number is of the type that a parameter has.
func (b *builder) fitsInstance(e program.Expr, t *ir.Datatype) program.Expr {
	var fact program.Expr = zero
	for _, instance := range t.Instances {
		limits := limitsOf(instance)
		fact = or(fact, and(equal(b.widthOf(t), number(limits.Max)), isWithin(e, limits)))
	}
	return fact
}

func (b *builder) wrapToInstance(v value, to *ir.Datatype) value {
	v.typ = to
	fitsAll := true
	for _, instance := range to.Instances {
		fitsAll = fitsAll && within(v.bounds, limitsOf(instance))
	}
	if fitsAll {
		return v
	}
	exact := b.reusable(value{expr: v.expr, typ: unboundedType, spelling: v.spelling}).expr
	v.expr, v.bounds = program.Wrap{Operand: exact, Range: limitsOf(to.Instances[0])}, rangeOf(to)
	for _, instance := range to.Instances[1:] {
		limits := limitsOf(instance)
		v.expr = program.If{Cond: equal(b.widthOf(to), number(limits.Max)), Then: program.Wrap{Operand: exact, Range: limits}, Else: v.expr}
	}
	return v
}

// unboundedType is that of a result before it is wrapped.
var unboundedType = &ir.Datatype{Kind: ir.OtherType, Key: "exact"}

// bitwiseOfInstance is exact only for a mask of low bits, which means the same in every instance.
func (b *builder) bitwiseOfInstance(in *ir.Instruction, x, y value) value {
	x, y = b.reusable(x), b.reusable(y)
	size, isConstant := constantOf(add(y.expr, one))
	if isConstant && in.Op == ir.And && size.Sign() > 0 && size.Cmp(powerOfTwo(size.BitLen()-1)) == 0 {
		return exact(program.EuclidMod, x, integer(size, x.typ))
	}
	return b.boundedBitwise(in, x, y)
}
