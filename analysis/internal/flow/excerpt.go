package flow

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/program"
)

// Excerpt says how much of a function a small graph for one of its loops has. That graph has every run
// of the loop and more, so it can prove only termination. Its cost does not grow with the function.
type Excerpt struct {
	// Before is the most blocks that are taken besides the loop's own.
	Before int
	// Tests says which of the loop's branches keep their conditions. The others may go either way.
	Tests Tests
	// IsSpine leaves out the loop's code but for its spine: see [Graph.keepSpine]. It needs Before to be 0.
	IsSpine bool
	// Provisos hold inside the loop.
	Provisos []program.Provided
	// Wanted are the variables that matter besides those of the tests.
	Wanted []uint
}

// Tests is a choice among the branches of a loop.
type Tests int

// The choices, each of which includes the one before.
const (
	// Guards are the exits that depend on something that the loop moves, and Own is the one in its header.
	Own Tests = iota
	Guards
	// Related are the branches that depend on anything that the guards do.
	Related
	All
)

// Taken is the graph of an excerpt, whose variables keep their numbers.
type Taken struct {
	*Graph
	Loop *Loop
	// Tests counts those of the loop that are kept.
	Tests int
}

// Take returns an excerpt for a loop.
func (g *Graph) Take(l *Loop, e Excerpt) Taken {
	g.open.dominated.Do(g.open.dominate)
	region := g.open.region(l.open, e.Before)
	on := map[program.Proviso]bool{}
	for _, p := range e.Provisos {
		on[p.Proviso], on[program.Proviso{Kind: p.Kind}] = true, true
	}
	copies := make(map[*Block]*Block, len(region))
	for _, b := range region {
		copies[b] = &Block{Cond: b.Cond, Assumptions: b.Assumptions, source: b.source, mark: b.mark, rank: b.rank}
		copies[b].resolve(func(p program.Proviso) bool { return (l.open.Holds(b) || p.Kind == program.Strings) && on[p] })
	}
	if e.IsSpine {
		g.open.keepSpine(l.open, copies)
	}
	entry := &Block{Then: copies[region[0]], source: &program.Block{}}
	if region[0] != l.open.Head {
		// It may head a loop around this one, of which only a part is taken.
		entry.Then.mark = nil
	}
	var inside, before, exits []*Block
	for _, b := range region {
		c := copies[b]
		if c.Then, c.Else = copies[b.Then], copies[b.Else]; entry.Then.mark == nil {
			c.Then, c.Else = unless(c.Then, entry.Then), unless(c.Else, entry.Then)
		}
		if !l.open.Holds(b) {
			before = append(before, c)
		} else if inside = append(inside, c); b.Cond != nil && (!l.open.Holds(b.Then) || !l.open.Holds(b.Else)) {
			exits = append(exits, c)
		}
	}
	t := Taken{Graph: &Graph{Vars: g.Vars, index: g.index, whole: g.open, Instances: map[*program.Loop][]*Loop{}}}
	d := dependence{Graph: g, on: map[uint][]uint{}, by: map[uint][]uint{}}
	guards := d.testing(exits, spread(d.add(inside), d.by))
	(&nesting{graph: t.Graph}).order(entry, nil)
	at := slices.IndexFunc(t.Instances[l.Source], func(copied *Loop) bool { return copied.Head == copies[l.open.Head] })
	t.Loop = t.Instances[l.Source][at]
	t.Tests = d.loosen(before, inside, guards, e)
	return t
}

func unless(b, other *Block) *Block {
	if b == other {
		return nil
	}
	return b
}

// region returns a loop's blocks and those that lead to it from a dominator, which comes first.
func (g *Graph) region(l *Loop, before int) []*Block {
	start, top := l.Head, l
	for from, around := l.Head.dominator, l; from != nil; from = from.dominator {
		for around.Parent != nil && !around.Parent.Holds(from) {
			around = around.Parent
		}
		if around.End-from.Index > l.End-l.Head.Index+before {
			break
		}
		if from.Loop == around.Parent && (!around.Holds(from) || from == around.Head) {
			start, top = from, around
		}
	}
	leading, _ := between(start, top.Head, len(g.Blocks))
	var region []*Block
	for _, b := range leading {
		if inner := b.Heads(); b.Loop == top.Parent {
			region = append(region, b)
		} else if inner != nil && inner.Parent == top.Parent {
			region = append(region, g.Body(inner)...)
		}
	}
	return append(region, g.Body(top)...)
}

