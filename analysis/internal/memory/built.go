package memory

import (
	"cmp"
	"maps"
	"slices"

	"lariat/analysis/internal/program"
)

// buildsItsChains reports whether every chain that the function follows is made of nodes that it allocates,
// and has an end. That is so if no other code sees the nodes, and all links lead from newer to older, or all the other way.
func (r *remover) buildsItsChains(edges []edge) bool {
	b := builder{remover: r, own: map[*program.Variable]bool{}, links: map[string]bool{}}
	for _, e := range edges {
		if e.by != nil && e.by.node.Kind != program.Cast {
			if e.by.node.Kind != program.Load || linkOf(e.by.node) == "" {
				return false
			}
			b.links[linkOf(e.by.node)] = true
		}
	}
	b.findOwn()
	for _, e := range edges {
		if e.by == nil && r.byVariable[e.to] == nil && !b.own[e.to] || e.by != nil && !b.isOwn(e.by.node) {
			return false
		}
	}
	return b.staysPrivate() && (b.isOrdered(true) || b.isOrdered(false))
}

type builder struct {
	*remover
	// own holds the variables that only ever point to the function's own nodes, or are null or not yet set.
	own   map[*program.Variable]bool
	links map[string]bool
}

func (b builder) findOwn() {
	var assigns program.Assign
	for _, s := range b.steps {
		assign, _ := s.original.(program.Assign)
		for i, v := range assign.Targets {
			assigns.Add(v, assign.Values[i])
			b.own[v] = v.IsPrivate() && v.IsPointer
		}
	}
	for changed := true; changed; {
		changed = false
		for i, v := range assigns.Targets {
			if unknown, _ := assigns.Values[i].(program.Unknown); b.own[v] && !unknown.IsUnset && !b.isOwn(assigns.Values[i]) {
				b.own[v], changed = false, true
			}
		}
	}
}

func (b builder) isOwn(e program.Expr) bool {
	switch e := e.(type) {
	case *program.Variable:
		return b.own[e]
	case program.If:
		return b.isOwn(e.Then) && b.isOwn(e.Else)
	case *program.Derived:
		return e.Kind == program.Allocation || (e.Kind == program.Cast || b.isLink(e)) && b.isOwn(e.Operands[0])
	}
	return isZero(e)
}

func (b builder) isLink(d *program.Derived) bool {
	p := d.Place
	return d.Kind == program.Load && d.Shape == program.Node && p.Root == nil && !p.Overlaid && len(d.Operands) == 1 && b.links[p.Member()]
}

// mayBeOwn reports whether a pointer may be made from an own node in any way.
func (b builder) mayBeOwn(e program.Expr) bool {
	switch e := e.(type) {
	case *program.Variable:
		return b.own[e]
	case program.If:
		return b.mayBeOwn(e.Then) || b.mayBeOwn(e.Else)
	case program.Binary:
		return e.Op < program.Less && b.mayBeOwn(e.Left)
	case *program.Derived:
		return (e.Kind != program.Load || b.isLink(e)) && slices.ContainsFunc(e.Operands, b.mayBeOwn)
	}
	return false
}

// staysPrivate reports whether own nodes are reached only through own pointers, and read and written only member by member.
func (b builder) staysPrivate() bool {
	base := ""
	isMember := func(d *program.Derived) bool {
		base = cmp.Or(base, d.Place.Base)
		return b.isOwn(d.Operands[0]) && d.Place.Base == base && !d.Place.Overlaid && d.Place.Member() != "" && d.Shape != program.Aggregate
	}
	readsOtherwise := false
	checkReads := func(e program.Expr) program.Expr {
		program.Walk(e, func(e program.Expr) {
			if d, _ := e.(*program.Derived); d != nil && d.Kind == program.Load && d.Place.Root == nil && b.mayBeOwn(d.Operands[0]) {
				readsOtherwise = readsOtherwise || !isMember(d)
			}
		})
		return e
	}
	return !slices.ContainsFunc(b.steps, func(s *step) bool {
		if program.MapStatement(s.original, checkReads); readsOtherwise {
			return true
		}
		switch statement := s.original.(type) {
		case program.Assign:
			for i, v := range statement.Targets {
				if !b.own[v] && b.mayBeOwn(statement.Values[i]) {
					return true
				}
			}
		case program.Clobber:
			return slices.ContainsFunc(slices.Concat(statement.Through, statement.Keeps, statement.Copies), b.mayBeOwn)
		case program.Store:
			to := statement.To
			if to.Place.Root != nil || !b.mayBeOwn(to.Operands[0]) {
				return b.mayBeOwn(statement.Value)
			}
			return !isMember(to) || b.links[to.Place.Member()] && (!b.isLink(to) || !b.isOwn(statement.Value)) || !b.isLink(to) && b.mayBeOwn(statement.Value)
		}
		return false
	})
}

