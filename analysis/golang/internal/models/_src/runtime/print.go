package runtime

import "unsafe"

// These serve the builtin print and println, which write to the standard error.

func printString(s string) { __lariat_write(2, unsafe.StringData(s), int64(len(s))) }

func printBool(b bool) {
	if b {
		printString("true")
	} else {
		printString("false")
	}
}

func printInt(n int64) {
	if n < 0 {
		printString("-")
		n = -n
	}
	printUint(uint64(n))
}

func printUint(n uint64) {
	if n >= 10 {
		printUint(n / 10)
	}
	printString("0123456789"[n%10:][:1])
}
