package interp

import "lariat/analysis/internal/ir"

// The surroundings can look at the state of the loop's function when they are told of a visit to its head.

// Depth returns the number of calls in progress.
func (r Run) Depth() int { return len(r.m.frames) }

// Register returns one of the innermost call. It reports false if that has not been set.
func (r Run) Register(register ir.Register) (Value, bool) {
	m := r.m
	v := m.registers[m.frames[len(m.frames)-1].firstRegister+int(register)]
	return v, v.isDefined()
}

// Slot returns the address of one of the innermost call.
func (r Run) Slot(index int) Value {
	m := r.m
	return m.stackRegion.objects[m.frames[len(m.frames)-1].firstObject+index].start()
}

// Peek returns what is now at an offset from a pointer. It reports false, and the run goes on, if that cannot be read or has not been set.
func (r Run) Peek(pointer Value, offset int64, t ir.Type) (v Value, isSet bool) {
	defer func() {
		failure := recover()
		if stop, isStop := failure.(*Stop); failure != nil && (!isStop || stop.Cause > Trapped) {
			panic(failure)
		}
	}()
	v = r.m.load(t, r.m.moved(pointer, Number(uint64(offset))))
	return v, v.isDefined()
}
