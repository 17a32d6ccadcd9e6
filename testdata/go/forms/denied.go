package forms

import "maps"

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
