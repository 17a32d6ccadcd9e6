// Package examples has Go's loops, each with its expected result.
package examples

import (
	"bufio"
	"io"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
)

func Counts(a []int, n int, small int8) {
	for i := 0; i < len(a); i++ { // want terminates: len(a) - i
	}
	for i := len(a) - 1; i >= 0; i-- { // want terminates
	}
	for i := 0; i <= len(a); i += 2 { // want terminates
	}
	for i := 0; i <= n; i++ { // want unknown: conditional: decreases n - i + 1, unless `n` is at the end of `int`
	}
	for i := int8(0); i <= small; i++ { // want nonterminating: `i` wraps at 127 before it passes `small`
	}
}

func Unsigned(n uint) {
	for i := n; i >= 0; i-- { // want nonterminating: `i >= 0` is always true, since `i` is unsigned
	}
}

func Ranges(a []int, s string, table *[4]int, n int, c chan int, next func(func(int) bool)) {
	for _, v := range a { // want terminates: left(a)
		a = append(a, v)
	}
	for range s { // want terminates: left(s)
	}
	for i := range table { // want terminates
		i = 0
		_ = i
	}
	for range n { // want terminates: left(n)
	}
	for range slices.Values(a) { // want terminates
	}
	for range c { // want unknown: conditional: ends when the input of `c` does
	}
	for range next { // want unknown: conditional: ends when the input of `next` does
	}
	for v := range c { // want not terminates
		c <- v
	}
}

func Jumps(n int) {
outer:
	for i := 0; i < n; i++ { // want terminates: n - i
		for { // want terminates: never repeats
			switch {
			case i > 3:
				break outer
			default:
				continue outer
			}
		}
	}
again: // want terminates: n
	if n > 0 {
		n--
		goto again
	}
	for { // want nonterminating
		switch {
		case n <= 0:
			break
		default:
			return
		}
	}
}

func Text(s, separator string, b []byte, mask uint64) {
	for len(s) > 0 { // want terminates: len(s)
		_, size := utf8.DecodeRuneInString(s)
		s = s[size:]
	}
	for strings.HasPrefix(separator, "./") { // want terminates
		separator = strings.TrimPrefix(separator, "./")
	}
	for len(b) > 0 { // want terminates: len(b)
		b = b[min(4, len(b)):]
	}
	for mask != 0 { // want terminates: mask
		mask &= mask - 1
	}
	for n := bits.Len64(mask); n != 0; n-- { // want terminates
	}
}

func Splits(s, separator string) {
	for found := true; found; { // want nonterminating
		_, s, found = strings.Cut(s, separator)
	}
}

func Finds(a []int, wanted int) {
	for i := 0; a[i] != wanted; i++ { // want terminates: len(a) - i
	}
}

func Grows(a []int) {
	for i := 0; i < len(a); i++ { // want not terminates
		a = append(a, i)
	}
}

func ForgetsItsStep(n int) (out []int) {
	for i := 0; i < n; { // want nonterminating: the loop never changes `i` or `n`
		out = append(out, i)
	}
	return out
}

func Reads(lines *bufio.Scanner, in io.Reader, runes *bufio.Reader) {
	for lines.Scan() { // want unknown: conditional: ends when the input of `lines` does
	}
	for buffer := make([]byte, 8); ; { // want unknown: conditional: ends when the input of `in` does
		if _, err := in.Read(buffer); err != nil {
			break
		}
	}
	for { // want not terminates
		if _, _, err := runes.ReadRune(); err != nil {
			break
		}
		_ = runes.UnreadRune()
	}
	for { // want not terminates
		if _, err := in.Read(nil); err != nil {
			break
		}
	}
}

func Maps(m, other map[string]int) {
	for key := range m { // want terminates
		m[key]++
		delete(other, key)
	}
	for key := range m { // want not terminates
		m[key+"x"] = 1
	}
	for len(m) > 0 { // want terminates: len(m)
		for key := range m { // want terminates
			delete(m, key)
			break
		}
	}
}

func Marks(from, to uint16, marked map[uint16]bool) {
	for n := from; n <= to; n++ { // want nonterminating
		marked[n] = true
	}
}

func Upto[T ~uint8 | ~int](n T) {
	for i := T(0); i < n; i++ { // want terminates: n - i
	}
	for i := T(0); i <= n; i++ { // want nonterminating
	}
}
