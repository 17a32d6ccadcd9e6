package picks

import (
	"slices"
	"strings"

	"lariat/analysis/internal/program"
)

// slots is the number of elements of an array that are picked one by one.
const slots = 4

// read returns a value by the cells of the areas that it may be in.
func (p *picker) read(d *program.Derived, in []*area) program.Expr {
	if d.Kind == program.Load && d.Place.Root != nil && len(d.Operands) == 1 {
		// The first elements of a local array may be known from its initialiser.
		return split(d.Operands[0], slots, d, func(at program.Expr) program.Expr {
			element := *d
			element.Operands, element.Own = []program.Expr{at}, false
			return &element
		})
	}
	if !p.requireWithin(d, in) {
		return d
	}
	var value program.Expr
	for _, a := range slices.Backward(in) {
		own := a.read(d, p.offset(a, d.Operands[0]))
		if value != nil {
			own = program.If{Cond: p.isIn(a, d), Then: own, Else: value}
		}
		value = own
	}
	return value
}

func (a *area) read(d *program.Derived, offset program.Expr) program.Expr {
	index, count, cell := offset, int64(slots), func(at program.Expr) program.Expr { return a.cell(d, at, nil) }
	switch {
	case len(d.Operands) == 2:
		index, cell = d.Operands[1], func(at program.Expr) program.Expr { return a.cell(d, zero, at) }
	case !a.isIndexed:
		return cell(zero)
	case len(d.Place.Path) > 0:
		count = 1
	}
	others := cell(index)
	if a.pointer != nil || a.parent != nil {
		others = cell(program.Others)
	}
	return split(index, count, others, cell)
}

// split returns the cell for an index if that is among the first few, and else some other value.
func split(index program.Expr, count int64, value program.Expr, cell func(at program.Expr) program.Expr) program.Expr {
	known, isKnown := index.(program.Number)
	for i := count - 1; i >= 0 && program.IsRepeatable(index, program.MaxOperand); i-- {
		if at := program.Integer(i); !isKnown {
			value = program.If{Cond: binary(program.Equal, index, at), Then: cell(at), Else: value}
		} else if known.Value.Cmp(at.Value) == 0 {
			return cell(at)
		}
	}
	return value
}

// cell returns the place of an access in this area, at an offset and perhaps an index of a member.
func (a *area) cell(d *program.Derived, offset, index program.Expr) *program.Derived {
	cell, place := *d, *d.Place
	cell.Place, cell.Operands, cell.Own, place.Root = &place, nil, false, a.object
	if a.isArray {
		cell.Operands, place.Path = []program.Expr{offset}, slices.Concat([]string{program.Element}, place.Path)
	}
	if index != nil {
		cell.Operands = append(cell.Operands, index)
	}
	isVariable := func(e program.Expr) bool { _, isNumber := e.(program.Number); return !isNumber }
	cell.IsPicked = (a.pointer != nil || a.parent != nil) && d.Pointee == "" && d.Sort != program.Real && !slices.ContainsFunc(cell.Operands, isVariable)
	if cell.IsPicked {
		cell.Name = a.spell(d.Place.Path, offset, index)
	}
	return &cell
}

func (a *area) spell(path []string, offset, index program.Expr) string {
	subscript := func(e program.Expr) string {
		if n, _ := e.(program.Number); e != nil && n.Value.Sign() >= 0 {
			return "[" + n.Value.RatString() + "]"
		}
		return "[…]"
	}
	members := strings.ReplaceAll(strings.Join(path, "."), "."+program.Element, subscript(index))
	switch {
	case members == "" && !a.isIndexed:
		return "*" + a.object.Name
	case members == "":
		return a.object.Name + subscript(offset)
	case subscript(offset) == "[0]":
		return a.object.Name + "->" + members
	}
	return a.object.Name + subscript(offset) + "." + members
}

// offset returns how far a pointer is from the start of an area.
func (p *picker) offset(a *area, pointer program.Expr) program.Expr {
	isStart := func(e program.Expr) bool {
		return a.pointer != nil && e == program.Expr(a.pointer) && a.pointer.IsPrivate() && !p.assigned[a.pointer] && a.isNull == nil
	}
	if sum, _ := pointer.(program.Binary); sum.Op == program.Add && isStart(sum.Left) {
		return sum.Right
	} else if isStart(pointer) {
		return zero
	}
	return binary(program.Sub, pointer, a.address)
}

// isIn says that an access is valid, and to an area.
func (p *picker) isIn(a *area, d *program.Derived) program.Expr {
	below := func(index program.Expr, length int64) program.Expr {
		return all(binary(program.LessEq, zero, index), binary(program.Less, index, program.Integer(length)))
	}
	switch offset := p.offset(a, d.Operands[0]); {
	case len(d.Operands) == 2:
		return all(below(offset, 1), below(d.Operands[1], max(d.Place.Length, 1)))
	case a.isIndexed:
		return below(offset, a.length)
	default:
		return below(offset, 1)
	}
}

// requireWithin stops the runs in which an access is to none of some areas, and reports whether it can.
func (p *picker) requireWithin(d *program.Derived, in []*area) bool {
	const largest = 200
	if len(in) == 0 && d.Kind == program.Load && d.Place.Root == nil && program.IsRepeatable(d.Operands[0], largest) {
		// The end of some input is a null pointer, too.
		p.needs = append(p.needs, program.Not{Operand: binary(program.Equal, d.Operands[0], zero)})
	}
	if len(in) == 0 || slices.ContainsFunc(d.Operands, func(e program.Expr) bool { return !program.IsRepeatable(e, largest) }) ||
		len(d.Operands) == 2 && !slices.Contains(d.Place.Path, program.Element) {
		return false
	}
	valid := p.isIn(in[0], d)
	for _, a := range in[1:] {
		valid = binary(program.Or, valid, p.isIn(a, d))
	}
	p.needs, p.resolved = append(p.needs, valid), p.resolved+1
	return true
}

// store returns one for each area that a store may be to.
func (p *picker) store(s program.Store) (stores []program.Statement) {
	in, to, value := p.reached(s.To), p.withOperands(s.To), p.value(s.Value)
	isPlain := len(to.Operands) == 1 && !slices.ContainsFunc(in, func(a *area) bool { return a.isIndexed })
	if len(in) > 1 && (!isPlain || value == nil) || !p.requireWithin(to, in) {
		return []program.Statement{program.Store{To: to, Value: value}}
	}
	if len(in) == 1 {
		var index program.Expr
		offset := p.offset(in[0], to.Operands[0])
		if len(to.Operands) == 2 {
			index = to.Operands[1]
		}
		if index != nil || isPlain {
			offset = zero
		}
		return []program.Statement{program.Store{To: in[0].cell(to, offset, index), Value: value}}
	}
	// One store may change what the next would read.
	pointer, saved := &program.Variable{Name: "pointer", Temporary: true, IsPointer: true}, &program.Variable{Name: "stored", Sort: to.Sort, Temporary: true}
	stores = []program.Statement{program.Set(pointer, to.Operands[0]), program.Set(saved, value)}
	for _, a := range in {
		isHere := binary(program.Equal, pointer, a.address)
		stores = append(stores, program.Store{To: a.cell(to, zero, nil), Value: program.If{Cond: isHere, Then: saved, Else: a.cell(to, zero, nil)}})
	}
	return stores
}
