package forms

import (
	"maps"
	"sort"
)

func GainsKeys(m map[int]int) {
	for k := range maps.Keys(m) { // want unknown: unsupported
		m[k+1] = 1
	}
}

func LosesKeys(m map[int]int) {
	for k := range maps.Keys(m) { // want terminates
		delete(m, k)
	}
}

func DeletesValues(m map[int]int) {
	for len(m) > 0 { // want not terminates
		for v := range maps.Values(m) { // want terminates
			delete(m, v)
		}
	}
}

var attempts int

func Attempts() *int { return &attempts }

func forgetAttempts() {
	defer func() {}()
	attempts = 0
}

func ThroughGlobal(p *int) {
	for *p < 9 { // want unknown: unsupported
		*p++
		forgetAttempts()
	}
}

func Drains(m map[int]int) {
	for len(m) > 0 { // want terminates
		for k := range maps.Keys(m) { // want terminates
			delete(m, k)
			break
		}
	}
}

func DrainsPairs(m map[[2]int]int) {
	for len(m) > 0 { // want unknown: unsupported
		for k := range maps.Keys(m) { // want terminates
			delete(m, k)
			break
		}
	}
}

func DrainsThroughLiteral(m map[int]int) {
	drop := func(k int) { delete(m, k) }
	for len(m) > 0 { // want unknown: unsupported
		for k := range m { // want terminates
			drop(k)
		}
	}
}

func Sorted(a []int) {
	for a[0] < 9 { // want unknown: unsupported
		a[0]++
		sort.Sort(sort.IntSlice(a))
	}
}
