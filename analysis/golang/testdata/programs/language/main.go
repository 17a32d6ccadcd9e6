// This program uses each part of the language, and imports nothing that has code.
package main

import "unsafe"

var (
	first  = note("first", second+1)
	second = note("second", 1)
	table  = [...]struct {
		name string
		size int8
	}{{"a", -1}, {"b", 2}}
)

func note(name string, n int) int { println("initialising", name); return n }

func init() { println("init", first, second, table[1].name) }

func main() {
	integers()
	floats()
	texts()
	sequences()
	records()
	tables()
	interfaces()
	closures()
	generics()
	ranges()
	channels()
	pointers()
}

func integers() {
	least, minusOne, wide := int8(-128), int8(-1), uint64(1)<<40
	println(least/minusOne, least%minusOne, -least, least>>wide, least<<wide, uint8(least)>>3, least&^minusOne, ^least)
	println(uint16(least), int64(uint32(least)), min(least, 3, minusOne), max(wide, 7), -7/int(second*2), -7%int(second*2))
}

func floats() {
	zero, third := float64(second-1), float32(second)/3
	nan := zero / zero
	println(nan == nan, nan != nan, nan < 1, 1/min(zero, -zero) < 0, 1/max(-zero, zero) > 0, max(nan, 1) != max(nan, 1))
	println(int64(third*3e9), uint64(float64(third)*3e19/2), int(-third*8), int64(float32(uint64(second)<<62+1)))
	c := complex(float64(second), 2)
	c = complex(imag(c), real(c))
	d := complex64(c*c/(c+1i) - c)
	println(int(real(d)*1000), int(imag(-d)*1000), c == 2+1i, d != d*d)
}

func texts() {
	s := "aé世\xff\xe4\xb8😀\xed\xa0\x80\xc0\x80"
	for i, r := range s {
		print(i, ":", r, " ")
	}
	runes, data := []rune(s), []byte(s)
	data[0]++
	println(len(runes), string(runes), string(data[:3]), string(rune(-first)), string(rune(0x4e16*second)), s[1:3]+s[:1])
	println(s < "b", s >= s[:3], s[:1] == "a", s != "", min(s, "B"), string(append(data[:1], "xyz"...)), copy(data, "12"), []byte(s[:0]) != nil)
}

var escaped [][]int16
var names []string

func sequences() {
	escaped = append(escaped, nil)
	for i := range 3000 {
		if len(escaped[0]) == cap(escaped[0]) || len(names) == cap(names) {
			print(cap(escaped[0]), "/", cap(names), " ")
		}
		escaped[0], names = append(escaped[0], int16(i)), append(names, "")
	}
	a := [5]int{1, 2, 3, 4, 5}
	b, s := a, a[1:3:4]
	s = append(s, 9)
	t := append(s, 10)
	t[0] = 7
	copy(a[1:], a[:4])
	println(a[1], a[4], b[3], len(s), cap(s), a == b, [2]int(t)[1], (*[1]int)(s)[0])
	clear(s)
	s = s[: len(s)-1 : len(s)-1]
	println(a[2], cap(s), s != nil, []int(nil)[0:0] == nil, len(make([]struct{}, first, 9)))
}

type point struct{ x, y int }

type large struct {
	point
	_     int
	flags [3]bool
	name  string
}

func swapped(l large) (large, point, large) {
	old := l
	l.x, l.y = l.y, l.x
	l.flags[1] = true
	return l, l.point, old
}

func records() {
	p := point{1, 2}
	q := p
	p = point{p.y, p.x}
	l, r, old := swapped(large{point: p, name: "n"})
	l, old = old, l
	println(p.x, q.x, r == q, l.flags[1], old.flags[1], l == old, l == large{point: p, name: "n"})
	x, y := 1, 2
	for range 3 {
		x, y = y, x+y
	}
	println(x, y, x < y && (y > 9 || x == 5))
}

func tables() {
	m := map[any]int{1: 1, int8(1): 2, "a": 3, point{1, 2}: 4, nil: 5, 0.0: 6}
	zero := float64(second - 1)
	m[zero/zero]++
	m[zero/zero]++
	_, isFound := m[point{2, 1}]
	println(len(m), m[point{1, 2}], m[nil], m[-zero], isFound, map[int]large(nil)[3].name == "")
	squares := map[int][2]int{}
	for i := range 200 {
		squares[i] = [2]int{i, i * i}
	}
	sum := 0
	for key, value := range squares {
		delete(squares, key^1)
		sum += value[0] / 2
	}
	println(sum, len(squares))
	clear(m)
	m["b"]--
	println(len(m), m["b"])
}

