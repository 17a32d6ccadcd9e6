package ir

import (
	"slices"
	"strconv"
	"strings"

	"lariat/internal/source"
)

// Parse reads what [Module.Text] prints. The module that it returns has passed [Verify].
func Parse(text string) (m *Module, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case syntaxError:
			m, err = nil, failure.error
		default:
			panic(failure)
		}
	}()
	p := parser{scanner: scanner{rest: text}, limit: len(text)}
	m = p.module()
	if err := Verify(m); err != nil {
		return nil, err
	}
	return m, nil
}

type parser struct {
	scanner
	// limit is above any index that the text can define, so that a mistyped one cannot use up the memory.
	limit int
	// in is the function that is being read.
	in *Function
}

func (p *parser) module() *Module {
	m := &Module{}
	p.nextLine()
	p.expect("module")
	if p.seesString() {
		m.Name = p.unquote(p.next())
	}
	m.Target.PointerBits = int(p.keyed("pointer"))
	m.Target.BigEndian = p.accept("big-endian")
	m.IsLibrary = p.accept("library")
	for p.nextLine() {
		switch word := p.next(); {
		case word == "initializer":
			m.Initializers = append(m.Initializers, p.symbol())
		case word == "alias":
			m.Aliases = append(m.Aliases, p.alias())
		case word == "global":
			m.Globals = append(m.Globals, p.global())
		case word == "address" && len(m.Globals) > 0:
			g := m.Globals[len(m.Globals)-1]
			g.Addresses = append(g.Addresses, p.address())
		case word == "func":
			m.Functions = append(m.Functions, p.function())
		default:
			p.fail("unexpected %q", word)
		}
	}
	return m
}

func (p *parser) alias() Alias {
	name := p.symbol()
	p.expect("=")
	return Alias{Name: name, Target: p.symbol()}
}

func (p *parser) linkage() Linkage {
	for _, linkage := range []Linkage{Local, Weak} {
		if p.accept(linkageNames[linkage]) {
			return linkage
		}
	}
	return Exported
}

func (p *parser) global() *Global {
	g := &Global{Linkage: p.linkage()}
	g.IsExternal = p.accept("external")
	g.ReadOnly = p.accept("readonly")
	g.Name = p.symbol()
	g.Size = p.keyed("size")
	g.Align = p.keyed("align")
	g.Opaque = p.stringAfter("opaque")
	g.Data = p.stringAfter("=")
	return g
}

func (p *parser) address() Address {
	address := Address{At: p.integer(p.next())}
	p.expect("=")
	address.Symbol = p.symbol()
	if p.accept("+") {
		address.Offset = p.integer(p.next())
	}
	return address
}

func (p *parser) function() *Function {
	f := &Function{Linkage: p.linkage()}
	p.in = f
	f.NoReturn = p.accept("noreturn")
	for i, name := range traitNames {
		if p.accept(name) {
			f.Traits |= 1 << i
		}
	}
	f.Variadic = p.accept("variadic")
	f.Name = p.symbol()
	hasBody := slices.Contains(p.tokens, "{")
	if hasBody {
		f.Parameters = p.types(func() Type { return f.Registers[p.assigned()] })
	} else {
		f.Parameters = p.types(p.nextType)
	}
	if p.peek() == "(" {
		f.Results = p.types(p.nextType)
	}
	if !hasBody {
		return f
	}
	if f.Variadic && len(f.Parameters) > 0 {
		f.Parameters = owned(f.Parameters[:len(f.Parameters)-1])
	}
	if p.accept("landing") {
		f.Landing = p.label(p.next())
	}
	p.expect("{")
	p.body()
	return f
}

func (p *parser) types(element func() Type) (types []Type) {
	p.expect("(")
	if p.peek() != ")" {
		p.each(func() { types = append(types, element()) })
	}
	p.expect(")")
	return types
}

func (p *parser) nextType() Type { return p.typeNamed(p.next()) }

func (p *parser) typeNamed(name string) Type {
	for _, t := range []Type{Pointer, F32, F64} {
		if name == t.String() {
			return t
		}
	}
	bits, _ := strconv.Atoi(strings.TrimPrefix(name, "i"))
	if t := Int(bits); t.isValid() && t.String() == name {
		return t
	}
	p.fail("%q is no type", name)
	return Type{}
}

