package memory

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/program"
)

// cell is a variable that a write to something else may change.
type cell struct {
	variable *program.Variable
	what     program.Cause
	// node is the first value that it stands for. An object's own variable, and most ghosts, have none.
	node *program.Derived
	// reads is the memory that it depends on, if any.
	reads *access
	index uint
	// isKept says that it is kept up to date even where the program has no more use for it.
	isKept bool
	// isOwn says that it has its name from the function's own code, and isLabelled that no scope can hide that name.
	isOwn, isLabelled bool
}

func (c *cell) forgotten() program.Expr { return c.variable.Forgotten(c.what) }

// evaluation is one use of a cell.
type evaluation struct {
	*cell
	node     *program.Derived
	operands []program.Expr
	// guards must hold for it to happen.
	guards []program.Expr
}

type cells struct {
	// all has each cell after its operands.
	all, inputs []*cell
	byKey       map[string]*cell
	byNode      map[*program.Derived]*cell
	byVariable  map[*program.Variable]*cell
	// byName holds the cells that this package has named.
	byName map[string][]*cell
	// numbers is for the things that are known by their address.
	numbers map[any]int
}

// maxInputs bounds the cells that are initialised lazily.
const maxInputs = 64

func newCells() cells {
	return cells{
		byKey: map[string]*cell{}, byNode: map[*program.Derived]*cell{}, byVariable: map[*program.Variable]*cell{},
		byName: map[string][]*cell{}, numbers: map[any]int{},
	}
}

func (r *remover) add(c *cell) *cell {
	c.index, r.all, r.byVariable[c.variable] = uint(len(r.all)), append(r.all, c), c
	return c
}

// watch makes a cell of a variable that has storage which others can reach.
func (r *remover) watch(v *program.Variable) {
	if !v.IsPrivate() && r.byVariable[v] == nil {
		r.add(&cell{variable: v, what: v.Object.Changed, reads: wholeOf(v.Object), isKept: true})
	}
}

// numeric returns an expression over cells, which a step evaluates if some guards hold.
func (r *remover) numeric(s *step, e program.Expr, guards []program.Expr) program.Expr {
	under := func(guard, e program.Expr) program.Expr { return r.numeric(s, e, append(slices.Clip(guards), guard)) }
	switch e := e.(type) {
	case *program.Variable:
		r.watch(e)
	case program.Binary:
		switch e.Left = r.numeric(s, e.Left, guards); e.Op {
		case program.And:
			e.Right = under(e.Left, e.Right)
		case program.Or:
			e.Right = under(not(e.Left), e.Right)
		default:
			e.Right = r.numeric(s, e.Right, guards)
		}
		return e
	case program.Not:
		return not(r.numeric(s, e.Operand, guards))
	case program.If:
		cond := r.numeric(s, e.Cond, guards)
		return program.If{Cond: cond, Then: under(cond, e.Then), Else: under(not(cond), e.Else)}
	case program.Wrap:
		return program.Wrap{Operand: r.numeric(s, e.Operand, guards), Range: e.Range}
	case program.Provided:
		s.block.HasProvisos = true
		e.About, e.Then, e.Otherwise = r.numeric(s, e.About, guards), r.numeric(s, e.Then, guards), r.numeric(s, e.Otherwise, guards)
		return e
	case *program.Returned:
		return &program.Returned{Routine: e.Routine, Operands: r.operandsOf(s, e.Operands, guards), Lent: r.lentBy(e)}
	case *program.Derived:
		operands := r.operandsOf(s, e.Operands, guards)
		c := r.cellOf(e, operands)
		if c == nil {
			return program.Unknown{What: e.What, Sort: e.Sort, Range: e.Range, Machine: e.Machine}
		}
		s.evaluations, s.uses = append(s.evaluations, evaluation{c, e, operands, guards}), append(s.uses, c)
		return c.variable
	}
	return e
}

func (r *remover) operandsOf(s *step, all, guards []program.Expr) []program.Expr {
	operands := make([]program.Expr, len(all))
	for i, operand := range all {
		operands[i] = r.numeric(s, operand, guards)
	}
	return operands
}

// cellOf returns the cell for a value with some numeric operands, or nil if it cannot be recognised again.
func (r *remover) cellOf(d *program.Derived, operands []program.Expr) *cell {
	if d.Counts != 0 {
		return r.ghost(d.Counts, d.Name, operands...)
	}
	key, variables, known := r.identify(d.Operation+r.keyOfPlace(d), operands)
	c := r.byKey[key]
	if !known || d.Kind == program.Allocation {
		return nil
	}
	if c == nil {
		v := &program.Variable{Name: d.Name, Sort: d.Sort, Range: d.Range, Machine: d.Machine, Temporary: true, Operands: variables, IsPointer: d.Pointee != "" && d.Kind != program.Computed}
		c = r.add(&cell{variable: v, what: d.What, node: d, reads: r.accessOf(d, operands)})
		if d.Kind == program.Load && (d.Place.Root == nil || r.isReachable(d.Place.Root) && !d.Place.Root.Const) {
			v.Assumption = r.Assumption
			v.IsInSharedMemory = true
		}
		r.byKey[key] = c
		if !r.startAsInput(c, operands) {
			r.start.Add(v, c.forgotten())
		}
	}
	if d.Own && !c.isOwn {
		// It is named as this function spells it, even if a callee used it first.
		c.variable.Name, c.variable.Temporary, c.isOwn = d.Name, false, true
	}
	r.byNode[d] = c
	return c
}

