package check

import (
	"errors"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
	"lariat/templates"
)

var errMalformed = errors.New("the argument is malformed")

// Invariant checks that a fact holds at every visit to the loop's head.
func Invariant(s solve.Solver, l *lasso.Lasso, fact *linear.Formula) (*Proof[*linear.Formula], error) {
	if !l.State.Covers(fact.Vars()) {
		return nil, errMalformed
	}
	return prove(s, fact, Initiation(l, fact), Consecution(l, fact, fact))
}

// Summary checks that a fact holds whenever a function returns, given the lasso that arrives at its exit.
func Summary(s solve.Solver, l *lasso.Lasso, fact *linear.Formula) (*Proof[*linear.Formula], error) {
	if !l.State.Covers(fact.Vars()) {
		return nil, errMalformed
	}
	obligation := Initiation(l, fact)
	obligation.Claim = "the summary holds at the function's exit, if it does of the calls in it"
	return prove(s, fact, obligation)
}

// Termination checks that no run goes round the loop for ever.
func Termination(s solve.Solver, l *lasso.Lasso, argument lasso.Termination) (*Proof[lasso.Termination], error) {
	whole := l
	if argument.SkipsFirst {
		l = l.Peeled()
	}
	invariant := linear.And(argument.Invariants...)
	obligations, err := ending(l, invariant, argument)
	if err != nil || !l.State.Covers(invariant.Vars()) {
		return nil, errMalformed
	}
	if invariant != linear.True {
		obligations = append([]Obligation{Initiation(l, invariant), Consecution(l, invariant, invariant)}, obligations...)
	}
	proof, err := prove(s, argument, obligations...)
	if err != nil {
		return nil, err
	}
	proof.pace = paceOf(s, whole, argument)
	return proof, nil
}

// ending claims that the loop ends, taking the invariants on trust.
func ending(l *lasso.Lasso, invariant *linear.Formula, argument lasso.Termination) ([]Obligation, error) {
	if argument.Growth != nil {
		return Growth(l, invariant, *argument.Growth)
	}
	if argument.Step.Sign() <= 0 || !l.State.Covers(argument.Ranking.Vars()) {
		return nil, errMalformed
	}
	return []Obligation{Descent(l, argument)}, nil
}

// Initiation claims that a fact holds when the loop is entered.
func Initiation(l *lasso.Lasso, fact *linear.Formula) Obligation {
	return Obligation{
		Claim:          "the invariants hold on entry",
		Counterexample: linear.And(l.Stem.Formula, linear.Not(fact).Apply(l.State.To(l.Stem.Next))),
		OnEntry:        true,
		state:          stateWith(l, l.Stem.Next),
	}
}

// Consecution claims that a fact holds after any iteration that starts where given does.
func Consecution(l *lasso.Lasso, given, fact *linear.Formula) Obligation {
	return Obligation{
		Claim:          "an iteration preserves the invariants",
		Counterexample: linear.And(given, l.Loop.Formula, linear.Not(fact).Apply(l.State.To(l.Loop.Next))),
		state:          stateWith(l, l.State.Terms()),
	}
}

// Descent claims that the ranking function falls, taking the invariants on trust.
func Descent(l *lasso.Lasso, argument lasso.Termination) Obligation {
	loop := l.Assuming(linear.And(argument.Invariants...)).Repeated(argument.Ranking.Iterations()).Loop
	return Obligation{
		Claim:          "the ranking function is bounded and falls",
		Counterexample: linear.And(loop.Formula, linear.Not(argument.Ranking.Relation(templates.Lenient, l.State.To(loop.Next), argument.Step))),
		state:          stateWith(l, l.State.Terms()),
	}
}

func stateWith(l *lasso.Lasso, values []linear.Term) linear.Substitution {
	state := linear.Substitution{}
	for i, v := range l.State {
		state[v] = values[i]
	}
	return state
}
