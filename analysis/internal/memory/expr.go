package memory

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
)

var zero, one = program.Integer(0), program.Integer(1)

func integer(n *big.Int) program.Number { return program.Number{Value: new(big.Rat).SetInt(n)} }

func binary(op program.Op, a, b program.Expr) program.Expr {
	return program.Binary{Op: op, Left: a, Right: b}
}

func add(a, b program.Expr) program.Expr    { return binary(program.Add, a, b) }
func sub(a, b program.Expr) program.Expr    { return binary(program.Sub, a, b) }
func less(a, b program.Expr) program.Expr   { return binary(program.Less, a, b) }
func lessEq(a, b program.Expr) program.Expr { return binary(program.LessEq, a, b) }
func equal(a, b program.Expr) program.Expr  { return binary(program.Equal, a, b) }
func and(a, b program.Expr) program.Expr    { return binary(program.And, a, b) }
func or(a, b program.Expr) program.Expr     { return binary(program.Or, a, b) }
func not(a program.Expr) program.Expr       { return program.Not{Operand: a} }

// allOf joins at least one condition.
func allOf(conditions []program.Expr) program.Expr {
	all := conditions[0]
	for _, condition := range conditions[1:] {
		all = and(all, condition)
	}
	return all
}

func between(low, e, high program.Expr) program.Expr { return and(lessEq(low, e), lessEq(e, high)) }

func within(e program.Expr, r program.Range) program.Expr {
	return between(integer(r.Min), e, integer(r.Max))
}

func isZero(e program.Expr) bool {
	n, isNumber := e.(program.Number)
	return isNumber && n.Value.Sign() == 0
}

// integerOf returns the value of a constant, or nil.
func integerOf(e program.Expr) *big.Int {
	if n, isNumber := e.(program.Number); isNumber && n.Value.IsInt() {
		return n.Value.Num()
	}
	return nil
}

// split parts a pointer into the variable that it is counted from, and an offset. Without such a variable it gives nil.
func split(pointer program.Expr) (base *program.Variable, offset program.Expr) {
	switch e := pointer.(type) {
	case *program.Variable:
		return e, zero
	case program.Binary:
		if base, offset = split(e.Left); base != nil && (e.Op == program.Add || e.Op == program.Sub) {
			return base, binary(e.Op, offset, e.Right)
		}
	}
	return nil, nil
}

// give states, before a step, a fact that a proviso adds about a value. Guards are the tests that lead to it.
func (s *step) give(p program.Proviso, about *program.Variable, guards []program.Expr, fact program.Expr) {
	const mostGuards = 6
	if len(guards) > mostGuards {
		return
	}
	for _, guard := range guards {
		fact = or(not(guard), fact)
	}
	// Slicing keeps a fact only if it names something that matters.
	fact = and(fact, equal(about, about))
	for _, e := range s.evaluations {
		if slices.Contains(e.variable.Operands, about) {
			fact = and(fact, equal(e.variable, e.variable))
		}
	}
	s.before = append(s.before, program.Given{Fact: s.provided(p, about, fact, one)})
}

func (s *step) provided(p program.Proviso, about *program.Variable, then, otherwise program.Expr) program.Provided {
	s.block.HasProvisos = true
	provided := program.Provided{Proviso: p, Then: then, Otherwise: otherwise}
	if about != nil {
		provided.About = about
	}
	return provided
}

// assignsOnly reports whether a variable is the one that the program sets at a step.
func (s *step) assignsOnly(v *program.Variable) bool {
	return len(s.assign.Targets) == 1+len(s.carried) && s.assign.Targets[0] == v
}

// carry gives a ghost its new value, under a proviso, at once with the step's own assignment.
func (s *step) carry(p program.Proviso, about *program.Variable, ghost *cell, value program.Expr) {
	s.assign.Add(ghost.variable, s.provided(p, about, value, ghost.forgotten()))
	s.carried = append(s.carried, ghost.variable)
}

// update carries a ghost of a string over the step's store to that string.
func (s *step) update(about *program.Variable, ghost *cell, value program.Expr) {
	s.carry(underStrings, about, ghost, value)
	s.updated = append(s.updated, ghost.variable)
}
