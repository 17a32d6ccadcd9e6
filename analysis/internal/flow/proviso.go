package flow

import (
	"slices"

	"lariat/analysis/internal/program"
)

// plain returns a copy of an open graph with no proviso on. Blocks and variables keep their numbers.
func (g *Graph) plain() *Graph {
	copied := &Graph{Vars: g.Vars, index: g.index, Instances: map[*program.Loop][]*Loop{}, Blocks: make([]*Block, len(g.Blocks)), open: g}
	for i, b := range g.Blocks {
		copied.Blocks[i] = new(*b)
		if _, isUnknown := b.Cond.(program.Unknown); !isUnknown && g.firstUnknownTest == i {
			g.firstUnknownTest++
		}
	}
	block := func(b *Block) *Block {
		if b == nil {
			return nil
		}
		return copied.Blocks[b.Index]
	}
	loops := map[*Loop]*Loop{}
	for source, instances := range g.Instances {
		for _, l := range instances {
			loops[l] = &Loop{Source: source, Head: block(l.Head), End: l.End, open: l}
			copied.Instances[source] = append(copied.Instances[source], loops[l])
		}
	}
	for l, twin := range loops {
		twin.Parent = loops[l.Parent]
	}
	for _, b := range copied.Blocks {
		b.Then, b.Else, b.Loop = block(b.Then), block(b.Else), loops[b.Loop]
		b.resolve(func(program.Proviso) bool { return false })
	}
	return copied
}

func (b *Block) resolve(on func(program.Proviso) bool) {
	statements, cond := b.source.Resolved(on)
	if b.Statements = statements; b.Cond != nil {
		b.Cond = cond
	}
}

// Provisos lists those that could help to prove a loop, once for each value that they tell of and each writer that a frame assumption speaks of.
// Those of a scan count only if an exit depends on what is read.
func (g *Graph) Provisos(l *Loop) (found []program.Provided) {
	body := g.open.Body(l)
	if !slices.ContainsFunc(body, func(b *Block) bool { return b.source.HasProvisos }) {
		return nil
	}
	seen, moved := map[program.Provided]bool{}, map[*program.Variable]bool{}
	var tests []program.Expr
	for _, b := range body {
		tests = append(tests, b.Cond)
		for _, s := range b.Statements {
			for _, v := range summarised(s) {
				moved[v] = true
			}
			assign, _ := s.(program.Assign)
			for i, v := range assign.Targets {
				_, isStepped := assign.Values[i].(program.Binary)
				_, wraps := assign.Values[i].(program.Wrap)
				moved[v] = moved[v] || isStepped || wraps || !v.IsGhost && v.Operands == nil && isVariable(assign.Values[i])
			}
			// A stream is counted only while the pointer to it stays the same.
			if len(assign.Targets) == 1 && assign.Targets[0].IsGhost {
				tests = append(tests, assign.Targets[0])
			}
		}
	}
	tested, atExits := feeding(body, tests, nil), feeding(body, nil, l)
	note := func(e program.Expr) program.Expr {
		program.Walk(e, func(e program.Expr) {
			p, _ := e.(program.Provided)
			about, _ := p.About.(*program.Variable)
			isRelevant := tested[about] || about != nil && about.IsGhost
			if p.Kind == program.Scan || p.Kind == program.Strings || p.Kind == program.Limits || p.Kind == program.Gaps {
				isRelevant = atExits[about] || about == nil && p.Kind == program.Limits
			}
			isRelevant = isRelevant && (p.Kind != program.Scan || isMoved(about, moved))
			if key := (program.Provided{Proviso: p.Proviso, By: p.By, About: p.About}); isRelevant && p.Subject.Kind != 0 && !seen[key] {
				found, seen[key] = append(found, key), true
			}
		})
		return e
	}
	for _, b := range body {
		if b.source.HasProvisos {
			for _, s := range b.Statements {
				program.MapStatement(s, note)
			}
			note(b.Cond)
		}
	}
	return found
}

// summarised returns the variables of which a statement says what a call has left in them.
func summarised(s program.Statement) (outputs []*program.Variable) {
	given, _ := s.(program.Given)
	if _, isReturned := given.Fact.(*program.Returned); !isReturned {
		return nil
	}
	for _, output := range program.Terms(given.About) {
		if v, _ := output.(*program.Variable); v != nil {
			outputs = append(outputs, v)
		}
	}
	return outputs
}

func isVariable(e program.Expr) bool {
	_, is := e.(*program.Variable)
	return is
}

// isMoved reports whether the place of a read depends on a variable that the loop moves.
func isMoved(read *program.Variable, moved map[*program.Variable]bool) bool {
	return slices.ContainsFunc(read.Operands, func(v *program.Variable) bool { return moved[v] || isMoved(v, moved) })
}

// feeding returns the variables whose values go into some tests, or else into the decision to leave a loop.
func feeding(body []*Block, pending []program.Expr, leaving *Loop) map[*program.Variable]bool {
	type source struct {
		value program.Expr
		in    *Block
	}
	sources := map[*program.Variable][]source{}
	for _, b := range body {
		for _, s := range b.Statements {
			assign, _ := s.(program.Assign)
			for i, v := range assign.Targets {
				sources[v] = append(sources[v], source{assign.Values[i], b})
			}
		}
	}
	const mostTraced = 64
	traced := map[*Block]bool{}
	trace := func(b *Block) {
		if leaving != nil && !traced[b] && len(traced) < mostTraced {
			traced[b], pending = true, append(pending, deciding(body, b)...)
		}
	}
	for _, b := range body {
		if _, mayStop := b.Cond.(program.Unknown); leaving != nil && !mayStop && b.Cond != nil && (!leaving.Holds(b.Then) || !leaving.Holds(b.Else)) {
			pending = append(pending, b.Cond)
			trace(b)
		}
	}
	found := map[*program.Variable]bool{}
	for i := 0; i < len(pending); i++ {
		program.Walk(pending[i], func(e program.Expr) {
			v, _ := e.(*program.Variable)
			if v == nil || found[v] {
				return
			}
			found[v] = true
			for _, operand := range v.Operands {
				pending = append(pending, operand)
			}
			for _, s := range sources[v] {
				pending = append(pending, s.value)
				if _, isForgetting := s.value.(program.Unknown); !isForgetting && v.Operands == nil {
					trace(s.in)
				}
			}
		})
	}
	return found
}

// deciding returns the tests of which just one outcome can lead to a block in the same iteration.
func deciding(body []*Block, target *Block) (tests []program.Expr) {
	leads := map[*Block]bool{target: true}
	goesOn := func(next *Block) bool { return next != body[0] && leads[next] }
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(body) {
			if !leads[b] && (goesOn(b.Then) || goesOn(b.Else)) {
				leads[b], changed = true, true
			}
		}
	}
	for _, b := range body[:target.Index-body[0].Index] {
		if goesOn(b.Then) != goesOn(b.Else) {
			tests = append(tests, b.Cond)
		}
	}
	return tests
}
