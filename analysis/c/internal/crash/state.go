package crash

import (
	"maps"
	"slices"

	"lariat/analysis/internal/program"
)

// pointer is what is seen of one.
type pointer struct {
	flaws Flaws
	// origins name where it may have come from. Two pointers that share one may be equal.
	origins []holder
	// extent matters only for one that is [Own].
	extent extent
}

// maxOrigins bounds the size of a state.
const maxOrigins = 4

func (p pointer) or(other pointer) pointer {
	// On a path where it is null or the caller's, its extent does not matter.
	switch {
	case p.flaws&Own == 0:
		p.extent = other.extent
	case other.flaws&Own != 0:
		p.extent = p.extent.or(other.extent)
	}
	p.flaws |= other.flaws
	for _, origin := range other.origins {
		if len(p.origins) < maxOrigins && !slices.Contains(p.origins, origin) {
			p.origins = append(slices.Clip(p.origins), origin)
		}
	}
	return p
}

// holder is a variable, or a place in memory as the code spells it.
type holder struct {
	variable     *program.Variable
	member, text string
}

func holderOf(e program.Expr) (holder, bool) {
	switch e := e.(type) {
	case *program.Variable:
		return holder{variable: e}, e.IsPointer
	case *program.Derived:
		if e.Kind == program.Cast {
			return holderOf(e.Operands[0])
		}
		if e.Kind == program.Load && e.Pointee != "" {
			return holder{member: e.Place.Member(), text: e.Name}, true
		}
	}
	return holder{}, false
}

// fresh is the pointer in a holder of which nothing has been seen.
func (s *state) fresh(h holder) pointer {
	if !s.mayRelease {
		return pointer{}
	}
	return pointer{origins: []holder{h}}
}

// state is what is seen of the pointers at one point. Copies share one map until either is changed.
type state struct {
	pointers map[holder]pointer
	// released holds the origins of what has been freed.
	released []holder
	// isOverwritten says that pointers in memory have been written in bulk, so one that has not been seen since may be null.
	isOverwritten bool
	isShared      bool
	// version is the same for two states that share their pointers.
	version *int
	// mayRelease says that the function frees something. If not, neither origins nor allocation matter.
	mayRelease bool
}

// maxPointers bounds the cost of a large function. Past it, only pointers with flaws are noted.
const maxPointers = 32

func (r Rules) firstState() *state {
	s := &state{pointers: map[holder]pointer{}, version: new(int)}
	for _, use := range r.Uses {
		s.mayRelease = s.mayRelease || use.Access == Releases
	}
	return s
}

func (s *state) clone() *state {
	s.isShared = true
	return new(*s)
}

func (s *state) own() {
	if s.isShared {
		s.pointers = maps.Clone(s.pointers)
		s.isShared, s.version = false, new(int)
	}
}

func (s *state) get(h holder) pointer {
	if p, isSeen := s.pointers[h]; isSeen {
		return p
	}
	return s.fresh(h)
}

func (s *state) set(h holder, p pointer) {
	if !s.mayRelease {
		p.flaws &^= NotAllocated
	}
	p.extent = p.extent.kept(h)
	old, isSeen := s.pointers[h]
	// A sound pointer in memory is worth noting, since it overrides what was stored under other spellings.
	isPlain := p.flaws == 0 && (len(s.pointers) >= maxPointers || h.variable != nil && slices.Equal(p.origins, s.fresh(h).origins))
	isUnchanged := isSeen && old.flaws == p.flaws && slices.Equal(old.origins, p.origins) && old.extent.equals(p.extent)
	if isUnchanged || isPlain && !isSeen {
		return
	}
	s.own()
	if isPlain {
		delete(s.pointers, h)
	} else {
		s.pointers[h] = p
	}
}

// join adds what another path has seen, and reports whether any of it is new.
func (s *state) join(other *state) (changed bool) {
	changed = s.release(other.released)
	if other.isOverwritten && !s.isOverwritten {
		s.isOverwritten, changed = true, true
	}
	if s.version == other.version {
		return changed
	}
	for h, p := range other.pointers {
		old := s.get(h)
		if both := old.or(p); both.flaws != old.flaws || len(both.origins) != len(old.origins) || !both.extent.equals(old.extent) {
			s.own()
			s.pointers[h], changed = both, true
		}
	}
	return changed
}

