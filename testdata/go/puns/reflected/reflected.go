// Package reflected makes a view without importing `unsafe`.
package reflected

import "reflect"

func Clears(page []byte) {
	word := reflect.NewAt(reflect.TypeFor[uint32](), reflect.ValueOf(page).UnsafePointer()).Interface().(*uint32)
	for *word < 10 { // want not terminates
		*word++
		page[0] = 0
	}
}
