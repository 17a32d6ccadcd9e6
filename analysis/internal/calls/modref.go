package calls

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Limits on a mod/ref summary. Past them a routine may write any memory, or nothing is known of the rest.
const (
	maxWrites       = 32
	maxWrittenSlots = 4
	maxSlots        = 6
	maxParameters   = 6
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
			o.use(e, program.Slot{})
			return e
		})
		program.Walk(b.Cond, func(e program.Expr) { o.use(e, program.Slot{IsTested: true}) })
	}
	modRef := of.ModRef
	modRef.Borrowed = o.body.Borrowed
	for i, parameter := range o.body.Parameters {
		if parameter.Object.Variable != nil && len(modRef.Parameters) < maxParameters {
			modRef.Parameters = append(modRef.Parameters, i)
		}
	}
	modRef.Slots, modRef.Results = chooseSlots(o.slots), len(o.body.Results)
}

// chooseSlots keeps a few that are written, and fills up with others. Those that are tested come first, since a cursor and its limit are among them.
func chooseSlots(all []program.Slot) []program.Slot {
	tested, untested := partition(all, func(s program.Slot) bool { return s.IsTested })
	written, read := partition(slices.Concat(tested, untested), isWritten)
	chosen := slices.Concat(written[:min(len(written), maxWrittenSlots)], read)
	return chosen[:min(len(chosen), maxSlots)]
}

func isWritten(s program.Slot) bool { return s.IsWritten }

func partition(all []program.Slot, test func(program.Slot) bool) (passing, failing []program.Slot) {
	for _, slot := range all {
		if test(slot) {
			passing = append(passing, slot)
		} else {
			failing = append(failing, slot)
		}
	}
	return passing, failing
}

func (o *modRefFinder) readStatement(s program.Statement) {
	switch s := s.(type) {
	case program.Assign:
		for _, v := range s.Targets {
			if object := v.Object; object != nil && object.Shared {
				o.write(&program.Place{Root: object, Base: object.Type, Access: object.Access})
				o.use(v, program.Slot{IsWritten: true})
			}
		}
	case program.Store:
		if p := s.To.Place; p.Root == nil || p.Root.Shared {
			o.write(p)
			o.use(s.To, program.Slot{IsWritten: true})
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
			o.use(through(slot, call.Arguments[slot.Parameter]), slot)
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

// use notes a value, if it is a slot, as written and tested if another slot is.
func (o *modRefFinder) use(e program.Expr, like program.Slot) {
	switch e := e.(type) {
	case *program.Variable:
		if object := e.Object; object != nil && object.Shared && object.Variable != nil && !object.Volatile {
			o.add(program.Slot{Global: object, IsWritten: like.IsWritten, IsTested: like.IsTested})
		}
	case *program.Derived:
		if e.Kind != program.Load || e.Place.Root != nil || e.Place.Overlaid || e.Place.IsVolatile || len(e.Operands) != 1 || e.Sort == program.Real ||
			e.Shape != program.Plain && e.Shape != program.Pointer {
			return
		}
		pointer, _ := e.Operands[0].(*program.Variable)
		if at := slices.Index(o.body.Parameters, pointer); at >= 0 && o.body.Fixed[at] {
			o.add(program.Slot{Load: e, Parameter: at, IsWritten: like.IsWritten, IsTested: like.IsTested})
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
		o.slots[at].IsTested = o.slots[at].IsTested || slot.IsTested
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
