package cpp

import (
	"slices"
	"sync"
)

// scratch is memory that one reading leaves to the next. Without it, most of the time goes to allocation.
type scratch struct {
	macros map[string]*macro
	output []Token
	spare  [][]Token
}

// maxScratch is the length of the longest list that is kept.
const maxScratch = 1 << 18

var scratches = sync.Pool{New: func() any { return &scratch{macros: make(map[string]*macro, 1024)} }}

func newScratch() *scratch {
	s, _ := scratches.Get().(*scratch)
	defineBuiltins(s.macros)
	return s
}

// finish gives the scratch up, and returns the output in memory of its own.
func (s *scratch) finish(output []Token) []Token {
	if len(output) > maxScratch {
		return output
	}
	own := slices.Clone(output)
	// What is left in it would keep this reading's texts alive.
	clear(s.macros)
	clear(output)
	s.output, s.spare = output[:0], nil
	scratches.Put(s)
	return own
}

// buffer returns an empty list.
func (s *scratch) buffer() []Token {
	last := len(s.spare) - 1
	if last < 0 {
		return make([]Token, 0, 16)
	}
	buffer := s.spare[last]
	s.spare = s.spare[:last]
	return buffer
}

// release takes back a list that nothing refers to any more.
func (s *scratch) release(buffer []Token) {
	if cap(buffer) > 0 {
		s.spare = append(s.spare, buffer[:0])
	}
}
