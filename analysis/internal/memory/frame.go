package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// maxFrames bounds the frame assumptions that one cell may need at one write: one for itself, and one for each pointer on its way.
const maxFrames = 4

// frameFor returns the frame assumption that a step leaves a cell alone. There is none
// outside loops, nor for a write that the code shows to be meant for that cell.
func (r *remover) frameFor(s *step, c *cell) (program.Provided, bool) {
	found := r.admitsFrame(s, c.reads)
	// A scan needs no condition on its elements, and one on a ghost would say nothing to the user.
	if p := c.reads.place; !found || c.variable.IsGhost || c.variable.Temporary && c.node == nil || p != nil && p.Root == nil && len(p.Path) == 0 &&
		c.node.Shape == program.Character {
		return program.Provided{}, false
	}
	return s.leavesAlone(program.Subject{Kind: program.Spelt, Name: c.variable.Name}, c.variable), true
}

// leavesAlone returns the proviso that a step does not change something. Its two values are still to be set.
func (s *step) leavesAlone(subject program.Subject, about *program.Variable) program.Provided {
	provided := s.provided(program.Proviso{Kind: program.Unchanged, Subject: subject}, about, nil, nil)
	provided.By = s.writer()
	return provided
}

// admitsFrame reports whether nothing shows that a write reaches some memory which it may reach.
func (r *remover) admitsFrame(s *step, read *access) bool {
	if !s.repeats {
		return false
	}
	if read.loads != nil {
		return !slices.ContainsFunc(read.loads, func(load *access) bool { return r.mayChange(s, load) && !r.admitsFrame(s, load) })
	}
	name := ""
	if p := read.place; p != nil {
		if name = p.Member(); name == "" && p.Root != nil {
			name = p.Root.Name
		}
	}
	// A pointer that is made from the very place, or that leads to the same object, is no stranger.
	leadsThere := func(all targets) bool {
		return slices.ContainsFunc(all, func(t target) bool {
			return t.object != nil && slices.ContainsFunc(read.targets, func(u target) bool { return u.object == t.object })
		})
	}
	if c := s.clobber; c != nil {
		isGiven := slices.ContainsFunc(slices.Concat(c.Through, c.Keeps), func(e program.Expr) bool { return isAddressOf(e, name) })
		isGiven = isGiven || slices.ContainsFunc(slices.Concat(c.Places, c.Overwrites), func(p *program.Place) bool { return r.covers(p, read.place, name) }) ||
			read.place != nil && read.place.Member() == "" && slices.ContainsFunc(c.Keeps, func(e program.Expr) bool { return leadsThere(r.targetsOf(e)) })
		return c.Shows != nil && !isGiven && !slices.ContainsFunc(read.names(name), c.Shows) && !leadsThere(s.through) && !r.writesThroughSame(s, read)
	}
	stored := s.stored
	if stored.node == nil || r.isPunned(stored.place, read.place) {
		return false
	}
	member, isAlike := stored.member(), read.place != nil && stored.place.Holds == read.place.Holds
	isShown := read.place == nil || member == name && (member != "" || stored.node.Shape == read.shape()) ||
		stored.node.Shape == program.Aggregate || member == "" && r.mayLeadTo(stored, isAlike, name) ||
		name == "" && r.mayLeadTo(read, isAlike, member) || leadsThere(stored.targets) && stored.place.Root == nil ||
		sharesMember(stored, read) || member == stored.place.Member() && r.derivesFrom(stored.node, read)
	return !isShown
}

// names adds to that of an access those of what its pointer is seen to lead to.
func (a *access) names(own string) (names []string) {
	if own != "" {
		return []string{own, a.place.Label}
	}
	names = []string{program.Nameless}
	for _, t := range a.targets {
		if t.member != nil {
			names = append(names, t.member.Member(), t.member.Label)
		} else if t.object != nil {
			names = append(names, t.object.Name)
		}
	}
	return names
}

