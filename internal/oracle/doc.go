// Package oracle is a test, and nothing else. It makes random while programs,
// and holds what the analysis says of each loop against runs of a plain
// interpreter, which works on the generator's own tree.
//
//	terminates       no run revisits a state without leaving the loop
//	never reached    no run reaches the loop
//	invariants       hold at every visit to the head
//	ranking          falls from every visit to the next
//	witness          leads to the loop, and round it again and again
//	terminates if C  with C assumed, no run revisits a state, and no witness is found
//	as comments      the printed ranking function and invariants are accepted
//
// Loops with triangular updates are also run to their end, and where no template is
// said to fit a small loop over the integers, brute force must find no function.
//
// A disagreement is printed with its seed, and shrunk. For a long run:
//
//	go test ./internal/oracle -run RandomPrograms -v -timeout 0 -programs 20000 -first-seed 1 -loop-timeout 100ms
package oracle
