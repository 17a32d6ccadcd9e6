package prove

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"lariat/analysis/internal/goal"
	"lariat/synth"
	"lariat/synth/check"
)

// Fault is a comment that cannot be used, or that is not proved to hold.
type Fault struct {
	// Index is the comment's place among the goal's.
	Index int
	Kind  FaultKind
	// Flaw is set for one that is Flawed, and Err for one that is Undecided.
	Flaw *goal.Flaw
	Err  error
	// State breaks a comment that is false. It may be empty, if any state does.
	State []Binding
}

// FaultKind is the class of a fault.
type FaultKind uint8

// The kinds of fault.
const (
	Flawed FaultKind = iota + 1
	FalseOnEntry
	FalseInIteration
	// For Unchecked the steps have run out, and for Undecided the solver has no answer.
	Unchecked
	Undecided
	// UncheckedCall is a contract whose call the search did not get to. The result's evidence says why.
	UncheckedCall
)

// faultsOf lists, in order, the flaws of a goal's comments and the faults that their review has found.
func faultsOf(g *goal.Goal, found map[int]Fault) (faults []Fault) {
	for i, claim := range g.Claims {
		if claim.Flaw != nil {
			faults = append(faults, Fault{Index: i, Kind: Flawed, Flaw: claim.Flaw})
		} else if fault, hasFault := found[i]; hasFault {
			faults = append(faults, fault)
		}
	}
	return faults
}

// review checks the loop's comments in a view, and adds to the faults those that do not hold.
func (a *attempt) review(v view, faults map[int]Fault) synth.Review {
	var claims synth.Claims
	var invariants, rankings []int
	for i, claim := range a.goal.Claims {
		if claim.Invariant != nil {
			claims.Invariants, invariants = append(claims.Invariants, claim.Invariant), append(invariants, i)
		} else if claim.Ranking != nil {
			claims.Rankings, rankings = append(claims.Rankings, *claim.Ranking), append(rankings, i)
		}
	}
	indexes := slices.Concat(invariants, rankings)
	if len(indexes) == 0 {
		return synth.Review{}
	}
	// If the check halts, these stay.
	for _, i := range indexes {
		if _, hasFault := faults[i]; !hasFault {
			faults[i] = Fault{Index: i, Kind: Unchecked}
		}
	}
	review := synth.Verify(a.solver, v, claims)
	for n, err := range slices.Concat(review.Invariants, review.Rankings) {
		if i := indexes[n]; err != nil {
			faults[i] = a.faultOf(i, err)
		} else if faults[i].Kind == Unchecked {
			delete(faults, i)
		}
	}
	return review
}

func (a *attempt) faultOf(index int, err error) Fault {
	var refutation *check.Refutation
	if !errors.As(err, &refutation) {
		return Fault{Index: index, Kind: Undecided, Err: cmp.Or(a.solver.Trouble(), err)}
	}
	fault := Fault{Index: index, Kind: FalseInIteration, State: a.bindings(refutation.State())}
	if refutation.OnEntry {
		fault.Kind = FalseOnEntry
	}
	return fault
}

// adoptFaults makes those of a trial the ones that are reported.
func (a *attempt) adoptFaults(t trial) {
	clear(a.faults)
	maps.Copy(a.faults, t.faults)
}
