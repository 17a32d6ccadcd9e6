package ir

import "lariat/internal/source"

// Notes is the side table that ties a function to its source. It has no bearing on the meaning, or on the hash.
// Each of its lists is nil, or else as long as the function's.
type Notes struct {
	// Registers and Slots hold the user's names. A temporary has none.
	Registers, Slots []string
	// Spans holds the place of each instruction, by block.
	Spans [][]source.Span
}

// Span returns the place of an instruction, or the zero span.
func (n Notes) Span(block Label, index int) source.Span {
	if n.Spans == nil {
		return source.Span{}
	}
	return n.Spans[block][index]
}

func nameAt(names []string, index int) string {
	if names == nil {
		return ""
	}
	return names[index]
}

// compacted drops the lists that say nothing, so that equal functions are equal as data.
func (n Notes) compacted() Notes {
	if allZero(n.Registers) {
		n.Registers = nil
	}
	if allZero(n.Slots) {
		n.Slots = nil
	}
	for _, spans := range n.Spans {
		if !allZero(spans) {
			return n
		}
	}
	n.Spans = nil
	return n
}

func allZero[T comparable](list []T) bool {
	var zero T
	for _, element := range list {
		if element != zero {
			return false
		}
	}
	return true
}
