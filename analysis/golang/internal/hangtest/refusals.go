package hangtest

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// These bound what a test allocates for one value. The pages of a slice cost nothing until they are written.
const (
	mostStringBytes = 1 << 30
	mostSliceBytes  = 1 << 33
)

// refuseTheRest looks for a value that the run needs and the test does not give.
func (w *writer) refuseTheRest() {
	for _, v := range w.Inputs.Used {
		if !w.isProvided[v] && !w.comesByItself(v) {
			w.Refuse("the run needs `%s` to be %s, which a test cannot arrange", w.Inputs.NameOf(v, input.Go), w.Inputs.ValueOf(v, input.Go))
		}
	}
}

// comesByItself reports whether a variable has its value, or needs none, when a test does nothing about it.
func (w *writer) comesByItself(v *input.Variable) bool {
	isZero := w.Inputs.Values.Of(v) == 0
	switch root := v.Root(); root.Kind {
	case input.Assumed:
		// The real call is taken to succeed.
		return isZero && v.Shape.IsError || v.In == root && root.Shape != nil && !w.isResultUsed(v)
	case input.File:
		// Under `go test` the standard input is the null device.
		return (isZero || v.IsFixed) && slices.Contains([]string{"0", "1", "2"}, root.Name)
	case input.Global:
		return isZero && root.Global.Notes.IsVariable
	}
	return isZero && !v.Path.IsRaw && v.Path.Cast == nil
}

// isResultUsed reports whether code looks at what a call gives, where the run has only assumed that.
func (w *writer) isResultUsed(v *input.Variable) bool {
	offsets := v.In.Shape.Scalars(w.Inputs.Target)
	return slices.ContainsFunc(w.Calls, func(call interp.ForeignCall) bool {
		in := call.Instruction
		if in.View == nil || in.View.Shape != v.In.Shape || cmp.Or(in.View.Method, call.Name) != v.In.Name {
			return false
		}
		for i, register := range in.Results {
			if (len(offsets) != len(in.Results) || v.Covers(offsets[i])) && isUsed(call.Function, register) {
				return true
			}
		}
		return false
	})
}

func isUsed(f *ir.Function, register ir.Register) bool {
	reads := func(o ir.Operand) bool { return o.Kind == ir.RegisterOperand && o.Bits == uint64(register) }
	return slices.ContainsFunc(f.Blocks, func(block ir.Block) bool {
		return slices.ContainsFunc(block, func(in ir.Instruction) bool { return slices.ContainsFunc(in.Operands, reads) })
	})
}

// checkExtent refuses a run that would go on past the end of an object, as only package unsafe lets it.
func (w *writer) checkExtent(o *input.Object, size int64) {
	if w.Extents[o] > size {
		w.Refuse("the run goes past the end of `%s`", w.Inputs.Spell(o, input.Go))
	}
}
