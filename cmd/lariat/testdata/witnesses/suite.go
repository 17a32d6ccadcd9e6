// Package p holds loops that never end on some run. The labels are model-labelled.
package p

import "strings"

type Span struct{ From, To uint16 }

func (s Span) Mark(open map[uint16]bool) {
	for n := s.From; n <= s.To; n++ {
		open[n] = true
	}
}

func Hits(line, term string) (n int) {
	for {
		at := strings.Index(line, term)
		if at < 0 {
			return n
		}
		n++
		line = line[at+len(term):]
	}
}

type Task struct {
	Blockers map[*Task]bool
	Blocks   map[*Task]bool
}

func anyOf(set map[*Task]bool) *Task {
	for t := range set {
		return t
	}
	return nil
}

func Release(t *Task) {
	for len(t.Blockers) > 0 {
		t := anyOf(t.Blockers)
		delete(t.Blockers, t)
	}
}

func Upto(n int8) (s int) {
	for i := int8(0); i <= n; i++ {
		s++
	}
	return s
}

func LeavesSwitch(n int) {
	for {
		switch {
		case n <= 0:
			break
		default:
			n--
		}
		if n > 1000 {
			return
		}
	}
}

func Halve(n int) (last int) {
	for n > 1 {
		n := n / 2
		last = n
	}
	return last
}

func Resets() {
	i := 0
	rewind := func() { i = 0 }
	for i < 10 {
		i++
		rewind()
	}
}

type cursor struct{ at int }

func (c cursor) advance() { c.at++ }

func Advances(n int) {
	var c cursor
	for c.at < n {
		c.advance()
	}
}

func Room(want int) int {
	room := 1
	for room < want {
		room *= 2
	}
	return room
}

func UptoAny[T ~uint8 | ~int](n T) (s int) {
	for i := T(0); i <= n; i++ {
		s++
	}
	return s
}

func ones(yield func(int) bool) {
	for yield(1) {
	}
}

func RangesOnes() (s int) {
	for v := range ones {
		s ^= v
	}
	return s
}
