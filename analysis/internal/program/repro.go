package program

// Repro asks for a program that makes an endless run.
type Repro struct {
	// IsRecursion and MayOverflow say how a machine may end the run. Wraps says that it needs signed arithmetic to wrap.
	IsRecursion, MayOverflow, Wraps bool
	// Name is that of the program's own file. Source is its path to the code, if that is not to be absolute.
	Name, Source string
}
