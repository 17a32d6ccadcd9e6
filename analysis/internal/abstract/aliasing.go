package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// mayOverlap is the module's [program.Aliasing].
func (b *builder) mayOverlap(stored, read *program.Place, known program.Kinship) (may bool, assumption ir.Assumption) {
	p, _ := stored.Access.(*place)
	q, _ := read.Access.(*place)
	switch {
	case b.isSafe():
		return mayOverlapSafely(p, q), ir.Assumption{}
	case known == program.SamePointer && areOtherMembers(p, q):
		return false, ir.Assumption{}
	case b.module.Debug.Memory == ir.Untyped || b.mayOverlapByType(p, q, known):
		return true, ir.Assumption{}
	}
	return false, ir.Assumption{Kind: ir.StrictAliasing}
}

// areOtherMembers reports whether two places lie in different members of records of one type.
func areOtherMembers(p, q *place) bool {
	isRecord := p.base.Kind == ir.RecordType && p.base.Members != nil && !p.base.IsOverlaid
	return isRecord && p.base.Key == q.base.Key && len(p.path) > 0 && len(q.path) > 0 && p.path[0] != q.path[0]
}

// mayOverlapByType is C's rule.
func (b *builder) mayOverlapByType(stored, read *place, known program.Kinship) bool {
	named, pointed := stored, read
	if read.root != nil {
		named, pointed = read, stored
	}
	if s := named.root; s != nil && s.source.Type.IsScalar() {
		isMember := pointed.owner() != nil && !pointed.typ.AliasesAll
		switch isShared := s.global != nil; {
		case isMember && !isShared && known == program.Unrelated && !pointed.isOverlaid && !mayAlias(s.source.Type, pointed.typ):
			return false
		case !isShared || b.survey.Addressed[s.global.Name]:
			// Where the file itself takes the address, casts are not trusted.
			return true
		case isMember:
			return false
		}
	}
	// Two records of one type are the same or apart, unless one lies in an array at the other's end.
	if areOtherMembers(stored, read) && !stored.mayHoldAnother() && !read.mayHoldAnother() {
		return false
	}
	if stored.isOverlaid || read.isOverlaid || stored.typ.AliasesAll || read.typ.AliasesAll {
		return true
	}
	if isApart(stored, read) || isApart(read, stored) {
		return false
	}
	areSiblings := stored.owner() != nil && read.owner() != nil && stored.owner().Key == read.owner().Key &&
		stored.path[len(stored.path)-1] != read.path[len(read.path)-1]
	isOneMember := stored.typ.Kind != ir.RecordType && stored.typ.Kind != ir.UnseenType
	return (!areSiblings || !isOneMember) && mayAlias(stored.typ, read.typ)
}

func mayAlias(a, b *ir.Datatype) bool { return a.Class == "" || b.Class == "" || a.Class == b.Class }

// isApart reports whether a whole record can share no storage with a member of another, which it does not hold.
func isApart(whole, member *place) bool {
	return whole.typ.Kind == ir.RecordType && member.typ.IsScalar() && member.owner() != nil && !mayHold(whole.typ, member.owner(), map[string]bool{})
}

// mayHold reports whether a record may lie in a value of some type.
func mayHold(t, record *ir.Datatype, isSeen map[string]bool) bool {
	switch {
	case t.Kind == ir.ArrayType:
		// Programs keep objects in arrays of bytes.
		isBytes := t.Element.IsInteger() && t.Element.Bits == 8 && (t.Length == 0 || t.Length >= record.Size)
		return isBytes || mayHold(t.Element, record, isSeen)
	case t.Kind != ir.RecordType:
		return t.Kind == ir.UnseenType || t.AliasesAll
	case mayBeOneType(t, record) || t.Members == nil || t.AliasesAll:
		return true
	case isSeen[t.Key]:
		return false
	}
	isSeen[t.Key] = true
	return slices.ContainsFunc(t.Members, func(m ir.Member) bool { return mayHold(m.Type, record, isSeen) })
}

// mayBeOneType is for two records, which may come from files that have not seen quite the same declarations.
func mayBeOneType(a, b *ir.Datatype) bool {
	haveOneName := func(x, y ir.Member) bool { return x.Name == y.Name }
	return a.Key == b.Key || a.Name == b.Name && (a.Name != "" || slices.EqualFunc(a.Members, b.Members, haveOneName))
}

// mayHoldAnother reports whether a place is, or is in, storage that a program can put other objects in.
func (p *place) mayHoldAnother() bool {
	return p.typ.Kind == ir.UnseenType || p.isTrailing && slices.Contains(p.path, program.Element)
}
