package symex

import (
	"maps"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
)

// shrinkSteps bounds the runs that make a witness plainer.
const shrinkSteps = 300_000

// shrink gives each variable of a run the plainest value that is still as good. It also returns the variables that cannot be just anything.
func shrink(r *run, isAsGood func(input.Values) bool) (values input.Values, matters map[*input.Variable]bool) {
	s, used := r.search, slices.Clone(r.Used)
	floor := s.left - shrinkSteps
	values, matters = input.Values{}, map[*input.Variable]bool{}
	for _, v := range used {
		values[v] = r.values.Of(v)
	}
	works := func(v *input.Variable, value uint64) bool {
		changed := maps.Clone(values)
		changed[v] = value
		return s.left > floor && v.Allows(value) && isAsGood(changed)
	}
	// What was read last can change without changing the path to the rest.
	for _, v := range slices.Backward(used) {
		for _, value := range plainerValues(v, values[v]) {
			if works(v, value) {
				values[v] = value
				break
			}
		}
	}
	for _, v := range used {
		switch value := values[v]; {
		case v.IsFixed:
		case v.Kind == input.Choice:
			matters[v] = value != v.First() || value == 0 && !works(v, 1)
		default:
			matters[v] = value != v.First() || !works(v, otherThan(v, value))
		}
	}
	return values, matters
}

// plainerValues lists those that a reader would rather see, the plainest first.
func plainerValues(v *input.Variable, value uint64) (plainer []uint64) {
	if value == v.First() {
		return nil
	}
	plainer = []uint64{v.First()}
	switch {
	case v.Kind == input.Choice || v.Options() != nil || v.Shape.Kind == ir.FloatShape:
	case v.Shape.IsCharacter && value != 'a':
		plainer = append(plainer, 'a')
	case !v.Shape.IsCharacter:
		for _, small := range []uint64{1, 2, 3, 4} {
			if small < value {
				plainer = append(plainer, small)
			}
		}
	}
	return plainer
}

func otherThan(v *input.Variable, value uint64) uint64 {
	for _, option := range v.Options() {
		if option != value {
			return option
		}
	}
	return (value + 1) & ir.Mask(v.Width())
}
