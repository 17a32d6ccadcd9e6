package ir

import (
	"crypto/sha256"
	"fmt"
	"math"
	"strconv"
	"strings"

	"lariat/internal/source"
)

// Detail is how much of the notes is printed.
type Detail int

// The levels of detail. Each includes the one before.
const (
	Bare Detail = iota
	WithNames
	WithSpans
)

// Text prints a module in the form that [Parse] reads.
func (m *Module) Text(detail Detail) string {
	p := printer{detail: detail}
	p.module(m)
	return p.String()
}

func (m *Module) String() string { return m.Text(WithNames) }

// Text prints one function.
func (f *Function) Text(detail Detail) string {
	p := printer{detail: detail}
	p.function(f)
	return p.String()
}

func (f *Function) String() string { return f.Text(WithNames) }

// Hash is a digest of meaning. It does not change with the notes, so not when code moves or a local is renamed.
type Hash [sha256.Size]byte

// Hash covers the target, the data and the code.
func (m *Module) Hash() Hash { return sha256.Sum256([]byte(m.Text(Bare))) }

// Hash covers the function's own code, and only the names of the symbols that it uses.
func (f *Function) Hash() Hash { return sha256.Sum256([]byte(f.Text(Bare))) }

var (
	linkageNames = [...]string{Local: "local", Weak: "weak"}
	effectNames  = [...]string{"reads", "writes", "diverts"}
	traitNames   = [...]string{"total", "formats", "varies", "once", "yields", "interrupts", "takesformat", "keepsarguments"}
)

type printer struct {
	strings.Builder
	detail Detail
	// in is the function that is being printed.
	in *Function
}

func (p *printer) printf(format string, arguments ...any) { fmt.Fprintf(p, format, arguments...) }

// flag prints a word, after a space, if a condition holds.
func (p *printer) flag(holds bool, word string) {
	if holds {
		p.WriteString(" " + word)
	}
}

func (p *printer) module(m *Module) {
	p.WriteString("module")
	p.flag(p.detail > Bare && m.Name != "", strconv.Quote(m.Name))
	p.printf(" pointer %d", m.Target.PointerBits)
	p.flag(m.Target.BigEndian, "big-endian")
	p.flag(m.IsLibrary, "library")
	p.WriteString("\n")
	for _, name := range m.Initializers {
		p.printf("initializer %s\n", symbolText(name))
	}
	for _, alias := range m.Aliases {
		p.printf("alias %s = %s\n", symbolText(alias.Name), symbolText(alias.Target))
	}
	if len(m.Globals) > 0 {
		p.WriteString("\n")
	}
	for _, g := range m.Globals {
		p.global(g)
	}
	for _, f := range m.Functions {
		p.WriteString("\n")
		p.function(f)
	}
}

func (p *printer) global(g *Global) {
	p.WriteString("global")
	p.flag(g.Linkage != Exported, linkageNames[g.Linkage])
	p.flag(g.IsExternal, "external")
	p.flag(g.ReadOnly, "readonly")
	p.printf(" %s size %d align %d", symbolText(g.Name), g.Size, g.Align)
	p.flag(g.Opaque != "", "opaque "+strconv.Quote(g.Opaque))
	p.flag(g.Data != "", "= "+strconv.QuoteToASCII(g.Data))
	p.WriteString("\n")
	for _, address := range g.Addresses {
		p.printf("  address %d = %s", address.At, symbolText(address.Symbol))
		p.flag(address.Offset != 0, fmt.Sprint("+ ", address.Offset))
		p.WriteString("\n")
	}
}

