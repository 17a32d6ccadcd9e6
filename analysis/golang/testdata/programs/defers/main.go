// This program panics and recovers in each way that the language tells apart.
package main

type runtimeError interface {
	error
	RuntimeError()
}

func try(name string, f func()) {
	defer func() {
		switch r := recover().(type) {
		case nil:
			println(name, "returns")
		case runtimeError:
			println(name, "fails")
		case string:
			println(name, "panics with", r)
		}
	}()
	f()
}

func text(f func()) {
	defer func() { println(recover().(error).Error()) }()
	f()
}

type handler struct{ name string }

func (h handler) handle() { println(h.name, recover() != nil) }

type wrapped struct{ *handler }

func indirect() { println("indirect", recover() != nil) }

func named() (n int, large [20]int) {
	defer func() { recover(); n *= 2; large[3]++ }()
	n, large[3] = 4, 5
	panic("x")
}

func unnamed(p *int) (int, string) {
	defer func() { recover() }()
	return *p, "set"
}

func kept(p *int) (n int) {
	defer handler{"kept"}.handle()
	n = 3
	n += *p
	return 9
}

func twice(yield func() bool) { _ = yield() && yield() }

func main() {
	var (
		none   *[4]int
		s      = []int{1}
		zero   int
		m      map[any]int
		x      any = s
		f      func()
		h      *handler
		closed = make(chan int)
	)
	close(closed)
	try("index", func() { _ = s[zero-1] })
	try("wide index", func() { _ = s[int64(zero)+1<<32] })
	try("slice", func() { _ = s[:zero+2] })
	try("string", func() { _ = "ab"[zero+3:] })
	try("array", func() { _ = [2]int(s) })
	try("range", func() {
		for i := range none {
			zero *= i
		}
	})
	try("range of a length", func() {
		for i := range *none {
			zero *= i
		}
		for range [][2]int{}[zero] {
		}
	})
	try("range of a call", func() {
		for range *func() *[4]int { return nil }() {
		}
	})
	try("assertion", func() { _ = x.(int) })
	try("key", func() { _ = m[x] })
	try("nil", func() { panic(nil) })
	try("wrapper", func() { interface{ handle() }(h).handle() })
	try("nil func", func() { defer f(); println("deferred") })
	try("iterator", func() {
		for range func(yield func() bool) { yield(); yield() } {
			break
		}
	})
	text(func() { none[1]++ })
	text(func() { _ = 1 / zero })
	text(func() { _ = 1 << (zero - 1) })
	text(func() { _ = make([]int, zero-1) })
	text(func() { _ = make([]int, 1, zero) })
	text(func() { _ = x == any(s) })
	text(func() { m[1] = 1 })
	text(func() { closed <- 1 })
	text(func() { close(closed) })
	text(func() { _ = error(nil).Error })

	try("order", func() {
		for i := range 3 {
			defer println("deferred", i)
		}
		for range twice {
			defer println("from a loop's body")
		}
		println("end")
	})
	try("indirect", func() { defer func() { indirect() }(); panic("a") })
	try("direct", func() { defer indirect(); panic("a") })
	try("interface", func() { defer interface{ handle() }(wrapped{&handler{"promoted"}}).handle(); panic("a") })
	try("method value", func() { g := handler{"bound"}.handle; defer g(); panic("a") })
	try("replaced", func() { defer panic("second"); panic("first") })
	try("again", func() { defer func() { panic(recover().(string) + " again") }(); panic("first") })
	try("nested", func() { defer try("inner", func() { panic("inner") }); panic("outer") })
	try("not its panic", func() { defer func() { defer indirect() }(); panic("outer") })
	try("once", func() { defer indirect(); defer func() { println(recover() != nil, recover() != nil) }(); panic("a") })
	try("both", func() { defer indirect(); defer panic("second"); panic("first") })
	n, large := named()
	number, word := unnamed(nil)
	println(n, large[3], number, word, kept(nil))
}
