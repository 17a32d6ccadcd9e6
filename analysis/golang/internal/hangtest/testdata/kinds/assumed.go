package kinds

import _ "unsafe"

//go:linkname ticks runtime.nanotime
func ticks() int64

func Ignored(b []byte) {
	ticks()
	for len(b) > 0 && b[0] == 7 { // has []byte("\a")
	}
}

func Assumed(b []byte) {
	n := ticks()
	for len(b) > 0 && b[0] == 7 && n == 0 { // refused the run needs `ticks()` to be 0
	}
}
