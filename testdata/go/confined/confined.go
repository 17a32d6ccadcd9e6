// Package confined has loops on a field, with a call that may run any code. That code can move the field only if it has a way to the struct.
package confined

import (
	"log"
	"sync"
)

type lexer struct {
	src string
	at  int
	mu  sync.Mutex
}

func Parse(src string, report func(int)) { (&lexer{src: src}).run(report) }

func (l *lexer) run(report func(int)) {
	for l.at < len(l.src) { // want terminates: len(l.src) - l.at
		l.trace()
		report(l.at)
		l.at++
	}
}

func (l *lexer) trace() {
	l.mu.Lock()
	log.Print(l.src[l.at])
	l.mu.Unlock()
}

// The package's own code may still write the field.

type undone struct{ a int }

func (x *undone) run() {
	for x.a > 0 { // want not terminates
		x.a--
		x.undo()
	}
}

func (x *undone) undo() {
	defer log.Print()
	*x = undone{5}
}

func Undone(n int) { (&undone{n}).run() }

// Each of these has one way out.

type Exported struct{ b int }

func (x *Exported) run() {
	for x.b > 0 { // want unknown: conditional
		x.b--
		log.Print(x.b)
	}
}

type returned struct{ c int }

func (x *returned) run() {
	for x.c > 0 { // want unknown: conditional
		x.c--
		log.Print(x.c)
	}
}

func Returned(n int) []*returned { return []*returned{{n}} }

func Run(all []*returned) { all[0].run() }

type boxed struct{ d int }

func (x *boxed) run() {
	for x.d > 0 { // want unknown: conditional
		x.d--
		log.Print(x.d)
	}
}

func Boxed(n int, keep func(any)) {
	x := &boxed{n}
	keep(x)
	x.run()
}

type global struct{ e int }

func (x *global) run() {
	for x.e > 0 { // want unknown: conditional
		x.e--
		log.Print(x.e)
	}
}

var current *global

func Raise() { current.e++ }

func Global(n int) {
	current = &global{n}
	current.run()
}

type captured struct{ f int }

func (x *captured) run() {
	for x.f > 0 { // want unknown: conditional
		x.f--
		log.Print(x.f)
	}
}

func Captured(n int, keep func(func())) {
	x := &captured{n}
	raise := func() { x.f++ }
	keep(func() { raise() })
	x.run()
}

type bound struct{ g int }

func (x *bound) run() {
	for x.g > 0 { // want unknown: conditional
		x.g--
		log.Print(x.g)
	}
}

func (x *bound) raise() { x.g++ }

func Bound(n int, keep func(func())) {
	x := &bound{n}
	keep(x.raise)
	x.run()
}

type lent struct{ h int }

func (x *lent) run() {
	for x.h > 0 { // want unknown: conditional
		x.h--
		log.Print(x.h)
	}
}

func Lent(n int, keep func(*int)) {
	x := &lent{n}
	keep(&x.h)
	x.run()
}

type converted struct{ i int }

func (x *converted) run() {
	for x.i > 0 { // want unknown: conditional
		x.i--
		log.Print(x.i)
	}
}

type Twin struct{ i int }

func Converted(t *Twin) { (*converted)(t).run() }
