package ir

import (
	"slices"
	"strings"
	"unicode"

	"lariat/internal/source"
)

// Builder makes a function, an instruction at a time. Code that follows a terminator, with no [Builder.Start] between, is dropped.
type Builder struct {
	// Span is the place in the source that the next instructions are noted to come from.
	Span source.Span
	// Origin is noted on the next instructions that have none of their own.
	Origin *Origin
	// Order, if set, is noted on the next loads, calls, copies and fills.
	Order *Unsequenced

	target   Target
	function Function
	current  Label
	// variables holds those of the registers and slots that have been declared.
	variables map[Operand]*Variable
}

// NewBuilder starts a function in its entry block.
func NewBuilder(target Target, name string, linkage Linkage, signature Signature) *Builder {
	b := &Builder{target: target, function: Function{Name: name, Linkage: linkage, Signature: signature}}
	for _, t := range signature.Inputs() {
		b.Register(t, "")
	}
	b.NewBlock()
	return b
}

// Parameter returns the register of a parameter or, past the last, that of the variadic arguments.
func (b *Builder) Parameter(index int) Operand {
	return Operand{Kind: RegisterOperand, Type: b.function.Registers[index], Bits: uint64(index)}
}

// Register adds a register. Its name may be empty.
func (b *Builder) Register(t Type, name string) Operand {
	f := &b.function
	f.Registers = append(f.Registers, t)
	f.Notes.Registers = append(f.Notes.Registers, printable(name))
	return Operand{Kind: RegisterOperand, Type: t, Bits: uint64(len(f.Registers) - 1)}
}

// Name notes the user's name for a register or a slot. It does nothing for any other operand.
func (b *Builder) Name(o Operand, name string) {
	switch o.Kind {
	case RegisterOperand:
		b.function.Notes.Registers[o.Bits] = printable(name)
	case SlotOperand:
		b.function.Notes.Slots[o.Bits] = printable(name)
	}
}

// Debug turns debug mode on. [Builder.Finish] fills in the variables, and keeps the heads of the loops right.
func (b *Builder) Debug(debug *FunctionDebug) {
	b.function.Debug, b.variables = debug, map[Operand]*Variable{}
}

// Declare notes, in debug mode, the variable that a register or a slot stands for.
func (b *Builder) Declare(o Operand, v *Variable) { b.variables[o] = v }

// printable replaces the characters that would end a name in the printed form.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if isDelimiter(r) || r == ':' || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, name)
}

// Slot adds an object on the stack, and returns its address.
func (b *Builder) Slot(size, align int64, name string) Operand {
	f := &b.function
	f.Slots = append(f.Slots, Slot{size, align})
	f.Notes.Slots = append(f.Notes.Slots, printable(name))
	return Operand{Kind: SlotOperand, Type: Pointer, Bits: uint64(len(f.Slots) - 1)}
}

// NewBlock adds an empty block.
func (b *Builder) NewBlock() Label {
	f := &b.function
	f.Blocks = append(f.Blocks, nil)
	f.Notes.Spans = append(f.Notes.Spans, nil)
	return Label(len(f.Blocks) - 1)
}

// Start goes on in an empty block. The block so far falls through to it, unless that has a terminator.
func (b *Builder) Start(block Label) {
	if !b.isTerminated() {
		b.Jump(block)
	}
	b.current = block
}

// SetLanding names the block in which the function goes on after unwinding.
func (b *Builder) SetLanding(block Label) { b.function.Landing = block }

func (b *Builder) isTerminated() bool {
	block := b.function.Blocks[b.current]
	return len(block) > 0 && block.Terminator().Op.IsTerminator()
}

// Emit adds any instruction. The methods below it are short forms.
func (b *Builder) Emit(in Instruction) {
	if b.isTerminated() {
		b.current = b.NewBlock()
	}
	in.Results, in.Operands, in.Targets = owned(in.Results), owned(in.Operands), owned(in.Targets)
	if in.Origin == nil {
		in.Origin = b.Origin
	}
	if b.Order != nil && (in.Op == Load || in.Op == Call || in.Op == Copy || in.Op == Fill) {
		var origin Origin
		if in.Origin != nil {
			origin = *in.Origin
		}
		origin.Order, in.Origin = b.Order, &origin
	}
	f := &b.function
	f.Blocks[b.current] = append(f.Blocks[b.current], in)
	f.Notes.Spans[b.current] = append(f.Notes.Spans[b.current], b.Span)
}

