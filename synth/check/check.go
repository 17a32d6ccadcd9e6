// Package check decides whether an argument is a proof. Whatever found the
// argument is not trusted: a verdict needs a [Proof] that is [Admitted], and only this package makes either.
//
// It works from a loop's own formulas and the argument as it is printed. Each
// step of a proof is an [Obligation], a formula that must have no model.
package check

import (
	"errors"
	"fmt"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/solve"
)

// Obligation is one step of a proof.
type Obligation struct {
	Claim string
	// Counterexample has a model exactly if the claim is false.
	Counterexample *linear.Formula
	// OnEntry says that the claim is about entering the loop, not about an iteration.
	OnEntry bool
	// state gives, in such a model, the state at the loop's head that breaks the claim.
	state linear.Substitution
	// products say what some variables of the counterexample stand for.
	products []linear.Product
}

// Proof is an argument all of whose obligations were met.
type Proof[Argument any] struct {
	argument    Argument
	obligations []Obligation
	// pace is set for a proof of termination. It is found with the proof, since Admit has no solver.
	pace pace
}

// Argument returns what was proved.
func (p *Proof[Argument]) Argument() Argument { return p.argument }

// Script returns SMT-LIB commands that pose each obligation. A solver answers unsat to each.
func (p *Proof[Argument]) Script(symbol func(linear.Var) string) string {
	var out strings.Builder
	for _, o := range p.obligations {
		fmt.Fprintf(&out, "; Claim: %s.\n(push 1)\n", o.Claim)
		solve.WriteQuery(&out, o.Counterexample, symbol, o.products...)
		out.WriteString("(check-sat)\n(pop 1)\n")
	}
	return out.String()
}

// Refutation is the error for an obligation that is not met.
type Refutation struct {
	Obligation
	Model linear.Model
}

// State returns the state at the loop's head that breaks a claim of termination.
func (r *Refutation) State() linear.Model {
	state := linear.Model{}
	for v, value := range r.state {
		state[v] = value.Eval(r.Model)
	}
	return state
}

func (r *Refutation) Error() string { return "it is false that " + r.Claim }

// errUndecided is the error for an obligation that could not be decided.
var errUndecided = errors.New("the solver could not decide an obligation")

// Verify returns nil if the obligation is met.
func (o Obligation) Verify(s solve.Solver) error {
	switch model, status := s.Knowing(o.products).Solve(o.Counterexample); status {
	case solve.Unsat:
		return nil
	case solve.Sat:
		return &Refutation{o, model}
	default:
		return errUndecided
	}
}

func prove[Argument any](s solve.Solver, argument Argument, obligations ...Obligation) (*Proof[Argument], error) {
	for _, o := range obligations {
		if err := o.Verify(s); err != nil {
			return nil, err
		}
	}
	return &Proof[Argument]{argument: argument, obligations: obligations}, nil
}
