package lower

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// The most members, and elements, whose first values are kept.
const (
	maxMembers  = 16
	maxElements = 4
)

// initialise gives a local array or struct its braced initialiser. Of a flat one, it keeps the first few values.
func (l *lowerer) initialise(s *symbol, list *syntax.Node) {
	values := l.operands(initializers(nil, list)...)
	l.leak(pointersIn(values...)...)
	whole := wholeOf(s)
	whole.node = list
	l.store(whole, l.unknown(s.typ, "`"+list.Text()+"`"))
	parts, isWhole := l.partsOf(whole)
	given, next := map[int]operand{}, 0
	for i, n := range list.Children {
		if n.Kind == syntax.Designated {
			if len(n.Children) > 2 || n.Operand().Kind != syntax.Field {
				return
			}
			next = slices.IndexFunc(parts, func(p *place) bool { return p.path[0] == n.Operand().Name() })
			n = n.Last()
		}
		// Past the parts that are kept, a designator could still lead back.
		isText := n.Kind == syntax.String && s.typ.Kind == ctype.Array && s.typ.Elem.Kind != ctype.Pointer
		if isText || n.Kind == syntax.InitializerList || n.Kind == syntax.CompoundLiteral || next < 0 || next >= len(parts) && !isWhole || !values[i].typ.IsScalar() {
			return
		}
		given[next], next = values[i], next+1
	}
	for i, part := range parts {
		v, isGiven := given[i]
		if !isGiven {
			v = operand{integer(new(big.Int), l.Int()), list}
		}
		f := contents(part)
		f.bounds = l.rangeOf(part.typ)
		to := l.derived(f)
		if to.Own, to.Name = false, s.name+"."+part.path[0]; part.array != nil {
			to.Name = s.name + "[" + strconv.Itoa(i) + "]"
		}
		l.emit(program.Store{To: to, Value: l.converted(v, part.typ).expr})
	}
}

// partsOf returns the numbers with which an array or struct starts, and whether all its parts are numbers.
func (l *lowerer) partsOf(whole *place) (parts []*place, isWhole bool) {
	t := whole.typ
	if t.Volatile {
		return nil, false
	}
	if t.Kind == ctype.Array {
		for i := int64(0); t.Elem.IsScalar() && !t.Elem.Volatile && i < min(t.Length, maxElements); i++ {
			parts = append(parts, whole.at(program.Integer(i), whole.node))
		}
		return parts, len(parts) > 0
	}
	members := t.Layout.Members
	names := slices.SortedFunc(maps.Keys(members), func(a, b string) int { return cmp.Compare(members[a].Offset, members[b].Offset) })
	for i, name := range names {
		m := members[name]
		// Bit-fields may share an offset, which then does not give their order.
		if t.Layout.Overlaid || !m.IsScalar() || m.Volatile || m.Offset < 0 || i == maxMembers || i+1 < len(names) && members[names[i+1]].Offset == m.Offset {
			return parts, false
		}
		part := whole.step(name, m.Type, whole.node)
		part.owner, parts = t.Layout, append(parts, part)
	}
	return parts, true
}
