package memory

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/program"
)

// access is a place that is read or written, with what its pointer may lead to.
type access struct {
	// place is nil for a value that may depend on anything that the targets hold.
	place   *program.Place
	targets targets
	// pointer is the same for the same pointer, or empty.
	pointer string
	node    *program.Derived
	// loads, if not nil, holds all that the result of a function depends on.
	loads []*access
}

func wholeOf(o *program.Object) *access {
	return &access{place: &program.Place{Root: o, Base: o.Type, Holds: o.Type, Access: o.Access}, targets: targets{{object: o}}}
}

// accessOf returns the memory that a value depends on, or nil.
func (r *remover) accessOf(d *program.Derived, operands []program.Expr) *access {
	a := &access{node: d}
	switch d.Kind {
	case program.Load:
		if a.place, a.targets = d.Place, r.targetsOfPlace(d); d.Place.Root == nil {
			a.pointer, _, _ = r.identify("*", operands[:1])
		}
	case program.Examined, program.Found:
		for _, operand := range d.Operands {
			a.targets = a.targets.with(r.targetsOf(operand)...)
		}
		if d.Callee != "" {
			a.loads = loadsOf(d, anywhere.with(a.targets.loosened()...))
		}
	default:
		return nil
	}
	return a
}

// loadsOf returns the reads that a function may make, through pointers to some targets.
func loadsOf(result *program.Derived, pointed targets) []*access {
	loads := make([]*access, len(result.Loads))
	for i, p := range result.Loads {
		loads[i] = &access{place: p, targets: pointed}
		if p.Root != nil {
			loads[i].targets = targets{{object: p.Root}}
		}
	}
	return loads
}

// Bounds on the pairs of a write and a cell that it might change, and that it does.
const (
	maxChecks    = 20_000_000
	maxForgotten = 500_000
)

// forget adds, after each write, the statement that forgets what it may have changed. It fails past a bound.
func (r *remover) forget(l *liveness) bool {
	var live []*cell
	checks, forgotten := 0, 0
	for _, b := range r.blocks {
		l.through(b, func(s *step, after *bitset.BitSet) {
			if len(s.assign.Targets) == 0 && s.stored == nil && s.clobber == nil || b == r.Start || checks > maxChecks || forgotten > maxForgotten {
				return
			}
			live = live[:0]
			for index := range after.EachSet() {
				live = append(live, r.all[index])
			}
			checks, forgotten = checks+len(live), forgotten+r.forgetAt(s, live)
		})
	}
	return checks <= maxChecks && forgotten <= maxForgotten
}

// change is what a step does to a cell. If it has frame assumptions, the cell keeps its value under all of them.
type change []program.Provided

func (r *remover) forgetAt(s *step, live []*cell) int {
	changes := map[*program.Variable]change{}
	for _, v := range s.assign.Targets {
		changes[v] = nil
	}
	var forget program.Assign
	for _, c := range live {
		v := c.variable
		changed, isFramable, frames := false, true, change(nil)
		isAssigned := slices.Contains(s.assign.Targets, v)
		for _, operand := range v.Operands {
			inherited, isChanged := changes[operand]
			if isChanged && (!slices.Contains(s.carried, v) || slices.Contains(forget.Targets, operand)) {
				changed, isFramable, frames = true, isFramable && inherited != nil, append(frames, inherited...)
			}
		}
		isOverwritten := c.reads != nil && (!isAssigned || slices.Contains(s.carried, v)) && !slices.Contains(s.updated, v) && r.mayChange(s, c.reads)
		if isOverwritten {
			frame, found := r.frameFor(s, c)
			changed, isFramable, frames = true, isFramable && found, append(frames, frame)
		}
		if !changed {
			continue
		}
		var value program.Expr
		if by := s.writer(); isOverwritten && by.Kind != 0 && c.isOwn {
			value = v.Forgotten(program.Cause{Kind: program.ChangedBy, Subject: v.Name, By: by})
		} else {
			value = c.forgotten()
		}
		if changes[v] = nil; isFramable && len(frames) <= maxFrames {
			if value = framed(v, value, frames); !isAssigned {
				changes[v] = frames
			}
		}
		forget.Add(v, value)
	}
	if len(forget.Targets) > 0 {
		s.after = append(s.after, forget)
	}
	return len(forget.Targets)
}

// writer returns the call or the store of a step, if it has one with a name.
func (s *step) writer() program.Writer {
	switch {
	case s.clobber != nil:
		return s.clobber.By
	case s.stored != nil && s.stored.node != nil:
		return program.Writer{Kind: program.ByStore, Name: s.stored.node.Name}
	}
	return program.Writer{}
}

