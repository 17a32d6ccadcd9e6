package lower

import (
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// memory models what is not a plain variable by cells. A cell is a variable for
// an expression such as `s->len` or `strlen(s)`. It starts unknown, or as an input, and
// becomes unknown at each write that may change it. Which those are is worked
// out at the end, when all cells and all escapes are known.
type memory struct {
	cells   map[string]*watched
	aliases map[string][]alias
	// cellList holds the cells in the order of their first use, and objects the variables of symbols.
	cellList, objects []*watched
	cellsInLoop       int
	writes            []write
	// cycles are the stretches of writes that can repeat, in order and apart.
	cycles [][2]int
	// causes says why each variable that stands for something unmodelled is not known.
	causes map[*program.Variable]string
	keys   map[any]int
	// transient holds the values of one evaluation, and the cells computed from them: their text may since mean something else.
	transient map[*program.Variable]bool
}

func newMemory() memory {
	return memory{
		cells: map[string]*watched{}, aliases: map[string][]alias{},
		causes: map[*program.Variable]string{}, keys: map[any]int{}, transient: map[*program.Variable]bool{},
	}
}

// watched is a variable that a write to something else may change.
type watched struct {
	variable *program.Variable
	what     string
	// place is the memory that it stands for, if any.
	place *place
	// operands are the variables that it is computed from.
	operands []*program.Variable
	// first and last bound the writes that can matter to it.
	first, last int
	// spelt says that the variable has its name from the code of the function itself.
	spelt bool
}

// formula is something computed in a way that is not modelled, but the same way each time.
type formula struct {
	// node is the code that computes it.
	node            *syntax.Node
	what, operation string
	typ             ctype.Type
	bounds          program.Range
	operands        []program.Expr
	// place is the memory that it reads, if any.
	place *place
}

const (
	// maxCellsInLoop and maxKeySize keep the work linear. Past them a value is merely unknown.
	maxCellsInLoop = 200
	maxKeySize     = 32
)

// computed returns the cell for a formula, or else an unknown value.
func (l *lowerer) computed(f formula) value {
	if f.bounds == (program.Range{}) {
		f.bounds = l.rangeOf(f.typ)
	}
	key, operands, ok := l.identify(f.operation+l.typeKey(f.typ), f.operands, maxKeySize)
	cell := l.cells[key]
	if !ok || !f.typ.IsScalar() && f.typ.Kind != ctype.Opaque || cell == nil && len(l.openLoops) > 0 && l.cellsInLoop >= maxCellsInLoop {
		return value{expr: program.Unknown{What: f.what, Sort: sortOf(f.typ), Range: f.bounds}, typ: f.typ, bounds: f.bounds}
	}
	if cell == nil {
		v := l.newVariable(operandName(f.node), f.typ)
		v.Range, v.Temporary = f.bounds, true
		cell = &watched{variable: v, what: f.what, place: f.place, operands: operands, first: len(l.writes)}
		l.cells[key], l.causes[v], l.cellList = cell, f.what, append(l.cellList, cell)
		l.cellsInLoop++
		l.transient[v] = slices.ContainsFunc(operands, func(o *program.Variable) bool { return l.transient[o] })
		l.startCell(cell, f.typ)
	}
	if v := cell.variable; l.depth == 0 && f.typ.IsScalar() {
		if !cell.spelt && (v.Temporary || f.node.Code() == f.node.Text()) {
			// It is named as this function spells it, even if an inlined call used it first.
			v.Name, v.Temporary, cell.spelt = operandName(f.node), false, true
		}
		l.addAliases(cell, f.node)
	}
	// A store sets the cell before its write is recorded.
	cell.last = len(l.writes) + 1
	return held(cell.variable, f.typ)
}

func (l *lowerer) cellOf(p *place) value {
	what := "the memory read `" + p.node.Text() + "`"
	if p.typ.Kind == ctype.Opaque {
		what = "`" + p.node.Text() + "`, whose type is unknown"
	} else if p.typ.Volatile {
		what = "the volatile read `" + p.node.Text() + "`"
	}
	if p.typ.Volatile {
		return l.unknown(p.typ, what)
	}
	return l.computed(formula{node: p.node, what: what, operation: l.placeKey(p), typ: p.typ, operands: p.operands, place: p})
}

// identify returns a key that is the same for the same expressions, and their
// variables. It fails if they are large, or may differ at each evaluation.
func (l *lowerer) identify(prefix string, exprs []program.Expr, budget int) (key string, variables []*program.Variable, ok bool) {
	parts, pending := []string{prefix}, slices.Clone(exprs)
	for ; len(pending) > 0 && budget > 0; budget-- {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		var part string
		switch e := e.(type) {
		case *program.Variable:
			part, variables = l.keyOf(e), append(variables, e)
		case program.Number:
			part = e.Value.RatString()
		case program.Binary:
			part, pending = "op"+strconv.Itoa(int(e.Op)), append(pending, e.Left, e.Right)
		case program.Not:
			part, pending = "not", append(pending, e.Operand)
		case program.If:
			part, pending = "if", append(pending, e.Cond, e.Then, e.Else)
		case program.Wrap:
			part, pending = "wrap"+e.Range.Max.String(), append(pending, e.Operand)
		default:
			return "", nil, false
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " "), variables, len(pending) == 0
}

// keyOf numbers the things that are known by their address.
func (l *lowerer) keyOf(thing any) string {
	if l.keys[thing] == 0 {
		l.keys[thing] = len(l.keys) + 1
	}
	return "#" + strconv.Itoa(l.keys[thing])
}

func (l *lowerer) typeKey(t ctype.Type) string {
	switch t.Kind {
	case ctype.Integer:
		return "<" + strconv.Itoa(t.Bits) + strconv.FormatBool(t.Signed) + ">"
	case ctype.Pointer:
		return "*" + l.typeKey(*t.Elem)
	case ctype.Record:
		return l.keyOf(t.Layout)
	case ctype.Array, ctype.Function:
		return l.keyOf(t.Elem)
	}
	return "<" + t.Name + ">"
}

func (l *lowerer) placeKey(p *place) string {
	start := l.typeKey(p.base)
	if p.root != nil {
		start = l.keyOf(p.root)
	}
	return "@" + start + strings.Join(p.path, ".")
}

// allMemory stands for whatever a function may read through its arguments.
func allMemory(n *syntax.Node) *place { return anywhere(ctype.Type{}, "memory", n) }
