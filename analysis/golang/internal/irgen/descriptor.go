package irgen

import (
	"go/types"
	"reflect"
	"slices"

	"lariat/analysis/internal/ir"
)

// descriptor returns the address of the runtime's Type for a type.
func (g *generator) descriptor(t types.Type) ir.Operand {
	if g.debug != nil {
		return ir.Null
	}
	name := "type:" + g.typeName(t)
	return g.declare(name, symbol{define: func(m *module) {
		global := &ir.Global{Align: 1}
		failure := attempt(func() { global = m.record(m.describe(t)...) })
		global.Name, global.Opaque = name, failure
		m.Globals = append(m.Globals, global)
	}})
}

// describe returns the fields of a descriptor.
func (m *module) describe(t types.Type) []ir.Operand {
	s := m.shapeOf(t)
	var flags, length int64
	for bit, holds := range []bool{types.Comparable(t), isDirect(t), s.hasPointers, s.hasInterfaces, isNamed(t)} {
		if holds {
			flags |= 1 << bit
		}
	}
	element, key := ir.Null, ir.Null
	if container, isContainer := t.Underlying().(interface{ Elem() types.Type }); isContainer {
		element = m.descriptor(container.Elem())
	}
	var fields, required []value
	switch u := t.Underlying().(type) {
	case *types.Array:
		length = u.Len()
	case *types.Map:
		key = m.descriptor(u.Key())
	case *types.Struct:
		for i, offset := range s.offsets {
			fields = append(fields, m.describeField(u.Field(i), u.Tag(i), offset))
		}
	case *types.Interface:
		for method := range u.Methods() {
			required = append(required, value{ir.Constant(ir.I64, m.methodNumber(method))})
		}
	}
	return slices.Concat(
		value{m.methodLookup(t), m.word(int64(kindOf(t))), m.word(s.size), m.word(flags)}, m.literal(reflectName(t)),
		value{element, key, m.word(length)}, m.constantSlice(fields), m.constantSlice(required),
	)
}

func (m *module) describeField(field *types.Var, tag string, offset int64) value {
	var path string
	if !field.Exported() {
		path = field.Pkg().Path()
	}
	var isEmbedded int64
	if field.Embedded() {
		isEmbedded = 1
	}
	return slices.Concat(m.literal(field.Name()), m.literal(path), m.literal(tag), value{m.descriptor(field.Type()), m.word(offset), m.word(isEmbedded)})
}

func (m *module) constantSlice(elements []value) value {
	start, length := ir.Null, m.word(int64(len(elements)))
	if len(elements) > 0 {
		start = m.addLocal(m.record(slices.Concat(elements...)...))
	}
	return value{start, length, length}
}

func (g *generator) word(n int64) ir.Operand { return ir.Constant(g.target.Word(), n) }

func kindOf(t types.Type) reflect.Kind {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return reflect.Array
	case *types.Chan:
		return reflect.Chan
	case *types.Signature:
		return reflect.Func
	case *types.Interface:
		return reflect.Interface
	case *types.Map:
		return reflect.Map
	case *types.Pointer:
		return reflect.Pointer
	case *types.Slice:
		return reflect.Slice
	case *types.Basic:
		switch u.Kind() {
		case types.String:
			return reflect.String
		case types.UnsafePointer:
			return reflect.UnsafePointer
		}
		// The two packages number the other basic kinds alike.
		return reflect.Kind(u.Kind())
	}
	return reflect.Struct
}

var lookupSignature = ir.Signature{Parameters: []ir.Type{ir.I64}, Results: []ir.Type{ir.Pointer}}

// methodLookup returns the function that gives the code of a type's method, by its number, or else null.
// It is code and no table, so that a method is lowered only if it is asked for.
func (g *generator) methodLookup(t types.Type) ir.Operand {
	name, signature := "methods:"+g.typeName(t), lookupSignature
	return g.declare(name, symbol{define: func(m *module) {
		f := m.newFunction(name, ir.Exported, signature)
		if failure := attempt(func() { f.lookUpMethods(t) }); failure != "" {
			m.addStub(name, signature, failure)
			return
		}
		m.Functions = append(m.Functions, f.Finish())
	}})
}

func (f *function) lookUpMethods(t types.Type) {
	// Each method takes the word that the interface holds, so that of a boxed value is the one for its address.
	receiver := t
	if !isDirect(t) {
		receiver = types.NewPointer(t)
	}
	var numbers, answers value
	for selection := range f.Program.MethodSets.MethodSet(t).Methods() {
		method := selection.Obj().(*types.Func)
		if types.IsInterface(t) || method.Signature().TypeParams().Len() > 0 {
			continue
		}
		// No code that is lowered can ask for a method that has a type which is not known.
		var number int64
		if attempt(func() { number = f.methodNumber(method) }) == string(unknownType) {
			continue
		}
		numbers = append(numbers, ir.Constant(ir.I64, number))
		answers = append(answers, f.code(f.Program.LookupMethod(receiver, method.Pkg(), method.Name())))
	}
	f.answer(numbers, answers, embedsUnknown(t, map[types.Type]bool{}))
}

// answer returns the code that goes with a method's number, and null for any other number unless there may be more methods.
func (f *function) answer(numbers, answers value, mayHaveMore bool) {
	choice := ir.Instruction{Op: ir.Switch, Operands: append(value{f.Parameter(0)}, numbers...)}
	for range choice.Operands {
		choice.Targets = append(choice.Targets, f.NewBlock())
	}
	f.Emit(choice)
	for i, answer := range append(value{ir.Null}, answers...) {
		f.Start(choice.Targets[i])
		if answer == ir.Null && mayHaveMore {
			answer = f.Values(ir.Instruction{Op: ir.Opaque, Reason: "the methods of an embedded type are not known"}, ir.Pointer)[0]
		}
		f.Do(ir.Return, answer)
	}
}

// embedsUnknown reports whether a type may get methods from one that is not known.
func embedsUnknown(t types.Type, isSeen map[types.Type]bool) bool {
	if pointer, isPointer := types.Unalias(t).(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	// All the instances of a generic type embed the same names, and there may be no end to them.
	if named, isNamed := types.Unalias(t).(*types.Named); isNamed {
		t = named.Origin()
	}
	if isSeen[t] {
		return false
	}
	isSeen[t] = true
	var embedded []types.Type
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return u.Kind() == types.Invalid
	case *types.Interface:
		embedded = slices.Collect(u.EmbeddedTypes())
	case *types.Struct:
		for field := range u.Fields() {
			if field.Embedded() {
				embedded = append(embedded, field.Type())
			}
		}
	}
	return slices.ContainsFunc(embedded, func(part types.Type) bool { return embedsUnknown(part, isSeen) })
}
