// Package effects has loops whose proofs rest on what the source of another package shows.
package effects

import (
	"bytes"
	"container/list"
	"fmt"
	"os"
	"reflect"
	"slices"
	"sync"
	"time"
	"unicode"

	"examples/effects/dep"
)

// A call leaves alone what it does not store to.

func OtherMembers(b *dep.Box) {
	for b.N > 0 { // want terminates: b.N
		b.N--
		b.Touch()
		b.Hide()
		dep.Count()
		dep.Scratch(b.N)
	}
}

func SameMember(b *dep.Box, how int) {
	for b.N > 0 && how == 0 { // want not terminates
		b.N--
		b.Raise()
	}
	for b.N > 0 && how == 1 { // want not terminates
		b.N--
		b.Replace()
	}
	for b.N > 0 && how == 2 { // want not terminates
		b.N--
		b.RaiseLater()
	}
	for b.N > 0 && how == 3 { // want not terminates
		b.N--
		b.RaiseByName()
	}
	for b.N > 0 && how == 4 { // want not terminates
		b.N--
		b.RaiseThroughCopy()
	}
	for b.N > 0 && how == 5 { // want not terminates
		b.N--
		b.RaiseByPointer()
	}
	for b.N > 0 && how == 6 { // want not terminates
		b.N--
		dep.RaiseKept()
	}
	for b.N > 0 && how == 7 { // want not terminates
		b.N--
		dep.Set(&b.N, 5)
	}
}

// twin has the layout of another package's struct, so a pointer to one can be converted.
type twin dep.Box

func Converted(t *twin) {
	for t.N > 0 { // want not terminates
		t.N--
		(*dep.Box)(t).Raise()
	}
}

func LentMember(b *dep.Box) {
	for p := b.Lend(); *p > 0; *p-- { // want not terminates
		b.Hide()
	}
}

func ExportedVariable() {
	for dep.Limit > 0 { // want not terminates
		dep.Limit--
		dep.RaiseLimit()
	}
}

func Elements(a []int, words []string) {
	for a[0] > 0 { // want terminates: a[0]
		a[0]--
		dep.First(words, "x")
	}
	for a[1] > 0 { // want not terminates
		a[1]--
		dep.First(a[1:], 5)
	}
}

// These may do anything, for all that their source shows.

func UnknownCode(b *dep.Box, mu *sync.Mutex) {
	for b.N > 0 { // want unknown: conditional
		b.N--
		dep.Fire()
	}
	for b.Other > 0 { // want unknown: conditional
		b.Other--
		dep.Pass(mu)
	}
}

func HiddenByAPanic(b *dep.Box) {
	for b.N > 0 { // want not terminates
		b.N--
		b.RaiseAfterPanic()
	}
}

func Maps(m map[int]int) {
	for range m { // want terminates: left(m)
		dep.Has(m)
	}
	for range m { // want not terminates
		dep.Add(m)
	}
}

// A printer runs only the methods of its operands.

type growing map[string]int

func (g growing) String() string {
	g[fmt.Sprint(len(g))] = 1
	return ""
}

func Prints(m map[string]int, b *bytes.Buffer, d time.Duration, v any) {
	for k, n := range m { // want terminates: left(m)
		fmt.Println(k, n, d)
		fmt.Fprintf(os.Stderr, "%v", m)
		fmt.Fprint(b, k)
	}
	for range m { // want not terminates
		fmt.Println(v)
	}
	for range m { // want not terminates
		fmt.Println([]growing{m})
	}
}

// A function that only reads gives the same result until what it reads is written.

func Accessors(b *dep.Box, n, i int, c rune) {
	for i < b.Hidden() { // want terminates: b.Hidden() - i
		i++
		b.Touch()
	}
	for dep.Half(n) > i { // want terminates
		i++
	}
	for unicode.IsLetter(c) { // want not terminates
	}
}

