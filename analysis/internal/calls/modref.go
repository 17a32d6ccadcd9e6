package calls

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Limits on a mod/ref summary. Past them a routine may write any memory, has no more slots, or has no relational summary.
const (
	maxWrites     = 32
	maxSlots      = 4
	maxParameters = 6
	maxSummarised = 2500
)

// modRefOf works out the mod/ref summary of a routine once, together with the rest of its cycle.
func modRefOf(of *program.Routine) *program.ModRef {
	if of.ModRef != nil {
		return of.ModRef
	}
	members := of.Members()
	for _, member := range members {
		member.ModRef = &program.ModRef{}
	}
	o := modRefFinder{members: members, isExact: true}
	for _, member := range members {
		o.read(member)
	}
	for _, member := range members {
		member.ModRef.Writes, member.ModRef.IsExact = o.writes, o.isExact && len(o.writes) <= maxWrites
		member.ModRef.Overwrites = o.overwrites
	}
	return of.ModRef
}

type modRefFinder struct {
	members            []*program.Routine
	writes, overwrites []*program.Place
	isExact            bool
	// body and slots are those of the member that is being read.
	body  *program.Body
	slots []program.Slot
}

func (o *modRefFinder) read(of *program.Routine) {
	if o.body, o.slots = of.Sketch(), nil; o.body == nil {
		o.isExact = false
		return
	}
	for _, b := range slices.Concat(program.SCCs(o.body.Entry)...) {
		for _, s := range b.Statements {
			o.readStatement(s)
		}
		b.Rewrite(func(e program.Expr) program.Expr {
			o.use(e, false)
			return e
		})
	}
	if of.Size > maxSummarised {
		return
	}
	modRef := of.ModRef
	for i, parameter := range o.body.Parameters {
		if parameter.Object.Variable != nil && len(modRef.Parameters) < maxParameters {
			modRef.Parameters = append(modRef.Parameters, i)
		}
	}
	written := slices.DeleteFunc(slices.Clone(o.slots), func(s program.Slot) bool { return !s.IsWritten })
	all := slices.Concat(written, slices.DeleteFunc(o.slots, func(s program.Slot) bool { return s.IsWritten }))
	modRef.Slots, modRef.HasResult = all[:min(len(all), maxSlots)], o.body.Result != nil
}

func (o *modRefFinder) readStatement(s program.Statement) {
	switch s := s.(type) {
	case program.Assign:
		for _, v := range s.Targets {
			if object := v.Object; object != nil && object.Shared {
				o.write(&program.Place{Root: object, Base: object.Type, Access: object.Access})
				o.use(v, true)
			}
		}
	case program.Store:
		if p := s.To.Place; p.Root == nil || p.Root.Shared {
			o.write(p)
			o.use(s.To, true)
		}
	case program.Clobber:
		o.isExact = o.isExact && (s.Unordered || (s.None() || s.Places != nil) && len(s.Through) == 0)
		for _, p := range s.Places {
			o.write(p)
		}
		o.overwrites = with(o.overwrites, s.Overwrites...)
	case program.Call:
		o.readCall(s)
	}
}

func (o *modRefFinder) readCall(call program.Call) {
	if slices.Contains(o.members, call.Callee.Routine) {
		o.overwrites = with(o.overwrites, call.Callee.AsBytes...)
		return
	}
	callee := modRefOf(call.Callee.Routine)
	o.overwrites = with(o.overwrites, overwritesOf(call.Callee)...)
	if o.isExact = o.isExact && callee.IsExact; o.isExact {
		for _, p := range callee.Writes {
			o.write(p)
		}
	}
	for _, slot := range callee.Slots {
		if slot.Global != nil {
			o.add(slot)
		} else if call.Callee.Enter != nil {
			o.use(through(slot, call.Arguments[slot.Parameter]), slot.IsWritten)
		}
	}
}

func (o *modRefFinder) write(p *program.Place) {
	if len(o.writes) <= maxWrites {
		o.writes = with(o.writes, p)
	}
	if p.IsNameless() {
		o.overwrites = with(o.overwrites, p)
	}
}

// overwritesOf takes a callee that stores through a plain pointer to store to what it is given as bytes.
func overwritesOf(callee *program.Callee) []*program.Place {
	own := modRefOf(callee.Routine).Overwrites
	if slices.ContainsFunc(own, func(p *program.Place) bool { return !p.IsRecord }) {
		return slices.Concat(own, callee.AsBytes)
	}
	return own
}

// with adds the places that a list lacks.
func with(places []*program.Place, more ...*program.Place) []*program.Place {
	for _, p := range more {
		if !slices.ContainsFunc(places, func(q *program.Place) bool {
			return (q.Root == nil) == (p.Root == nil) && (p.Root == nil || p.Root.Identity == q.Root.Identity) &&
				q.Base == p.Base && q.Overlaid == p.Overlaid && q.Holds == p.Holds && slices.Equal(q.Path, p.Path) && classOf(q) == classOf(p)
		}) {
			places = append(places, p)
		}
	}
	return places
}

func classOf(p *program.Place) any {
	if access, isClassed := p.Access.(program.Classed); isClassed {
		return access.Class()
	}
	return nil
}

// use notes a value, if it is a slot.
func (o *modRefFinder) use(e program.Expr, isWritten bool) {
	switch e := e.(type) {
	case *program.Variable:
		if object := e.Object; object != nil && object.Shared && object.Variable != nil && !object.Volatile {
			o.add(program.Slot{Global: object, IsWritten: isWritten})
		}
	case *program.Derived:
		if e.Kind != program.Load || e.Place.Root != nil || e.Place.Overlaid || e.Place.IsVolatile || len(e.Operands) != 1 || e.Sort == program.Real ||
			e.Shape != program.Plain && e.Shape != program.Pointer {
			return
		}
		pointer, _ := e.Operands[0].(*program.Variable)
		if at := slices.Index(o.body.Parameters, pointer); at >= 0 && o.body.Fixed[at] {
			o.add(program.Slot{Load: e, Parameter: at, IsWritten: isWritten})
		}
	}
}

func (o *modRefFinder) add(slot program.Slot) {
	at := slices.IndexFunc(o.slots, func(known program.Slot) bool {
		if slot.Global != nil || known.Global != nil {
			return slot.Global != nil && known.Global != nil && slot.Global.Identity == known.Global.Identity
		}
		return program.Equivalent(slot.Load, known.Load)
	})
	if at >= 0 {
		o.slots[at].IsWritten = o.slots[at].IsWritten || slot.IsWritten
	} else {
		o.slots = append(o.slots, slot)
	}
}

// through returns a slot's Load through some pointer.
func through(slot program.Slot, pointer program.Expr) *program.Derived {
	load := *slot.Load
	load.Operands, load.Own = []program.Expr{pointer}, false
	return &load
}