type shape interface{ area() int }

type counter int

type framed struct {
	shape
	*counter
}

func (p point) area() int    { return p.x * p.y }
func (c *counter) step() int { *c++; return int(*c) }

func describe(x any) string {
	switch x := x.(type) {
	case nil:
		return "nil"
	case int, uint:
		return "integer"
	case interface{ step() int }:
		return "steps " + string(rune('0'+x.step()))
	case shape:
		return "area " + string(rune('0'+x.area()))
	case func() string:
		return x()
	}
	return "other"
}

func localType() any { type t int; return t(1) }

func interfaces() {
	type t int
	var c counter
	f := framed{point{2, 3}, &c}
	for _, x := range []any{nil, 1, c, &c, f, &f, large{point: point{1, 2}}, &point{2, 2}, func() string { return "f" }} {
		print(describe(x), ", ")
	}
	l, isLarge := any(f.shape).(large)
	println(l.name, isLarge, f.shape == point{2, 3}, any(t(1)) == localType(), localType() == localType(), any((*int)(nil)) == nil)
}

func closures() {
	var all []func() int
	for i := 0; i < 3; i++ {
		all = append(all, func() int { i += 10; return i })
	}
	p, c := point{2, 3}, counter(0)
	all = append(all, all[0], p.area, shape(&p).area, c.step, c.step)
	p.x = 5
	for _, f := range all {
		print(f(), " ")
	}
	println(point.area(p), (*point).area(&p), shape.area(p), large.area(large{point: p}))
}

type stack[T any] struct{ items []T }

func (s *stack[T]) push(items ...T) { s.items = append(s.items, items...) }

func (s stack[T]) size() uintptr { return uintptr(len(s.items)) * unsafe.Sizeof(s.items[0]) }

func (s stack[T]) all(yield func(int, T) bool) {
	for i, item := range s.items {
		if !yield(i, item) {
			return
		}
	}
}

func sum[T ~int8 | ~float64 | ~string](items ...T) (total T) {
	for _, item := range items {
		total += item
	}
	return total
}

func tagged[T any]() any {
	type inner struct{}
	type tag struct{ *inner }
	return func() any { return tag{} }()
}

func generics() {
	var s stack[int16]
	s.push(1, 2, 3)
	var sized interface{ size() uintptr } = &s
	println(sized.size(), sum[int8](100, 100), sum("a", "b"), int(sum(1.5, 2.5)), tagged[int]() == tagged[int](), tagged[int]() == tagged[uint]())
}

func ranges() {
	a := [3]int{1, 2, 3}
	for i, n := range a {
		a[2] = 9
		print(i, n, " ")
	}
	for i, n := range &a {
		a[2] = 7
		print(i, n, " ")
	}
	s := stack[string]{[]string{"a", "b", "c"}}
outer:
	for _, x := range s.all {
		for j, y := range s.all {
			switch {
			case j == 2:
				continue outer
			case x == "c":
				break outer
			}
			print(x, y, " ")
		}
	}
	println()
}

func channels() {
	c, never := make(chan large, 2), (chan int)(nil)
	for i := range 4 {
		select {
		case c <- large{point: point{i, i}}:
		case <-never:
		default:
			print("full ", (<-c).x, " ")
		}
	}
	close(c)
	print(len(c), cap(c), " ")
	for l := range c {
		print(l.y, " ")
	}
	select {
	case l, isOpen := <-c:
		println(l.x, isOpen)
	case never <- 1:
	}
}

func pointers() {
	p := &large{point: point{1, 2}}
	*(*int)(unsafe.Pointer(uintptr(unsafe.Pointer(p)) + unsafe.Offsetof(p.y))) = 7
	words := unsafe.Slice(&p.x, 2)
	data := []byte("abcd")
	one := float32(second)
	println(words[1], unsafe.String((*byte)(unsafe.Add(unsafe.Pointer(&data[0]), 1)), 2), *(*uint32)(unsafe.Pointer(&one)))
}
