package bytealg

import (
	"lariat/runtime"
	"unsafe"
)

func modelView(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func MakeNoZero(n int) []byte {
	if n < 0 {
		panic(runtime.NewError("makeslice: len out of range"))
	}
	return make([]byte, n, runtime.Rounded(uintptr(n), false))
}

func Compare(a, b []byte) int       { return runtime.CompareStrings(modelView(a), modelView(b)) }
func CompareString(a, b string) int { return runtime.CompareStrings(a, b) }

func Count(b []byte, c byte) int { return CountString(modelView(b), c) }

func CountString(s string, c byte) (count int) {
	for i := range len(s) {
		if s[i] == c {
			count++
		}
	}
	return count
}

func IndexByte(b []byte, c byte) int { return IndexByteString(modelView(b), c) }

func IndexByteString(s string, c byte) int {
	for i := range len(s) {
		if s[i] == c {
			return i
		}
	}
	return -1
}

func Index(a, b []byte) int { return IndexString(modelView(a), modelView(b)) }

func IndexString(a, b string) int {
	for i := 0; i+len(b) <= len(a); i++ {
		if a[i:i+len(b)] == b {
			return i
		}
	}
	return -1
}
