package hangtest

import (
	"cmp"
	"go/types"
	"slices"

	"lariat/analysis/internal/input"
)

// memory finds the variables of a run by their places, and notes which of them the test provides.
type memory struct {
	input.Run
	// inside holds the variables of each object, in the order of their offsets.
	inside     map[*input.Object][]*input.Variable
	isProvided map[*input.Variable]bool
}

// place is a value of some type in made-up memory. With no object it is zero.
type place struct {
	object *input.Object
	offset int64
	typ    types.Type
	// hint is the name to give to a variable that holds it.
	hint string
}

func newMemory(run input.Run) *memory {
	m := &memory{Run: run, inside: map[*input.Object][]*input.Variable{}, isProvided: map[*input.Variable]bool{}}
	for _, v := range slices.SortedStableFunc(slices.Values(run.Inputs.Used), func(a, b *input.Variable) int { return cmp.Compare(a.Offset, b.Offset) }) {
		m.inside[v.In] = append(m.inside[v.In], v)
	}
	return m
}

// roots lists the objects of one kind from which the run has read, in that order.
func (m *memory) roots(kind input.ObjectKind) (list []*input.Object) {
	for _, v := range m.Inputs.Used {
		if v.In.Kind == kind && !slices.Contains(list, v.In) {
			list = append(list, v.In)
		}
	}
	return list
}

// within returns the variables that start in some bytes from a place on.
func (m *memory) within(at place, size int64) []*input.Variable {
	all := m.inside[at.object]
	find := func(offset int64) int {
		i, _ := slices.BinarySearchFunc(all, offset, func(v *input.Variable, offset int64) int { return cmp.Compare(v.Offset, offset) })
		return i
	}
	return all[find(at.offset):find(at.offset+size)]
}

// take returns the variable of some kind and size at a place, and its value. It gives nil and 0 if the run has read none.
func (m *memory) take(at place, kind input.VariableKind, size int64) (*input.Variable, uint64) {
	for _, v := range m.within(at, 1) {
		if v.Kind == kind && v.Shape.Size == size && v.Link == nil && !v.Path.IsRaw {
			m.isProvided[v] = true
			return v, m.Inputs.Values.Of(v)
		}
	}
	return nil, 0
}

// takeAll is for an object that belongs to the runtime, which sets it up as the run has it.
func (m *memory) takeAll(o *input.Object) {
	for _, v := range m.inside[o] {
		m.isProvided[v] = true
	}
}

// follow returns the choice at a place, its value, and the object that it leads to.
func (w *writer) follow(at place) (v *input.Variable, option uint64, pointee *input.Object) {
	if v, option = w.take(at, input.Choice, w.Sizes.Sizeof(at.typ)); v != nil {
		pointee = w.Inputs.Pointee(v)
	}
	return v, option, pointee
}

func (w *writer) isRead(at place) bool { return len(w.within(at, w.Sizes.Sizeof(at.typ))) > 0 }

// fields returns the places of a struct's.
func (w *writer) fields(at place, record *types.Struct) (list []place) {
	declared := slices.Collect(record.Fields())
	for i, offset := range w.Sizes.Offsetsof(declared) {
		list = append(list, place{at.object, at.offset + offset, declared[i].Type(), uncapitalised(declared[i].Name())})
	}
	return list
}

// element returns the place of one, in a row that starts at the place of the first.
func (w *writer) element(first place, index int64) place {
	first.offset += index * w.Sizes.Sizeof(first.typ)
	return first
}

// readElements lists the indexes at which the run has read a row.
func (w *writer) readElements(first place, count int64) (indexes []int64) {
	size := w.Sizes.Sizeof(first.typ)
	for _, v := range w.within(first, count*size) {
		indexes = append(indexes, (v.Offset-first.offset)/size)
	}
	return slices.Compact(indexes)
}
