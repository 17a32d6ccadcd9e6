package crash

import (
	"slices"

	"lariat/analysis/internal/program"
)

// checker collects the tests that a witness must pass before one step.
type checker struct {
	Rules
	tests []program.Expr
}

func (c *checker) statement(s *state, statement program.Statement) {
	use, value, isUse := c.useIn(statement)
	if isUse && use.Access == Overwrites {
		return
	}
	if span, _ := value.(program.Binary); isUse && use.Access == Spans {
		if p := c.evaluate(s, span.Left); p.flaws&Own != 0 {
			c.require(p.extent.holds(span.Left, span.Right), "whether `"+use.Text+"` has room for what the library does with it")
		}
		return
	}
	if read, isRead := value.(*program.Derived); isUse && isRead && use.Access == MayLoad {
		c.requireInBounds(s, read)
		return
	}
	switch statement := statement.(type) {
	case program.Assign:
		for _, value := range statement.Values {
			c.expression(s, value)
		}
	case program.Store:
		c.expression(s, statement.Value)
		c.place(s, statement.To, Writes)
	}
	if isUse && use.Access != Loads {
		c.pointer(s, value, use)
	}
}

func (c *checker) expression(s *state, e program.Expr) {
	switch e := e.(type) {
	case program.Binary:
		c.expression(s, e.Left)
		if e.Op == program.And || e.Op == program.Or {
			c.under(s, e.Left, e.Op == program.And, e.Right)
		} else {
			c.expression(s, e.Right)
		}
	case program.If:
		c.expression(s, e.Cond)
		c.under(s, e.Cond, true, e.Then)
		c.under(s, e.Cond, false, e.Else)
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

// under checks an operand that is evaluated only if a condition has some outcome.
func (c *checker) under(s *state, condition program.Expr, holds bool, e program.Expr) {
	c.expression(s.given(condition, holds), e)
}

// place checks a read or a store.
func (c *checker) place(s *state, d *program.Derived, access Access) {
	for _, operand := range d.Operands {
		c.expression(s, operand)
	}
	if d.Place.Root == nil && len(d.Operands) > 0 {
		c.pointer(s, d.Operands[0], Use{access, d.Name})
	}
	c.requireInBounds(s, d)
}

func (c *checker) requireInBounds(s *state, d *program.Derived) {
	c.require(c.inBounds(s, d), "whether `"+d.Name+"` is in bounds")
}

// require bars a witness unless a test is sure to hold. The graph does not get the test itself, since a proof that a loop ends must not rest on it.
func (c *checker) require(test program.Expr, what string) {
	if !isSame(test, always) {
		c.bar(what)
	}
}

func (c *checker) pointer(s *state, e program.Expr, use Use) {
	p, name := c.evaluate(s, e), "`"+use.Text+"`"
	isReleased := slices.ContainsFunc(p.origins, func(origin holder) bool { return slices.Contains(s.released, origin) })
	switch {
	case isReleased:
		c.bar("whether " + name + " has been released")
	case use.Access == Writes && p.flaws&ReadOnly != 0:
		c.bar("whether " + name + " is read-only")
	case use.Access == Releases && p.flaws&NotAllocated != 0:
		c.bar("whether " + name + " was allocated")
	case use.Access == Releases || p.flaws&Null == 0:
	default:
		c.bar("whether " + name + " uses a null pointer")
	}
}

// bar adds a test that no witness can pass.
func (c *checker) bar(what string) {
	passes := program.Maybe(what)
	passes.OnlyStops = true
	c.tests = append(c.tests, passes)
}
