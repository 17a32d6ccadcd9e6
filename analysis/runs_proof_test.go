package analysis_test

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/notation"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/templates"
)

// printedProof holds the parts of a proof whose names can all be read at the loop's head.
type printedProof struct {
	analysis.Result
	names      *headNames
	ranking    *templates.Ranking
	invariants map[string]*linear.Formula
}

// unusualName matches those that are no identifiers, as `s->len`, `*n` and `len(t.buf)` are not.
var unusualName = regexp.MustCompile(`(?:len|cap|strlen)\(\*?[\w.>-]+\)|\*?\w+(?:(?:\.|->)\w+)+|\*\w+`)

func readProof(names *headNames, result analysis.Result) *printedProof {
	p := &printedProof{Result: result, names: names, invariants: map[string]*linear.Formula{}}
	scopeOf := func(text string) notation.Scope {
		return notation.Scope{Lookup: names.lookup, Unusual: unusualName.FindAllString(text, -1)}
	}
	if ranking, err := notation.Ranking(result.Ranking, scopeOf(result.Ranking)); err == nil {
		p.ranking = &ranking
	}
	for _, text := range result.Invariants {
		if invariant, err := notation.Invariant(text, scopeOf(text)); err == nil {
			p.invariants[text] = invariant
		}
	}
	return p
}

// headState is a visit to the head. Its count starts from 1 at each entry to the loop.
type headState struct {
	count, depth int
	// bits holds those of each name that has a value there, by the name's number.
	bits map[int]uint64
}

// check counts the iterations and the invariants that agree with a run.
//
// The exact form does not say whether a local variable has a sign. So a run disagrees only if it does in every way to read those.
func (p *printedProof) check(visits []headState) (iterations, invariants int, disagreement string) {
	var open []int
	for i, name := range p.names.all {
		hasTopBit := func(s headState) bool { return s.bits[i]>>(name.width-1) != 0 }
		if name.sign == eitherSign && slices.ContainsFunc(visits, hasTopBit) {
			open = append(open, i)
		}
	}
	var disagreements []string
	for choice := range 1 << len(open) {
		isSigned := func(i int) bool {
			at := slices.Index(open, i)
			return p.names.all[i].sign == signed || at >= 0 && choice>>at&1 == 0
		}
		if iterations, invariants, disagreement = p.checkAs(visits, isSigned); disagreement == "" {
			return iterations, invariants, ""
		}
		disagreements = append(disagreements, disagreement)
	}
	return 0, 0, strings.Join(disagreements, "; and with other signs ")
}

// leastFall stands for the step size, which one run cannot show.
var leastFall = rat.FromBig(big.NewRat(1, 1<<40))

func (p *printedProof) checkAs(visits []headState, isSigned func(int) bool) (iterations, invariants int, disagreement string) {
	// chains holds the visits since the loop was last entered, for each depth of calls. A recursion has one, of the calls in progress.
	chains := map[int][]linear.Model{}
	for _, visit := range visits {
		if p.skipsFirst() {
			if visit.count--; visit.count == 0 {
				continue
			}
		}
		now := p.names.model(visit, isSigned)
		for _, text := range slices.Sorted(maps.Keys(p.invariants)) {
			if invariant := p.invariants[text]; hasAll(now, invariant.Vars()) {
				if invariants++; !invariant.Holds(now) {
					return 0, 0, fmt.Sprintf("`%s` does not hold at %s", text, p.names.format(now))
				}
			}
		}
		if p.names.loop.IsRecursion {
			visit.depth = 0
		}
		chains[visit.depth] = append(chains[visit.depth][:visit.count-1], now)
		if p.ranking == nil {
			continue
		}
		chain := chains[visit.depth]
		earlier := len(chain) - 1 - p.ranking.Iterations()
		if earlier < 0 || !hasAll(now, p.ranking.Vars()) || !hasAll(chain[earlier], p.ranking.Vars()) {
			continue
		}
		next := linear.Substitution{}
		for v, value := range now {
			next[v] = linear.Constant(value)
		}
		if iterations++; !p.ranking.Relation(templates.Lenient, next, leastFall).Holds(chain[earlier]) {
			return 0, 0, fmt.Sprintf("`%s` is negative or does not fall from %s to %s", p.Ranking, p.names.format(chain[earlier]), p.names.format(now))
		}
	}
	return iterations, invariants, ""
}