func (r *remover) mayChange(s *step, read *access) bool {
	if read.loads != nil {
		return slices.ContainsFunc(read.loads, func(load *access) bool { return r.mayChange(s, load) })
	}
	if p := read.place; p != nil && p.Root != nil && p.Root.Const {
		return false
	}
	if s.stored != nil {
		return r.mayOverlap(s, s.stored, read)
	}
	c := s.clobber
	if c == nil {
		return false
	}
	if p := read.place; p != nil && p.IsConfined && c.Shows != nil && !c.Shows(p.Member()) {
		return false
	}
	if c.Places != nil {
		return slices.ContainsFunc(c.Places, func(p *program.Place) bool { return r.mayWrite(s, p, read) })
	}
	// What a value without a place depends on may include the library's own state.
	return read.place == nil && c.Anything || slices.ContainsFunc(read.targets, func(t target) bool {
		switch o := t.object; {
		case slices.ContainsFunc(s.through, func(u target) bool { return r.meet(t, u) }):
			return true
		case o == nil:
			return !c.None()
		case o.Shared && (c.Anything || c.Named[o.Name]):
			return true
		default:
			return (c.Memory || c.Anything) && (c.Unordered || r.isReachable(o))
		}
	})
}

// mayWrite reports whether a callee's store to a place may change some memory.
func (r *remover) mayWrite(s *step, stored *program.Place, read *access) bool {
	return slices.ContainsFunc(read.targets, func(t target) bool {
		known := program.Unrelated
		switch o := t.object; {
		case stored.Root != nil && o != nil:
			return o.Identity == stored.Root.Identity
		case stored.Root != nil && !r.isReachable(stored.Root):
			return false
		case o == nil:
		case slices.ContainsFunc(s.through, func(u target) bool { return r.meet(t, u) }) || r.isReachable(o):
			// The caller may have cast its address.
			known = program.SameObject
		default:
			return false
		}
		return read.place == nil || r.placesOverlap(s, stored, read.within(t), known)
	})
}

// areOtherElements reports whether two accesses are to one array, at constant indexes that differ.
func areOtherElements(a, b *program.Derived) bool {
	if a == nil || b == nil || b.Place == nil || a.Place.Root == nil || a.Place.Root != b.Place.Root || a.Place.Overlaid ||
		!slices.Equal(a.Place.Path, b.Place.Path) || len(a.Operands) != 1 || len(b.Operands) != 1 {
		return false
	}
	i, _ := a.Operands[0].(program.Number)
	j, _ := b.Operands[0].(program.Number)
	return i.Value != nil && j.Value != nil && i.Value.Sign() >= 0 && j.Value.Sign() >= 0 && i.Value.Cmp(j.Value) != 0
}

func (r *remover) mayOverlap(s *step, stored, read *access) bool {
	if areOtherElements(stored.node, read.node) {
		return false
	}
	for _, a := range stored.targets {
		for _, b := range read.targets {
			known := program.Unrelated
			if stored.hasPointerOf(read) {
				known = program.SamePointer
			} else if a.object != nil && a.object == b.object {
				known = program.SameObject
			}
			if r.meet(a, b) && (read.place == nil || r.placesOverlap(s, stored.within(a), read.within(b), known)) {
				return true
			}
		}
	}
	return false
}

// within returns the place of an access whose pointer leads to a target.
func (a *access) within(t target) *program.Place {
	if t.member != nil && (isElement(t.member) || len(a.place.Path) == 0) {
		return t.member
	}
	return a.place
}

// member names the one that an access is to, even through a pointer to that member, or gives "".
func (a *access) member() string {
	if !a.place.IsWhole() || len(a.targets) == 0 {
		return a.place.Member()
	}
	name := a.within(a.targets[0]).Member()
	if slices.ContainsFunc(a.targets, func(t target) bool { return a.within(t).Member() != name }) {
		return ""
	}
	return name
}

func (a *access) hasPointerOf(other *access) bool {
	return a.pointer != "" && a.pointer == other.pointer && !slices.ContainsFunc(a.targets, func(t target) bool { return t.member != nil })
}

func (r *remover) placesOverlap(s *step, stored, read *program.Place, known program.Kinship) bool {
	if stored.Root != nil && read.Root != nil {
		n := min(len(stored.Path), len(read.Path))
		return stored.Overlaid || read.Overlaid || slices.Equal(stored.Path[:n], read.Path[:n])
	}
	if r.isPunned(stored, read) {
		return true
	}
	may, assumption := r.Aliasing(stored, read, known)
	if assumption.Kind != 0 && !slices.Contains(s.block.Assumptions, assumption) {
		s.block.Assumptions = append(s.block.Assumptions, assumption)
	}
	return may
}

func (r *remover) isPunned(stored, read *program.Place) bool {
	return r.IsPunned != nil && read != nil && r.IsPunned(stored, read)
}
