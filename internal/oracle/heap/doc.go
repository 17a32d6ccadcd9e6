// Package heap is a test, and nothing else. It makes random C functions over
// pointers, structs, arrays, strings, lists, streams and floats, compiles them
// with gcc's sanitisers, and holds what the analysis says of each loop against
// their runs. A run with undefined behaviour proves nothing.
//
//	terminates      no run stays in the loop
//	never reached   no run reaches the loop
//	conditional     no run that meets the conditions stays in the loop
//	nonterminating  no run from the witness returns; one that the search finds is run by its repro
//
// A disagreement is printed with its function and its inputs, both as C. For a long run:
//
//	go test ./internal/oracle/heap -run Verdicts -v -timeout 0 -functions 5000 -seed 1
package heap
