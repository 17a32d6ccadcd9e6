package universe

import (
	"maps"
	"slices"

	"lariat/analysis/golang/internal/load"
)

// InitOrder lists the paths of all the dependencies in the order in which Go initialises them: always the first by path of those whose imports are done.
func InitOrder(inputs *load.Inputs) (order []string) {
	left := slices.Sorted(maps.Keys(inputs.Dependencies))
	// waiting counts the imports of each package that are not done.
	waiting, importers := map[string]int{}, map[string][]string{}
	for path, listed := range inputs.Dependencies {
		for _, imported := range listed.Imports {
			waiting[path]++
			importers[imported] = append(importers[imported], path)
		}
	}
	for len(left) > 0 {
		// In a cycle of imports none is ready.
		next := max(0, slices.IndexFunc(left, func(path string) bool { return waiting[path] == 0 }))
		for _, importer := range importers[left[next]] {
			waiting[importer]--
		}
		order = append(order, left[next])
		left = slices.Delete(left, next, next+1)
	}
	return order
}
