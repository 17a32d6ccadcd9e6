// Package header aims a slice by writing to its header.
package header

import (
	"reflect"
	"unsafe"
)

func words(page []byte) (all []uint16) {
	header := (*reflect.SliceHeader)(unsafe.Pointer(&all))
	header.Data, header.Len, header.Cap = uintptr(unsafe.Pointer(&page[0])), len(page)/2, len(page)/2
	return all
}

func Clears(page []byte) {
	w := words(page)
	for w[0] < 10 { // want not terminates
		w[0]++
		clear(page)
	}
}
