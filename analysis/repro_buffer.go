package analysis

import (
	"errors"
	"fmt"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// longestBuffer bounds the number that is taken for the length of a C buffer.
const longestBuffer = 1 << 20

// Buffer returns the bytes that the witness's run is given in a parameter: a C pointer to bytes, or a Go []byte or string.
// Its error is a clause that says why there are none.
func (w *Witness) Buffer() ([]byte, error) {
	switch {
	case w == nil:
		return nil, errNoRun
	case w.run == nil:
		return nil, errors.New("the witness names its values one by one, and has no buffer of bytes")
	case !w.run.Repeats:
		return nil, errMayLeave
	}
	state := w.run.Inputs
	var found []buffer
	for _, v := range state.Used {
		if v.In.Kind == input.Parameter && v.Kind == input.Choice && v.Link == nil && len(v.Path.Steps) == 0 && leadsToBytes(v.Shape) && state.Pointee(v) != nil {
			found = append(found, buffer{state, v, state.Pointee(v)})
		}
	}
	// Of several, the one that counts is that whose bytes the run has picked, or else has read.
	for _, counts := range []func(buffer) bool{buffer.isRead, buffer.isPicked} {
		if kept := slices.DeleteFunc(slices.Clone(found), func(b buffer) bool { return !counts(b) }); len(kept) > 0 {
			found = kept
		}
	}
	switch start := state.Start.Function.Notes.Title; {
	case len(found) == 0:
		return nil, fmt.Errorf("the run starts in `%s`, and uses no parameter that is a buffer of bytes", start)
	case len(found) > 1:
		return nil, fmt.Errorf("the run uses both `%s` and `%s`, and a file holds one buffer", found[0].parameter.In.Name, found[1].parameter.In.Name)
	}
	return found[0].bytes(w.run.Extents[found[0].object])
}

// leadsToBytes also accepts C's `void *`.
func leadsToBytes(s *ir.Shape) bool {
	if s.Kind != ir.PointerShape && s.Kind != ir.SliceShape || s.Element == nil {
		return false
	}
	e := s.Element
	return e.Kind == ir.IntegerShape && e.Size == 1 && len(e.Constants) == 0 || e.Kind == ir.BlankShape && e.Size == 0
}

// buffer is what a parameter leads to.
type buffer struct {
	*input.State
	parameter *input.Variable
	object    *input.Object
}

func (b buffer) isRead() bool {
	return slices.ContainsFunc(b.Used, func(v *input.Variable) bool { return v.In == b.object })
}

func (b buffer) isPicked() bool {
	return slices.ContainsFunc(b.Used, func(v *input.Variable) bool { return v.In == b.object && b.Values.Of(v) != 0 })
}

// bytes takes the number of them that later rounds use.
func (b buffer) bytes(extent int64) ([]byte, error) {
	var data []byte
	for _, v := range b.Used {
		if v.In != b.object {
			continue
		}
		value := b.Values.Of(v)
		switch name := b.parameter.In.Name; {
		case v.Offset < 0:
			return nil, fmt.Errorf("the run reads before the start of `%s`", name)
		case v.Kind != input.Number && value != 0:
			return nil, fmt.Errorf("`%s` holds a pointer, which a file cannot", name)
		}
		data = resized(data, max(int64(len(data)), v.Offset+v.Size))
		scalar := data[v.Offset:][:v.Size]
		for i := range scalar {
			scalar[i] = byte(value >> (8 * i))
		}
		if b.Target.BigEndian {
			slices.Reverse(scalar)
		}
	}
	if length, isGiven := b.length(int64(len(data))); isGiven {
		return resized(data, length), nil
	}
	return resized(data, max(int64(len(data)), extent)), nil
}

// length finds that of a slice, the distance to a pointer's end, or the integer that comes next among the parameters, if that covers what was read.
func (b buffer) length(read int64) (length int64, isGiven bool) {
	at := slices.Index(b.Parameters, b.parameter.In)
	for _, v := range b.Used {
		value := int64(b.Values.Of(v))
		switch {
		case v.Kind == input.Length && v.In == b.parameter.In:
			return value, true
		case b.parameter.Shape.Kind == ir.SliceShape:
			continue
		case v.Link == b.object:
			value = ir.Signed(b.Values.Of(v.Distance), v.Distance.Width())
		case slices.Index(b.Parameters, v.In) != at+1 || v.In.Shape.Kind != ir.IntegerShape || v.Size == 1:
			continue
		}
		if read <= value && value <= longestBuffer {
			length, isGiven = max(length, value), true
		}
	}
	return length, isGiven
}

func resized(data []byte, length int64) []byte {
	return append(data, make([]byte, max(0, length-int64(len(data))))...)[:length]
}
