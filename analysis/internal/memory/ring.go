package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// rings finds where the code is seen to close a chain, as `tail->next = head` does after `tail` has come from `head`.
// The condition that such a chain ends is plainly false, so it is not offered. A mistake here can cost only a conditional proof.
type rings struct {
	*remover
	link string
	// addresses holds the cell for the address of each variable that has one.
	addresses map[*program.Object]*program.Variable
	// index numbers the pointers that the analysis follows.
	index map[*program.Variable]int
	// marksRings is set once the paths between the pointers are settled.
	marksRings bool
	// endless holds the evaluations that follow the link on the way round a ring.
	endless map[*evaluation]bool
}

const maxRingPointers = 64

// pointerSet has a bit for each pointer that is followed.
type pointerSet uint64

func (set pointerSet) has(i int) bool { return set&(1<<i) != 0 }

// layout is what is known of the pointers at one step.
type layout struct {
	// leadsTo holds, for each pointer, those that surely equal it, follow it along the link, or are null.
	leadsTo [maxRingPointers]pointerSet
	null    pointerSet
	// endless holds those that lead into a ring on some way here.
	endless pointerSet
}

// onRings returns the evaluations that follow a link round a ring which the function has tied.
func (r *remover) onRings(edges []edge) map[*evaluation]bool {
	endless := map[*evaluation]bool{}
	addresses := map[*program.Object]*program.Variable{}
	for _, c := range r.all {
		if d := c.node; d != nil && d.Kind == program.Address && len(d.Place.Path) == 0 {
			addresses[d.Place.Root] = c.variable
		}
	}
	var done []string
	for _, e := range edges {
		if e.by == nil || e.by.node.Kind != program.Load || slices.Contains(done, linkOf(e.by.node)) {
			continue
		}
		g := rings{remover: r, link: linkOf(e.by.node), addresses: addresses, endless: endless}
		done = append(done, g.link)
		if g.number() {
			g.solve()
		}
	}
	return endless
}

// storedLink returns the node and the value of a step that stores to the link. Each is nil unless it is a variable.
func (g *rings) storedLink(s *step) (node, value *program.Variable) {
	if s.stored == nil || s.stored.node == nil || s.stored.node.Shape != program.Node || s.stored.place.Member() != g.link {
		return nil, nil
	}
	node, _ = s.pointer.(*program.Variable)
	if root := s.stored.place.Root; root != nil {
		node = g.addresses[root]
	}
	if len(s.assign.Values) > 0 {
		value, _ = s.assign.Values[0].(*program.Variable)
	}
	return node, value
}

// number picks the pointers that copies and links connect with a store to the link, and reports whether there are any.
func (g *rings) number() bool {
	neighbours := map[*program.Variable][]*program.Variable{}
	connect := func(a, b *program.Variable) {
		if a != nil && b != nil {
			neighbours[a] = append(neighbours[a], b)
			neighbours[b] = append(neighbours[b], a)
		}
	}
	var pending []*program.Variable
	for _, s := range g.steps {
		for i := range s.evaluations {
			e := edgeOf(s, &s.evaluations[i])
			connect(e.from, e.to)
		}
		for i, v := range s.assign.Targets {
			from, _ := s.assign.Values[i].(*program.Variable)
			connect(from, v)
		}
		if node, value := g.storedLink(s); node != nil && value != nil {
			pending = append(pending, node, value)
		}
	}
	g.index = map[*program.Variable]int{}
	for ; len(pending) > 0 && len(g.index) < maxRingPointers; pending = pending[1:] {
		if _, isKnown := g.index[pending[0]]; !isKnown {
			g.index[pending[0]] = len(g.index)
			pending = append(pending, neighbours[pending[0]]...)
		}
	}
	return len(g.index) > 0
}