// skipsFirst reports whether the proof speaks only of the iterations after the first.
func (p *printedProof) skipsFirst() bool {
	return strings.Contains(p.Detail, "after the first iteration") || strings.Contains(p.Detail, "from 0 it wraps once")
}

func hasAll(m linear.Model, vars []linear.Var) bool {
	return !slices.ContainsFunc(vars, func(v linear.Var) bool { _, has := m[v]; return !has })
}

// headNames finds the names of a proof in the exact form.
type headNames struct {
	module *ir.Module
	loop   *interp.Loop
	all    []headName
}

type signedness int

const (
	eitherSign signedness = iota
	signed
	unsigned
)

// headName is a number that can be read at the head.
type headName struct {
	text  string
	width int
	sign  signedness
	// stride is the size of what a pointer counts, and 1 for an integer.
	stride int64
	read   reading
}

type reading func(interp.Run) (v interp.Value, isSet bool)

// located is a variable or a part of one. If it is in memory, read gives an address, and it lies at an offset from that.
type located struct {
	read       reading
	isInMemory bool
	offset     int64
	// held is the type of a scalar. The shape may be nil.
	held  ir.Type
	shape *ir.Shape
	// stride is that of a pointer with no shape, or 0.
	stride int64
}

func newNames(module *ir.Module, loop *interp.Loop) *headNames {
	return &headNames{module: module, loop: loop}
}

// endsOfTypes holds those whose names mean the same on every target that the tests use.
var endsOfTypes = map[string]int64{
	"UCHAR_MAX": 1<<8 - 1, "USHRT_MAX": 1<<16 - 1, "INT_MAX": 1<<31 - 1, "INT_MIN": -1 << 31, "UINT_MAX": 1<<32 - 1,
	"math.MaxUint8": 1<<8 - 1, "math.MaxUint16": 1<<16 - 1, "math.MaxInt32": 1<<31 - 1, "math.MaxUint32": 1<<32 - 1, "math.MaxInt64": 1<<63 - 1,
}

func (n *headNames) lookup(text string) (linear.Term, bool) {
	if end, isEnd := endsOfTypes[text]; isEnd {
		return linear.Int(end), true
	}
	at := slices.IndexFunc(n.all, func(name headName) bool { return name.text == text })
	if at < 0 {
		name, isFound := n.number(text)
		if !isFound {
			return linear.Term{}, false
		}
		at, n.all = len(n.all), append(n.all, name)
	}
	return variableAt(at).Term(), true
}

func variableAt(index int) linear.Var { return linear.NewVar(index, true) }

func (n *headNames) number(text string) (headName, bool) {
	word := n.module.Target.PointerBits
	if inner, isLength := strings.CutPrefix(text, "strlen("); isLength {
		pointer := n.locate(strings.TrimSuffix(inner, ")"))
		if pointer == nil || pointer.held != ir.Pointer {
			return headName{}, false
		}
		return headName{text, word, unsigned, 1, lengthOfString(pointer.value())}, true
	}
	l := n.locate(text)
	if l == nil || !l.held.IsInt() && l.held != ir.Pointer {
		return headName{}, false
	}
	name := headName{text: text, width: n.module.Target.BitsOf(l.held), stride: 1, read: l.value()}
	switch {
	case l.held == ir.Pointer:
		if name.sign, name.stride = unsigned, l.stride; l.shape != nil && l.shape.Element != nil {
			name.stride = l.shape.Element.Size
		}
	case l.shape != nil && l.shape.IsSigned:
		name.sign = signed
	case l.shape != nil || l.held == ir.Bool:
		name.sign = unsigned
	}
	return name, name.stride > 0
}

