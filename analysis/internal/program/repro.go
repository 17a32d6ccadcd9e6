package program

import "lariat/internal/source"

// Repro asks for a program that makes an endless run.
type Repro struct {
	// From names the function to call.
	From string
	// Inputs, Choices and Repeats are those of a witness.
	Inputs, Choices, Repeats []Binding
	// IsRecursion and MayOverflow say how a machine may end the run. Wraps says that it needs signed arithmetic to wrap.
	IsRecursion, MayOverflow, Wraps bool
	// Name is that of the program's own file. Source is its path to the code, if that is not to be absolute.
	Name, Source string
	// IsForReplay asks for a program that has the code in its own text. It need not build on this machine.
	IsForReplay bool
}

// Replay asks whether the program of a witness comes to a loop or a recursive call.
type Replay struct {
	Program string
	// Loop is the loop's extent in the code, or else Recursion names the recursive function.
	Loop      source.Span
	Recursion string
}

// Binding gives a value to a place, or to the result of a call.
type Binding struct{ Name, Value string }
