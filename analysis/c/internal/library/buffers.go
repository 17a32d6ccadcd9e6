package library

import "strings"

// Buffers says how much of the storage that a function is given it may use. Arguments are counted from 0.
type Buffers struct {
	// Pointers are the buffers. The product of the Factors is their size in bytes, and without any it has no bound.
	Pointers, Factors []int
}

// BuffersOf returns those of a function that has a model. Any other pointer of its leads to a string or to one object.
func BuffersOf(name string) Buffers {
	if plain, isVariant := variants[name]; isVariant {
		name = plain
	}
	switch name {
	case "memcpy", "memmove", "memcmp":
		return Buffers{[]int{0, 1}, []int{2}}
	case "memset", "memchr", "strncpy":
		return Buffers{[]int{0}, []int{2}}
	case "fgets", "snprintf", "vsnprintf":
		return Buffers{[]int{0}, []int{1}}
	case "fread", "fwrite":
		return Buffers{[]int{0}, []int{1, 2}}
	case "read", "write", "send", "recv", "setbuffer", "initstate":
		return Buffers{[]int{1}, []int{2}}
	case "setvbuf":
		return Buffers{[]int{1}, []int{3}}
	case "setbuf":
		return Buffers{Pointers: []int{1}}
	case "strcpy", "strcat", "strncat", "sprintf", "vsprintf":
		return Buffers{Pointers: []int{0}}
	}
	return Buffers{}
}

// MakesChannel knows the functions that make a pipe or a socket, a write to which may raise SIGPIPE.
func MakesChannel(name string) bool {
	switch name {
	case "pipe", "pipe2", "popen", "mkfifo", "mkfifoat", "socket", "socketpair", "accept", "accept4":
		return true
	}
	return false
}

// Sends knows the functions that may write to a descriptor or a stream.
func Sends(name string) bool {
	switch strings.TrimSuffix(strings.TrimPrefix(name, "__builtin_"), "_unlocked") {
	case "write", "writev", "pwritev2", "send", "sendto", "sendmsg", "sendmmsg", "sendfile", "sendfile64", "splice", "vmsplice", "tee",
		"printf", "fprintf", "dprintf", "vprintf", "vfprintf", "vdprintf", "wprintf", "fwprintf", "vwprintf", "vfwprintf",
		"puts", "fputs", "putc", "fputc", "putchar", "putw", "putwc", "fputwc", "putwchar", "fputws", "fwrite",
		"fflush", "perror", "psignal", "warn", "warnx", "vwarn", "vwarnx":
		return true
	}
	return false
}