func lengthOfString(pointer reading) reading {
	const longest = 200
	return func(r interp.Run) (interp.Value, bool) {
		start, isSet := pointer(r)
		for i := int64(0); isSet && i < longest; i++ {
			var b interp.Value
			if b, isSet = r.Peek(start, i, ir.I8); isSet && b.Bits() == 0 {
				return interp.Number(uint64(i)), true
			}
		}
		return interp.Value{}, false
	}
}

func (l *located) value() reading {
	if !l.isInMemory {
		return l.read
	}
	return func(r interp.Run) (interp.Value, bool) {
		address, isSet := l.read(r)
		if !isSet {
			return address, false
		}
		return r.Peek(address, l.offset, l.held)
	}
}

// locate gives nil for a text that it cannot follow.
func (n *headNames) locate(text string) *located {
	if part, inner, isCall := strings.Cut(strings.TrimSuffix(text, ")"), "("); isCall {
		return n.partOfSlice(inner, part)
	}
	if pointer, isPointed := strings.CutPrefix(text, "*"); isPointed {
		return n.pointee(n.locate(pointer))
	}
	text = strings.ReplaceAll(text, "->", ".")
	dot := strings.LastIndex(text, ".")
	if l := n.variable(text); l != nil || dot < 0 {
		return l
	}
	record := n.locate(text[:dot])
	if record != nil && record.held == ir.Pointer {
		record = n.pointee(record)
	}
	if record == nil || record.shape == nil || !record.isInMemory {
		return nil
	}
	for _, field := range record.shape.Fields {
		if field.Name == text[dot+1:] && field.Width == 0 {
			return n.inMemory(record.read, record.offset+field.Offset, field.Shape)
		}
	}
	return nil
}

func (n *headNames) partOfSlice(slice, part string) *located {
	index := int64(slices.Index([]string{"len", "cap"}, part) + 1)
	if l := n.variable(slice + "." + part); l != nil || index == 0 {
		return l
	}
	whole, word := n.locate(slice), n.module.Target.SizeOf(ir.Pointer)
	if whole == nil || !whole.isInMemory || whole.shape == nil || whole.shape.Kind != ir.SliceShape || whole.shape.Size <= index*word {
		return nil
	}
	return n.inMemory(whole.read, whole.offset+index*word, &ir.Shape{Kind: ir.IntegerShape, Size: word, IsSigned: true})
}

func (n *headNames) pointee(pointer *located) *located {
	if pointer == nil || pointer.held != ir.Pointer || pointer.shape == nil || pointer.shape.Element == nil {
		return nil
	}
	return n.inMemory(pointer.value(), 0, pointer.shape.Element)
}

func (n *headNames) inMemory(address reading, offset int64, shape *ir.Shape) *located {
	l := &located{read: address, isInMemory: true, offset: offset, shape: shape}
	switch {
	case shape == nil:
		return nil
	case shape.Kind == ir.IntegerShape:
		l.held = ir.Int(8 * int(shape.Size))
	case shape.Kind == ir.PointerShape:
		l.held = ir.Pointer
	}
	return l
}

// variable finds a register, a slot or a global. Of several namesakes it takes the only one that is live at the head, or none.
func (n *headNames) variable(name string) *located {
	f := n.loop.Function
	var registers []ir.Register
	for r, own := range f.Notes.Registers {
		if own == name {
			registers = append(registers, ir.Register(r))
		}
	}
	slot := slices.Index(f.Notes.Slots, name)
	switch {
	case slot >= 0 && (len(registers) > 1 || slices.Contains(f.Notes.Slots[slot+1:], name) || len(registers) == 1 && int(registers[0]) >= len(f.Parameters)):
		return nil
	case slot >= 0:
		// At the start of a function, a parameter has not yet been stored.
		if !n.loop.IsRecursion {
			return n.slot(slot, name)
		}
	case len(registers) == 0:
		return n.global(name)
	case len(registers) > 1:
		registers = slices.DeleteFunc(registers, func(r ir.Register) bool { return !slices.Contains(n.loop.Live, r) })
	}
	if len(registers) != 1 {
		return nil
	}
	return n.register(registers[0], name)
}

