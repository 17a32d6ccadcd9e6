package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// boundScans says, of each read in a loop at an index or through a pointer, that it is inside some
// array. No array is endless, so a loop whose reads move one way then ends.
func (r *remover) boundScans() {
	values := r.assignments()
	for _, s := range r.steps {
		for _, e := range s.evaluations {
			if !s.repeats || e.reads == nil || len(e.operands) == 0 || e.node.Array == "" {
				continue
			}
			var fact program.Expr = one
			for _, position := range r.positionsOf(e, values, s.time) {
				fact = and(fact, within(position, addresses))
			}
			if index := wrappingIndex(e); index != nil {
				fact = and(fact, less(index, program.Integer(e.node.Place.Length)))
			}
			s.give(program.Proviso{Kind: program.Scan, Subject: program.Named(e.node.Array)}, e.variable, e.guards, fact)
		}
	}
}

// wrappingIndex returns that of a read from an array variable of known length, if it is a counter that can wrap. Otherwise it gives nil.
// Only the array's own length keeps such a counter from going round for ever.
func wrappingIndex(e evaluation) *program.Variable {
	p := e.node.Place
	if e.node.Kind != program.Load || p.Root == nil || p.Overlaid || p.Length <= 1 || len(e.operands) != 1 || len(p.Path) == 0 || p.Path[0] != program.Element {
		return nil
	}
	if index, _ := e.operands[0].(*program.Variable); index != nil && index.Range.Max != nil && !slices.Contains(p.Path[1:], program.Element) {
		return index
	}
	return nil
}

// assigned holds the values that each loop gives a variable, and the lineages that have been found from them.
type assigned struct {
	values   map[inLoop][]program.Expr
	lineages map[inLoop]lineage
}

func (r *remover) assignments() assigned {
	values := assigned{values: map[inLoop][]program.Expr{}, lineages: map[inLoop]lineage{}}
	for _, s := range r.steps {
		for i, v := range s.assign.Targets {
			values.values[inLoop{v, s.time}] = append(values.values[inLoop{v, s.time}], s.assign.Values[i])
		}
	}
	return values
}

// lineage is where a loop takes a pointer from.
type lineage struct {
	// all holds the pointer and those that it is counted from, and fresh those of them that may come to point anywhere.
	all, fresh []*program.Variable
	isStepped  bool
}

func (r *remover) lineageOf(pointer *program.Variable, values assigned, time int) lineage {
	const longest = 32
	l, known := values.lineages[inLoop{pointer, time}]
	if known {
		return l
	}
	l.all = []*program.Variable{pointer}
	for i := 0; i < len(l.all); i++ {
		v, c := l.all[i], r.byVariable[l.all[i]]
		isFresh := i >= longest || c != nil && (c.node == nil || c.node.Kind != program.Found && (c.node.Kind != program.Address || c.node.Place.Root == nil))
		for _, value := range values.values[inLoop{v, time}] {
			from, offset := split(value)
			if isFresh, l.isStepped = isFresh || from == nil, l.isStepped || from != nil && !isZero(offset); from != nil && i < longest && !slices.Contains(l.all, from) {
				l.all = append(l.all, from)
			}
		}
		if isFresh {
			l.fresh = append(l.fresh, v)
		}
	}
	values.lineages[inLoop{pointer, time}] = l
	return l
}

// positionsOf lists the pointers and the indexes of a read. Where the loop may move on to
// ever longer arrays, they count from an origin that is lost at each such move.
func (r *remover) positionsOf(e evaluation, values assigned, time int) []program.Expr {
	p, positions := e.node.Place, e.operands
	if e.node.Kind != program.Load {
		positions = positions[:1]
	}
	base, index := split(positions[0])
	switch {
	case p != nil && (p.Root != nil || len(positions) > 1 && p.Length > 1):
		return positions
	case base == nil:
		return nil
	case len(positions) > 1:
		index = positions[len(positions)-1]
	}
	from := r.lineageOf(base, values, time)
	isConstant := true
	program.Walk(index, func(e program.Expr) { _, varies := e.(*program.Variable); isConstant = isConstant && !varies })
	if isConstant || from.isStepped {
		// A cursor that is kept in memory is no other array.
		from.fresh = slices.DeleteFunc(slices.Clone(from.fresh), func(v *program.Variable) bool {
			return isConstant && slices.Contains(r.lineageOf(v, values, time).all, base)
		})
		index = add(base, index)
	}
	if len(from.fresh) == 0 {
		return []program.Expr{positions[0], index}
	}
	var fresh []program.Expr
	for _, v := range from.fresh {
		fresh = append(fresh, v)
	}
	origin := r.ghost(program.Origin, base.Name, fresh...).variable
	origin.Range, origin.Temporary = program.Range{}, true
	return []program.Expr{add(origin, index)}
}
