// Package kinds has a loop for each kind of value. Its comment gives a part of its test, or of the refusal.
package kinds

import (
	"math"
	"time"

	"example.com/m/kinds/other"
)

type point struct{ x, y int8 }

type figure struct {
	point
	corners [4]point
	next    *figure
	scale   *float32
}

func Nested(f *figure) {
	for f.y == 3 && f.corners[2].x == 5 && f.next.x == 7 { // has corners: [4]point{2: {x: 5}}
	}
}

func (f figure) ByValue(_ int, rest ...uint16) {
	for f.corners[1].y == 1 && len(rest) == 2 && rest[1] == 9 { // has f.ByValue(arg, rest...)
	}
}

func Pointers(p **int, rows [][]int) {
	for **p == 4 && len(rows) > 0 && len(rows[0]) > 1 && rows[0][1] == 6 { // has [][]int{{0, 6}}
	}
}

func Float(f *figure, d time.Duration) {
	for *f.scale == 0 && !math.IsNaN(float64(*f.scale)) && d == time.Second { // has scale: new(float32)
	}
}

type name string

func Text(s name, b []byte) {
	for len(s) == 2 && s[0] == '"' && s[1] == 0xff && len(b) == 1 && b[0] == '%' && cap(b) == 1 { // has "\"\xff"
	}
}

func Long(s string, b []byte, n []int) {
	for len(s) > 1000 && s[900] == 'x' && len(b) > 70000 && b[3] == 'y' && len(n) > 100 && n[50] == 2 { // has make([]byte, 70001)
	}
}

var Settings = struct {
	limit, kept int
	names       []string
}{kept: 8}

func Configure(limit int, names []string) { Settings.limit, Settings.names = limit, names }

func Global() {
	for Settings.limit == 3 && Settings.kept == 8 && len(Settings.names) == 1 && Settings.names[0] == "a" { // has Settings.limit = 3
	}
}

func Map(seen map[string]bool, keys []string) {
	for len(keys) > 0 && keys[0] == "k" && seen != nil && !seen[keys[0]] { // has map[string]bool{}
	}
}

func Channel(in <-chan int, out chan<- int, b []byte) {
	out <- 1
	for len(b) > 0 && b[0] == 1 { // has close(inChannel)
		if _, isOpen := <-in; isOpen {
			return
		}
	}
}

func Generic[T int8 | int16](list []T) {
	for len(list) > 0 && list[0] == 3 { // has Generic[int8](list)
	}
}

type stack[T any] struct {
	items []T
	marks []int
}

func (s *stack[T]) Method() {
	for len(s.items) > 0 && len(s.marks) > 0 && s.marks[0] == 2 { // has s.Method()
	}
}

func Private(c *other.Cursor) {
	for tries := 0; tries < 3 && c.IsStuck(); { // has "state.depth", 4)
	}
}

func PrivateText(c *other.Cursor) {
	for c.IsAtWord() { // has "inner.text", "go")
	}
}

func Clash(other []byte, testing, figure *figure) {
	for len(other) > 0 && other[0] == 1 && testing.corners[0].x == 1 && figure.x == 2 { // has figure2 := &figure{
	}
}

func Unspelt(l *other.List) {
	for tries := 0; tries < 3 && l.IsStuck(); { // refused a test cannot name the type `other.item`
	}
}

var Literal = func(b []byte) {
	for len(b) > 0 && b[0] == 7 { // refused the run starts in a function literal
	}
}

func Caller(n *figure, b []byte) {
	if len(b) > 0 && b[0] == 4 && n.x == 1 {
		helper(n, b[1:])
	}
}

func helper(n *figure, b []byte) {
	for len(b) > 0 && b[0] == byte(n.x) { // has Caller(n, b)
	}
}

func Keyed[K comparable, V any](m map[K]V, d []time.Duration) {
	for len(d) > 0 && d[0] == 1 && len(m) == 0 { // has Keyed[time.Month, []*point](m, d)
	}
}

var _ = func() { Keyed[time.Month, []*point](nil, nil) }
