// Package puns sees memory as another type, through helpers that use `unsafe`.
package puns

import "unsafe"

type header struct{ count uint32 }

func headerOf(page []byte) *header { return (*header)(unsafe.Pointer(&page[0])) }

func words(page []byte) []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(&page[0])), len(page)/2)
}

func bitsOf(n *int64) *uint64 { return (*uint64)(unsafe.Pointer(n)) }

func Clears(page []byte) {
	h := headerOf(page)
	for h.count < 10 { // want not terminates
		h.count++
		clear(page)
	}
}

func Overwrites(page []byte) {
	h := headerOf(page)
	for page[0] < 10 { // want not terminates
		page[0]++
		h.count = 0
	}
}

func ByAFieldsAddress(page []byte) {
	count := &headerOf(page).count
	for *count < 10 { // want not terminates
		*count++
		page[0] = 0
	}
}

func AsASlice(page []byte) {
	w := words(page)
	for w[0] < 10 { // want not terminates
		w[0]++
		page[0] = 0
	}
}

func OfAVariable() {
	var n int64
	bits := bitsOf(&n)
	for n < 10 { // want not terminates
		n++
		*bits = 0
	}
}

func wipe(page []byte, n int) { // want terminates: n
	if n > 0 {
		page[n-1] = 0
		wipe(page, n-1)
	}
}

func InACallee(page []byte) {
	h := headerOf(page)
	for h.count < 10 { // want not terminates
		h.count++
		wipe(page, 4)
	}
}

type cursor struct{ at int }

func OtherTypes(c *cursor, page []byte) {
	for c.at < 10 { // want terminates: 10 - c.at
		c.at++
		clear(page)
	}
}

type Trailer struct{ Sum int16 }

func TrailerOf(page []byte) *Trailer { return (*Trailer)(unsafe.Pointer(&page[0])) }
