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
		if s.left <= floor || !v.Allows(value) {
			return false
		}
		changed := maps.Clone(values)
		changed[v] = value
		return isAsGood(changed)
	}
	// What was read last can change without changing the path to the rest.
	for _, v := range slices.Backward(used) {
		for _, value := range plainerValues(v, values[v]) {
			if works(v, value) {
				values[v] = value
				break
			}
		}
		if isCount(v) && values[v] <= 2*mostSlackened {
			values[v] = leastThat(values[v], func(value uint64) bool { return works(v, value) })
		}
	}
	for _, v := range used {
		switch value := values[v]; {
		case v.IsFixed:
		case s.left <= floor:
			// Memory that a witness does not name may be 0.
			matters[v] = value != v.First()
		case v.Kind == input.Choice:
			matters[v] = value != v.First() || value == 0 && v.Allows(1) && !works(v, 1)
		default:
			matters[v] = value != v.First() || !works(v, otherThan(v, value))
		}
	}
	return values, matters
}

// leastThat returns the least number that works, given one that does. It takes the plainest ones to have been tried.
func leastThat(high uint64, works func(uint64) bool) uint64 {
	for low := uint64(mostPlain); low+1 < high; {
		if middle := (low + high) / 2; works(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// mostPlain is the greatest of the small numbers that are tried for any variable.
const mostPlain = 4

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
		// The last three are the least bounds that a counter of 8, 16 or 32 bits never comes to.
		for _, small := range []uint64{1, 2, 3, mostPlain, 1 << 8, 1 << 16, 1 << 32} {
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
