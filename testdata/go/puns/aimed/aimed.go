// Package aimed sets a pointer and a map through views of them.
package aimed

import "unsafe"

func wordOf(page []byte) (word *uint32) {
	*(*unsafe.Pointer)(unsafe.Pointer(&word)) = unsafe.Pointer(&page[0])
	return word
}

func Clears(page []byte) {
	word := wordOf(page)
	for *word < 10 { // want not terminates
		*word++
		page[0] = 0
	}
}

func unsigned(m map[int]bool) map[uint]bool { return *(*map[uint]bool)(unsafe.Pointer(&m)) }

func Refills(m map[int]bool) {
	same := unsigned(m)
	for len(m) > 0 { // want not terminates
		for key := range m { // want terminates
			delete(m, key)
			break
		}
		same[1] = true
	}
}
