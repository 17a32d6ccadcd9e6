package lower

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/crash"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// What follows tells package crash how large the run's own storage is, and how much of it each step uses.

// A witness may count on a stack of 2^stackBits bytes, and on an allocation of 2^heapBits.
const (
	stackBits = 20
	heapBits  = 30
)

// room returns 2^bits, or a quarter of a memory that is smaller.
func (l *lowerer) room(bits int) int64 { return 1 << min(bits, l.PointerBits-2) }

// strideOf returns the bytes that a pointer to a type counts in, or 0 if that is not known.
func (l *lowerer) strideOf(t ctype.Type) int64 {
	if t.Kind == ctype.Void {
		return 1
	}
	return l.SizeOf(t)
}

func (l *lowerer) layoutOf(made *program.Place) crash.Layout {
	p, _ := made.Access.(*place)
	return crash.Layout{Target: l.strideOf(p.base), Bytes: l.SizeOf(p.typ), Lengths: p.lengths}
}

// noteLocal counts an automatic variable toward the stack.
func (l *lowerer) noteLocal(s *symbol) {
	// Where the size of an element is not known, it is at least a byte.
	l.stack += max(l.SizeOf(s.typ), min(s.typ.Length, l.room(heapBits)))
}

// requireRoom keeps a witness from passing a variable-length array, which may not fit.
func (l *lowerer) requireRoom(s *symbol) {
	if l.root != nil && s.typ.HasVariableSize() {
		l.bar("whether the stack has room for `" + s.name + "`")
	}
}

// requireStack keeps a witness out of a graph whose variables may not fit. A compiler makes room for them all at the start.
func (l *lowerer) requireStack(graph *program.Function) {
	if l.stack > l.room(stackBits) {
		l.block = &program.Block{}
		start, rest := l.block, l.entry.Then
		l.bar("whether the stack has room for the variables of `" + graph.Name + "`")
		l.entry.Then, l.block.Then = start, rest
	}
}

// noteAllocation gives the size of what a call allocates, if that is a constant and small enough to be granted.
func (l *lowerer) noteAllocation(d *program.Derived, n *syntax.Node, operands []operand) {
	name := strings.TrimPrefix(n.CalleeName(), "__builtin_")
	factors := map[string][]int{"malloc": {0}, "alloca": {0}, "calloc": {0, 1}, "aligned_alloc": {1}}[name]
	bytes := l.product(operands, factors)
	if factors == nil {
		// A copy of a string has at least its terminator.
		bytes = one
	}
	c, isConstant := constantOf(bytes)
	if name == "alloca" {
		l.crashes.Results[d.Operation] = crash.NotAllocated | crash.Blank
		if isConstant && c.BitLen() <= stackBits {
			l.stack += c.Int64()
		} else {
			l.bar("whether the stack has room for `" + n.Text() + "`")
		}
	}
	if isConstant && c.Cmp(big.NewInt(l.room(heapBits))) <= 0 {
		l.crashes.Allocations[d.Object] = c.Int64()
	}
}

// product multiplies the arguments at some indexes, as sizes. It is nil if there are none, or if more than one is not constant.
func (l *lowerer) product(operands []operand, factors []int) (bytes program.Expr) {
	for _, i := range factors {
		if i >= len(operands) || operands[i].typ.Kind != ctype.Integer {
			return nil
		}
		// A negative count is left as it is, since no test lets it pass.
		factor := operands[i].expr
		c, isConstant := constantOf(factor)
		_, wasConstant := constantOf(bytes)
		switch {
		case isConstant && c.Sign() < 0:
			return nil
		case bytes == nil:
			bytes = factor
		case isConstant || wasConstant:
			bytes = operate(program.Mul, bytes, factor)
		default:
			return nil
		}
	}
	return bytes
}

// noteBuffers says how many bytes a function of the library may use behind each pointer.
func (l *lowerer) noteBuffers(n *syntax.Node, operands []operand) {
	for i, o := range operands {
		if o.typ.Kind != ctype.Pointer || o.typ.Elem.Kind == ctype.Function {
			continue
		}
		pointer := o.expr
		if _, isConstant := constantOf(pointer); isConstant {
			if o.node.Kind != syntax.Address || l.named(o.node.Operand()) == nil {
				continue
			}
			// This is a variable that the call fills.
			filled := wholeOf(l.named(o.node.Operand()))
			o.typ = ctype.PointerTo(filled.typ)
			pointer = l.derived(formula{node: o.node, kind: program.Address, typ: o.typ, place: filled})
		}
		bytes, isSized := l.bytesUsed(n, operands, i, *o.typ.Elem)
		if isSized {
			l.assume(validMemory)
		}
		if bytes == nil || !program.Equivalent(bytes, zero) {
			l.noteSpan(pointer, bytes, o.node)
		}
	}
}

