package project

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// Footprint is what some code does to memory outside its own local variables, on the ways by which it returns.
// The invariant is that each real store is to one of the Stores, and that each load which bears on a result is of one of the Loads.
type Footprint struct {
	Stores, Loads []ir.Place
	// WritesAnything says that the Stores are not all.
	WritesAnything bool
	// Varies says that the arguments and the Loads do not decide the results.
	Varies bool
	// Rewinds says that it may move a stream back.
	Rewinds bool
}

// mostPlaces bounds each list, so that a footprint stays small however much code lies behind it.
const mostPlaces = 64

// anyBytes may be any part of any object that a pointer can reach.
var anyBytes = ir.Place{Base: &ir.Datatype{Kind: ir.OtherType, Key: "bytes", AliasesAll: true}}

// IsPure reports whether the code writes nothing, and gives the same results for the same arguments and Loads.
func (f *Footprint) IsPure() bool { return !f.WritesAnything && !f.Varies && len(f.Stores) == 0 }

func (f *Footprint) add(other Footprint) {
	f.WritesAnything = f.WritesAnything || other.WritesAnything
	f.Varies = f.Varies || other.Varies
	f.Rewinds = f.Rewinds || other.Rewinds
	for _, p := range other.Stores {
		f.store(p)
	}
	for _, p := range other.Loads {
		f.load(p)
	}
}

func (f *Footprint) store(p ir.Place) {
	switch {
	case slices.ContainsFunc(f.Stores, p.IsSameAs):
	case len(f.Stores) == mostPlaces:
		f.WritesAnything = true
	default:
		f.Stores = append(f.Stores, p)
	}
}

func (f *Footprint) load(p ir.Place) {
	switch {
	case f.Varies || slices.ContainsFunc(f.Loads, p.IsSameAs):
	case len(f.Loads) == mostPlaces:
		f.Varies = true
	default:
		f.Loads = append(f.Loads, p)
	}
}

// noteFootprint adds what one instruction does by itself. A call of a function with a body is left to [Summaries].
func (r *reader) noteFootprint(in *ir.Instruction) {
	own := &r.node.footprint
	own.Varies = own.Varies || in.Volatile
	own.Rewinds = own.Rewinds || in.Origin != nil && in.Origin.Rewinds
	switch in.Op {
	case ir.Load:
		r.noteLoad(in.Operands[0], typeOf(in))
	case ir.Copy:
		r.noteLoad(in.Operands[1], nil)
		r.noteStore(in.Operands[0], typeOf(in))
	case ir.Store, ir.Fill:
		r.noteStore(in.Operands[0], typeOf(in))
	case ir.New:
		own.Varies = true
	case ir.Opaque:
		own.Varies = true
		own.WritesAnything = own.WritesAnything || in.Effects&ir.WritesMemory != 0
	case ir.Call:
		r.noteCallee(in)
	default:
	}
}

// typeOf returns the type of what an access is to, or nil if the source does not show it.
func typeOf(access *ir.Instruction) *ir.Datatype {
	if access.Origin == nil {
		return nil
	}
	return access.Origin.Type
}

func (r *reader) noteLoad(from ir.Operand, t *ir.Datatype) {
	own, a := &r.node.footprint, r.addressOf(from)
	g := r.globals[a.symbol]
	switch {
	case a.local != nil && a.local.IsCaptured, g != nil && r.mayChangeByItself(g), r.isSafe && !a.isLocal && a.typ == nil:
		own.Varies = true
	case a.isLocal, g != nil && g.Notes.Variable.IsConstant:
	case a.typ != nil && a.isVolatile:
		own.Varies = true
	default:
		own.load(r.placeAt(a, t))
	}
}

// mayChangeByItself is for a global. Any handler of the module counts, since its writes may not have been read yet.
func (r *reader) mayChangeByItself(g *ir.Global) bool {
	v := g.Notes.Variable
	return v.IsVolatile || v.IsRaced || r.hasHandlers && !v.IsConstant
}

func (r *reader) noteStore(to ir.Operand, t *ir.Datatype) {
	own := &r.node.footprint
	switch a := r.addressOf(to); {
	case a.isLocal && !a.isShared():
	case r.isSafe:
		// Go's stores are followed by package calls alone.
		own.WritesAnything = true
	default:
		own.store(r.placeAt(a, t))
	}
}

// placeAt returns the kind of place that an access of some type is to. With no type it may be to any bytes there.
func (r *reader) placeAt(a address, t *ir.Datatype) ir.Place {
	g := r.globals[a.symbol]
	switch {
	case g != nil:
		return ir.Place{Global: r.fullName(g.Name, g.Linkage), Base: g.Notes.Variable.Type}
	case r.isSafe, a.typ != nil && t != nil && a.typ.Key == t.Key && a.typ.Class == t.Class:
		return a.place
	case t != nil && t.Kind != ir.UnseenType:
		return ir.Place{Base: t}
	}
	return anyBytes
}

func (r *reader) noteCallee(in *ir.Instruction) {
	own, model := &r.node.footprint, modelOf(in)
	switch {
	case r.CalleeOf(in) != nil || model != nil && model.MayLink:
		r.node.callsByName = withNew(r.node.callsByName, in.Operands[0].Symbol)
		return
	case r.node.tableTargetsOf(in) != nil:
		r.node.callsByName = withNew(r.node.callsByName, r.node.tableTargetsOf(in)...)
		return
	case model == nil || len(model.Runs)+len(model.Targets)+len(model.Elements) > 0 || model.Map != nil || model.Acquires:
		own.WritesAnything = true
		return
	}
	own.add(Footprint{Stores: model.Stores, Loads: model.Loads, WritesAnything: model.Writes != ir.Nothing && model.Stores == nil})
	own.Rewinds = own.Rewinds || model.Back != ir.NotBack
	switch model.Result {
	case ir.Computed, ir.Absolute:
	case ir.Examined:
		if model.Loads == nil {
			// The library's own state, such as the locale, may have a say too.
			own.Varies = true
		}
	default:
		own.Varies = own.Varies || model.Control != ir.Requires
	}
	for i, argument := range in.Operands[1:] {
		if model.UseOf(i) >= ir.Fills && argument != ir.Null {
			r.noteFilled(argument)
		}
	}
}

// noteFilled is for a pointer through which the library writes. It stays within an array that is a member.
func (r *reader) noteFilled(pointer ir.Operand) {
	if a := r.addressOf(pointer); a.isElement && a.typ != nil {
		r.noteStore(pointer, a.typ)
	} else {
		r.noteStore(pointer, nil)
	}
}
