package picks

import (
	"slices"
	"strings"

	"lariat/analysis/internal/program"
)

// area is storage at a known address: what one pointer from the caller leads to, or a local array or struct.
type area struct {
	object  *program.Object
	address program.Number
	// holds is the type of its elements, and length their number. A local struct is no array.
	holds   string
	length  int64
	isArray bool

	// An input has a pointer or else a link from its parent, which is null if isNull is set and true.
	pointer *program.Variable
	parent  *area
	link    *program.Derived
	isNull  *program.Variable
	// isIndexed says that a pointer into it may move, and isLost that it may be a part of another input.
	isIndexed, isLost bool
}

// areas knows which ones each pointer may lead to. That only guides the search: each access compares addresses.
type areas struct {
	all []*area
	// of is by variable, and by the name of a member.
	of map[any][]*area
	// known is by a local's object, and by the name of an input.
	known map[any]*area
	// assigned holds the variables that change after the start.
	assigned  map[*program.Variable]bool
	hasFrames bool
	// room is the number of elements of each input.
	room int64
}

// Limits on what is picked. A buffer has room for any 16-bit index, or in a small memory for any 8-bit one.
const (
	maxAreas        = 16
	maxDepth        = 2
	bufferSize      = 1 << 17
	smallBufferSize = 1 << 9
	spacing         = 1 << 24
)

func findAreas(blocks []*program.Block, rules Rules, hasFrames bool) areas {
	a := areas{of: map[any][]*area{}, known: map[any]*area{}, assigned: map[*program.Variable]bool{}, hasFrames: hasFrames, room: bufferSize}
	if rules.IsMemorySmall {
		a.room = smallBufferSize
	}
	for _, s := range rules.Start.Statements {
		assign, _ := s.(program.Assign)
		for _, v := range assign.Targets {
			if holds, isInput := rules.Pointers[v]; isInput && len(a.all) < maxAreas {
				a.of[v] = []*area{a.input(v.Name, holds)}
				a.of[v][0].pointer = v
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, b := range slices.DeleteFunc(slices.Clone(blocks), func(b *program.Block) bool { return b == rules.Start }) {
			for _, s := range b.Statements {
				changed = a.follow(s) || changed
			}
		}
	}
	for _, b := range blocks {
		b.Rewrite(a.noteUse)
	}
	return a
}

func (a *areas) add(key any, made *area) *area {
	made.address = program.Integer(int64(len(a.all)+1) * spacing)
	a.all, a.known[key] = append(a.all, made), made
	return made
}

func (a *areas) input(name, holds string) *area {
	object := &program.Object{Name: name, Type: holds, Reachable: true, Addressed: true, IsInput: true}
	return a.add(name, &area{object: object, holds: holds, length: a.room, isArray: true})
}

// local returns the area of which a value is the address, or nil. In a recursion, each call has its own.
func (a *areas) local(d *program.Derived) *area {
	p := d.Place
	if d.Kind != program.Address || p.Root == nil || p.Root.Shared || p.Root.Variable != nil || p.Root.Volatile || a.hasFrames ||
		len(p.Path) > 1 || len(p.Path) == 1 && p.Path[0] != program.Element || len(p.Path) == 0 && d.Shape != program.Node {
		return nil
	}
	if a.known[p.Root] == nil && len(a.all) < maxAreas {
		p.Root.Escaped = true
		a.add(p.Root, &area{object: p.Root, holds: p.Holds, length: max(p.Length, 1), isArray: len(p.Path) == 1})
	}
	return a.known[p.Root]
}

// follow passes on what a statement says of pointers, and reports whether that is new.
func (a *areas) follow(s program.Statement) (changed bool) {
	flow := func(to any, from program.Expr) {
		for _, one := range a.from(from) {
			if !slices.Contains(a.of[to], one) {
				a.of[to], changed = append(a.of[to], one), true
			}
		}
	}
	switch s := s.(type) {
	case program.Assign:
		for i, v := range s.Targets {
			a.assigned[v] = true
			flow(v, s.Values[i])
		}
	case program.Store:
		flow(s.To.Place.Member(), s.Value)
	}
	return changed
}

// from returns the areas that a pointer may lead to.
func (a *areas) from(e program.Expr) (found []*area) {
	switch e := e.(type) {
	case *program.Variable:
		return a.of[e]
	case program.If:
		return slices.Concat(a.from(e.Then), a.from(e.Else))
	case program.Binary:
		if e.Op == program.Add || e.Op == program.Sub && len(a.from(e.Right)) == 0 {
			return a.from(e.Left)
		}
	case *program.Derived:
		switch local := a.local(e); {
		case local != nil:
			return []*area{local}
		case e.Kind == program.Found:
			return a.from(e.Operands[0])
		case e.Kind == program.Load && e.Pointee != "":
			for _, parent := range a.reached(e) {
				found = append(found, a.child(parent, e)...)
			}
			return append(found, a.of[e.Place.Member()]...)
		}
	}
	return found
}

// reached returns the areas that an access through a pointer may be to, if it is one that can be resolved.
func (a *areas) reached(d *program.Derived) (found []*area) {
	if p := d.Place; d.Kind != program.Load || p.Root != nil || p.Overlaid || p.IsVolatile || d.Shape >= program.Hidden || len(d.Operands) > 2 {
		return nil
	}
	for _, one := range a.from(d.Operands[0]) {
		if one.holds == d.Place.Base && !one.isLost && !slices.Contains(found, one) {
			found = append(found, one)
		}
	}
	return found
}

// child returns the area that a link of an input first leads to, if there is room for one.
func (a *areas) child(parent *area, link *program.Derived) []*area {
	name := parent.object.Name + "->" + strings.Join(link.Place.Path, ".")
	if a.known[name] == nil {
		if parent.pointer == nil && parent.parent == nil || len(link.Operands) > 1 || len(link.Place.Path) == 0 ||
			strings.Count(name, "->") > maxDepth || len(a.all) == maxAreas {
			return nil
		}
		child := a.input(name, link.Pointee)
		child.parent, child.link = parent, link
	}
	return []*area{a.known[name]}
}

func (a *areas) noteUse(e program.Expr) program.Expr {
	a.from(e)
	operation, isBinary := e.(program.Binary)
	if !isBinary {
		return e
	}
	left, right := a.from(operation.Left), a.from(operation.Right)
	for _, one := range left {
		switch n, isNumber := operation.Right.(program.Number); {
		case len(right) > 0 && !slices.Contains(right, one):
			// The two may be the ends of one array.
			for _, other := range append(slices.Clip(right), one) {
				other.isLost = other.object.IsInput
			}
		case operation.Op == program.Add || operation.Op == program.Sub:
			one.isIndexed = true
		case isNumber && n.Value.Sign() == 0 && one.isNull == nil && (one.pointer != nil || one.parent != nil):
			one.isNull = &program.Variable{Name: one.object.Name, Sort: program.Bool, Range: program.Maybe("").Range, Picks: program.PicksNull}
		}
	}
	return e
}

// firstValues points each input at its area.
func (a *areas) firstValues() (statements []program.Statement) {
	for _, one := range a.all {
		var value program.Expr = one.address
		if one.isNull != nil {
			value = program.If{Cond: one.isNull, Then: zero, Else: value}
		}
		switch {
		case one.isLost:
		case one.pointer != nil:
			statements = append(statements, program.Set(one.pointer, value))
		case one.parent != nil:
			statements = append(statements, program.Store{To: one.parent.cell(one.link, zero, nil), Value: value})
		}
	}
	return statements
}
