package memory

import (
	"slices"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/internal/graph"
)

// chains keeps, for each pointer that a loop moves along links, its length: the most links that can be
// followed from it. Following a link lowers it. A store to a link leaves it only to the nodes with less
// length than the one stored to, from which that one cannot be reached.
//
// A length that is lost may really be endless, and is yet modelled as a number. So only a proof
// by one affine function may use lengths: that cannot outlast the loss of one that it needs.
type chains struct {
	*remover
	lengths map[*program.Variable]*cell
	// all lists the lengths in order, and links one read of each link that loops follow.
	all   []*cell
	links []evaluation
	kind  program.ProvisoKind
	// paths spells each link from its node, as `u.next`.
	paths map[string]string
	// saved holds, for each step that comes between `next = n->next` and `n = next`, those two pointers.
	saved map[*step]successor
}

// edge says that a pointer has its length from another: by a copy, or by an evaluation.
type edge struct {
	from, to *program.Variable
	step     *step
	by       *evaluation
}

// edgeOf returns the one that an evaluation makes, or the zero edge.
func edgeOf(s *step, e *evaluation) edge {
	d := e.node
	var from *program.Variable
	if len(e.operands) > 0 && (d.Place == nil || d.Place.Root == nil) && (d.Shape == program.Node || d.Shape == program.Link) {
		from, _ = e.operands[0].(*program.Variable)
	}
	if from == nil || !isAccessor(d) && (d.Kind != program.Load || d.Shape != program.Node) && d.Kind != program.Address && d.Kind != program.Cast {
		return edge{}
	}
	return edge{from, e.variable, s, e}
}

// isAccessor reports whether a value is the node that a function gives for another, as in `n.NextSibling()`.
func isAccessor(d *program.Derived) bool {
	return d.Callee != "" && d.Shape == program.Node && len(d.Operands) == 1
}

// linkOf names the link that an evaluation follows or points to, or gives "".
func linkOf(d *program.Derived) string {
	if isAccessor(d) {
		return d.Callee + "()"
	}
	if d.Kind == program.Load || d.Kind == program.Address && d.Shape == program.Link {
		return d.Place.Member()
	}
	return ""
}

// cyclicEdges returns those, in loops, by which a pointer comes from itself through some link.
func (r *remover) cyclicEdges() (cyclic []edge) {
	var edges []edge
	var roots []*program.Variable
	next := map[*program.Variable][]*program.Variable{}
	for _, s := range r.steps {
		for i := range s.evaluations {
			edges = append(edges, edgeOf(s, &s.evaluations[i]))
		}
		if len(s.assign.Targets) > 0 {
			for _, from := range copied(s.assign.Values[0]) {
				edges = append(edges, edge{from: from, to: s.assign.Targets[0], step: s})
			}
		}
	}
	edges = slices.DeleteFunc(edges, func(e edge) bool { return e.from == nil || !e.step.repeats })
	for _, e := range edges {
		next[e.from], roots = append(next[e.from], e.to), append(roots, e.from)
	}
	component := map[*program.Variable]int{}
	for n, members := range graph.Components(roots, func(v *program.Variable) []*program.Variable { return next[v] }) {
		for _, v := range members {
			component[v] = n
		}
	}
	linked := map[int]bool{}
	for _, e := range edges {
		if component[e.from] == component[e.to] && e.by != nil && linkOf(e.by.node) != "" {
			linked[component[e.from]] = true
		}
	}
	return slices.DeleteFunc(edges, func(e edge) bool { return component[e.from] != component[e.to] || !linked[component[e.from]] })
}

// copied lists the variables of which a value is one.
func copied(e program.Expr) []*program.Variable {
	switch e := e.(type) {
	case *program.Variable:
		return []*program.Variable{e}
	case program.If:
		return append(copied(e.Then), copied(e.Else)...)
	}
	return nil
}

func (r *remover) countNodes() {
	edges := r.cyclicEdges()
	c := chains{remover: r, lengths: map[*program.Variable]*cell{}, kind: program.Chain, paths: map[string]string{}}
	if len(edges) == 0 {
		return
	}
	if r.buildsItsChains(edges) {
		c.kind = program.Built
	}
	var endless map[*evaluation]bool
	if c.kind == program.Chain {
		endless = r.onRings(edges)
	}
	for _, e := range edges {
		if c.track(e.from) && c.track(e.to) && e.by != nil && !endless[e.by] {
			c.follow(e)
		}
	}
	c.findSuccessors(edges)
	// A copy that is only stored through needs its length too, as `last` does in `last = n; n = n->next; last->next = 0`.
	for known := -1; known < len(c.all); {
		known = len(c.all)
		for _, s := range r.steps {
			if s.repeats && len(s.assign.Targets) > 0 && slices.ContainsFunc(copied(s.assign.Values[0]), c.has) {
				c.track(s.assign.Targets[0])
			}
		}
	}
	for _, s := range r.steps {
		if s.repeats {
			c.update(s)
		}
	}
}

func (c *chains) has(v *program.Variable) bool { return c.lengths[v] != nil }

func (c *chains) track(v *program.Variable) bool {
	if !c.has(v) && len(c.all) < 4*maxGhosts {
		c.lengths[v] = c.ghost(program.Links, v.Name, v)
		c.lengths[v].variable.Temporary, c.all = v.Temporary, append(c.all, c.lengths[v])
	}
	return c.has(v)
}

func (c *chains) under(link string) program.Proviso {
	return program.Proviso{Kind: c.kind, Subject: program.Named(c.paths[link])}
}