// release notes that some origins have been freed, and reports whether any is new.
func (s *state) release(origins []holder) (changed bool) {
	for _, origin := range origins {
		if len(s.released) < maxPointers && !slices.Contains(s.released, origin) {
			s.released = append(slices.Clip(s.released), origin)
			changed = true
		}
	}
	return changed
}

// given returns the state in which a condition, which may be nil, has some outcome.
func (s *state) given(condition program.Expr, holds bool) *state {
	switch e := condition.(type) {
	case program.Not:
		return s.given(e.Operand, !holds)
	case program.Provided:
		return s.given(e.Otherwise, holds)
	case program.Binary:
		if e.Op == program.And && holds || e.Op == program.Or && !holds {
			return s.given(e.Left, holds).given(e.Right, holds)
		}
		if e.Op == program.Equal && isZero(e.Left) {
			return s.givenNull(e.Right, holds)
		}
		if e.Op == program.Equal && isZero(e.Right) {
			return s.givenNull(e.Left, holds)
		}
	}
	return s
}

func (s *state) givenNull(e program.Expr, isNull bool) *state {
	h, isHeld := holderOf(e)
	if !isHeld {
		return s
	}
	p := s.get(h)
	p.flaws &^= Null
	if isNull {
		p = pointer{flaws: Null}
	}
	narrowed := s.clone()
	narrowed.set(h, p)
	return narrowed
}

func isZero(e program.Expr) bool {
	n, isNumber := e.(program.Number)
	return isNumber && n.Value.Sign() == 0
}

// evaluate returns what is seen of an expression that is a pointer.
func (r Rules) evaluate(s *state, e program.Expr) pointer {
	switch e := e.(type) {
	case program.Number:
		if isZero(e) {
			return pointer{flaws: Null}
		}
	case *program.Variable:
		return s.get(holder{variable: e})
	case program.Unknown:
		if flaws := r.Results[e.What]; flaws&Found != 0 {
			return pointer{flaws: flaws &^ Found, extent: oneCharacter}
		}
		return pointer{flaws: r.Results[e.What]}
	case program.If:
		return r.evaluate(s.given(e.Cond, true), e.Then).or(r.evaluate(s.given(e.Cond, false), e.Else))
	case program.Binary:
		p := r.evaluate(s, e.Left)
		if e.Op == program.Add && !isZero(e.Right) {
			p.flaws |= NotAllocated
		}
		p.extent = p.extent.moved(e.Op, e.Right)
		return p
	case *program.Derived:
		return r.derived(s, e)
	}
	return pointer{}
}

func (r Rules) derived(s *state, d *program.Derived) pointer {
	switch {
	case d.Kind == program.Allocation:
		return pointer{flaws: r.Results[d.Operation] | Blank | Own, extent: r.sized(d)}
	case r.Results[d.Operation] != 0:
		return pointer{flaws: r.Results[d.Operation], extent: r.sized(d)}
	case d.Kind == program.Cast:
		p := r.evaluate(s, d.Operands[0])
		p.extent = p.extent.cast(d, r.Strides[d.Pointee])
		return p
	case d.Kind == program.Encoded && r.Encodes:
		// As a number, a pointer counts bytes.
		x := r.evaluate(s, d.Operands[0]).extent
		if x.start, x.stride = nil, 1; d.Pointee != "" {
			x.stride = r.Strides[d.Pointee]
		}
		return pointer{flaws: Own, extent: x}
	case d.Kind == program.Found:
		return pointer{flaws: r.evaluate(s, d.Operands[0]).flaws&(ReadOnly|Own) | Null | NotAllocated, extent: oneCharacter}
	case d.Kind == program.Address:
		p := r.pointerInto(s, d)
		p.extent = r.addressed(s, d)
		return p
	case d.Kind == program.Load && d.Pointee != "":
		return r.loaded(s, d)
	}
	return pointer{}
}

// pointerInto returns what is seen of an address, but for its extent.
func (r Rules) pointerInto(s *state, d *program.Derived) pointer {
	switch root := d.Place.Root; {
	case root == nil:
		return r.evaluate(s, d.Operands[0])
	case root.Const:
		return pointer{flaws: Own | NotAllocated | ReadOnly}
	case r.startsBlank(root):
		return pointer{flaws: Own | NotAllocated | Blank}
	}
	return pointer{flaws: Own | NotAllocated}
}