// solve settles the paths first, since a ring that an early guess at them shows could not be taken back.
func (g *rings) solve() {
	steps := map[*program.Block][]*step{}
	for _, s := range g.steps {
		steps[s.block] = append(steps[s.block], s)
	}
	at := map[*program.Block]layout{g.blocks[0]: {}}
	for _, g.marksRings = range []bool{false, true} {
		for changed := true; changed; {
			changed = false
			for _, b := range g.blocks {
				now, isReached := at[b]
				if !isReached {
					continue
				}
				for _, s := range steps[b] {
					g.advance(&now, s)
				}
				for _, next := range b.Successors() {
					before, isKnown := at[next]
					at[next] = now
					if isKnown {
						at[next] = now.join(before)
					}
					changed = changed || !isKnown || at[next] != before
				}
			}
		}
	}
}

func (l layout) join(other layout) layout {
	for i := range l.leadsTo {
		l.leadsTo[i] &= other.leadsTo[i]
	}
	l.null &= other.null
	l.endless |= other.endless
	return l
}

func (g *rings) advance(now *layout, s *step) {
	for i := range s.evaluations {
		g.evaluate(now, edgeOf(s, &s.evaluations[i]))
	}
	node, value := g.storedLink(s)
	if _, isFollowed := g.index[node]; isFollowed {
		g.relink(now, g.index[node], value)
	} else {
		g.assign(now, s.assign)
	}
}

// evaluate follows a link or a cast.
func (g *rings) evaluate(now *layout, e edge) {
	to, isFollowed := g.index[e.to]
	switch {
	case !isFollowed:
	case e.by.node.Kind == program.Cast:
		g.assign(now, program.Set(e.to, e.from))
	case e.by.node.Kind == program.Load && linkOf(e.by.node) == g.link:
		g.assign(now, program.Set(e.to, e.from))
		now.leadsTo[to] = now.null | 1<<to
		if now.endless.has(to) {
			g.endless[e.by] = true
		}
	}
}

// assign gives all the targets their values at once.
func (g *rings) assign(now *layout, assign program.Assign) {
	if !slices.ContainsFunc(assign.Targets, func(v *program.Variable) bool { _, isFollowed := g.index[v]; return isFollowed }) {
		return
	}
	// origins holds the pointer whose old value each one has, or -1.
	origins := make([]int, len(g.index))
	for i := range origins {
		origins[i] = i
	}
	var next layout
	for i, v := range assign.Targets {
		to, isFollowed := g.index[v]
		if !isFollowed {
			continue
		}
		origins[to] = -1
		source, _ := assign.Values[i].(*program.Variable)
		if from, isCopy := g.index[source]; isCopy {
			origins[to] = from
		} else if isZero(assign.Values[i]) {
			next.null |= 1 << to
		}
	}
	// renamed returns the pointers that have the old values of some.
	renamed := func(old pointerSet) (set pointerSet) {
		for to, from := range origins {
			if from >= 0 && old.has(from) {
				set |= 1 << to
			}
		}
		return set
	}
	next.null |= renamed(now.null)
	next.endless = renamed(now.endless)
	for to, from := range origins {
		next.leadsTo[to] = next.null | 1<<to
		if from >= 0 {
			next.leadsTo[to] |= renamed(now.leadsTo[from] | 1<<from)
		}
	}
	*now = next
}

// relink follows a store to the link of a node.
func (g *rings) relink(now *layout, node int, value *program.Variable) {
	before := pointerSet(1 << node)
	for i := range len(g.index) {
		if now.leadsTo[i].has(node) {
			before |= 1 << i
		}
	}
	var added pointerSet
	if next, isFollowed := g.index[value]; isFollowed {
		added = now.leadsTo[next] | 1<<next
	}
	dropped := now.leadsTo[node] &^ before &^ now.null
	for i := range len(g.index) {
		if before.has(i) {
			now.leadsTo[i] = now.leadsTo[i]&^dropped | added
		}
	}
	switch {
	case added.has(node) && g.marksRings:
		now.endless |= before
	case value == nil && now.endless.has(node):
		// The ring is cut open.
		now.endless = 0
	}
}
