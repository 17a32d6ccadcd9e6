package memory

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
)

var underGaps = program.Overall(program.Gaps)

// meeting is a test that a counter passes once in each lap of a ring: `n % 8 == 0`, or `i == start` where `i = (i + 1) % size`.
type meeting struct {
	counter *program.Variable
	// tested is the side that follows the counter, and target is the other.
	tested, target, modulus program.Expr
	// step moves the counter by stride, modulo the modulus.
	step   *step
	stride residue
}

// countGaps keeps, for each loop that is left at a meeting, how many steps of its counter lie before that.
func (r *remover) countGaps(heads map[*program.Block]*program.Loop) {
	moves := map[inLoop][]*step{}
	for _, s := range r.steps {
		if s.repeats && len(s.assign.Targets) > 0 && s.assignsOnly(s.assign.Targets[0]) {
			key := inLoop{s.assign.Targets[0], s.time}
			moves[key] = append(moves[key], s)
		}
	}
	counted := 0
	for _, s := range r.steps {
		if !s.repeats || s.original != nil {
			continue
		}
		s.block.Cond = program.Rewrite(s.block.Cond, func(test program.Expr) program.Expr {
			m := r.meetingOf(test, func(v *program.Variable) []*step { return moves[inLoop{v, s.time}] })
			if m == nil || counted == maxGhosts {
				return test
			}
			l := r.loopAround(s.block, heads)
			if l == nil || !l.holds(m.step.block) || l.holds(s.block.Then) && l.holds(s.block.Else) {
				return test
			}
			counted++
			return r.countGap(s, m, test, !l.leads(l.head, s.block, m.step.block))
		})
	}
}

// meetingOf takes a test apart, or gives nil.
func (r *remover) meetingOf(test program.Expr, movesOf func(*program.Variable) []*step) *meeting {
	equation, _ := test.(program.Binary)
	if equation.Op != program.Equal {
		return nil
	}
	for _, sides := range [][2]program.Expr{{equation.Left, equation.Right}, {equation.Right, equation.Left}} {
		for _, term := range program.Terms(sides[0]) {
			counter, _ := term.(*program.Variable)
			if pointer := r.pointerBehind(counter); pointer != nil {
				counter = pointer
			}
			for _, s := range movesOf(counter) {
				if m := (&meeting{counter: counter, tested: sides[0], target: sides[1], step: s}); r.isSure(m) {
					return m
				}
			}
		}
	}
	return nil
}

// isSure fills in the modulus and the stride, and reports whether the steps come to every remainder.
func (r *remover) isSure(m *meeting) bool {
	moved := m.step.assign.Values[0]
	if m.modulus = modulusOf(m.tested); m.tested == program.Expr(m.counter) {
		m.modulus = modulusOf(moved)
	}
	if m.modulus == nil || !program.IsRepeatable(moved, program.MaxOperand) {
		return false
	}
	for _, fixed := range []program.Expr{m.modulus, m.target} {
		if !program.IsRepeatable(fixed, program.MaxOperand) || slices.Contains(program.Terms(fixed), program.Expr(m.counter)) {
			return false
		}
	}
	stride, isLinear := r.residueOf(moved, m)
	tested, followsCounter := r.residueOf(m.tested, m)
	if m.stride = stride; !isLinear || !followsCounter || stride.times != 1 || tested.times != 1 {
		return false
	}
	// Only a step of 1 suits a modulus that is not known.
	common := new(big.Int).Abs(stride.plus)
	if size := integerOf(m.modulus); size != nil {
		common.GCD(nil, nil, common, size)
	}
	return common.Cmp(big.NewInt(1)) == 0
}

// countGap returns the test with the ghost in it.
//
// A loop that steps before it tests goes a whole lap from its target. So there a meeting counts as a lap away, and not as 0 steps.
func (r *remover) countGap(s *step, m *meeting, test program.Expr, stepsFirst bool) program.Expr {
	var least, met program.Expr = zero, zero
	size := magnitude(m.modulus)
	if stepsFirst {
		least, met = one, size
	}
	tested, _ := r.residueOf(m.tested, m)
	gap := r.ghost(program.Steps, m.counter.Name, m.counter, m.target, m.modulus, integer(tested.plus), integer(m.stride.plus), least)
	if gap == nil {
		return test
	}
	if v := gap.variable; !slices.Contains(m.step.carried, v) {
		lapped, afterWrap := gap.forgotten(), gap.forgotten()
		if stepsFirst {
			lapped = met
		}
		next := program.Expr(program.If{Cond: less(least, v), Then: sub(v, one), Else: lapped})
		if len(m.stride.needs) > 0 {
			// A counter that wraps to 0 is at a multiple of anything.
			if tested.plus.Sign() == 0 && isZero(m.target) && !m.counter.IsPointer {
				afterWrap = program.If{Cond: equal(m.step.assign.Values[0], zero), Then: met, Else: afterWrap}
			}
			next = program.If{Cond: allOf(m.stride.needs), Then: next, Else: afterWrap}
		}
		m.step.carry(underGaps, v, gap, next)
		m.blur(v, size)
	}
	isDue := lessEq(gap.variable, zero)
	if stepsFirst {
		isDue = lessEq(size, gap.variable)
	}
	isMet := allOf(slices.Concat([]program.Expr{isDue}, tested.needs, m.reduced(size)))
	// A proof by the gap has no other use for the test, whose two sides would double the paths.
	return s.provided(underGaps, gap.variable, or(isMet, program.Maybe(gap.what)), test)
}

