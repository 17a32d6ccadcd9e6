package analysis

// Class says how much a [Nonterminating] verdict should worry its reader.
type Class string

// The classes.
const (
	// A Hang goes on for ever on the machine, or until memory runs out.
	Hang Class = "hang"
	// A Runaway is never ended by the loop's tests, but may leave when overflow wraps, or may crash.
	Runaway Class = "runaway"
	// Intended is for a loop with no exit at all, in a function that is not meant to return.
	Intended Class = "intended"
)
