package interp

import "lariat/analysis/internal/ir"

// symbol returns the object of a name in a module. It gets an address at once, and its bytes only when they are used,
// so a table that points into the whole program does not bring it all in.
func (m *Machine) symbol(from *ir.Module, name string) *Object {
	known := m.symbolsOf(from)
	if known[name] == nil {
		known[name] = m.link(from, name)
	}
	return known[name]
}

func (m *Machine) symbolsOf(module *ir.Module) map[string]*Object {
	if m.symbols[module] == nil {
		m.symbols[module] = map[string]*Object{}
	}
	return m.symbols[module]
}

func (m *Machine) link(from *ir.Module, name string) *Object {
	var definition ir.Definition
	var isDefined bool
	// A leaf is never the program's, and to ask for one could make the linker read the whole project.
	if _, isLeaf := leaves[name]; !isLeaf && name != ir.StandIn {
		definition, isDefined = m.linker.Resolve(m.ctx, from, name)
		m.stopIfCancelled()
	}
	switch {
	case !isDefined && m.bodiless[name] == nil:
		m.bodiless[name] = m.reserveSymbol(name, ir.Definition{}, m.declarationOf(from, name))
		fallthrough
	case !isDefined:
		return m.bodiless[name]
	case definition.Module.Target != m.target:
		stop(Opaque, "`%s` is built for another target", name)
	case m.defined[definition] == nil:
		m.defined[definition] = m.reserveSymbol(name, definition, definition)
	}
	// A file that is not read, such as one of assembly, may have the strong definition. An alias is weak under its own name.
	if f := m.declarationOf(definition.Module, name).Function; f != nil && f.Linkage == ir.Weak && !definition.Module.IsLibrary {
		m.defined[definition].isReplaceable = true
	}
	return m.defined[definition]
}

func (m *Machine) reserveSymbol(name string, definition, declared ir.Definition) *Object {
	var size, align int64 = 0, 4
	if g := declared.Global; g != nil {
		size, align = g.Size, g.Align
	}
	o := m.reserve(symbolObject, size, align)
	o.name, o.definition, o.declared = name, definition, declared
	return o
}

// isUnplaced finds a pointer to a name that has no definition. A linker may put that anywhere, as it does the two ends of a section.
func isUnplaced(pointer Value) bool {
	o := pointer.object
	return o != nil && o.kind == symbolObject && o.definition.Module == nil
}

// requirePlaced stops the run if the number of an address is not known.
func requirePlaced(pointer Value) {
	if isUnplaced(pointer) {
		stop(NoBody, "`%s` has no definition", pointer.object.name)
	}
}

// requireRelated stops the run if the order or the distance of two pointers depends on where a name with no definition lies.
// Such a name is taken to differ from null and from all that is defined.
func requireRelated(op ir.Op, x, y Value) {
	isEquality := op == ir.Eq || op == ir.Ne
	if x.object == y.object || isEquality && isUnplaced(x) != isUnplaced(y) {
		return
	}
	requirePlaced(x)
	requirePlaced(y)
}

// initialize gives a global its initial data.
func (m *Machine) initialize(o *Object) {
	g := o.definition.Global
	switch {
	case o.definition.Function != nil:
		stop(OutOfBounds, "`%s` is a function", o.name)
	case g == nil:
		stop(NoBody, "`%s` has no definition", o.name)
	case g.Opaque != "":
		stop(Opaque, "`%s`: %s", o.name, g.Opaque)
	}
	m.charge(g.Size)
	m.usedBefore += g.Size + overhead
	data := make([]byte, g.Size)
	copy(data, g.Data)
	for _, address := range g.Addresses {
		to := m.symbol(o.definition.Module, address.Symbol).address + address.Offset
		m.encode(data[address.At:][:m.target.SizeOf(ir.Pointer)], uint64(to))
	}
	o.data = data
}
