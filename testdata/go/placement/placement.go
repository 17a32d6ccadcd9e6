// Package placement has loops that ask where an object lies. The collector hands out an address again once only a number holds it.
package placement

import "unsafe"

var kept *[4]int

func fresh() uintptr {
	kept = new([4]int)
	return uintptr(unsafe.Pointer(kept))
}

func Reused() {
	old := fresh()
	for fresh() != old { // want not nonterminating
	}
}

func Hashed() {
	for fresh()%7 != 3 { // want not nonterminating
	}
}

func Aligned() {
	for fresh()%4 == 0 { // want nonterminating
	}
}
