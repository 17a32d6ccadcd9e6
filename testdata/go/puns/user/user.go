// Package user gets its view of some bytes from another package.
package user

import (
	"examples/puns"
	"examples/puns/arena"
)

func Clears(page []byte) {
	t := puns.TrailerOf(page)
	for t.Sum < 10 { // want not terminates
		t.Sum++
		clear(page)
	}
}

func FromAMethod(a *arena.Arena) {
	count, page := a.Count(), a.Bytes()
	for *count < 10 { // want not terminates
		*count++
		page[0] = 0
	}
}

var view = arena.Words

func ThroughAValue(page []byte) {
	words := view(page)
	for words[0] < 10 { // want not terminates
		words[0]++
		page[0] = 0
	}
}

func OutOfAnInterface(page []byte) {
	count := arena.Boxed(page).(*int8)
	for *count < 10 { // want not terminates
		*count++
		page[0] = 0
	}
}

func ByAGenericCast(page []byte) {
	text := arena.Cast[string](&page)
	for len(page) > 0 { // want not terminates
		page = page[1:]
		*text = "ab"
	}
}

type cursor struct{ at int }

func NeverExchanged(c *cursor, page []byte) {
	for c.at < 10 { // want terminates: 10 - c.at
		c.at++
		clear(page)
	}
}