// startAsInput initialises a cell lazily, as an input that a witness may choose, if no other such cell can share its storage:
// each has one path of members from a variable that the caller sets, and goes through no union or cast.
func (r *remover) startAsInput(c *cell, operands []program.Expr) bool {
	d, p := c.node, c.node.Place
	if d.Kind != program.Load || d.Shape >= program.Hidden || d.Sort == program.Real || p.Overlaid ||
		slices.Contains(p.Path, program.Element) || len(r.inputs) == maxInputs {
		return false
	}
	var name string
	members := strings.Join(p.Path, ".")
	if p.Root != nil {
		if name = p.Root.Name + "." + members; !p.Root.IsInput {
			return false
		}
	} else {
		pointer, _ := operands[0].(*program.Variable)
		if pointee, isInput := r.Inputs[pointer]; !isInput || len(operands) > 1 || pointee != p.Base {
			return false
		}
		switch outside := cmp.Or(pointer.Outside, pointer.Name); {
		case r.Spell != nil:
			if name = r.Spell(outside, p); name == "" {
				return false
			}
		case members == "":
			name = "*" + outside
		case outside[0] == '*':
			name = "(" + outside + ")->" + members
		default:
			name = outside + "->" + members
		}
		r.byName[name] = append(r.byName[name], c)
	}
	c.variable.Name, c.variable.Outside, c.variable.Temporary = name, name, false
	if r.inputs = append(r.inputs, c); d.Pointee != "" {
		r.Inputs[c.variable] = d.Pointee
	}
	return d.Pointee == ""
}

// lostCounts holds the cause of each kind of ghost, once it is forgotten.
var lostCounts = map[program.Quantity]program.CauseKind{
	program.Links: program.ChainFrom, program.Characters: program.LengthOf, program.Unread: program.InputOf,
	program.Bits: program.BitsOf, program.Origin: program.ArrayOf, program.Rest: program.ArrayOf,
	program.Matches: program.LengthOf, program.Member: program.LengthOf, program.Stopped: program.InputOf, program.Steps: program.Expression,
}

// ghost returns the cell that counts something of some operands, and is forgotten when they change. It gives nil if they are not repeatable.
func (r *remover) ghost(counts program.Quantity, of string, operands ...program.Expr) *cell {
	key, variables, known := r.identify(counts.Function(), operands)
	if !known {
		return nil
	}
	c, v := r.byKey[key], program.NewCount(counts, of)
	if c == nil {
		v.Range, v.IsGhost, v.Operands = program.Range{Min: new(big.Int)}, true, variables
		c = r.add(&cell{variable: v, what: program.Cause{Kind: lostCounts[counts], Subject: of}})
		r.byKey[key] = c
		r.start.Add(v, c.forgotten())
	}
	if !slices.Contains(r.byName[v.Name], c) {
		r.byName[v.Name] = append(r.byName[v.Name], c)
	}
	c.isKept = true
	for _, operand := range variables {
		r.keepThroughout(operand)
	}
	return c
}

// keepThroughout keeps a cell up to date in the whole function, since a ghost of it is.
func (r *remover) keepThroughout(v *program.Variable) {
	if c := r.byVariable[v]; c != nil && !c.isKept {
		c.isKept = true
		for _, operand := range v.Operands {
			r.keepThroughout(operand)
		}
	}
}

// identify returns a key that is the same for the same numeric expressions, and their variables.
// It fails if they are large, or may differ at each evaluation.
func (r *remover) identify(prefix string, exprs []program.Expr) (key string, variables []*program.Variable, ok bool) {
	parts := []string{prefix}
	for _, operand := range exprs {
		if !program.IsRepeatable(operand, program.MaxOperand) {
			return "", nil, false
		}
		program.Walk(operand, func(e program.Expr) {
			var part string
			switch e := e.(type) {
			case *program.Variable:
				part, variables = r.number(e), append(variables, e)
			case program.Number:
				part = e.Value.RatString()
			case program.Binary:
				part = "op" + strconv.Itoa(int(e.Op))
			case program.Not:
				part = "not"
			case program.If:
				part = "if"
			case program.Wrap:
				part = "wrap" + e.Range.Max.String()
			}
			parts = append(parts, part)
		})
	}
	return strings.Join(parts, " "), variables, true
}

func (r *remover) number(thing any) string {
	if r.numbers[thing] == 0 {
		r.numbers[thing] = len(r.numbers) + 1
	}
	return "#" + strconv.Itoa(r.numbers[thing])
}

func (r *remover) keyOfPlace(d *program.Derived) string {
	switch p := d.Place; {
	case p == nil:
		return ""
	case p.Root != nil:
		return "@" + r.number(p.Root) + strings.Join(p.Path, ".")
	default:
		return "@" + p.Base + strings.Join(p.Path, ".")
	}
}