// covers reports whether a callee's store is through a pointer to what is read, or to the whole struct or union that holds it.
func (r *remover) covers(stored, read *program.Place, member string) bool {
	switch isPointed := stored.Root == nil && stored.IsWhole(); {
	case read == nil:
		return isPointed
	case r.isPunned(stored, read):
		return true
	case isPointed && (r.addressed[member] || stored.Holds == read.Holds && (member == "" || isElement(read) || r.Aimed[member])),
		stored.Base == read.Base && (isPointed || stored.Overlaid):
		return true
	case !stored.IsRecord || stored.Root != nil && read.Root != nil:
		return false
	case stored.Overlaid || read.Overlaid:
		return stored.Holds == read.Base
	}
	may, _ := r.Aliasing(stored, read, program.Unrelated)
	return may
}

// sharesMember reports whether two accesses may be to one member, or to two of one union, even through pointers to them.
func sharesMember(stored, read *access) bool {
	return slices.ContainsFunc(stored.targets, func(a target) bool {
		return slices.ContainsFunc(read.targets, func(b target) bool {
			p, q := stored.within(a), read.within(b)
			return p.Member() != "" && p.Member() == q.Member() || p.Overlaid && p.Base == q.Base
		})
	})
}

// mayLeadTo reports whether the code takes the address of a variable or a member, and an access may be through that.
// For an access of the same type, the rest of the file counts too.
func (r *remover) mayLeadTo(a *access, isAlike bool, member string) bool {
	return (r.addressed[member] || isAlike && r.Aimed[member]) && slices.ContainsFunc(a.targets, func(t target) bool {
		return t.member == nil && !t.old || t.member != nil && t.member.Member() == member
	})
}

func (a *access) shape() program.Shape {
	if a.node == nil {
		return program.Plain
	}
	return a.node.Shape
}

func isAddressOf(e program.Expr, name string) bool {
	d, _ := e.(*program.Derived)
	switch sum, isSum := e.(program.Binary); {
	case isSum:
		return isAddressOf(sum.Left, name)
	case d == nil:
		return false
	case d.Kind == program.Cast || d.Kind == program.Encoded:
		return isAddressOf(d.Operands[0], name)
	}
	return d.Kind == program.Address && name != "" && (d.Place.Member() == name || d.Place.Root != nil && len(d.Place.Path) == 0 && d.Place.Root.Name == name)
}

// writesThroughSame reports whether a step is known to write through the pointer that leads to some memory, as `memset(s, ...)` does.
func (r *remover) writesThroughSame(s *step, read *access) bool {
	return slices.ContainsFunc(s.clobber.Through, func(pointer program.Expr) bool { return r.isCastOf(pointer, read) })
}

func (r *remover) derivesFrom(stored *program.Derived, read *access) bool {
	return stored.Place.Root == nil && r.isCastOf(stored.Operands[0], read) &&
		(stored.Place.Base != read.place.Base || !program.Equivalent(stored.Operands[0], read.node.Operands[0]))
}

// isCastOf reports whether a pointer is, through casts, offsets and copies, the one that leads to some memory.
func (r *remover) isCastOf(pointer program.Expr, read *access) bool {
	if read.node == nil || len(read.node.Operands) == 0 || read.place != nil && read.place.Root != nil {
		return false
	}
	origin := r.origin(pointer)
	return origin != nil && origin == r.origin(read.node.Operands[0])
}

// origin returns the variable that a pointer comes from, or nil.
func (r *remover) origin(pointer program.Expr) *program.Variable {
	const longest = 16
	for range longest {
		switch e := pointer.(type) {
		case program.Binary:
			pointer = e.Left
		case *program.Derived:
			if e.Kind != program.Cast && (e.Kind != program.Address || e.Place.Root != nil) {
				if c := r.byNode[e]; c != nil {
					return c.variable
				}
				return nil
			}
			pointer = e.Operands[0]
		case *program.Variable:
			if _, isUnknown := r.firstValues[e].(program.Unknown); isUnknown || r.firstValues[e] == nil || isZero(r.firstValues[e]) {
				return e
			}
			pointer = r.firstValues[e]
		default:
			return nil
		}
	}
	return nil
}

// framed returns a variable's value after a write: its old one under all the frame assumptions, and else a forgotten one.
func framed(v *program.Variable, forgotten program.Expr, frames change) program.Expr {
	var value program.Expr = v
	for _, frame := range frames {
		frame.Then, frame.Otherwise = value, forgotten
		value = frame
	}
	return value
}
