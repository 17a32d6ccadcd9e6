package irgen

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"lariat/analysis/internal/ir"
)

// module is one that is being made.
type module struct {
	*generator
	*ir.Module
	// literals and closures hold the local globals of strings, by their text, and of func values that capture nothing, by their code.
	literals, closures map[string]ir.Operand
}

func (g *generator) newModule(name string) *module {
	return &module{g, &ir.Module{Name: name, Target: g.target}, map[string]ir.Operand{}, map[string]ir.Operand{}}
}

// addLocal names a global, and adds it.
func (m *module) addLocal(global *ir.Global) ir.Operand {
	global.Name, global.Linkage = "."+strconv.Itoa(len(m.Globals)), ir.Local
	m.Globals = append(m.Globals, global)
	return ir.Symbol(global.Name)
}

// literal returns a string.
func (m *module) literal(text string) value {
	length := ir.Constant(m.target.Word(), int64(len(text)))
	if text == "" {
		return value{ir.Null, length}
	}
	if _, isKnown := m.literals[text]; !isKnown {
		m.literals[text] = m.addLocal(&ir.Global{ReadOnly: true, Size: int64(len(text)), Align: 1, Data: text})
	}
	return value{m.literals[text], length}
}

// closure returns the func value of some code that captures nothing.
func (m *module) closure(code ir.Operand) ir.Operand {
	if _, isKnown := m.closures[code.Symbol]; !isKnown {
		m.closures[code.Symbol] = m.addLocal(m.record(code))
	}
	return m.closures[code.Symbol]
}

// record returns a global with no name, which holds some constants and symbols side by side. They must all be of one size.
func (m *module) record(fields ...ir.Operand) *ir.Global {
	global := &ir.Global{ReadOnly: true, Align: 8}
	var data []byte
	for _, field := range fields {
		if field.Kind == ir.SymbolOperand {
			global.Addresses = append(global.Addresses, ir.Address{At: int64(len(data)), Symbol: field.Symbol})
		}
		size := m.target.SizeOf(field.Type)
		if m.target.BigEndian {
			data = append(data, binary.BigEndian.AppendUint64(nil, field.Bits)[8-size:]...)
		} else {
			data = append(data, binary.LittleEndian.AppendUint64(nil, field.Bits)[:size]...)
		}
	}
	global.Size, global.Data = int64(len(data)), string(data)
	return global
}

func (g *generator) wordSize() int64 { return g.target.SizeOf(ir.Pointer) }

// unsupported is the panic that says why something cannot be lowered.
type unsupported string

// attempt does some work, and returns why it failed, or "". A fault of Lariat's own also costs only that work.
func attempt(work func()) (reason string) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case unsupported:
			reason = string(failure)
		default:
			reason = fmt.Sprint("internal error: ", failure)
		}
	}()
	work()
	return ""
}