// Last returns the instruction that was added last to the current block, so that it can be given a note. It returns nil if there is none.
func (b *Builder) Last() *Instruction {
	block := b.function.Blocks[b.current]
	if len(block) == 0 {
		return nil
	}
	return &block[len(block)-1]
}

// owned copies a list, so that the caller cannot change it later. An empty one is always nil.
func owned[T any](list []T) []T {
	if len(list) == 0 {
		return nil
	}
	return slices.Clone(list)
}

// Values adds an instruction whose results are new registers of some types.
func (b *Builder) Values(in Instruction, types ...Type) []Operand {
	results := make([]Operand, len(types))
	in.Results = make([]Register, len(types))
	for i, t := range types {
		results[i] = b.Register(t, "")
		in.Results[i] = results[i].Register()
	}
	b.Emit(in)
	return results
}

// Value adds an instruction that has only operands and one result.
func (b *Builder) Value(op Op, result Type, operands ...Operand) Operand {
	return b.Values(Instruction{Op: op, Operands: operands}, result)[0]
}

// Binary adds arithmetic that is not strict, or a comparison.
func (b *Builder) Binary(op Op, x, y Operand) Operand {
	if op.IsComparison() {
		return b.Value(op, Bool, x, y)
	}
	return b.Value(op, x.Type, x, y)
}

// Resize converts an integer to another width.
func (b *Builder) Resize(x Operand, to Type, isSigned bool) Operand {
	switch {
	case x.Type == to:
		return x
	case x.Kind == ConstantOperand && isSigned:
		return Constant(to, Signed(x.Bits, int(x.Type.Bits)))
	case x.Kind == ConstantOperand:
		return Constant(to, int64(x.Bits))
	case x.Type.Bits > to.Bits:
		return b.Value(Trunc, to, x)
	case isSigned:
		return b.Value(SExt, to, x)
	}
	return b.Value(ZExt, to, x)
}

// Word returns a constant that is as wide as a pointer.
func (b *Builder) Word(value int64) Operand { return Constant(b.target.Word(), value) }

// Move assigns a register.
func (b *Builder) Move(to, from Operand) {
	b.Emit(Instruction{Op: Move, Results: []Register{to.Register()}, Operands: []Operand{from}})
}

// Element returns the address of an element of an array.
func (b *Builder) Element(array, index Operand, stride int64) Operand {
	return b.Value(Offset, Pointer, array, index, b.Word(stride))
}

// Field returns the address so many bytes after another.
func (b *Builder) Field(record Operand, offset int64) Operand {
	if offset == 0 {
		return record
	}
	return b.Element(record, b.Word(offset), 1)
}

// Load reads memory that is not volatile.
func (b *Builder) Load(t Type, address Operand, tag Tag) Operand {
	return b.Values(Instruction{Op: Load, Operands: []Operand{address}, Tag: tag}, t)[0]
}

// Store writes memory that is not volatile.
func (b *Builder) Store(address, value Operand, tag Tag) {
	b.Emit(Instruction{Op: Store, Operands: []Operand{address, value}, Tag: tag})
}

// Do adds an instruction that has only operands, such as [Copy], [Check] or [Return].
func (b *Builder) Do(op Op, operands ...Operand) { b.Emit(Instruction{Op: op, Operands: operands}) }

// Call calls a function, and returns its results.
func (b *Builder) Call(callee Operand, results []Type, arguments ...Operand) []Operand {
	return b.Values(Instruction{Op: Call, Operands: append([]Operand{callee}, arguments...)}, results...)
}

// Jump ends the block.
func (b *Builder) Jump(to Label) { b.Emit(Instruction{Op: Jump, Targets: []Label{to}}) }

// Branch ends the block with a test.
func (b *Builder) Branch(condition Operand, then, otherwise Label) {
	b.Emit(Instruction{Op: Branch, Operands: []Operand{condition}, Targets: []Label{then, otherwise}})
}

// Trap ends the block with an error.
func (b *Builder) Trap(reason string) { b.Emit(Instruction{Op: Trap, Reason: reason}) }
