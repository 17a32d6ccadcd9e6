package p

import (
	"bytes"
	"io"
	"time"
)

type queue struct {
	n     int
	buf   []byte
	next  *queue
	seen  map[string]bool
	isOn  bool
	inner struct{ depth uint8 }
}

func (q *queue) Drain() {
	for q.n > 3 && len(q.buf) > 2 && len(q.seen) == 1 {
	}
}

func (q *queue) Next() {
	for q.next.n == 7 && q.isOn && q.inner.depth == 9 {
	}
}

func Pointed(p *int, s *[]int) {
	for *p == -4 && len(*s) == 2 {
	}
}

type label string

func Texts(short string, long label, rest ...int) {
	for len(short) == 2 && len(long) == 100 && len(rest) == 1 {
	}
}

func Foreign(d time.Duration, _ *bytes.Buffer, _ io.Reader, _ func(int) error) {
	for d == 5 {
	}
}

func Clashes(testing, queue, new, Clashes int, p *int) {
	for testing+queue+new+Clashes == 4 && *p == 1 {
	}
}

type stack[T any] struct{ items []T }

func (s *stack[E]) Spin() {
	for len(s.items) == 2 {
	}
}

func Slices[S ~[]E, E comparable](s S) {
	for len(s) == 3 {
	}
}

type small uint8

func Named[T small | int](n T) {
	for i := T(0); i <= n; i++ {
	}
}

type outer struct{ *queue }

func (o outer) Embedded() {
	for o.n == 2 {
	}
}

type worker struct{}

func (worker) Step(n int) { step(n + 1) }

func step(k int) {
	for k == 10 {
	}
}

var level int

func SetLevel(n int) { level = n }

func Global() {
	for level == 3 {
	}
}

func Nil(q *queue) {
	for q.next == nil {
	}
}

func NilArgument(q *queue) {
	for q == nil {
	}
}

func Callback(n int, f func() int, w io.Writer) {
	for n == 1 {
		f()
	}
}

func Writes(n int, w io.Writer) {
	for n == 1 {
		w.Write(nil)
	}
}

func Array(a *[4]int, b [3]int) {
	for a[1] == 2 {
	}
	for b[1] == 2 {
	}
}

func (s Span) Count() (count int) {
	for n := s.From; n <= s.To; n++ {
		count++
	}
	return count
}
