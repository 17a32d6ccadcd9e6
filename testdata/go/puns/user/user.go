// Package user gets its view of some bytes from another package.
package user

import "examples/puns"

func Clears(page []byte) {
	t := puns.TrailerOf(page)
	for t.Sum < 10 { // want not terminates
		t.Sum++
		clear(page)
	}
}
