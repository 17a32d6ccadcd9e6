// Package quiet has loops with calls whose effects are easy to overlook. The first rounds look alike, and yet a later one ends the loop.
package quiet

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
)

// A buffered writer passes its bytes on when it is full.

func FlushesToABuffer() {
	var b bytes.Buffer
	w := bufio.NewWriter(&b)
	for b.Len() == 0 { // want not nonterminating
		fmt.Fprintln(w, "a")
	}
}

type counter struct{ n int }

func (c *counter) Write(p []byte) (int, error) {
	c.n += len(p)
	return len(p), nil
}

func FlushesToACounter() {
	c := &counter{}
	w := bufio.NewWriter(c)
	for c.n == 0 { // want not nonterminating
		fmt.Fprint(w, "a")
	}
}

// Formatting calls a method only in a later round.

type witness struct{ isCalled *bool }

func (w witness) String() string {
	*w.isCalled = true
	return ""
}

func LateArgument() {
	isCalled := false
	arguments := []any{witness{&isCalled}}
	for i := 0; !isCalled; i++ { // want not nonterminating
		_ = fmt.Sprint(arguments[:i>>9&1]...)
	}
}

func LateVerb() {
	isCalled := false
	formats := [2]string{"%T", "%v"}
	for i := 0; !isCalled; i++ { // want not nonterminating
		_ = fmt.Sprintf(formats[i>>9&1], witness{&isCalled})
	}
}

// An append adds nothing for many rounds, and then writes in place.

func LateString() {
	a := []byte{0}
	for i := uint8(0); a[0] == 0; i++ { // want not nonterminating
		_ = append(a[:0], "x"[:i/200]...)
	}
}

func LateSlice() {
	a, from := make([]byte, 1), []byte{1}
	for i := 0; a[0] == 0; i++ { // want not nonterminating
		_ = append(a[:0], from[:i>>9&1]...)
	}
}

// A range over a map may start at any key.

func AnyKeyFirst() {
	m := map[int]bool{1: true, 2: true}
	for { // want not nonterminating
		for k := range m { // want not nonterminating
			if k == 2 {
				return
			}
			break
		}
	}
}

func firstKey(m map[string]int) string {
	for k := range m { // want not nonterminating
		return k
	}
	return ""
}

func AnyKeyFirstInACall() {
	m := map[string]int{"a": 1, "b": 2}
	first := firstKey(m)
	for firstKey(m) == first { // want not nonterminating
	}
}

// The collector empties a pool, and runs a finalizer.

func EmptiedPool() {
	made := 0
	pool := sync.Pool{New: func() any { made++; return new(int) }}
	for made < 2 { // want not nonterminating
		pool.Put(pool.Get())
		runtime.GC()
		runtime.GC()
	}
}

func Finalized() {
	var isDone atomic.Bool
	runtime.SetFinalizer(new([100]int), func(*[100]int) { isDone.Store(true) })
	for !isDone.Load() { // want not nonterminating
		runtime.GC()
	}
}

// These do hang, although each round prints or builds something new.

func PrintsACount(data []byte) {
	count := 0
	for at := 0; at < len(data); at += int(data[at]) { // want nonterminating
		count++
		fmt.Println("record", count)
	}
}

func FormatsACount(data []byte) {
	count := 0
	for at := 0; at < len(data); at += int(data[at]) { // want nonterminating
		count++
		fmt.Printf("record %d\n", count)
	}
}

func Appends(data []byte) (starts []int) {
	for at := 0; at < len(data); at += int(data[at]) { // want nonterminating
		starts = append(starts, at)
	}
	return starts
}

type Node struct {
	Next *Node
	At   int
}

func AddsANode(data []byte) (list *Node) {
	for at := 0; at < len(data); at += int(data[at]) { // want nonterminating
		list = &Node{list, at}
	}
	return list
}

// A pointer goes on to a fresh object, but the old address is still held, and the second round notices.

var errRetry = errors.New("retry")

func HeldByAVariable() {
	err := errRetry
	for err == errRetry { // want not nonterminating
		err = errors.New("failed")
	}
}

func HeldAsAKey() {
	p := new(int)
	seen := map[*int]bool{p: true}
	for seen[p] { // want not nonterminating
		p = new(int)
	}
}

// Standard input need not be open for writing.
func WritesToInput() {
	for { // want not nonterminating
		if _, err := os.Stdin.Write([]byte("a")); err != nil {
			return
		}
	}
}
