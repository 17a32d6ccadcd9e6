package memory

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// followShortening keeps the length of each string that a loop measures or searches, over the two writes by which programs shorten one:
// a new terminator, and a move of its tail toward its start.
func (r *remover) followShortening(lengths map[*program.Variable]*cell) {
	searched := map[int][]*program.Variable{}
	for _, s := range r.steps {
		for _, e := range s.evaluations {
			if !s.repeats || e.node.Search == ir.NoSearch || e.node.Search == ir.Spans {
				continue
			}
			if start, _ := e.operands[0].(*program.Variable); lengths[start] != nil && !slices.Contains(searched[s.time], start) {
				searched[s.time] = append(searched[s.time], start)
			}
		}
	}
	for _, s := range r.steps {
		for _, start := range searched[s.time] {
			length := lengths[start]
			if shorter := s.shortened(start, length); shorter != nil {
				s.update(nil, length, shorter)
			}
		}
	}
}

// shortened returns the length of a string after a step, or nil if that is no such write.
func (s *step) shortened(start *program.Variable, length *cell) program.Expr {
	end := add(start, length.variable)
	if isZero(s.storedCharacter()) {
		return program.If{Cond: between(start, s.pointer, end), Then: sub(s.pointer, start), Else: length.forgotten()}
	}
	if len(s.move) == 0 {
		return nil
	}
	to, from, count := s.move[0], s.move[1], s.move[2]
	movesTail := and(and(lessEq(start, to), between(to, from, end)), less(sub(end, from), count))
	return program.If{Cond: movesTail, Then: sub(length.variable, sub(from, to)), Else: length.forgotten()}
}
