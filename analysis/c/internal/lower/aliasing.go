package lower

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// mayOverlap is C's [program.Aliasing].
func (l *lowerer) mayOverlap(written, read *program.Place, known program.Kinship) (may bool, assumption string) {
	stored, _ := written.Access.(*place)
	p, _ := read.Access.(*place)
	named, pointed := stored, p
	if p.root != nil {
		named, pointed = p, stored
	}
	if s := named.root; s != nil && s.typ.IsScalar() {
		isMember := len(pointed.path) > 0 && pointed.array == nil && !l.LooseAliasing && !pointed.typ.AliasesAll
		switch {
		case isMember && !s.shared && known == program.Unrelated && !pointed.overlaid && !ctype.MayAlias(s.typ, pointed.typ):
			return false, strictAliasing
		case !s.shared || l.file.survey.Addressed[s.name]:
			// Where the file itself takes the address, casts are not trusted.
			return true, ""
		case isMember:
			return false, strictAliasing
		}
	}
	// Two structs of one type are the same or apart, unless one lies in an array at the other's end.
	if layout := p.outermost(); layout != nil && layout == stored.outermost() && !layout.Overlaid && stored.path[0] != p.path[0] {
		if known == program.SamePointer {
			return false, ""
		}
		if !l.LooseAliasing && !stored.mayHoldAnother() && !p.mayHoldAnother() {
			return false, strictAliasing
		}
	}
	if stored.overlaid || p.overlaid || l.LooseAliasing || stored.typ.AliasesAll || p.typ.AliasesAll {
		return true, ""
	}
	if isApart(stored, p) || isApart(p, stored) {
		return false, strictAliasing
	}
	areSiblings := stored.owner != nil && stored.owner == p.owner && stored.path[len(stored.path)-1] != p.path[len(p.path)-1]
	if areSiblings && stored.typ.Kind != ctype.Record && stored.typ.Kind != ctype.Opaque || !ctype.MayAlias(stored.typ, p.typ) {
		return false, strictAliasing
	}
	return true, ""
}

// isApart reports whether a whole struct can share no storage with a member of another, which it does not hold.
func isApart(whole, member *place) bool {
	return whole.typ.Kind == ctype.Record && member.typ.IsScalar() && member.array == nil && member.owner != nil &&
		!ctype.MayHold(whole.typ.Layout, member.owner)
}

// mayHoldAnother reports whether a place is, or is in, storage that a program can put other objects in.
func (p *place) mayHoldAnother() bool {
	return p.typ.Kind == ctype.Opaque || p.isTrailing && slices.Contains(p.path, program.Element)
}

// objectOf returns the storage of a variable.
func (l *lowerer) objectOf(s *symbol) *program.Object {
	if l.objects[s] == nil {
		isNumber := s.typ.IsScalar() || s.typ.IsFloat()
		l.objects[s] = &program.Object{
			Name: s.name, Identity: s, Type: l.typeKey(s.typ), Changed: changed(s), Access: wholeOf(s),
			Shared: s.shared, Reachable: s.shared && (s.exported || !isNumber || l.file.survey.Addressed[s.name]),
			Addressed: !isNumber || l.function.Addressed[s.name], Escaped: s.escaped,
			Const: s.typ.Const && s.shared, Volatile: !l.file.isSteady(s), IsInput: l.isInput(s),
		}
		l.noteGlobal(l.objects[s], s)
	}
	return l.objects[s]
}

// escape says that a pointer to an object may be kept in a way that is not shown.
func (l *lowerer) escape(s *symbol) {
	l.objectOf(s).Escaped = true
}

// leak says the same of whatever some pointers lead to.
func (l *lowerer) leak(pointers ...program.Expr) {
	pointers = slices.DeleteFunc(slices.Clone(pointers), func(e program.Expr) bool {
		_, isUnknown := e.(program.Unknown)
		_, isNumber := e.(program.Number)
		return isUnknown || isNumber
	})
	if len(pointers) > 0 {
		l.emit(program.Clobber{Keeps: pointers})
	}
}

// pointersIn lists the values that may be pointers.
func pointersIn(operands ...operand) (pointers []program.Expr) {
	for _, o := range operands {
		if o.typ.Kind == ctype.Pointer || o.typ.Kind == ctype.Opaque {
			pointers = append(pointers, o.expr)
		}
	}
	return pointers
}

// expose lets go of every object that some code, which is not lowered, may point to.
func (l *lowerer) expose(n *syntax.Node) {
	for _, t := range n.Tokens {
		switch s := l.scope.find(t.Text, l.file.symbols); {
		case s == nil || s.kind != object:
		case !s.typ.IsScalar() || l.function.Addressed[s.name]:
			l.escape(s)
		case s.typ.Kind == ctype.Pointer:
			l.leak(l.variableOf(s))
		}
	}
}