// blur keeps, of a step that takes a remainder by a variable, only that it stays in the ring. The gap says the rest, in far fewer cases.
func (m *meeting) blur(gap *program.Variable, size program.Expr) {
	s := m.step
	remainder, _ := s.assign.Values[0].(program.Binary)
	if modulusOf(remainder) == nil || integerOf(m.modulus) != nil {
		return
	}
	anywhere := m.counter.Forgotten(program.Cause{Kind: program.Remainder})
	fact := or(lessEq(size, zero), and(lessEq(zero, m.counter), less(m.counter, size)))
	if remainder.Op == program.TruncMod {
		dividend := &program.Variable{Name: m.counter.Name, Temporary: true}
		s.assign.Add(dividend, remainder.Left)
		fact = or(less(dividend, zero), fact)
	}
	s.assign.Values[0] = s.provided(underGaps, gap, anywhere, remainder)
	s.after = append(s.after, program.Given{Fact: s.provided(underGaps, gap, fact, one)})
}

// reduced lists what makes the two sides of the test equal, once they have the same remainder.
func (m *meeting) reduced(size program.Expr) []program.Expr {
	needs := []program.Expr{lessEq(zero, m.target), less(m.target, size)}
	switch remainder, isRemainder := m.tested.(program.Binary); {
	case !isRemainder:
		return append(needs, lessEq(zero, m.tested), less(m.tested, size))
	case remainder.Op == program.TruncMod && !isZero(m.target):
		return append(needs, lessEq(zero, remainder.Left))
	}
	return needs
}

// residue says that a value has the remainder of `times*counter + plus`, if all that it needs holds.
type residue struct {
	times int
	plus  *big.Int
	needs []program.Expr
}

// residueOf works that out for the counter and the modulus of a meeting.
func (r *remover) residueOf(e program.Expr, m *meeting) (residue, bool) {
	if program.Equivalent(e, m.modulus) {
		return residue{plus: new(big.Int)}, true
	}
	switch e := e.(type) {
	case program.Number:
		return residue{plus: e.Value.Num()}, e.Value.IsInt()
	case *program.Variable:
		isAddress := r.pointerBehind(e) == m.counter && (dividesSize(m.modulus, e.Range) || dividesSize(m.modulus, e.Machine))
		return residue{times: 1, plus: new(big.Int)}, e == m.counter && e.Sort == program.Int || isAddress
	case program.Wrap:
		inner, ok := r.residueOf(e.Operand, m)
		if !dividesSize(m.modulus, e.Range) {
			inner.needs = append(inner.needs, within(e.Operand, e.Range))
		}
		return inner, ok
	case program.Binary:
		if modulus := modulusOf(e); modulus != nil && program.Equivalent(modulus, m.modulus) {
			return r.residueOf(e.Left, m)
		}
		left, isLeft := r.residueOf(e.Left, m)
		right, isRight := r.residueOf(e.Right, m)
		switch needs := slices.Concat(left.needs, right.needs); {
		case !isLeft || !isRight:
		case e.Op == program.Add:
			return residue{left.times + right.times, new(big.Int).Add(left.plus, right.plus), needs}, true
		case e.Op == program.Sub:
			return residue{left.times - right.times, new(big.Int).Sub(left.plus, right.plus), needs}, true
		}
	}
	return residue{}, false
}

// pointerBehind returns the pointer to bytes whose address a cell holds as a number, or nil.
func (r *remover) pointerBehind(v *program.Variable) *program.Variable {
	c := r.byVariable[v]
	if c == nil || c.node == nil || !c.node.IsByteAddress {
		return nil
	}
	pointer, _ := c.node.Operands[0].(*program.Variable)
	return pointer
}

// modulusOf returns the divisor of a remainder, or nil.
func modulusOf(e program.Expr) program.Expr {
	if remainder, _ := e.(program.Binary); remainder.Op == program.EuclidMod || remainder.Op == program.TruncMod {
		return remainder.Right
	}
	return nil
}

// dividesSize reports whether wrapping into a range keeps the remainders by a modulus.
func dividesSize(modulus program.Expr, r program.Range) bool {
	divisor := integerOf(modulus)
	if divisor == nil || divisor.Sign() == 0 || r.Min == nil || r.Max == nil {
		return false
	}
	size := new(big.Int).Sub(r.Max, r.Min)
	return size.Mod(size.Add(size, big.NewInt(1)), divisor).Sign() == 0
}

func magnitude(e program.Expr) program.Expr {
	if n := integerOf(e); n != nil {
		return integer(new(big.Int).Abs(n))
	}
	if v, _ := e.(*program.Variable); v != nil && v.Range.Min != nil && v.Range.Min.Sign() >= 0 {
		return v
	}
	return program.If{Cond: less(e, zero), Then: sub(zero, e), Else: e}
}
