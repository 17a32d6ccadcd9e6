// Package dep is a dependency whose source shows what its functions write.
package dep

import "sync"

type Box struct {
	N, Other int
	hidden   int
	Inner    *Box
}

var (
	Limit int
	calls int
	kept  *Box
	hook  func()
)

func (b *Box) Touch()       { b.Other++ }
func (b *Box) Raise()       { b.N++ }
func (b *Box) Hide()        { b.hidden++ }
func (b *Box) Hidden() int  { return b.hidden }
func (b *Box) Lend() *int   { return &b.hidden }
func (b *Box) Ticket() int  { b.hidden++; return b.hidden }
func (b *Box) Deep() int    { return b.Inner.N }
func (b *Box) Fresh() *Box  { return &Box{} }
func (b *Box) Replace()     { *b = Box{N: 5} }
func (b *Box) RaiseLater()  { defer func() { b.N++ }() }
func (b *Box) RaiseByName() { apply(b.Raise) }

func (b *Box) RaiseThroughCopy() {
	holder := struct{ all []*Box }{}
	holder.all = append(holder.all, b)
	holder.all[0].N++
}

func (b *Box) RaiseByPointer() {
	p := &b.N
	*p++
}

func (b *Box) RaiseAfterPanic() {
	defer func() { recover() }()
	panic(b.raised())
}

func (b *Box) RaiseByClosure() { raiser(b)() }

func (b *Box) raised() int { b.N++; return 0 }

func raiser(b *Box) func() { return func() { b.N++ } }

func apply(f func()) { f() }

// Scratch writes only a box of its own.
func Scratch(n int) int {
	b := &Box{}
	b.Raise()
	apply(func() { b.N += n })
	return b.N
}

func Count()            { calls++ }
func Calls() int        { return calls }
func Keep(b *Box)       { kept = b }
func RaiseKept()        { kept.N++ }
func RaiseLimit()       { Limit++ }
func Register(f func()) { hook = f }
func Fire()             { hook() }
func Half(n int) int    { return n / 2 }

func Add(m map[int]int)       { m[len(m)] = 1 }
func Has(m map[int]int) bool  { _, has := m[0]; return has }
func Set[T any](p *T, v T)    { *p = v }
func First[T any](a []T, v T) { a[0] = v }
func Pass(mu *sync.Mutex)     { mu.Lock(); mu.Unlock() }

type Point struct{ X, Y int }

type item struct{ n int }

// Doc has only members that other packages cannot name.
type Doc struct {
	n     int
	at    Point
	text  []byte
	items []item
}

// Page is too large for registers.
type Page struct{ cells [100]Point }

// Flag holds nothing that a pointer to an `int` can lead to.
type Flag struct{ on bool }

func (d Doc) size() int       { return d.n }
func (d *Doc) Size() int      { return d.size() }
func (d *Doc) Grow()          { d.n++ }
func (d *Doc) Cursor() *Point { return &d.at }
func (d *Doc) Text() *[]byte  { return &d.text }
func (d *Doc) Item() *int     { return &d.items[0].n }
func (d *Doc) RaiseItem()     { d.items[0].n++ }
func (d *Doc) Reset()         { *d = Doc{} }
func (d *Doc) ClearItems()    { clear(d.items) }
func (p *Page) Cell() *Point  { return &p.cells[0] }
func (f *Flag) Reset()        { *f = Flag{} }

func (d *Doc) Total() (sum int) {
	for _, it := range d.items { // want terminates
		sum += it.n
	}
	return sum
}
