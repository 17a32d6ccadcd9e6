package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// countMatches keeps, for each search through whose result a loop stores, a bound on the matches from the start of the search
// to the end of the array. A character that is no part of what is sought makes no new match, and spoils the one that it is put in.
func (r *remover) countMatches() {
	values, counted := r.assignments(), map[inLoop]bool{}
	for _, s := range r.steps {
		for _, e := range s.evaluations {
			search := inLoop{e.variable, s.time}
			if !s.repeats || e.node.Kind != program.Found || e.node.Sought == nil || counted[search] || len(counted) == maxGhosts {
				continue
			}
			isThroughResult := func(store *step) bool {
				if store.time != s.time || store.storedCharacter() == nil {
					return false
				}
				base, _ := split(store.pointer)
				return base != nil && slices.Contains(r.lineageOf(base, values, s.time).all, e.variable)
			}
			if counted[search] = true; slices.ContainsFunc(r.steps, isThroughResult) {
				r.countMatchesOf(e, s.time)
			}
		}
	}
}

func (r *remover) countMatchesOf(search evaluation, time int) {
	start, _ := split(search.operands[0])
	if start == nil {
		return
	}
	// The last operand tells this search from another with the same arguments.
	matches := r.ghost(program.Matches, start.Name, append(slices.Clone(search.operands), program.Integer(int64(search.index)))...)
	matches.reads = search.reads
	for _, s := range r.steps {
		if s.time == time && slices.Contains(s.uses, search.cell) {
			s.give(underStrings, search.variable, nil, or(equal(search.variable, zero), less(zero, matches.variable)))
		}
		switch {
		case s.time == time && s.storedCharacter() != nil:
			s.spoil(search, matches)
		case s.assignsOnly(start):
			s.resume(search, matches)
		}
	}
}

// storedCharacter returns the one that a step stores through a pointer, or nil.
func (s *step) storedCharacter() program.Expr {
	if s.pointer == nil || len(s.assign.Targets) == 0 || !isCharacter(s.stored.node) || !program.IsRepeatable(s.assign.Values[0], program.MaxOperand) {
		return nil
	}
	return s.assign.Values[0]
}

// spoil adds what a store of a character does to the matches of a search.
func (s *step) spoil(search evaluation, matches *cell) {
	found, count, sought := search.variable, matches.variable, search.node.Sought
	letters := codesOf(sought.Letters)
	if sought.Letters == "" {
		letters = search.operands[1:2]
	}
	isForeign := not(isAmong(s.storedCharacter(), s.stored.node, letters))
	last := add(found, program.Integer(int64(sought.Length-1)))
	isHit := and(not(equal(found, zero)), between(found, s.pointer, last))
	// A search before the loop has not said so yet.
	s.give(underStrings, found, nil, or(equal(found, zero), less(zero, count)))
	s.update(found, matches, program.If{Cond: isForeign, Then: program.If{Cond: isHit, Then: sub(count, one), Else: count}, Else: matches.forgotten()})
	s.uses = append(s.uses, search.cell)
}

// resume is for a step that moves the start of a search. From its own result, or from that of a search for the same, it finds just that.
func (s *step) resume(search evaluation, matches *cell) {
	found, start, value := search.variable, s.assign.Targets[0], s.assign.Values[0]
	dependsOnStart := func(e program.Expr) bool { return slices.Contains(program.Terms(e), program.Expr(start)) }
	isSource := func(e evaluation) bool { return value == program.Expr(e.variable) && seeksSame(e, search) }
	if search.operands[0] != program.Expr(start) || slices.ContainsFunc(search.operands[1:], dependsOnStart) || !slices.ContainsFunc(s.evaluations, isSource) {
		return
	}
	s.carry(underStrings, found, search.cell, value)
	if value == program.Expr(found) {
		s.carry(underStrings, found, matches, matches.variable)
	}
}

// seeksSame reports whether two searches differ only in where they start.
func seeksSame(a, b evaluation) bool {
	if a.node.Operation != b.node.Operation || a.node.Sought == nil || *a.node.Sought != *b.node.Sought {
		return false
	}
	return a.node.Sought.Letters != "" || slices.EqualFunc(a.operands[1:], b.operands[1:], program.Equivalent)
}
