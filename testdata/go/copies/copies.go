// Package copies has loops that read a stream while something stores another over it.
package copies

import (
	"slices"
	"strings"
)

func Copy(rs []strings.Reader) {
	for { // want not terminates
		if _, err := rs[0].ReadByte(); err != nil {
			return
		}
		copy(rs, rs[1:])
	}
}

func Append(rs []strings.Reader) {
	for { // want not terminates
		if _, err := rs[0].ReadByte(); err != nil {
			return
		}
		_ = append(rs[:0], rs[1:]...)
	}
}

func Clear(r *strings.Reader, rs []strings.Reader) {
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil {
			return
		}
		clear(rs)
	}
}

func shift(rs []strings.Reader) { defer copy(rs, rs[1:]) }

func Deferred(r *strings.Reader, rs []strings.Reader) {
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil {
			return
		}
		shift(rs)
	}
}

func Array(rs, saved *[1]strings.Reader) {
	r := &rs[0]
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil {
			return
		}
		*rs = *saved
	}
}

func Replace(r *strings.Reader, rs []strings.Reader) {
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil {
			return
		}
		_ = slices.Replace(rs, 0, 1, rs[1])
	}
}

func Numbers(r *strings.Reader, a []int) {
	for { // want unknown: conditional
		if _, err := r.ReadByte(); err != nil {
			return
		}
		copy(a, a[1:])
	}
}

func slide[T any](a []T) { copy(a, a[1:]) }

func Generic(r *strings.Reader, rs []strings.Reader) {
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil {
			return
		}
		slide(rs)
	}
}
