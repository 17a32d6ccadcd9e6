// Package golang is a test, and nothing else. It makes random Go functions, compiles
// a copy of them whose loops burn fuel, and holds what the analysis says of each
// loop and recursion against runs of the exported ones. A panic ends a run.
//
//	terminates      no run stays in one visit of the loop, or recurses ever deeper
//	never reached   no run reaches the loop, or calls the function within itself
//	at most N       no visit comes back to the head more often
//	conditional     as terminates, for the runs that are seen to meet a `range` or `chain` condition
//	nonterminating  no run from the witness returns or panics
//
// A run that uses up its fuel may be merely long. It is excused if the ranking function falls all the
// way, or, where the test cannot work that out, if the function speaks of a large value.
// An internal error in a result fails the test too.
//
// A disagreement is printed with its seed, its functions and its inputs. To see it again, pass that seed
// and -programs 1. For a long run, where -results also prints each program with its verdicts:
//
//	go test ./internal/oracle/golang -run Verdicts -v -timeout 0 -programs 2000 -seed 1
package golang
