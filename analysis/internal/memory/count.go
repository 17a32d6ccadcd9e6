package memory

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// countInput keeps, for each stream that a loop reads, how much of it is left. That is finite only under a condition.
func (r *remover) countInput() {
	var streams []*cell
	for _, s := range r.steps {
		read, isRead := s.original.(program.Consume)
		if !isRead || read.Asks != ir.NoIndicator || !s.repeats || len(streams) == maxGhosts {
			continue
		}
		left := r.ghost(program.Unread, read.Name, read.Stream...)
		if left == nil {
			continue
		}
		if left.isLabelled = true; !slices.Contains(streams, left) {
			streams = append(streams, left)
		}
		finite, v := finiteInput(read), left.variable
		s.give(finite, read.Result, []program.Expr{read.Took}, less(zero, v))
		s.after = append(s.after, program.Set(v, s.provided(finite, read.Result, program.If{Cond: read.Took, Then: sub(v, one), Else: v}, left.forgotten())))
	}
	for _, s := range r.steps {
		if s.repeats && len(streams) > 0 {
			r.moveBack(s, streams)
		}
	}
}

func finiteInput(read program.Consume) program.Proviso {
	return program.Proviso{Kind: program.Input, Subject: program.Named(read.Name)}
}

// moveBack adds what a step may do to streams other than read them.
func (r *remover) moveBack(s *step, streams []*cell) {
	rewind, rewinds := s.original.(program.Rewind)
	var back program.Assign
	for _, left := range streams {
		switch c, v := s.clobber, left.variable; {
		case rewind.ByOne:
			back.Add(v, add(v, one))
		case rewinds || c != nil && c.Shows != nil && c.Shows(program.Rewinding):
			back.Add(v, left.forgotten())
		case c != nil && c.Anything && !c.IsModelled && slices.ContainsFunc(c.Keeps, func(e program.Expr) bool { return r.isStream(e, v) }):
			frame := s.leavesAlone(program.Subject{Kind: program.PositionIn, Name: v.Of}, v)
			back.Add(v, framed(v, left.forgotten(), change{frame}))
		}
	}
	if len(back.Targets) > 0 {
		s.after = append(s.after, back)
	}
}

// isStream reports whether a pointer is the stream of which a ghost counts what is left.
func (r *remover) isStream(pointer program.Expr, left *program.Variable) bool {
	if len(left.Operands) == 0 {
		v, _ := pointer.(*program.Variable)
		return v != nil && left.Of == v.Name
	}
	if d, isDerived := pointer.(*program.Derived); isDerived && d.Kind == program.Load {
		return d.Name == left.Operands[0].Name
	}
	origin := r.origin(pointer)
	return origin != nil && origin == r.origin(left.Operands[0])
}

// countBits keeps, for each variable that a loop shifts to the left and that wraps, how many bits lie from its lowest 1 up.
func (r *remover) countBits() {
	for _, s := range r.steps {
		if !s.repeats || len(s.assign.Targets) == 0 || !doubles(s.assign.Targets[0], s.assign.Values[0]) {
			continue
		}
		v, shifts := s.assign.Targets[0], program.Overall(program.Shifts)
		bits := r.ghost(program.Bits, v.Name, v)
		bits.variable.Range.Max = big.NewInt(int64(new(big.Int).Sub(v.Range.Max, v.Range.Min).BitLen()))
		s.give(shifts, v, nil, or(equal(v, zero), less(zero, bits.variable)))
		// After a longer shift, this is more than there are, which is as good.
		s.carry(shifts, v, bits, program.If{Cond: equal(v, zero), Then: zero, Else: sub(bits.variable, one)})
	}
}

// doubles reports whether a value is a variable times an even constant, wrapped to some number of bits.
func doubles(v *program.Variable, value program.Expr) bool {
	wrapped, wraps := value.(program.Wrap)
	if !wraps || v.Range.Min == nil || wrapped.Range.Min.Cmp(v.Range.Min) != 0 {
		return false
	}
	product, _ := wrapped.Operand.(program.Binary)
	if product.Right == program.Expr(v) && product.Op == program.Mul {
		product.Left, product.Right = v, product.Left
	}
	factor, isConstant := product.Right.(program.Number)
	return product.Left == program.Expr(v) &&
		(product.Op == program.Mul && isConstant && factor.Value.Num().Bit(0) == 0 || product.Op == program.Add && product.Right == program.Expr(v))
}
