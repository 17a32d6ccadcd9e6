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
