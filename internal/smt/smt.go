// Package smt asks Z3 whether formulas are satisfiable. Z3 runs in child
// processes that speak SMT-LIB 2, so it can be killed at a deadline and capped
// in memory, and its crash costs one query.
//
// The query
//
//	Query{Script: "(declare-const x Real) (assert (= (* 2 x) 1))", Values: []string{"x"}}
//
// has the answer
//
//	Answer{Sat: true, Values: {"x": 1/2}}
//
// The package deals in text. It builds no formulas, and has no incremental
// solving: after push and pop, Z3's models depend on earlier queries.
package smt

import (
	"errors"
	"math"
	"math/big"
)

// Query is one question for the solver.
type Query struct {
	// Script holds declarations and assertions. A set-logic may come first, and
	// saves older versions of Z3 about 10 ms.
	Script string
	// Check is the command that decides the script. Empty means (check-sat).
	Check string
	// Values are the symbols whose values are wanted if the script is satisfiable.
	Values []string
	// Limit, if not 0, is the most work that Z3 may do, up to [MaxWork]. Z3 counts
	// its work in units of its own, which are the same on a busy machine.
	Limit int64
}

// MaxWork is the greatest limit that Z3 takes.
const MaxWork = math.MaxUint32

// Answer is the solver's decision.
type Answer struct {
	Sat bool
	// Values has an entry for each of [Query.Values], spelled the same, if Sat.
	// True is 1 and false is 0.
	Values map[string]*big.Rat
	// Work is what a query with a limit took. It is set beside [ErrUndecided] and [ErrIrrational] too.
	Work int64
}

// The reasons for having no answer. None says anything about the formula.
var (
	// ErrNotFound means that there is no Z3 that can be run.
	ErrNotFound = errors.New("no Z3 found: install it with `apt install z3`, `brew install z3` or `pip install z3-solver`")
	// ErrUndecided means that Z3 gave up, reached the limit or ran out of memory.
	ErrUndecided = errors.New("the solver could not decide")
	// ErrIrrational means that a wanted value is not a rational number.
	ErrIrrational = errors.New("the solver's model is irrational")
	// ErrFailed means that Z3 crashed, reported an error or printed nonsense.
	ErrFailed = errors.New("the solver failed")
)
