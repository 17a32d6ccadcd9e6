package library

// Search is what a function looks for in the text of its first argument.
type Search int

// The searches.
const (
	NoSearch Search = iota
	Length
	// SpanOf and SpanUntil measure a start of the string: of the characters in a set, or of the others.
	SpanOf
	SpanUntil
	Character
	AnyOf
	Word
	// InBytes looks at as many bytes as the third argument says.
	InBytes
)

// Class is a test of a character that fails for 0 and for EOF, in any locale.
type Class int

// The classes.
const (
	NoClass Class = iota
	Digits
	// Letters are some of those that pass the test for Alphanumerics.
	Letters
	Alphanumerics
	OtherClass
)

// Input is what a call does to the position in a stream, and how its result shows that it moved on.
type Input int

// The uses of a stream.
const (
	NoInput Input = iota
	// Items moves on unless it returns -1, Counted if it returns more than 0, and Entries unless it returns null.
	Items
	Counted
	Entries
	// Line is `fgets`, Blocks is `fread`, Message is `recv`, and Tokens is `strtok`.
	Line
	Blocks
	Message
	Tokens
	// PushesBack lets one more read succeed, or be tried.
	PushesBack
	Seeks
	// AsksEnd and AsksError tell why a read has failed.
	AsksEnd
	AsksError
)

// Keeps reports whether a pointer that a function does not write through may outlast the call.
func (f Function) Keeps() bool {
	return f.Behaviour != Reads && !f.Allocates && !f.WritesFirst && f.Format == 0 && !f.Borrows
}

// SetsHandler knows the functions that choose what a signal runs.
func SetsHandler(name string) bool {
	switch name {
	case "signal", "sigaction", "sigset", "bsd_signal", "sysv_signal", "ssignal":
		return true
	}
	return false
}

// StartsThread knows the functions that make another run beside the caller.
func StartsThread(name string) bool {
	switch name {
	case "pthread_create", "thrd_create", "clone", "timer_create", "CreateThread", "_beginthread", "_beginthreadex":
		return true
	}
	return false
}

// MayInterrupt knows the functions that may end a run or jump out of it, or that start something which may.
func MayInterrupt(name string) bool {
	f, _ := Lookup(name)
	return f.MayStop() || SetsHandler(name) || StartsThread(name)
}

// OptionIndex is the variable by which a program moves `getopt` back.
const OptionIndex = "optind"

// OptionVariables are those that `getopt` sets.
var OptionVariables = []string{OptionIndex, "optarg", "optopt"}

// MayStop reports whether a call need not return.
func (f Function) MayStop() bool { return f.Behaviour >= Assumes && f.Behaviour <= Jumps }
