package irgen

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

func keyOf(m ssa.Value) types.Type { return underlying(m.Type()).(*types.Map).Key() }

func (f *function) makeMap(v *ssa.MakeMap) value {
	return f.runtime("makeMap", f.descriptor(keyOf(v)), f.sizeOf(elementOf(v.Type())))
}

// keyed returns the arguments with which the runtime finds a key in a map that may be nil.
func (f *function) keyed(m, key ssa.Value) value {
	return value{f.scalar(m), f.descriptor(keyOf(m)), f.addressOfCopy(key)}
}

func (f *function) lookUp(v *ssa.Lookup) []value {
	s := f.shapeOf(elementOf(v.X.Type()))
	address := f.runtime("MapGet", f.keyed(v.X, v.Index)...)[0]
	isFound := f.isSet(address)
	return []value{f.readOrZero(s, isFound, address), {isFound}}
}

func (f *function) updateMap(in *ssa.MapUpdate) {
	f.runtime("mapSet", append(f.keyed(in.Map, in.Key), f.addressOfCopy(in.Value))...)
}

// startRange returns the state of a loop: a string and an index in it, or a map, its last entry so far and its end.
func (f *function) startRange(v *ssa.Range) value {
	x := f.value(v.X)
	if isString(v.X.Type()) {
		return value{x[0], x[1], f.Value(ir.Move, f.target.Word(), f.word(0))}
	}
	return value{x[0], f.Value(ir.Move, ir.Pointer, ir.Null), f.runtime("MapEnd", x[0])[0]}
}

// next returns whether there is another element, and if so its key and its value.
func (f *function) next(v *ssa.Next) []value {
	state := f.values[v.Iter]
	if v.IsString {
		index, decoded := f.Value(ir.Move, state[2].Type, state[2]), f.Value(ir.Move, ir.I32, ir.Constant(ir.I32, 0))
		hasMore := f.Binary(ir.SLt, index, state[1])
		f.when(hasMore, func() { f.moveAll(value{decoded, state[2]}, f.runtime("decodeRune", state...)) })
		return []value{{hasMore}, {index}, {decoded}}
	}
	m, entry := v.Iter.(*ssa.Range).X, state[1]
	shapes := []*shape{f.shapeOf(keyOf(m)), f.shapeOf(elementOf(m.Type()))}
	f.Move(entry, f.runtime("MapNext", state...)[0])
	results := []value{{f.isSet(entry)}, f.newRegisters(shapes[0].registers()), f.newRegisters(shapes[1].registers())}
	f.when(results[0][0], func() {
		// An entry starts with the addresses of its key and its value.
		for i, s := range shapes {
			address := f.Load(ir.Pointer, f.Field(entry, int64(i)*f.wordSize()), ir.Tag{})
			f.moveAll(results[1+i], f.read(s, address, noTags))
		}
	})
	return results
}

func (f *function) receive(v *ssa.UnOp) []value {
	s := f.shapeOf(elementOf(v.X.Type()))
	slot := f.temporary(s)
	isReceived := f.runtime("receive", f.scalar(v.X), slot)
	return []value{f.read(s, slot, noTags), isReceived}
}

// choose lowers a select. It returns the index of a case, whether that received anything, and a value for each case that receives.
func (f *function) choose(v *ssa.Select) []value {
	var fields, slots value
	var shapes []*shape
	for _, state := range v.States {
		if state.Dir == types.SendOnly {
			fields = append(fields, f.scalar(state.Chan), f.addressOfCopy(state.Send), f.word(1))
			continue
		}
		s := f.shapeOf(elementOf(state.Chan.Type()))
		slot := f.temporary(s)
		f.clear(slot, f.word(s.size))
		fields, slots, shapes = append(fields, f.scalar(state.Chan), slot, f.word(0)), append(slots, slot), append(shapes, s)
	}
	cases, count := f.Slot(int64(len(fields))*f.wordSize(), f.wordSize(), ""), f.word(int64(len(v.States)))
	for i, field := range fields {
		f.Store(f.Field(cases, int64(i)*f.wordSize()), field, ir.Tag{})
	}
	chosen := f.runtime("choose", cases, count, count, truth(v.Blocking))
	results := []value{chosen[:1], chosen[1:]}
	for i, s := range shapes {
		results = append(results, f.read(s, slots[i], noTags))
	}
	return results
}