// youth says of each own variable whether it surely points to the newest node, or may. One that is absent does not.
type youth map[*program.Variable]bool

// isOrdered reports whether each link that is stored starts at the newest node, or else whether each leads to it, and none does both.
func (b builder) isOrdered(fromNewest bool) bool {
	steps := map[*program.Block][]*step{}
	for _, s := range b.steps {
		steps[s.block] = append(steps[s.block], s)
	}
	at := map[*program.Block]youth{b.blocks[0]: {}}
	for pending := b.blocks[:1:1]; len(pending) > 0; pending = pending[1:] {
		young := maps.Clone(at[pending[0]])
		for _, s := range steps[pending[0]] {
			if !b.advance(young, s, fromNewest) {
				return false
			}
		}
		for _, next := range pending[0].Successors() {
			if joined := young.join(at[next]); at[next] == nil || !maps.Equal(joined, at[next]) {
				at[next], pending = joined, append(pending, next)
			}
		}
	}
	return true
}

func (y youth) join(other youth) youth {
	joined := maps.Clone(y)
	if other == nil {
		return joined
	}
	for v := range joined {
		joined[v] = y[v] && other[v]
	}
	for v := range other {
		joined[v] = y[v] && other[v]
	}
	return joined
}

// isNewest reports whether a value surely points to the newest node, and whether it may.
func (y youth) isNewest(e program.Expr, fromNewest bool) (surely, maybe bool) {
	switch e := e.(type) {
	case *program.Variable:
		surely, maybe = y[e]
		return surely, maybe
	case *program.Derived:
		if e.Kind == program.Cast {
			return y.isNewest(e.Operands[0], fromNewest)
		}
		return false, !fromNewest
	case program.Unknown:
		return false, !e.IsUnset
	}
	return false, !isZero(e)
}

// advance follows one step, and reports whether it keeps the order.
func (b builder) advance(young youth, s *step, fromNewest bool) bool {
	switch statement := s.original.(type) {
	case program.Assign:
		b.assign(young, statement, fromNewest)
	case program.Store:
		if b.isLink(statement.To) && b.isOwn(statement.To.Operands[0]) && !isZero(statement.Value) {
			newer, older := statement.To.Operands[0], statement.Value
			if !fromNewest {
				newer, older = older, newer
			}
			surely, _ := young.isNewest(newer, fromNewest)
			_, maybe := young.isNewest(older, fromNewest)
			return surely && !maybe
		}
	}
	return true
}

// assign gives all the targets their values at once, as the copy of a struct does.
func (b builder) assign(young youth, statement program.Assign, fromNewest bool) {
	assigned := youth{}
	var allocated *program.Variable
	for i, v := range statement.Targets {
		if !b.own[v] {
			continue
		}
		value := statement.Values[i]
		if d, _ := value.(*program.Derived); d != nil && d.Kind == program.Allocation {
			allocated = v
		}
		surely, maybe := young.isNewest(value, fromNewest)
		if maybe {
			assigned[v] = surely
		}
	}
	for _, v := range statement.Targets {
		delete(young, v)
	}
	maps.Copy(young, assigned)
	if allocated != nil {
		clear(young)
		young[allocated] = true
	}
}