func ChangedResults(b *dep.Box, i int64, how int) {
	for how == 0 && i < int64(b.Hidden()) { // want not terminates
		i++
		b.Hide()
	}
	for how == 1 && i < int64(b.Ticket()) { // want not terminates
		i++
	}
	for how == 2 && i < int64(b.Deep()) { // want terminates: math.MaxInt - i
		i++
		b.Inner.N++
	}
	for how == 3 && i < int64(dep.Calls()) { // want not terminates
		i++
		dep.Count()
	}
	for p := b.Lend(); how == 4 && i < int64(b.Hidden()); i++ { // want terminates: math.MaxInt - i
		*p++
	}
}

func Walks(l *list.List, b *dep.Box) {
	for e := l.Front(); e != nil; e = e.Next() { // want unknown: conditional
	}
	for e := l.Front(); e != nil; e = e.Next() { // want not terminates
		l.PushBack(1)
	}
	for b != nil { // want not terminates
		b = b.Fresh()
	}
}

// A counter cannot stay below any `int` for ever. That is no proof where the loop seems to move the bound.

type queue interface {
	Len() int
	Push(int)
}

func Bounds(t reflect.Type, q queue) (names []string) {
	for i := 0; i < t.NumField(); i++ { // want unknown
		names = append(names, t.Field(i).Name)
	}
	for i := 0; i < q.Len(); i++ { // want not terminates
		q.Push(i)
	}
	return names
}

func Deletes(a []int) {
	for len(a) > 0 { // want terminates: len(a)
		a = slices.Delete(a, 0, 1)
	}
}

func DeletesNothing(a []int, i int) {
	for len(a) > 0 { // want not terminates
		a = slices.Delete(a, i, i)
	}
}

// A read or a write of a whole struct is one of the members that this package cannot name, too.

func ReadsByValueReceiver(d *dep.Doc) {
	for { // want not terminates
		before := d.Size()
		d.Grow()
		if d.Size() == before {
			break
		}
	}
}

func ReadsByRange(d *dep.Doc) {
	for { // want not terminates
		before := d.Total()
		d.RaiseItem()
		if d.Total() == before {
			break
		}
	}
}

func ReadsWhatWasLent(d *dep.Doc) {
	p := d.Item()
	for { // want not terminates
		before := d.Total()
		*p++
		if d.Total() == before {
			break
		}
	}
}

func ResetByCallee(d *dep.Doc) {
	c := d.Cursor()
	for c.X < 5 { // want not terminates
		d.Reset()
		c.X++
	}
}

func ClearedByCallee(d *dep.Doc) {
	p := d.Item()
	for *p < 5 { // want not terminates
		d.ClearItems()
		*p++
	}
}

func ResetHere(d *dep.Doc) {
	c := d.Cursor()
	for c.X < 5 { // want not terminates
		*d = dep.Doc{}
		c.X++
	}
}

func ResetBetweenCalls(d, other *dep.Doc) {
	for { // want not terminates
		before := d.Size()
		*d, *other = *other, *d
		if d.Size() == before {
			break
		}
	}
}

func ResetInAVariable() {
	var d dep.Doc
	c := d.Cursor()
	for c.X < 5 { // want not terminates
		d = dep.Doc{}
		c.X++
	}
}

func ResetInASlice(all []dep.Doc) {
	c := all[0].Cursor()
	for c.X < 5 { // want not terminates
		clear(all)
		c.X++
	}
}

func ResetLength(d *dep.Doc) {
	text := d.Text()
	for len(*text) < 5 { // want not terminates
		*d = dep.Doc{}
		*text = append(*text, 0)
	}
}

func ResetLarge(p *dep.Page) {
	c := p.Cell()
	for c.X < 5 { // want not terminates
		*p = dep.Page{}
		c.X++
	}
}

func ResetsOtherTypes(f *dep.Flag, p *int) {
	for *p < 5 { // want terminates
		f.Reset()
		*f = dep.Flag{}
		*p++
	}
}