func (c *chains) follow(e edge) {
	d, from, to := e.by.node, c.lengths[e.from].variable, c.lengths[e.to].variable
	fact := lessEq(to, from)
	if d.Kind == program.Load {
		fact = less(to, from)
	}
	link := linkOf(d)
	if isAccessor(d) {
		// A read through null ends the run, but a function may well give null for null.
		fact, c.paths[link] = or(equal(e.from, zero), less(to, from)), link
	}
	if link != "" && c.paths[link] == "" {
		c.paths[link] = strings.ReplaceAll(strings.Join(d.Place.Path, "."), "."+program.Element, "")
	}
	e.step.give(c.under(link), e.to, e.by.guards, fact)
	if (d.Kind == program.Load || isAccessor(d)) && !slices.ContainsFunc(c.links, func(known evaluation) bool { return known.cell == e.by.cell }) ||
		link != "" && d.Kind == program.Address {
		c.links = append(c.links, *e.by)
	}
}

// lengthOf returns that of a value, or nil.
func (c *chains) lengthOf(e program.Expr) program.Expr {
	switch e := e.(type) {
	case *program.Variable:
		if c.has(e) {
			return c.lengths[e].variable
		}
	case program.If:
		if then, otherwise := c.lengthOf(e.Then), c.lengthOf(e.Else); then != nil && otherwise != nil {
			if !program.IsRepeatable(e.Cond, program.MaxOperand) {
				e.Cond = program.Maybe(program.Cause{Kind: program.WhichLink})
			}
			return program.If{Cond: e.Cond, Then: then, Else: otherwise}
		}
	case program.Number:
		if isZero(e) {
			return zero
		}
	}
	return nil
}

func (c *chains) update(s *step) {
	if len(s.assign.Targets) > 0 && c.has(s.assign.Targets[0]) {
		if length := c.lengthOf(s.assign.Values[0]); length != nil {
			s.carry(c.under(""), nil, c.lengths[s.assign.Targets[0]], length)
		}
	}
	if s.stored == nil && s.clobber == nil {
		return
	}
	var done []string
	for _, e := range c.links {
		link := linkOf(e.node)
		// The link of any node on the way counts, not only the one that is read now.
		ahead := e.reads
		if !isAccessor(e.node) {
			ahead = &access{place: e.node.Place, targets: anywhere.with(c.targetsOfPlace(e.node).loosened()...), node: e.node}
		}
		if slices.Contains(done, link) || !c.mayChange(s, ahead) {
			continue
		}
		done = append(done, link)
		if !isAccessor(e.node) && c.storesLink(s, link) {
			c.relink(s, link)
		} else if link != "" && c.kind != program.Built {
			c.lose(s, e, c.admitsFrame(s, ahead))
		}
	}
}

// lose is for a step that may change a link. If it has a frame assumption, that keeps all the lengths.
func (c *chains) lose(s *step, read evaluation, hasFrame bool) {
	link := linkOf(read.node)
	frame := s.leavesAlone(program.Subject{Kind: program.LinksOf, Name: c.paths[link]}, read.variable)
	c.setAll(s, link, func(length *cell) program.Expr {
		// Of two frame assumptions, that on the rest of the chain asks less.
		if hasFrame && !c.isSuccessor(s, length) {
			return framed(length.variable, length.forgotten(), change{frame})
		}
		return c.lost(s, length)
	})
}

// storesLink reports whether a step stores to a link of some name, or through a pointer that may lead to one.
func (c *chains) storesLink(s *step, link string) bool {
	if s.stored == nil || s.stored.node == nil {
		return false
	}
	member := s.stored.member()
	base, _ := split(s.pointer)
	if member == "" && c.kind != program.Built && s.pointer != nil && !c.has(base) && !c.has(c.origin(s.stored.node.Operands[0])) &&
		!slices.ContainsFunc(c.links, func(e evaluation) bool { return c.mayLeadTo(s.stored, false, linkOf(e.node)) }) {
		// Nothing here makes it a pointer to a link, so a condition can say that it is none.
		return false
	}
	return s.stored.node.Shape == program.Node && s.stored.place.Root == nil && (member == "" || member == link)
}

func (c *chains) setAll(s *step, link string, value func(length *cell) program.Expr) {
	var all program.Assign
	for _, length := range c.all {
		all.Add(length.variable, s.provided(c.under(link), nil, value(length), length.variable))
	}
	s.after = append(s.after, all)
}

// relink keeps the lengths that a store to a link cannot change. It comes before the step's cells are forgotten.
func (c *chains) relink(s *step, link string) {
	if s.isRelinked {
		return
	}
	var base, stored *program.Variable
	if len(s.assign.Targets) > 0 {
		stored = s.assign.Targets[0]
		base, _ = s.pointer.(*program.Variable)
	}
	// A pointer to a link has the length of that link's node, plus one. Which link it is, is not known.
	throughLink := s.stored.place.Member() == ""
	if throughLink {
		link, s.isRelinked = "", true
	}
	c.setAll(s, link, func(length *cell) program.Expr {
		if !c.has(base) {
			return c.lost(s, length)
		}
		own, v := c.lengths[base].variable, length.variable
		if v == own && throughLink && c.has(stored) && slices.Contains(s.carried, c.lengths[stored].variable) {
			next := c.lengths[stored].variable
			return program.If{Cond: less(next, own), Then: add(next, one), Else: length.forgotten()}
		}
		return program.If{Cond: less(v, own), Then: v, Else: length.forgotten()}
	})
}
