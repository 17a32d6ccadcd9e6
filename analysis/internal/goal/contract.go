package goal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/remark"
	"lariat/internal/source"
)

// contractKey finds a function's contract from any reading of the file.
type contractKey struct {
	symbol string
	start  int
}

func keyOf(r *program.Routine) contractKey { return contractKey{r.Symbol, r.Header.Start} }

// contract is what has come of a function's `requires` comments.
type contract struct {
	// held are assumed in the function, and checked at its calls. None is said twice.
	held []Comment
	// unchecked holds those that a stand-in has from another file, and that cannot be used here.
	unchecked []judged
}

// judged is a `requires` comment with its flaw, if it has one.
type judged struct {
	Comment
	flaw *Flaw
}

func (u *Unit) contractOf(r *program.Routine) []Comment {
	if r == nil {
		return nil
	}
	return u.contracts[keyOf(r)].held
}

// addContract keeps those of a function's `requires` comments that can hold. If this file is the one to report the others, it returns a goal for that.
func (u *Unit) addContract(ctx context.Context, r *program.Routine, pool *remark.Pool) []*Goal {
	graph, gap := r.Lower(ctx, program.Plan{})
	var c contract
	var reported []judged
	for _, required := range r.Contract {
		one := judged{Comment: Comment{Span: required.Span, Kind: Requires, Text: required.Text}}
		switch {
		case gap != nil:
			one.flaw = &Flaw{Kind: Unanalysed, Gap: gap}
		case required.Fault != "":
			one.flaw = &Flaw{Kind: Unreadable, Err: errors.New(required.Fault)}
		default:
			one.flaw = flawOf(ctx, r, readCondition(graph.Starts[0], u.isCompiled(), append(slices.Clip(c.held), one.Comment)...))
		}
		isRepeated := slices.ContainsFunc(c.held, func(held Comment) bool { return held.Text == one.Text })
		if one.flaw == nil && !isRepeated {
			c.held = append(c.held, one.Comment)
		}
		if required.Span != (source.Span{}) {
			pool.Drop(required.Span)
			reported = append(reported, one)
			continue
		}
		if one.flaw == nil {
			continue
		}
		one.flaw.IsElsewhere, one.Span = true, r.Header
		if r.IsStandIn {
			c.unchecked = append(c.unchecked, one)
		} else if !r.IsElsewhere {
			reported = append(reported, one)
		}
	}
	u.contracts[keyOf(r)] = c
	if !r.IsStandIn {
		u.IsContracted[r.Name] = true
	}
	return u.reportOn(r, r.Header, reported)
}

// reportOn returns the goal that reports the flaws of some comments of a function, or none if there are no comments.
func (u *Unit) reportOn(r *program.Routine, at source.Span, comments []judged) []*Goal {
	if len(comments) == 0 {
		return nil
	}
	g := &Goal{Header: at, Extent: at, FunctionName: r.Name, Unit: u}
	for _, comment := range comments {
		g.Comments = append(g.Comments, comment.Comment)
		g.Claims = append(g.Claims, Claim{Flaw: comment.flaw})
		g.Key += fmt.Sprintf("requires %q ", comment.Text)
		if flaw := comment.flaw; flaw != nil {
			g.Key += fmt.Sprintf("%q %d %v %v %v ", r.Name, flaw.Kind, flaw.Err, flaw.Gap, flaw.IsElsewhere)
		}
	}
	return []*Goal{g}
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

// callChecks returns one for each place where a function calls another that has a contract.
func (u *Unit) callChecks(r *program.Routine) (checks []*Goal) {
	for i, site := range r.Sites {
		c := u.contracts[keyOf(site.Callee)]
		if len(site.Callee.Contract) == 0 || slices.Contains(r.Sites[:i], site) {
			continue
		}
		// The callee's own file may be assuming what cannot be checked here.
		unchecked := slices.Clone(c.unchecked)
		for j := range unchecked {
			unchecked[j].Span = site.Span
		}
		checks = append(checks, u.reportOn(site.Callee, site.Span, unchecked)...)
		if len(c.held) == 0 {
			continue
		}
		comments := slices.Clone(c.held)
		for j := range comments {
			comments[j].Span = site.Span
		}
		check := u.deferred(r, program.Plan{Target: r, Header: site.Span, Checks: site.Callee}, fmt.Sprint("call ", i, u.codeOf(site.Callee)), comments)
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
