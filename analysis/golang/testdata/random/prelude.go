// This is what the random programs share.
package main

import "unsafe"

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

type sized interface{ size() int }

type (
	square int
	framed struct{ sized }
	key    struct {
		n    int8
		flag bool
	}
	record struct {
		a    int8
		b    int
		c    [4]uint16
		name string
	}
	box[T integer] struct{ value T }
)

func (s square) size() int  { return int(s * s) }
func (r record) size() int  { return int(r.a) + r.b + int(fold(r.c[:]...)) + digest(r.name) }
func (b *box[T]) size() int { return int(b.value) }

func (r record) changed(n int) record {
	r.c[n&3]++
	return r
}

func (b *box[T]) swap(x T) T {
	x, b.value = b.value, x
	return x
}

func from[T integer](n int64) T       { return T(n) }
func twice[T integer](x T) T          { return x + x }
func apply[T any](x T, f func(T) T) T { return f(x) }

func as[T any](x any) T {
	value, _ := x.(T)
	return value
}

func choose[T any](condition bool, x, y T) T {
	if condition {
		return x
	}
	return y
}

func fold[T integer](all ...T) (sum T) {
	for _, x := range all {
		sum = sum*31 + x
	}
	return sum
}

func digest(text string) int { return int(fold([]rune(text)...)) + int(fold([]byte(text)...)) }

// cut keeps a text short, and never empty.
func cut(text string) string { return (text + "#")[:min(len(text)+1, 9)] }

// whole converts only what fits, since the rest differs between machines.
func whole(x float64) int {
	if -1e9 < x && x < 1e9 {
		return int(x)
	}
	return -1
}

// bitsOf does not tell one NaN from another, since the language does not.
func bitsOf(x float64) uint64 {
	if x != x {
		return 1
	}
	return *(*uint64)(unsafe.Pointer(&x))
}

func classify(x any) int {
	switch x := x.(type) {
	case nil:
		return 0
	case error:
		return 1
	case int:
		return x
	case int8, uint16, *int:
		return 2
	case string:
		return digest(x)
	case sized:
		return x.size()
	}
	return 3
}

func upTo(limit int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for n := 0; n < limit && yield(n); n++ {
		}
	}
}
