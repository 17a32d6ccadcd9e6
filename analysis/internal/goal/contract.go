package goal

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// contractKey finds a function's contract from any reading of the file.
type contractKey struct {
	name  string
	start int
}

func (u *Unit) contractOf(r *program.Routine) []Comment {
	if r == nil {
		return nil
	}
	return u.contracts[contractKey{r.Name, r.Header.Start}]
}

// addContract keeps those of a function's `requires` comments that can hold, and returns the goal that reports the others.
func (u *Unit) addContract(ctx context.Context, r *program.Routine, comments []Comment) *Goal {
	g := &Goal{Header: r.Header, Extent: r.Header, FunctionName: r.Name, Comments: comments, Unit: u}
	graph, gap := r.Lower(ctx, program.Plan{})
	var held []Comment
	for _, comment := range comments {
		flaw := &Flaw{Kind: Unanalysed, Gap: gap}
		if gap == nil {
			flaw = flawOf(ctx, r, readCondition(graph.Starts[0], u.isCompiled(), append(slices.Clip(held), comment)...))
		}
		g.Claims = append(g.Claims, Claim{Flaw: flaw})
		g.Key += fmt.Sprintf("requires %q ", comment.Text)
		if flaw == nil {
			held = append(held, comment)
		} else {
			g.Key += fmt.Sprintf("%q %d %v %v ", r.Name, flaw.Kind, flaw.Err, flaw.Gap)
		}
	}
	u.contracts[contractKey{r.Name, r.Header.Start}], u.IsContracted[r.Name] = held, true
	return g
}

// flawOf returns why a condition cannot be assumed at a function's start, or nil.
func flawOf(ctx context.Context, r *program.Routine, c condition) *Flaw {
	startsProgram := r.Name == "main" || r.Reach == program.Start
	switch {
	case c.err != nil:
		return &Flaw{Kind: Unreadable, Err: c.err}
	case startsProgram && slices.ContainsFunc(c.variables, isGlobal):
		return &Flaw{Kind: NoCaller}
	case !c.canHold(ctx):
		return &Flaw{Kind: Unsatisfiable}
	}
	return nil
}

func isGlobal(v *program.Variable) bool {
	if v.Object != nil {
		return v.Object.Shared
	}
	return len(v.Operands) == 0 || slices.ContainsFunc(v.Operands, isGlobal)
}

// uncheckedCalls returns an obstacle if a function may be called without a check of its contract.
func uncheckedCalls(r *program.Routine, own []*program.Routine) []program.Obstacle {
	switch {
	case r.IsExposed:
		return []program.Obstacle{{Kind: program.ContractByPointer, Span: r.Header, Subject: r.Name}}
	case slices.ContainsFunc(r.Callers, func(caller *program.Routine) bool { return !slices.Contains(own, caller) }):
		return []program.Obstacle{{Kind: program.ContractElsewhere, Span: r.Header, Subject: r.Name}}
	}
	return nil
}

// callChecks returns one for each place where a function calls another that has a contract.
func (u *Unit) callChecks(r *program.Routine) (checks []*Goal) {
	for i, site := range r.Sites {
		comments := slices.Clone(u.contractOf(site.Callee))
		if len(comments) == 0 || slices.Contains(r.Sites[:i], site) {
			continue
		}
		for j := range comments {
			comments[j].Span = site.Span
		}
		check := u.deferred(r, program.Plan{Target: r, Header: site.Span, Checks: site.Callee}, fmt.Sprint("call ", i), comments)
		check.Header, check.Extent, checks = site.Span, site.Span, append(checks, check)
	}
	return checks
}

// assumeContracts stops each run that starts a function against its contract.
func (u *Unit) assumeContracts(f *program.Function) {
	for _, start := range f.Starts {
		for _, comment := range u.contractOf(start.Of) {
			// A name that this graph has no use for cannot be found in it, and the comment then says nothing.
			required := Precondition(start, comment.Text)
			if required != nil && start.Kind != program.Boundary {
				start.Head.Cond = program.Binary{Op: program.And, Left: cmp.Or[program.Expr](start.Head.Cond, program.Integer(1)), Right: required}
				// An infinity can pass `x >= y + 1` as code, and yet break what a proof draws from it.
				named := readCondition(start, false, comment).variables
				f.Assumptions = append(slices.Clip(f.Assumptions), u.finite(ir.FiniteInContract, named...)...)
			}
		}
	}
}