// loosen drops the conditions that an excerpt does not ask for, and counts those in the loop that stay.
func (d dependence) loosen(before, inside, guards []*Block, e Excerpt) (kept int) {
	tests := inside
	if e.Tests < All {
		tests = guards
	}
	if e.Tests == Own && len(tests) > 0 {
		// That of a `do` loop comes last.
		if last := tests[len(tests)-1]; last.Then == inside[0] || last.Else == inside[0] {
			tests[0] = last
		}
		tests = tests[:1]
	}
	if e.Tests == Related {
		tests = slices.Concat(tests, d.testing(inside, spread(d.feeding(tests, e.Wanted), d.by)))
	}
	d.add(before)
	// A test before the loop may tie a variable to another, which an earlier test bounds.
	earlier := d.testing(before, spread(d.feeding(tests, e.Wanted), d.by))
	earlier = d.testing(before, spread(d.feeding(slices.Concat(tests, earlier), e.Wanted), d.by))
	keeps, stops := map[*Block]bool{}, map[*Block]bool{}
	for _, b := range slices.Concat(tests, earlier) {
		keeps[b] = true
		// A failed assertion, or a division by zero, stops the run at a constant test. Without that the test before it says nothing.
		if next := b.Else; next != nil && program.IsRepeatable(next.Cond, program.MaxOperand) && len(program.Terms(next.Cond)) == 0 {
			stops[next] = true
		}
	}
	either := program.Maybe(program.Cause{})
	for i, b := range slices.Concat(inside, before) {
		switch {
		case b.Cond == nil:
		case stops[b]:
		case !keeps[b]:
			b.Cond = program.Choice{Sort: either.Sort, Range: either.Range}
		case i < len(inside):
			kept++
		}
	}
	return kept
}

// dependence holds the variables that each is computed from, and those that are computed from it.
type dependence struct {
	*Graph
	on, by map[uint][]uint
}

// add notes what some blocks compute, and returns the variables that they do more to than forget.
func (d dependence) add(blocks []*Block) (moving []uint) {
	link := func(to uint, from program.Expr) {
		d.Reads(from, func(v uint) { d.on[to], d.by[v] = append(d.on[to], v), append(d.by[v], to) })
	}
	for _, b := range blocks {
		for _, statement := range b.Statements {
			switch statement := statement.(type) {
			case program.Assign:
				for i, target := range statement.Targets {
					if _, isForgotten := statement.Values[i].(program.Unknown); !isForgotten {
						link(d.Number(target), statement.Values[i])
						moving = append(moving, d.Number(target))
					}
				}
			case program.Given:
				subject := statement.About
				if subject == nil {
					subject = statement.Fact
				}
				d.Reads(subject, func(v uint) { link(v, statement.Fact) })
			}
		}
	}
	return moving
}

// feeding returns the variables on which the conditions of some blocks, and some variables, depend.
func (d dependence) feeding(tests []*Block, wanted []uint) []uint {
	from := slices.Clone(wanted)
	for _, b := range tests {
		d.Reads(b.Cond, func(v uint) { from = append(from, v) })
	}
	return slices.Collect(spread(from, d.on).EachSet())
}

// testing returns the blocks whose conditions read any of some variables.
func (d dependence) testing(blocks []*Block, vars *bitset.BitSet) []*Block {
	return slices.DeleteFunc(slices.Clone(blocks), func(b *Block) bool {
		reads := false
		d.Reads(b.Cond, func(v uint) { reads = reads || vars.Test(v) })
		return !reads
	})
}

func spread(from []uint, edges map[uint][]uint) *bitset.BitSet {
	reached := bitset.New(0)
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		if !reached.Test(pending[0]) {
			reached.Set(pending[0])
			pending = append(pending, edges[pending[0]]...)
		}
	}
	return reached
}

// HasUnknowns reports whether a loop's code has any value that is not modelled.
func (g *Graph) HasUnknowns(l *Loop) (found bool) {
	note := func(e program.Expr) program.Expr {
		program.Walk(e, func(e program.Expr) {
			_, isUnknown := e.(program.Unknown)
			found = found || isUnknown
		})
		return e
	}
	for _, b := range g.open.Body(l) {
		for _, s := range b.Statements {
			program.MapStatement(s, note)
		}
		if note(b.Cond); found {
			break
		}
	}
	return found
}

// MayBeWitnessed reports whether some way comes to a loop, and goes round it, past nothing that may stop the run for all that is known.
func (g *Graph) MayBeWitnessed(l *Loop) bool {
	comes := func(from *Block, within func(*Block) bool) bool {
		seen := map[*Block]bool{}
		for pending := []*Block{from}; len(pending) > 0; pending = pending[1:] {
			if _, isUnknown := pending[0].Cond.(program.Unknown); isUnknown && (!within(pending[0].Then) || !within(pending[0].Else)) {
				continue
			}
			for _, next := range pending[0].successors() {
				if next == l.open.Head {
					return true
				} else if within(next) && !seen[next] {
					seen[next], pending = true, append(pending, next)
				}
			}
		}
		return false
	}
	end := l.Outermost().End
	return end <= g.open.firstUnknownTest ||
		comes(l.open.Head, l.open.Holds) && comes(g.open.Blocks[0], func(b *Block) bool { return b != nil && b.Index < end })
}
