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
			if !s.repeats || e.node.Sought == nil || counted[search] || len(counted) == maxGhosts {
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
		switch {
		case s.time != time || len(s.assign.Targets) == 0:
		case s.storedCharacter() != nil:
			s.spoil(search, matches)
		case s.assign.Targets[0] == start && len(s.assign.Targets) == 1+len(s.carried):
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
	var letters []program.Expr
	for _, letter := range []byte(sought.Letters) {
		letters = append(letters, program.Integer(int64(letter)))
	}
	if sought.Letters == "" {
		letters = search.operands[1:2]
	}
	isForeign := not(isAmong(s.storedCharacter(), s.stored.node, letters))
	last := add(found, program.Integer(int64(sought.Length-1)))
	isHit := and(not(equal(found, zero)), between(found, s.pointer, last))
	s.give(underStrings, found, nil, or(equal(found, zero), less(zero, count)))
	s.update(found, matches, program.If{Cond: isForeign, Then: program.If{Cond: isHit, Then: sub(count, one), Else: count}, Else: matches.forgotten()})
	s.uses = append(s.uses, search.cell)
}

// resume is for a step that moves the start of a search. From its own result, the search finds the same again.
func (s *step) resume(search evaluation, matches *cell) {
	found, start, value := search.variable, s.assign.Targets[0], s.assign.Values[0]
	dependsOnStart := func(e program.Expr) bool { return slices.Contains(program.Terms(e), program.Expr(start)) }
	if search.operands[0] != program.Expr(start) || slices.ContainsFunc(search.operands[1:], dependsOnStart) || !program.IsRepeatable(value, 1) {
		return
	}
	isAtResult := and(not(equal(found, zero)), equal(value, found))
	for _, c := range []*cell{search.cell, matches} {
		s.carry(underStrings, found, c, program.If{Cond: isAtResult, Then: c.variable, Else: c.forgotten()})
	}
	s.uses = append(s.uses, search.cell)
}
