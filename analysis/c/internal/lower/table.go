package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// table is what is known of a `const` array of integers from its initialiser.
type table struct {
	bounds program.Range
	first  *big.Int
}

// maxTable is the length of the longest table that is read.
const maxTable = 1024

// noteTable reads the elements of a variable that is one.
func (l *lowerer) noteTable(s *symbol, initializer *syntax.Node) {
	t := s.typ
	if initializer == nil || initializer.Kind != syntax.InitializerList || t.Kind != ctype.Array || t.Elem.Kind != ctype.Integer ||
		!t.Elem.Const || t.Elem.Volatile || t.Elem.IsBool() || t.Length == 0 || t.Length > maxTable {
		return
	}
	s.table = l.readTable(t, initializer.Children)
}

func (l *lowerer) readTable(t ctype.Type, initializers []*syntax.Node) *table {
	values, next := make([]*big.Int, t.Length), int64(0)
	for _, n := range initializers {
		if n.Kind == syntax.Designated {
			if len(n.Children) > 2 || n.Operand().Kind == syntax.Range {
				return nil
			}
			next, n = l.smallConstant(n.Operand()), n.Last()
		}
		c := l.constant(n)
		if c == nil || next < 0 || next >= t.Length {
			return nil
		}
		values[next], _ = constantOf(l.wrap(integer(c, *t.Elem), *t.Elem).expr)
		next++
	}
	for i, c := range values {
		if c == nil {
			values[i] = new(big.Int)
		}
	}
	return &table{spanning(values...), values[0]}
}

// tableElement returns what a table holds at a place.
func (l *lowerer) tableElement(t *table, p *place) value {
	f := contents(p)
	f.bounds = t.bounds
	v := l.computed(f)
	if index := p.operands[0]; program.IsRepeatable(index, program.MaxOperand) && program.IsRepeatable(v.expr, 1) {
		l.emit(program.Given{Fact: implies(equal(index, zero), equal(v.expr, number(t.first))), About: v.expr})
	}
	return v
}
