// Package lengths has loops that test a capacity, a float, or the length of a buffer, of a map's entry or of a captured string.
package lengths

import (
	"bytes"
	"strings"
)

func Pad(b *strings.Builder, width int) {
	for b.Len() < width { // want terminates: width - b.Len()
		b.WriteByte(' ')
	}
}

func PadWith(b *strings.Builder, width int, filler string) {
	for b.Len() < width { // want not terminates
		b.WriteString(filler)
	}
}

func PadAnother(b, other *strings.Builder, width int) {
	for b.Len() < width { // want not terminates
		other.WriteByte(' ')
	}
}

func PadAndReset(b, other *strings.Builder, width int) {
	for b.Len() < width { // want not terminates
		b.WriteByte(' ')
		other.Reset()
	}
}

func PadAndOverwrite(b *strings.Builder, width int) {
	for b.Len() < width { // want not terminates
		b.WriteByte(' ')
		*b = strings.Builder{}
	}
}

func PadAndOverwriteLocal(width int) {
	var b, empty bytes.Buffer
	for b.Len() < width { // want not terminates
		b.WriteByte(' ')
		b = empty
	}
}

func Drain(b *bytes.Buffer) {
	for b.Len() > 0 { // want terminates: b.Len()
		b.Next(4)
	}
}

func DrainAndUnread(b *bytes.Buffer) {
	for b.Len() > 0 { // want not terminates
		b.ReadByte()
		b.UnreadByte()
	}
}

func Fill(b []byte) {
	for len(b) < cap(b) { // want terminates: cap(b) - len(b)
		b = append(b, 0)
	}
}

func Extend(n int) {
	b := make([]int, 0, n)
	for len(b) < cap(b) { // want terminates: cap(b) - len(b)
		b = b[:len(b)+1]
	}
}

func FillPastTheEnd(b []byte) {
	for len(b) <= cap(b) { // want not terminates
		b = append(b, 0)
	}
}

func FillByThrees(b []byte) {
	for len(b) < cap(b) { // want not terminates
		b = append(b, 0, 0, 0)
	}
}

func FillNothing(b []byte) {
	for len(b) < cap(b) { // want not terminates
		b = b[:len(b)]
	}
}

func NeverShorter(b []byte) {
	for cap(b) < len(b) { // want not nonterminating
	}
}

func Entry(g map[string][]int, k string) {
	for i := 0; i < len(g[k]); i++ { // want terminates: len(g[k]) - i
	}
}

func GrowingEntry(g, other map[string][]int, k string) {
	for i := 0; i < len(g[k]); i++ { // want not terminates
		other[k] = append(other[k], i)
	}
}

func Copy(dst, src map[string]int) {
	for k, v := range src { // want terminates: left(src)
		dst[k] = v
	}
}

// The two maps may be one.

func CopyRenamed(dst, src map[string]int) {
	for k, v := range src { // want not terminates
		dst[k+"x"] = v
	}
}

func Move(dst, src map[string]int) {
	for k, v := range src { // want not terminates
		delete(src, k)
		dst[k] = v
	}
}

func CopyFloats(dst, src map[float64]int) {
	for k, v := range src { // want not terminates
		dst[k] = v
	}
}

func Steps(end float64) {
	for x := 0.0; x < end; x += 0.1 { // want unknown: conditional
	}
}

func StepsBack(end float32) {
	for x := float32(0); x < end; x += 0.5 { // want not terminates
		x -= 0.5
	}
}

func NotANumber(x float64) {
	for !(x >= 1) && !(x < 1) { // want not terminates
	}
}

// `yield` may run an iterator again, but that only shortens its text.

func Letters(s string) func(func(string) bool) {
	return func(yield func(string) bool) {
		for len(s) > 0 && yield(s[:1]) { // want terminates: len(s)
			s = s[1:]
		}
	}
}

func Refilled(s string) (letters func(func(string) bool), refill func()) {
	return func(yield func(string) bool) {
		for len(s) > 0 && yield(s[:1]) { // want unknown
			s = s[1:]
		}
	}, func() { s += "x" }
}

func Widened(b []byte) (letters func(func(byte) bool), widen func()) {
	return func(yield func(byte) bool) {
		for len(b) > 0 && yield(b[0]) { // want unknown
			b = b[:len(b)-1]
		}
	}, func() { b = b[:cap(b)] }
}

func Lent(s string) (func(func(string) bool), *string) {
	return func(yield func(string) bool) {
		for len(s) > 0 && yield(s[:1]) { // want unknown: conditional
			s = s[1:]
		}
	}, &s
}
