package oracle

import (
	"slices"

	"lariat/internal/rat"
)

// move is a pair of visits to a loop's head. Its methods follow docs/comments.md,
// except that one pair cannot show that the steps have a least size.
type move struct{ before, after state }

func (s state) value(e *expr) rat.Rat { return (&machine{state: s}).evaluate(e) }

func (s state) satisfies(e *expr) bool { return !s.value(e).IsZero() }

// ranked says whether a whole ranking function accounts for the last of the visits.
func ranked(ranking *expr, visits []state) bool {
	stride := 1
	if ranking.op == "every" {
		for !rat.Int(int64(stride)).Equal(ranking.operands[0].number) {
			stride++
		}
		ranking = ranking.operands[1]
	}
	last := len(visits) - 1
	return last < stride || move{visits[last-stride], visits[last]}.ranks(ranking)
}

func (m move) ranks(ranking *expr) bool {
	switch ranking.op {
	case "cases":
		caseOf := func(s state) int {
			return slices.IndexFunc(ranking.operands, func(part *expr) bool { return s.satisfies(part.operands[1]) })
		}
		from, to := caseOf(m.before), caseOf(m.after)
		return from >= 0 && (to < 0 || to > from || to == from && m.ranks(ranking.operands[from].operands[0]))
	case "lex":
		for _, part := range ranking.operands {
			if c := m.change(part); c.falls && c.bounded || !c.neverRises {
				return c.falls && c.bounded
			}
		}
		return false
	}
	c := m.change(ranking)
	return c.falls && c.bounded
}

// change is what a part of a ranking function does on a move.
type change struct{ neverRises, falls, bounded bool }

func (m move) change(part *expr) change {
	switch part.op {
	case "lex":
		return m.lex(part.operands)
	case "phases":
		return m.phases(part.operands)
	case "parallel":
		return m.parallel(part.operands)
	case "nested":
		return m.nested(part.operands)
	case "pieces":
		return m.pieces(part.operands)
	case "by":
		return m.paced(part.operands[0], part.operands[1], part.operands[2:])
	}
	return compare(m.before.value(part), m.after.value(part))
}

func compare(before, after rat.Rat) change {
	return change{neverRises: after.Cmp(before) <= 0, falls: after.Cmp(before) < 0, bounded: before.Sign() >= 0}
}

func (m move) paced(f, pace *expr, rates []*expr) change {
	if len(rates) == 0 {
		rates = []*expr{number(1)}
	}
	whole, step := change{bounded: m.before.value(f).Sign() >= 0}, m.before.value(pace)
	for _, e := range rates {
		if rate := m.before.value(e); step.Sign() > 0 && m.after.value(pace).Cmp(rate.Mul(step)) >= 0 {
			fall := rate.Mul(m.before.value(f)).Sub(m.after.value(f))
			whole.neverRises, whole.falls = whole.neverRises || fall.Sign() >= 0, whole.falls || fall.Cmp(step) >= 0
		}
	}
	return whole
}

func (m move) lex(parts []*expr) change {
	whole := change{neverRises: true, bounded: true}
	for _, part := range parts {
		c := m.change(part)
		whole.neverRises = whole.neverRises && (whole.falls || c.neverRises)
		whole.falls = whole.falls || whole.neverRises && c.falls
		whole.bounded = whole.bounded && c.bounded
	}
	return whole
}

func (m move) phases(parts []*expr) change {
	whole, excused := change{neverRises: true, falls: true}, false
	for _, part := range parts {
		c := m.change(part)
		whole = change{whole.neverRises && (excused || c.neverRises), whole.falls && (excused || c.falls), whole.bounded || c.bounded}
		excused = c.bounded
	}
	return whole
}

func (m move) parallel(parts []*expr) change {
	whole := change{neverRises: true}
	for _, part := range parts {
		c := m.change(part)
		whole = change{whole.neverRises && c.neverRises, whole.falls || c.falls && c.bounded, whole.bounded || c.bounded}
	}
	whole.falls = whole.falls && whole.neverRises
	return whole
}

func (m move) nested(parts []*expr) change {
	whole := m.change(parts[0])
	for i, part := range parts[1:] {
		c, rise := m.change(part), m.after.value(part).Sub(m.before.value(part))
		whole = change{whole.neverRises && c.neverRises, whole.falls && rise.Cmp(m.before.value(parts[i])) <= 0, c.bounded}
	}
	whole.neverRises = whole.neverRises || whole.falls
	return whole
}

func (m move) pieces(parts []*expr) change {
	values := func(s state) (applying []rat.Rat) {
		for _, part := range parts {
			if s.satisfies(part.operands[1]) {
				applying = append(applying, s.value(part.operands[0]))
			}
		}
		return applying
	}
	covered := len(values(m.before)) > 0
	whole := change{neverRises: covered, falls: covered, bounded: true}
	for _, before := range values(m.before) {
		whole.bounded = whole.bounded && before.Sign() >= 0
		for _, after := range values(m.after) {
			c := compare(before, after)
			whole.neverRises, whole.falls = whole.neverRises && c.neverRises, whole.falls && c.falls
		}
	}
	return whole
}
