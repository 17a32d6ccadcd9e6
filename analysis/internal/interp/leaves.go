package interp

import (
	"math"

	"lariat/analysis/internal/ir"
)

// leaf is a function that no program can write for itself. The models of C's and Go's libraries call them by these names.
// Sizes are 64 bits wide on every target, and every argument must be defined.
type leaf struct {
	ir.Signature
	run func(m *Machine, arguments []Value) Value
}

func takes(parameters ...ir.Type) ir.Signature { return ir.Signature{Parameters: parameters} }

func gives(result ir.Type, parameters ...ir.Type) ir.Signature {
	return ir.Signature{Parameters: parameters, Results: []ir.Type{result}}
}

var leaves map[string]leaf

// readsOutside lists the leaves whose results depend on the files that a real run finds.
var readsOutside = []string{"__lariat_open", "__lariat_read", "__lariat_seek"}

// The table is filled here because its functions lead back to it, which an initialiser may not do.
func init() {
	leaves = map[string]leaf{
		// allocate(size) gives a new undefined object, size(object) its size, and free(object) ends its life.
		"__lariat_allocate": {gives(ir.Pointer, ir.I64), allocate},
		"__lariat_size":     {gives(ir.I64, ir.Pointer), sizeOfAllocation},
		"__lariat_free":     {takes(ir.Pointer), func(m *Machine, a []Value) Value { m.free(a[0]); return Value{} }},

		// These end the run. All but exit(status) take a text and its length.
		"__lariat_exit":        {takes(ir.I32), exit},
		"__lariat_abort":       stopsWith(Aborted),
		"__lariat_block":       stopsWith(Blocked),
		"__lariat_trap":        stopsWith(Trapped),
		"__lariat_unsupported": stopsWith(Opaque),

		// These are in system.go. Each gives a count or a descriptor, or else a negative failure.
		"__lariat_open":  {gives(ir.I64, ir.Pointer, ir.I64, ir.I32), (*Machine).open},
		"__lariat_close": {gives(ir.I64, ir.I32), (*Machine).close},
		"__lariat_read":  {gives(ir.I64, ir.I32, ir.Pointer, ir.I64), (*Machine).read},
		"__lariat_write": {gives(ir.I64, ir.I32, ir.Pointer, ir.I64), (*Machine).write},
		"__lariat_seek":  {gives(ir.I64, ir.I32, ir.I64, ir.I32), (*Machine).seek},

		// These are in decimal.go.
		"__lariat_format_float": {gives(ir.I64, ir.Pointer, ir.F64, ir.I32, ir.I32), (*Machine).formatFloat},
		"__lariat_parse_float":  {gives(ir.I32, ir.Pointer, ir.I64, ir.I32, ir.Pointer), (*Machine).parseFloat},

		// IEEE 754 fixes the results of these, so they are the same in every library.
		"__lariat_sqrt":  rounded(math.Sqrt),
		"__lariat_floor": rounded(math.Floor),
		"__lariat_fmod": {gives(ir.F64, ir.F64, ir.F64), func(_ *Machine, a []Value) Value {
			return float(ir.F64, math.Mod(ir.FloatValue(ir.F64, a[0].bits), ir.FloatValue(ir.F64, a[1].bits)))
		}},
	}
}

func allocate(m *Machine, arguments []Value) Value {
	size := int64(arguments[0].bits)
	object := m.allocate(heapObject, size, m.alignFor(size), false)
	m.spendOnBytes(size)
	return object.start()
}

func sizeOfAllocation(_ *Machine, arguments []Value) Value {
	o := allocation(arguments[0])
	return Number(uint64(o.address + o.size - o.entry()))
}

func exit(_ *Machine, arguments []Value) Value {
	panic(&Stop{Cause: Exited, Detail: "the program ended", Status: int(int32(arguments[0].bits))})
}

func stopsWith(cause Cause) leaf {
	return leaf{takes(ir.Pointer, ir.I64), func(m *Machine, arguments []Value) Value {
		stop(cause, "%s", m.bytesAt(arguments[0], int64(arguments[1].bits)))
		return Value{}
	}}
}

func rounded(function func(float64) float64) leaf {
	return leaf{gives(ir.F64, ir.F64), func(_ *Machine, arguments []Value) Value {
		return float(ir.F64, function(ir.FloatValue(ir.F64, arguments[0].bits)))
	}}
}