// loaded returns a pointer that is read from memory. One that was stored under another spelling counts if its member is the same.
func (r Rules) loaded(s *state, d *program.Derived) pointer {
	h, _ := holderOf(d)
	// Any of these may be the same place.
	var alike pointer
	isStored := false
	for other, stored := range s.pointers {
		if other == h || other.member == h.member && other.member != "" {
			alike, isStored = alike.or(pointer{flaws: stored.flaws, extent: stored.extent}), true
		}
	}
	if p, isSeen := s.pointers[h]; isSeen {
		if p.extent.offset != nil && alike.extent.offset == nil {
			p.extent.offset = nil
		}
		return p
	}
	p := s.fresh(h)
	p.flaws, p.extent = alike.flaws, alike.extent
	isBlank := r.isBlank(s, d)
	if isBlank || s.isOverwritten {
		// What was stored under another spelling may have gone elsewhere.
		p.flaws |= Null
	}
	if isBlank && !isStored {
		p.flaws |= ReadOnly | NotAllocated | Own
	}
	return p
}

// isBlank reports whether a read is from storage that no caller has filled.
func (r Rules) isBlank(s *state, d *program.Derived) bool {
	if d.Place.Root != nil {
		return r.startsBlank(d.Place.Root)
	}
	return r.evaluate(s, d.Operands[0]).flaws&Blank != 0
}

func (r Rules) startsBlank(o *program.Object) bool {
	return r.Globals[o]&Blank != 0 || !o.Shared && !o.IsInput
}

// step changes a state as a statement does.
func (r Rules) step(s *state, statement program.Statement) {
	if use, pointer, isUse := r.useIn(statement); isUse {
		if use.Access == Releases {
			s.release(r.evaluate(s, pointer).origins)
		}
		if use.Access == Overwrites {
			s.isOverwritten = true
			s.forgetSound()
		}
		return
	}
	switch statement := statement.(type) {
	case program.Assign:
		before := s
		if len(statement.Targets) > 1 {
			before = s.clone()
		}
		for i, v := range statement.Targets {
			if !v.IsPointer {
				if r.Encodes {
					s.setNumber(v, r.evaluate(before, statement.Values[i]))
				}
				continue
			}
			p := r.evaluate(before, statement.Values[i])
			switch value := statement.Values[i].(type) {
			case program.Unknown:
				if p.flaws |= r.Globals[v.Object]; value.IsUnset {
					// No access through it is shown to be in bounds, even if it is given a value through its address.
					p.flaws |= Own | NotAllocated
				}
			case *program.Derived:
				if value.Kind == program.Allocation {
					p.extent.start = v
				}
			}
			s.assign(holder{variable: v}, p)
		}
	case program.Store:
		if h, isHeld := holderOf(statement.To); isHeld {
			s.assign(h, r.evaluate(s, statement.Value))
		}
		if statement.To.Place.Root == nil && statement.To.Place.IsWhole() && statement.To.Pointee != "" {
			s.taintAddressed(r.evaluate(s, statement.Value).flaws)
		}
	case program.Clobber:
		if len(statement.Through) > 0 {
			s.forgetSound()
		}
	}
}

// assign stores a pointer. One that comes from nowhere that is seen is a new one, which has not been released.
func (s *state) assign(h holder, p pointer) {
	if len(p.origins) == 0 && p.flaws&Null == 0 {
		p.origins = s.fresh(h).origins
		s.released = slices.DeleteFunc(slices.Clone(s.released), func(origin holder) bool { return origin == h })
	}
	s.set(h, p)
}

// setNumber follows a pointer that is held as a number. Whatever else a number is given has no extent.
func (s *state) setNumber(v *program.Variable, p pointer) {
	if _, isSeen := s.pointers[holder{variable: v}]; isSeen || p.extent.bytes != nil {
		s.set(holder{variable: v}, pointer{flaws: Own, extent: p.extent})
	}
}

// taintAddressed is for `*p = q`, which may set any pointer whose address is taken.
func (s *state) taintAddressed(flaws Flaws) {
	for h, p := range s.pointers {
		if h.variable != nil && h.variable.Object != nil && h.variable.Object.Addressed {
			p.flaws |= flaws
			s.set(h, p)
		}
	}
}

// forgetSound drops the sound pointers in memory, which a call such as `memset` may have overwritten.
// A flaw outlasts any call, since code that may set a pointer need not do so.
func (s *state) forgetSound() {
	for h, p := range s.pointers {
		switch {
		case h.variable != nil || p.flaws&^(Blank|Own) != 0:
		case p.flaws&Own != 0:
			// It is still the run's own, if it is anything.
			p.flaws |= Null
			s.set(h, p)
		default:
			s.own()
			delete(s.pointers, h)
		}
	}
}
