// Package calls is a test, and nothing else. It makes random C programs, of one file or
// several, whose functions call each other by name and through a pointer. It compiles them with gcc, and holds what the analysis
// says of each loop and recursion against runs of the exported functions, or of
// the entry if the file has one. A run with signed overflow proves nothing.
//
//	terminates      no run stays in one visit of the loop, or recurses ever deeper
//	never reached   no run reaches the loop, or calls the function within itself
//	nonterminating  no run from the witness returns
//
// A disagreement is printed with its seed, its file and its inputs. For a long run:
//
//	go test ./internal/oracle/calls -run Verdicts -v -timeout 0 -programs 1000 -seed 1
package calls
