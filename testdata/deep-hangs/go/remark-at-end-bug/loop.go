package p

import "bytes"

const noMore rune = 0

type Source struct{ Text *bytes.Buffer }

func (s *Source) take() rune {
	r, _, err := s.Text.ReadRune()
	if err != nil {
		return noMore
	}
	return r
}

// SkipRemark passes over the rest of the line.
func (s *Source) SkipRemark() {
	for r := s.take(); r >= 0 && r != '\n'; r = s.take() { // want nonterminating
	}
}