func (p *parser) body() {
	f := p.in
	for p.nextLine(); !p.accept("}"); p.nextLine() {
		switch last := len(f.Blocks) - 1; {
		case p.accept("slot"):
			p.slot()
		case p.accept(Label(last+1).String() + ":"):
			f.Blocks, f.Notes.Spans = append(f.Blocks, nil), append(f.Notes.Spans, nil)
		case last < 0:
			p.fail("expected the label b0")
		default:
			f.Blocks[last] = append(f.Blocks[last], p.instruction())
			f.Notes.Spans[last] = append(f.Notes.Spans[last], p.span())
		}
	}
	if !f.HasBody() {
		p.fail("the body is empty")
	}
	// A register may be read on a line above the one that gives its type.
	for in := range f.Instructions() {
		for i, o := range in.Operands {
			if o.Kind == RegisterOperand && o.Bits < uint64(len(f.Registers)) {
				in.Operands[i].Type = f.Registers[o.Bits]
			}
		}
	}
	f.Notes = f.Notes.compacted()
}

func (p *parser) slot() {
	f := p.in
	name, index := p.numbered(p.next(), "$")
	if index != len(f.Slots) {
		p.fail("expected slot %d", len(f.Slots))
	}
	size := p.keyed("size")
	f.Slots, f.Notes.Slots = append(f.Slots, Slot{size, p.keyed("align")}), append(f.Notes.Slots, name)
}

func (p *parser) instruction() (in Instruction) {
	if strings.HasPrefix(p.peek(), "%") {
		p.each(func() { in.Results = append(in.Results, p.assigned()) })
		p.expect("=")
	}
	name := p.next()
	op := slices.Index(opNames[:], name)
	if op < 0 {
		p.fail("%q is no instruction", name)
	}
	in.Op = Op(op)
	in.Strict = p.accept("strict")
	in.Volatile = p.accept("volatile")
	in.Acquires = p.accept("acquires")
	for bit, effect := range effectNames {
		if p.accept(effect) {
			in.Effects |= 1 << bit
		}
	}
	if p.seesString() {
		in.Reason = p.unquote(p.next())
	}
	if !slices.Contains([]string{"", "->", "class", "member", "at"}, p.peek()) {
		p.each(func() { in.Operands = append(in.Operands, p.operand()) })
	}
	if p.accept("->") {
		p.each(func() { in.Targets = append(in.Targets, p.label(p.next())) })
	}
	in.Tag.Class = p.stringAfter("class")
	in.Tag.Member = p.stringAfter("member")
	return in
}

func (p *parser) span() (span source.Span) {
	if p.accept("at") {
		span.Start = int(p.integer(p.next()))
		span.End = int(p.integer(p.next()))
	}
	return span
}

// assigned reads a register with its type, as in `%i.3:i32`, and notes both.
func (p *parser) assigned() Register {
	f := p.in
	register, typeName, _ := strings.Cut(p.next(), ":")
	name, index := p.numbered(register, "%")
	for len(f.Registers) <= index {
		f.Registers, f.Notes.Registers = append(f.Registers, Type{}), append(f.Notes.Registers, "")
	}
	t := p.typeNamed(typeName)
	if earlier := f.Registers[index]; earlier != (Type{}) && earlier != t {
		p.fail("%s has the type %s", register, earlier)
	}
	f.Registers[index], f.Notes.Registers[index] = t, name
	return Register(index)
}

// numbered reads `%name.3` or `%3`, or the same with another sign.
func (p *parser) numbered(token, sign string) (name string, index int) {
	text, hasSign := strings.CutPrefix(token, sign)
	dot := strings.LastIndexByte(text, '.')
	index, err := strconv.Atoi(text[dot+1:])
	if !hasSign || err != nil || index < 0 || index > p.limit {
		p.fail("expected %s and an index, found %q", sign, token)
	}
	return text[:max(dot, 0)], index
}

func (p *parser) label(token string) Label {
	_, index := p.numbered(token, "b")
	return Label(index)
}

func (p *parser) operand() Operand {
	if strings.HasPrefix(p.peek(), "@") {
		return Symbol(p.symbol())
	}
	switch token := p.next(); {
	case token == "null":
		return Null
	case token[0] == '%':
		_, index := p.numbered(token, "%")
		return Operand{Kind: RegisterOperand, Bits: uint64(index)}
	case token[0] == '$':
		_, index := p.numbered(token, "$")
		return Operand{Kind: SlotOperand, Type: Pointer, Bits: uint64(index)}
	default:
		value, typeName, _ := strings.Cut(token, ":")
		return p.constant(value, p.typeNamed(typeName))
	}
}

func (p *parser) constant(text string, t Type) Operand {
	if text == "undefined" {
		return Undefined(t)
	}
	if !t.IsFloat() {
		return Constant(t, p.integer(text))
	}
	if bits, err := strconv.ParseUint(strings.TrimPrefix(text, "nan"), 16, int(t.Bits)); err == nil && strings.HasPrefix(text, "nan") {
		return Operand{Type: t, Bits: bits}
	}
	value, err := strconv.ParseFloat(text, int(t.Bits))
	if err != nil {
		p.fail("expected a float, found %q", text)
	}
	return Float(t, value)
}