func (n *headNames) parameterShape(name string) *ir.Shape {
	for _, p := range n.loop.Function.Notes.Parameters {
		if p.Name == name && !p.ByAddress {
			return p.Shape
		}
	}
	return nil
}

func (n *headNames) slot(index int, name string) *located {
	address := func(r interp.Run) (interp.Value, bool) { return r.Slot(index), true }
	if shape := n.parameterShape(name); shape != nil {
		return n.inMemory(address, 0, shape)
	}
	// The loads of a local variable show what it holds.
	for in := range n.loop.Function.Instructions() {
		if o := in.Operands; in.Op == ir.Load && o[0].Kind == ir.SlotOperand && int(o[0].Bits) == index {
			if held := n.loop.Function.Registers[in.Results[0]]; held.IsInt() && n.module.Target.SizeOf(held) == n.loop.Function.Slots[index].Size {
				return &located{read: address, isInMemory: true, held: held}
			}
		}
	}
	return nil
}

func (n *headNames) global(name string) *located {
	var found []*ir.Global
	for _, g := range n.module.Globals {
		if g.Notes.Title == name {
			found = append(found, g)
		}
	}
	if len(found) != 1 {
		return nil
	}
	return n.inMemory(func(r interp.Run) (interp.Value, bool) { return r.Address(n.module, found[0].Name), true }, 0, found[0].Notes.Shape)
}

func (n *headNames) register(register ir.Register, name string) *located {
	f := n.loop.Function
	l := &located{read: func(r interp.Run) (interp.Value, bool) { return r.Register(register) }, held: f.Registers[register]}
	if int(register) < len(f.Parameters) {
		l.shape = n.parameterShape(name)
	}
	if l.shape != nil || l.held != ir.Pointer {
		return l
	}
	// The uses of a local pointer show what it leads to: the step by which it moves, or the record of a member that is read.
	isOwn := func(o ir.Operand) bool { return o.Kind == ir.RegisterOperand && o.Register() == register }
	offsets := map[ir.Register]int64{register: 0}
	for in := range f.Instructions() {
		switch o := in.Operands; {
		case in.Op == ir.Offset && isOwn(o[0]) && in.Results[0] == register, in.Op == ir.Distance && (isOwn(o[0]) || isOwn(o[1])):
			l.stride = int64(o[2].Bits)
		case in.Op == ir.Offset && isOwn(o[0]) && o[1].Kind == ir.ConstantOperand:
			offsets[in.Results[0]] = int64(o[1].Bits * o[2].Bits)
		case in.Op == ir.Load && o[0].Kind == ir.RegisterOperand && in.View != nil && in.View.Shape.Kind == ir.RecordShape:
			if offset, isKnown := offsets[o[0].Register()]; isKnown && offset == in.View.Offset && l.shape == nil {
				l.shape = &ir.Shape{Kind: ir.PointerShape, Element: in.View.Shape}
			}
		}
	}
	return l
}

func (n *headNames) read(r interp.Run, count int) headState {
	state := headState{count, r.Depth(), map[int]uint64{}}
	for i, name := range n.all {
		if v, isSet := name.read(r); isSet {
			state.bits[i] = v.Bits() & ir.Mask(name.width)
		}
	}
	return state
}

func (n *headNames) model(state headState, isSigned func(int) bool) linear.Model {
	m := linear.Model{}
	for i, bits := range state.bits {
		value := new(big.Int).SetUint64(bits / uint64(n.all[i].stride))
		if isSigned(i) {
			value.SetInt64(ir.Signed(bits, n.all[i].width))
		}
		m[variableAt(i)] = rat.FromBigInt(value)
	}
	return m
}

func (n *headNames) format(m linear.Model) string {
	var parts []string
	for i, name := range n.all {
		if value, has := m[variableAt(i)]; has {
			parts = append(parts, fmt.Sprintf("%s = %v", name.text, value))
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