func (p *printer) function(f *Function) {
	p.in = f
	p.WriteString("func")
	p.flag(f.Linkage != Exported, linkageNames[f.Linkage])
	p.flag(f.NoReturn, "noreturn")
	for i, name := range traitNames {
		p.flag(f.Traits&(1<<i) != 0, name)
	}
	p.flag(f.Variadic, "variadic")
	inputs := list(f.Parameters, Type.String)
	if f.HasBody() {
		inputs = list(indexes(len(f.Inputs())), p.assigned)
	}
	p.printf(" %s(%s)", symbolText(f.Name), inputs)
	p.flag(len(f.Results) > 0, "("+list(f.Results, Type.String)+")")
	if !f.HasBody() {
		p.WriteString("\n")
		return
	}
	p.flag(f.Landing != 0, "landing "+f.Landing.String())
	p.WriteString(" {\n")
	for i, slot := range f.Slots {
		p.printf("  slot $%s size %d align %d\n", p.numbered(f.Notes.Slots, i), slot.Size, slot.Align)
	}
	for label, block := range f.Blocks {
		p.printf("%s:\n", Label(label))
		for i := range block {
			p.WriteString("  ")
			p.instruction(&block[i])
			if span := f.Notes.Span(Label(label), i); p.detail >= WithSpans && span != (source.Span{}) {
				p.printf(" at %d %d", span.Start, span.End)
			}
			p.WriteString("\n")
		}
	}
	p.WriteString("}\n")
}

func (p *printer) instruction(in *Instruction) {
	if len(in.Results) > 0 {
		p.WriteString(list(in.Results, p.assigned) + " = ")
	}
	p.WriteString(in.Op.String())
	p.flag(in.Strict, "strict")
	p.flag(in.Volatile, "volatile")
	p.flag(in.Acquires, "acquires")
	for bit, name := range effectNames {
		p.flag(in.Effects&(1<<bit) != 0, name)
	}
	p.flag(in.Reason != "", strconv.Quote(in.Reason))
	p.flag(len(in.Operands) > 0, list(in.Operands, p.operand))
	p.flag(len(in.Targets) > 0, "-> "+list(in.Targets, Label.String))
	p.flag(in.Tag.Class != "", "class "+strconv.Quote(in.Tag.Class))
	p.flag(in.Tag.Member != "", "member "+strconv.Quote(in.Tag.Member))
}

// assigned prints a register where it is set, which is with its type.
func (p *printer) assigned(r Register) string {
	return "%" + p.numbered(p.in.Notes.Registers, int(r)) + ":" + p.in.Registers[r].String()
}

// numbered prints the index of a register or a slot, after its name if it has one.
func (p *printer) numbered(names []string, index int) string {
	if name := nameAt(names, index); name != "" && p.detail >= WithNames {
		return name + "." + strconv.Itoa(index)
	}
	return strconv.Itoa(index)
}

func (p *printer) operand(o Operand) string {
	switch o.Kind {
	case RegisterOperand:
		return "%" + p.numbered(p.in.Notes.Registers, int(o.Bits))
	case SlotOperand:
		return "$" + p.numbered(p.in.Notes.Slots, int(o.Bits))
	case SymbolOperand:
		return symbolText(o.Symbol)
	case UndefinedOperand:
		return "undefined:" + o.Type.String()
	}
	if o == Null {
		return "null"
	}
	return constantText(o) + ":" + o.Type.String()
}

func constantText(o Operand) string {
	switch {
	case o.Type.IsFloat() && math.IsNaN(FloatValue(o.Type, o.Bits)):
		// There are many NaNs, and only the bits tell them apart.
		return "nan" + strconv.FormatUint(o.Bits, 16)
	case o.Type.IsFloat():
		return strconv.FormatFloat(FloatValue(o.Type, o.Bits), 'g', -1, int(o.Type.Bits))
	case o.Type.IsInt() && o.Type != Bool:
		return strconv.FormatInt(Signed(o.Bits, int(o.Type.Bits)), 10)
	}
	return strconv.FormatInt(int64(o.Bits), 10)
}

func symbolText(name string) string {
	quoted := strconv.Quote(name)
	if name == "" || strings.ContainsFunc(name, isDelimiter) || quoted != `"`+name+`"` {
		return "@" + quoted
	}
	return "@" + name
}

func (l Label) String() string { return "b" + strconv.Itoa(int(l)) }

func list[T any](elements []T, text func(T) string) string {
	texts := make([]string, len(elements))
	for i, element := range elements {
		texts[i] = text(element)
	}
	return strings.Join(texts, ", ")
}

func indexes(count int) []Register {
	registers := make([]Register, count)
	for i := range registers {
		registers[i] = Register(i)
	}
	return registers
}
