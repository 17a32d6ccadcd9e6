package flow

import (
	"slices"

	"lariat/analysis/internal/program"
)

// keepSpine reduces the copies of a loop's blocks to its spine: those that every way to some jump passes, where a jump
// is an edge to the loop's head or into a routine. The code in between is emptied, and what it assigns is forgotten after it.
// So `if (depth > 20) return; switch (...) { ... f(depth + 1) }` keeps its test and its call, however long the switch is.
func (g *Graph) keepSpine(l *Loop, copies map[*Block]*Block) {
	body, isSpine := g.Body(l), g.spineOf(l)
	lost := map[*Block][]*program.Variable{}
	either := program.Maybe(program.Cause{})
	for _, b := range body {
		if isSpine[b] {
			continue
		}
		c := copies[b]
		if assigned := targetsOf(c.Statements); len(assigned) > 0 {
			for _, next := range nextOnSpine(l, b, isSpine) {
				lost[next] = append(lost[next], assigned...)
			}
		}
		c.Statements = nil
		if c.Cond != nil {
			c.Cond = program.Choice{Sort: either.Sort, Range: either.Range}
		}
	}
	for _, b := range body {
		var forget program.Assign
		for _, v := range lost[b] {
			if !slices.Contains(forget.Targets, v) {
				forget.Add(v, v.Forgotten(program.Cause{Kind: program.Expression, Subject: v.Name}))
			}
		}
		if len(forget.Targets) > 0 {
			copies[b].Statements = slices.Concat([]program.Statement{forget}, copies[b].Statements)
		}
	}
}

// spineOf marks the blocks of a loop that dominate a jump. So the head is one, and no other block leads to it.
func (g *Graph) spineOf(l *Loop) map[*Block]bool {
	isSpine := map[*Block]bool{}
	isJumpedTo := func(b *Block) bool { return b == l.Head || l.Holds(b) && b.mark != nil && b.mark.Of != nil }
	for _, b := range g.Body(l) {
		if !slices.ContainsFunc(b.successors(), isJumpedTo) {
			continue
		}
		for ; l.Holds(b) && !isSpine[b]; b = b.dominator {
			isSpine[b] = true
		}
	}
	return isSpine
}

// nextOnSpine returns the blocks at which a run of a loop can first come back to its spine.
func nextOnSpine(l *Loop, from *Block, isSpine map[*Block]bool) (found []*Block) {
	isSeen := map[*Block]bool{}
	for pending := from.successors(); len(pending) > 0; pending = pending[1:] {
		b := pending[0]
		switch {
		case isSeen[b] || !l.Holds(b):
		case isSpine[b]:
			found = append(found, b)
		default:
			pending = append(pending, b.successors()...)
		}
		isSeen[b] = true
	}
	return found
}

func targetsOf(statements []program.Statement) (targets []*program.Variable) {
	for _, s := range statements {
		assign, _ := s.(program.Assign)
		targets = append(targets, assign.Targets...)
	}
	return targets
}