// noteSpan takes nil for bytes that have no bound.
func (l *lowerer) noteSpan(pointer, bytes program.Expr, n *syntax.Node) {
	if bytes == nil {
		bytes = program.Integer(-1)
	}
	l.noteUse(program.Binary{Op: program.Add, Left: pointer, Right: bytes}, crash.Spans, n)
}

// bytesUsed returns the most bytes that a call uses behind one argument, or nil if they have no known bound.
// The argument is sized unless it is just a string or one object.
func (l *lowerer) bytesUsed(n *syntax.Node, operands []operand, index int, elem ctype.Type) (bytes program.Expr, isSized bool) {
	name := strings.TrimPrefix(n.CalleeName(), "__builtin_")
	model, _ := library.Lookup(name)
	buffers := library.BuffersOf(name)
	_, hasPrototype := library.ParametersOf(name)
	isBytes := isText(ctype.PointerTo(elem)) || elem.Kind == ctype.Array
	switch {
	case name == "strcpy" && index == 0 && len(operands) == 2 && operands[1].node.Kind == syntax.String && l.stringType(operands[1].node).Length > 0:
		return program.Integer(l.stringType(operands[1].node).Length), true
	case slices.Contains(buffers.Pointers, index):
		return l.product(operands, buffers.Factors), true
	case strings.HasSuffix(name, "scanf") && model.Fills > 1 && index >= model.Fills-1 && isBytes:
		return scannedBytes(operands[model.Fills-2].node, index-model.Fills+1), true
	case name == "free" || name == "realloc":
		return zero, false
	case !hasPrototype:
		return l.bytesDeclared(n.CalleeName(), operands, index)
	}
	return one, false
}

// bytesDeclared is [lowerer.bytesUsed] for a function of which only the declaration is known.
// Each `size_t` is taken to count its elements, and text that it may write has no other bound.
func (l *lowerer) bytesDeclared(name string, operands []operand, index int) (bytes program.Expr, isSized bool) {
	s := l.find(name)
	if s == nil || s.typ.Signature == nil {
		return nil, true
	}
	parameters := s.typ.Signature.Parameters
	if index >= len(parameters) || parameters[index].Kind != ctype.Pointer {
		return one, false
	}
	var factors []int
	for i, t := range parameters {
		if ctype.Same(t, l.Word().Unsigned()) {
			factors = append(factors, i)
		}
	}
	elem := *parameters[index].Elem
	isString := elem.Kind == ctype.Integer && elem.Bits == 8
	switch {
	case isString && elem.Const:
		return one, false
	case factors == nil && isString:
		return nil, true
	case factors == nil:
		return one, false
	}
	if bytes = l.product(operands, factors); bytes == nil {
		return nil, true
	}
	return operate(program.Mul, program.Integer(max(1, l.strideOf(elem))), bytes), true
}

var scanConversion = regexp.MustCompile(`%(\*?)(\d*)([hljztL]*)(\[\^?\]?[^\]]*\]|.)`)

// scanStores returns the parts of each conversion that stores a value, in a format that is spelt out.
func scanStores(format *syntax.Node) [][]string {
	return slices.DeleteFunc(scanConversion.FindAllStringSubmatch(format.Expansion(), -1), func(m []string) bool { return m[1] != "" || m[4] == "%" })
}

// scannedBytes returns the most that a format stores through the text at an index of its targets, or nil if that has no known bound.
func scannedBytes(format *syntax.Node, index int) program.Expr {
	if format.Kind != syntax.String {
		return nil
	}
	stores := scanStores(format)
	if index >= len(stores) {
		return nil
	}
	width, err := strconv.ParseInt(stores[index][2], 10, 32)
	switch length, kind := stores[index][3], stores[index][4][0]; {
	case length == "hh":
		return one
	case length != "":
	case kind == 'c':
		return program.Integer(max(1, width))
	case (kind == 's' || kind == '[') && err == nil:
		return program.Integer(width + 1)
	}
	return nil
}
