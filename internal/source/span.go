package source

// Span is a half-open range of byte offsets into decoded UTF-8 text.
type Span struct {
	Start, End int
}

// Error is something wrong with the text at a place, said in the user's terms.
type Error struct {
	Span    Span
	Message string
	// Cause, if set, is the same for all the warnings, in any file, that have one cure. It is not for display.
	Cause string
	// IsConsequence says that it follows from an error in the code, or an import that was not read.
	IsConsequence bool
}
