package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// mayOverlapSafely is Go's rule. But for a pun, a pointer keeps its underlying type, and storage is only ever one thing.
func mayOverlapSafely(p, q *place) bool {
	p, q = p.actual(), q.actual()
	if !q.typ.IsScalar() {
		p, q = q, p
	}
	switch t := p.typ; {
	case t.IsScalar():
		return mayBeOneScalar(p, q)
	case !q.typ.IsScalar() || t.Class == "" && t.Members == nil && t.Element == nil:
		return true
	case t.Kind == ir.ArrayType:
		return mayOverlapSafely(p.element(zero), q)
	}
	for i := range p.typ.Members {
		if mayOverlapSafely(p.member(&p.typ.Members[i]), q) {
			return true
		}
	}
	return false
}

// actual gives a member that the module cannot name, or a part of one, the type that the member has.
// Other code can name it, and can hand out a pointer into it.
func (p *place) actual() *place {
	if p.outer != nil && p.outer.typ.Actual != nil {
		p = p.outer
	}
	if p.typ.Actual == nil {
		return p
	}
	revealed := *p
	revealed.typ = p.typ.Actual
	return &revealed
}

func mayBeOneScalar(p, q *place) bool {
	if p.format != q.format && p.typ.Class != "" && q.typ.Class != "" || !mayAlias(p.typ, q.typ) {
		return false
	}
	p, q = p.named(), q.named()
	switch {
	case !mayAlias(p.typ, q.typ):
		return false
	case p.isPointed() || q.isPointed():
		return true
	case p.owner() != nil && q.owner() != nil:
		return p.path[len(p.path)-1] == q.path[len(q.path)-1] && mayAlias(p.owner(), q.owner())
	}
	return p.owner() == nil && q.owner() == nil && p.isWhole() == q.isWhole()
}

// named returns the value that a place is a nameless part of, or else the place itself.
func (p *place) named() *place {
	if p.format != "" {
		return p.outer
	}
	return p
}

// isPointed reports whether it is what a pointer leads to, which may be a member, an element or a variable.
func (p *place) isPointed() bool { return p.root == nil && len(p.path) == 0 && !p.isInSlice }

// isPunned reports whether `unsafe` may have made two places overlap, whatever their types.
func isPunned(stored, read *program.Place) bool {
	p, q := punnedTypeOf(stored), punnedTypeOf(read)
	if stored.Root == nil && p.IsView || read.Root == nil && q.IsView {
		return true
	}
	// Two values of one type overlap only as the types allow.
	return p.Key != q.Key && (stored.Root == nil || read.Root == nil) && p.IsExchanged && q.IsExchanged
}

// punnedTypeOf returns the type of a place, or for a member that of its record.
func punnedTypeOf(numeric *program.Place) *ir.Datatype {
	p, _ := numeric.Access.(*place)
	if p = p.named(); p.owner() != nil {
		return p.owner()
	}
	return p.typ
}

// spellInput names what a pointer from the caller leads to, or gives "" for what a witness may not pick.
func (b *builder) spellInput(pointer string, numeric *program.Place) string {
	p, _ := numeric.Access.(*place)
	if p.isInSlice {
		return ""
	}
	var steps []*place
	for inner := p; inner.outer != nil; inner = inner.outer {
		steps = append(steps, inner)
	}
	name := ir.Spelling{Name: pointer}
	isMap := len(p.path) == 1 && p.path[0] == ir.MapSize
	if !isMap && p.named().outer == nil {
		name.Name = "*" + pointer
	}
	for _, step := range slices.Backward(steps) {
		if step.format != "" {
			name = formatted(name, step.format)
		} else {
			name.Name += "." + step.path[len(step.path)-1]
		}
	}
	b.rooms[name.Name] = p.typ.Room
	return name.Name
}
