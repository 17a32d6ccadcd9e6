package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"lariat/analysis/internal/notation"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
)

// contractKey finds a function's contract from any reading of the file.
type contractKey struct {
	name  string
	start int
}

func (u *unit) contractOf(r *program.Routine) []Comment {
	if r == nil {
		return nil
	}
	return u.contracts[contractKey{r.Name, r.Header.Start}]
}

// addContract keeps those of a function's `requires` comments that can hold, and returns the check that reports the others.
func (u *unit) addContract(ctx context.Context, r *program.Routine, comments []Comment) *Loop {
	check := &Loop{Header: r.Header, Extent: r.Header, Function: r.Name, Comments: comments, claims: make([]claim, len(comments)), unit: u}
	graph, failure := r.Lower(ctx, program.Plan{})
	var held []Comment
	for i, comment := range comments {
		err := failure
		if err != nil {
			err = fmt.Errorf("this `requires` comment is not used, since Lariat cannot analyse %w", err)
		} else if c := readCondition(graph.Starts[0], append(slices.Clip(held), comment)...); c.err != nil {
			err = fmt.Errorf("this `requires` comment cannot be read: %w", c.err)
		} else if (r.Name == "main" || r.Reach == program.Start) && slices.ContainsFunc(c.variables, isGlobal) {
			err = errors.New("`requires " + comment.Text + "` is not assumed, since no caller sets the globals before `" + r.Name + "` starts")
		} else if !c.canHold(ctx) {
			err = errors.New("`requires " + comment.Text + "` can never hold, so it is not assumed")
		}
		if check.claims[i].err = err; err == nil {
			held = append(held, comment)
		}
		check.Key += fmt.Sprintf("requires %q %v ", comment.Text, err)
	}
	u.contracts[contractKey{r.Name, r.Header.Start}] = held
	return check
}

func isGlobal(v *program.Variable) bool {
	if v.Object != nil {
		return v.Object.Shared
	}
	return len(v.Operands) == 0 || slices.ContainsFunc(v.Operands, isGlobal)
}

// uncheckedCalls says how a function may be called without a check of its contract, or gives "".
func uncheckedCalls(r *program.Routine, own []*program.Routine) string {
	switch {
	case r.IsExposed:
		return "may be called through a pointer"
	case slices.ContainsFunc(r.Callers, func(caller *program.Routine) bool { return !slices.Contains(own, caller) }):
		return "is called from another file"
	}
	return ""
}

// callChecks returns one for each place where a function calls another that has a contract.
func (u *unit) callChecks(r *program.Routine) (checks []*Loop) {
	for i, site := range r.Sites {
		comments := slices.Clone(u.contractOf(site.Callee))
		if len(comments) == 0 || slices.Contains(r.Sites[:i], site) {
			continue
		}
		for j := range comments {
			comments[j].Span = site.Span
		}
		check := u.later(r, program.Plan{Target: r, Header: site.Span, Checks: site.Callee}, fmt.Sprint("call ", i), comments)
		check.Header, check.Extent, checks = site.Span, site.Span, append(checks, check)
	}
	return checks
}

// assumeContracts stops each run that starts a function against its contract.
func (u *unit) assumeContracts(f *program.Function) {
	for _, start := range f.Starts {
		for _, comment := range u.contractOf(start.Of) {
			// A name that this graph has no use for cannot be found in it, and the comment then says nothing.
			if c := readCondition(start, comment); c.err == nil && start.Kind != program.Boundary {
				start.Head.Cond = program.Binary{Op: program.And, Left: cmp.Or[program.Expr](start.Head.Cond, program.Integer(1)), Right: c.expr(c.formula)}
			}
		}
	}
}

// condition is what some comments say of the variables at a function's start.
type condition struct {
	formula   *linear.Formula
	variables []*program.Variable
	err       error
}

func readCondition(start *program.Loop, comments ...Comment) condition {
	c := condition{formula: linear.True}
	scope := notation.NewScope(start.Names, func(name string) (linear.Term, bool) {
		switch meaning := start.Lookup(name).(type) {
		case program.Number:
			return linear.Constant(rat.FromBig(meaning.Value)), true
		case *program.Variable:
			if !slices.Contains(c.variables, meaning) {
				c.variables = append(c.variables, meaning)
			}
			return c.symbol(slices.Index(c.variables, meaning)).Term(), true
		}
		return linear.Term{}, false
	})
	for _, comment := range comments {
		formula, err := notation.Invariant(comment.Text, scope)
		if err != nil {
			return condition{err: err}
		}
		c.formula = linear.And(c.formula, formula)
	}
	return c
}

func (c *condition) symbol(i int) linear.Var {
	return linear.NewVar(i, c.variables[i].Sort != program.Real)
}

func (c *condition) canHold(ctx context.Context) bool {
	parts := []*linear.Formula{c.formula}
	for i, v := range c.variables {
		if !v.IsPointer {
			parts = append(parts, unfold.Within(c.symbol(i).Term(), cmp.Or(v.Machine, v.Range)))
		}
	}
	_, possible := solve.New(ctx, nil).Possible(parts...)
	return possible
}

func (c *condition) expr(f *linear.Formula) program.Expr {
	binary := func(op program.Op, a, b program.Expr) program.Expr { return program.Binary{Op: op, Left: a, Right: b} }
	number := func(r rat.Rat) program.Expr { return program.Number{Value: r.Big()} }
	if f.Kind != linear.Atomic {
		op, whole := program.And, number(rat.One)
		if f.Kind == linear.Disjunction {
			op, whole = program.Or, number(rat.Zero)
		}
		for _, part := range f.Parts {
			whole = binary(op, whole, c.expr(part))
		}
		return whole
	}
	term, zero := number(f.Atom.Term.Const), number(rat.Zero)
	for _, p := range f.Atom.Term.Parts {
		term = binary(program.Add, term, binary(program.Mul, number(p.Coeff), c.variables[p.Var.Index()]))
	}
	if f.Atom.IsCongruence() {
		term = binary(program.EuclidMod, term, number(f.Atom.Modulus))
	}
	switch f.Atom.Relation {
	case linear.NonNegative:
		return binary(program.LessEq, zero, term)
	case linear.Positive, linear.NotMultiple:
		return binary(program.Less, zero, term)
	default:
		return binary(program.Equal, term, zero)
	}
}
