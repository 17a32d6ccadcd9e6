// Package panics has loops that only a panic in a call without a body ends.
package panics

import (
	"bytes"
	"container/list"
	"encoding/binary"
	"fmt"
	"math/bits"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

func Halves(a []int) (m int) {
	for { // want not nonterminating
		m += slices.Max(a)
		a = a[:len(a)/2]
	}
}

func Deletes(a []int) {
	for { // want not nonterminating
		a = slices.Delete(a, 0, 1)
	}
}

func Decodes(b []byte) (sum uint32) {
	for { // want not nonterminating
		sum += binary.BigEndian.Uint32(b)
		b = b[:len(b)/2]
	}
}

func Encodes(b []byte) {
	for { // want not nonterminating
		utf8.EncodeRune(b, 'a')
		b = b[:len(b)/2]
	}
}

func Divides(n uint) {
	for { // want not nonterminating
		bits.Div(0, 1, n)
		n /= 2
	}
}

func Formats() {
	for base := 2; ; base++ { // want not nonterminating
		strconv.FormatInt(1, base)
	}
}

func CountsDown() {
	var group sync.WaitGroup
	for { // want not nonterminating
		group.Done()
	}
}

func Pops(l *list.List) {
	for { // want not nonterminating
		l.Remove(l.Front())
	}
}

func ThroughAnInterface() {
	t := reflect.TypeFor[**int]()
	if t == nil {
		return
	}
	for { // want not nonterminating
		t.Key()
	}
}

func ThroughAValue(a []int) {
	greatest := slices.Max[[]int]
	for { // want not nonterminating
		greatest(a)
		a = a[:len(a)/2]
	}
}

func OnNil() {
	var text *strings.Builder
	for { // want not nonterminating
		text.WriteByte('a')
	}
}

type fuse struct{ left int }

func (f *fuse) burn() {
	if f.left--; f.left == 0 {
		panic("burnt")
	}
}

func OwnMethod() {
	var f interface{ burn() } = &fuse{3}
	for { // want not nonterminating
		f.burn()
	}
}

func (f *fuse) Write(p []byte) (int, error) {
	f.burn()
	return len(p), nil
}

func OwnMethodUnderTheLibrary() {
	f := &fuse{3}
	for { // want not nonterminating
		fmt.Fprint(f, 1)
	}
}

func Compares() {
	for { // want not nonterminating
		_ = slices.Contains([]any{[]int{}}, any([]int{}))
	}
}

func Harmless(n int, s string) {
	var text strings.Builder
	for i := 0; i < n; { // want nonterminating
		text.WriteString(strings.ToUpper(s))
		fmt.Println(strconv.Itoa(i))
		time.Sleep(time.Second)
	}
}

func HarmlessOnAParameter(text *strings.Builder, n int) {
	for i := 0; i < n; { // want nonterminating
		text.Reset()
	}
}

type source struct{ text *bytes.Buffer }

func (s *source) next() byte {
	b, err := s.text.ReadByte()
	if err != nil {
		return 0
	}
	return b
}

// Skips is proved although the buffer may be nil.
func (s *source) Skips() {
	for b := s.next(); b != 0 && b != ' '; b = s.next() { // want unknown: conditional
	}
}
