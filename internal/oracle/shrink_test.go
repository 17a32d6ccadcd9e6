package oracle

import (
	"iter"
	"slices"
)

// shrink makes a program smaller for as long as it still fails.
func shrink(p *program, fails func(*program) bool) *program {
	for smaller := range p.smaller() {
		if fails(smaller) {
			return shrink(smaller, fails)
		}
	}
	return p
}

// smaller yields programs with one part removed. Some are ill-formed, and the analysis refuses those.
func (p *program) smaller() iter.Seq[*program] {
	return func(yield func(*program) bool) {
		var all []*stmt
		p.rewrite(func(original, _ *stmt) []*stmt { all = append(all, original); return nil })
		for _, target := range slices.Backward(all) {
			for _, replacement := range target.smaller() {
				candidate := p.rewrite(func(original, copied *stmt) []*stmt {
					if original == target {
						return replacement
					}
					return []*stmt{copied}
				})
				if !yield(candidate) {
					return
				}
			}
		}
	}
}

func (s *stmt) smaller() [][]*stmt {
	options := [][]*stmt{nil}
	for _, part := range [][]*stmt{s.body, s.alt} {
		if len(part) > 0 {
			options = append(options, part)
		}
	}
	if s.cond != nil {
		for _, cond := range s.cond.smaller() {
			changed := *s
			changed.cond = cond
			options = append(options, []*stmt{&changed})
		}
	}
	for i, value := range s.values {
		if len(s.values) > 1 {
			options = append(options, []*stmt{assign(s.targets[i], value)})
			continue
		}
		for _, value := range value.smaller() {
			options = append(options, []*stmt{assign(s.targets[i], value)})
		}
	}
	return options
}

func (e *expr) smaller() []*expr {
	if len(e.operands) > 0 && e.operands[0].op == "primed" {
		return nil // the interpreter solves a step by the form of its comparisons
	}
	options := slices.Clone(e.operands)
	for i, operand := range e.operands {
		for _, smaller := range operand.smaller() {
			changed := apply(e.op, slices.Clone(e.operands)...)
			changed.operands[i] = smaller
			options = append(options, changed)
		}
	}
	return options
}
