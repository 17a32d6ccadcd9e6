package crash

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
)

// checker collects the tests that a witness must pass before one step.
type checker struct {
	Rules
	tests []program.Expr
	// depth counts the conditions that decide whether the current operand is evaluated.
	depth int
}

func (c *checker) statement(s *state, statement program.Statement) {
	switch statement := statement.(type) {
	case program.Assign:
		for _, value := range statement.Values {
			c.expression(s, value)
		}
	case program.Store:
		c.expression(s, statement.Value)
		c.place(s, statement.To, Writes)
	}
	if use, pointer, isUse := c.useIn(statement); isUse {
		c.pointer(s, pointer, use)
	}
}

func (c *checker) expression(s *state, e program.Expr) {
	switch e := e.(type) {
	case program.Binary:
		c.expression(s, e.Left)
		if e.Op == program.And || e.Op == program.Or {
			c.under(s.given(e.Left, e.Op == program.And), e.Right)
		} else {
			c.expression(s, e.Right)
		}
	case program.If:
		c.expression(s, e.Cond)
		c.under(s.given(e.Cond, true), e.Then)
		c.under(s.given(e.Cond, false), e.Else)
	case program.Not:
		c.expression(s, e.Operand)
	case program.Wrap:
		c.expression(s, e.Operand)
	case program.Provided:
		c.expression(s, e.Otherwise)
	case *program.Derived:
		if e.Kind == program.Load {
			c.place(s, e, Reads)
			return
		}
		for _, operand := range e.Operands {
			c.expression(s, operand)
		}
	}
}

// under checks an operand that need not be evaluated.
func (c *checker) under(s *state, e program.Expr) {
	c.depth++
	c.expression(s, e)
	c.depth--
}

// place checks a read or a store.
func (c *checker) place(s *state, d *program.Derived, access Access) {
	for _, operand := range d.Operands {
		c.expression(s, operand)
	}
	p := d.Place
	if p.Root == nil && len(d.Operands) > 0 {
		c.pointer(s, d.Operands[0], Use{access, d.Name})
		return
	}
	if len(p.Path) != 1 || p.Length == 0 || len(d.Operands) == 0 || p.Path[0] != program.Element {
		return
	}
	index, isConstant := d.Operands[0].(program.Number)
	if isConstant && (index.Value.Sign() < 0 || index.Value.Cmp(big.NewRat(p.Length, 1)) >= 0) {
		c.bar("`"+d.Name+"`, which is outside its array", false)
	}
}

func (c *checker) pointer(s *state, e program.Expr, use Use) {
	p, name := c.evaluate(s, e), "`"+use.Text+"`"
	isReleased := slices.ContainsFunc(p.origins, func(origin holder) bool { return slices.Contains(s.released, origin) })
	switch {
	case isReleased:
		c.bar("whether "+name+" has been released", false)
	case use.Access == Writes && p.flaws&ReadOnly != 0:
		c.bar("whether "+name+" is read-only", false)
	case use.Access == Releases && p.flaws&NotAllocated != 0:
		c.bar("whether "+name+" was allocated", false)
	case use.Access == Releases || p.flaws&Null == 0:
	case c.HasPicks && c.depth == 0 && program.IsRepeatable(e, program.MaxOperand):
		c.tests = append(c.tests, program.Not{Operand: program.Binary{Op: program.Equal, Left: baseOf(e), Right: program.Integer(0)}})
	default:
		c.bar("whether "+name+" uses a null pointer", !c.HasPicks)
	}
}

// baseOf takes the offsets and the casts off a pointer.
func baseOf(e program.Expr) program.Expr {
	switch e := e.(type) {
	case program.Binary:
		return baseOf(e.Left)
	case *program.Derived:
		if e.Kind == program.Cast || e.Kind == program.Address && e.Place.Root == nil {
			return baseOf(e.Operands[0])
		}
	}
	return e
}

// bar adds a test that no witness can pass. A graph with picks may do without it, if it says so.
func (c *checker) bar(what string, yieldsToPicks bool) {
	passes := program.Maybe(what)
	passes.OnlyStops, passes.YieldsToPicks = true, yieldsToPicks
	c.tests = append(c.tests, passes)
}
