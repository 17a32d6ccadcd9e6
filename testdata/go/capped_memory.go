package examples

import (
	"bytes"
	"container/list"
	"math"
	"reflect"
	"strconv"
)

// A loop that may take memory for good is not proved by a count up to the end of a type, however its bound is moved.

// rosterItem keeps these functions from being targets of the calls in other files.
type rosterItem struct{ id int }

type roster struct {
	items []rosterItem
	n     int
	links list.List
}

type rosterAdder interface{ enlist(v rosterItem) }

func (q *roster) enlist(v rosterItem) {
	q.items = append(q.items, v)
	q.n = len(q.items)
}

func (q *roster) depth() int {
	defer func() {}()
	return len(q.items)
}

func EnlistsAsItRecurs(q *roster, i int) { // want not terminates
	if i < q.depth() {
		q.enlist(rosterItem{i})
		EnlistsAsItRecurs(q, i+1)
	}
}

func EnlistsInALiteral(q *roster) {
	add := func(v rosterItem) { q.items = append(q.items, v); q.n = len(q.items) }
	for i := 0; i < q.n; i++ { // want not terminates
		add(rosterItem{i})
	}
}

func EnlistsThroughAnInterface(q *roster, a rosterAdder) {
	for i := 0; i < q.n; i++ { // want not terminates
		a.enlist(rosterItem{i})
	}
}

func EnlistsThroughAMethodValue(q *roster) {
	add := q.enlist
	for i := 0; i < q.n; i++ { // want not terminates
		add(rosterItem{i})
	}
}

func EnlistsInTheLibrary(q *roster) {
	n := &q.n
	for i := 0; i < q.n; i++ { // want not terminates
		q.links.PushBack(i)
		*n = q.links.Len()
	}
}

func EnlistsUnderAComment(s []int) {
	// lariat: decreases 9223372036854775807 - i
	for i := 0; i < len(s); i++ { // want not terminates
		s = append(s, 1)
	}
}

func EnlistsUpToABound(s []int, n int) {
	// lariat: decreases 9223372036854775807 - i
	for i := 0; i < n; i++ { // want terminates: n - i
		s = append(s, 1)
	}
}

func CountsFieldsThroughAnInterface(t reflect.Type) (n int) {
	for i := 0; i < t.NumField(); i++ { // want unknown
		n++
	}
	return n
}

func EnlistsInBoxes(n int) (chain any) {
	for i := n; i > 0; i++ { // want not terminates
		chain = [1]any{chain}
	}
	return chain
}

func EnlistsInAnotherGoroutine(q *roster, work chan<- rosterItem) {
	for i := 0; i < len(q.items); i++ { // want unknown: conditional
		work <- rosterItem{i}
	}
}

func PadsABuffer(b *bytes.Buffer) error {
	for i := 0; i < b.Len(); i++ { // want not terminates
		if err := b.WriteByte(' '); err != nil {
			return err
		}
	}
	return nil
}

func QuotesThroughAValue(s string) {
	quote := strconv.Quote
	for i := 0; i < len(s); i++ { // want not terminates
		s = quote(s)
	}
}

func RecursPastZero(n uint64) uint64 { // want not terminates
	if n == 1 {
		return 1
	}
	return n * RecursPastZero(n-1)
}

func EnlistsPastZero(n uint64) (s []uint64) {
	for { // want not terminates
		s = append(s, n)
		n--
		if n == 0 {
			return s
		}
	}
}

func EnlistsPastANarrowZero(n uint16) (s []uint16) {
	for { // want terminates
		s = append(s, n)
		n--
		if n == 0 {
			return s
		}
	}
}

func EnlistsUpToAHugeLimit(s []int) {
	limit := math.MaxInt
	for i := 0; i < limit && i < len(s); i++ { // want not terminates
		s = append(s, 1)
	}
}

func EnlistsOverAHugeRange() (s []int) {
	for i := range math.MaxInt { // want not terminates
		s = append(s, i)
	}
	return s
}
