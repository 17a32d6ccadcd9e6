package examples

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
)

// No condition excuses a write that the package shows.

type tally struct{ done, total int }

func (t *tally) restart() {
	defer func() {}()
	*t = tally{total: 10}
}

func (t *tally) Undo() { t.done-- }

func guarded(mu *sync.Mutex, f func()) {
	mu.Lock()
	f()
	mu.Unlock()
}

func WholeStruct(t *tally) {
	for t.done < 10 { // want not terminates
		t.done++
		t.restart()
	}
}

func ThroughAnInterface(t *tally, u interface{ Undo() }) {
	for t.done < 10 { // want not terminates
		t.done++
		u.Undo()
	}
}

func CallbackOfACaller(mu *sync.Mutex) {
	for x := 0; x < 10; x++ { // want not terminates
		guarded(mu, func() { x = 0 })
	}
}

func Cleared(mu *sync.Mutex, s []int) {
	for s[0] < 10 { // want not terminates
		s[0]++
		guarded(mu, func() { clear(s) })
	}
}

func Scanned() {
	for x := 0; x < 10; x++ { // want not terminates
		fmt.Sscan("0", &x)
	}
}

func putBack(b *bytes.Buffer, line string) { b.WriteString(line) }

func Refilled(b *bytes.Buffer) {
	r := bufio.NewReader(b)
	for { // want not terminates
		line, err := r.ReadString('\n')
		if err != nil {
			return
		}
		putBack(b, line)
	}
}

type queue struct{ bytes.Buffer }

func (q *queue) pop() (byte, bool) {
	c, err := q.ReadByte()
	return c, err == nil
}

func Rotated(q *queue) {
	for { // want not terminates
		c, ok := q.pop()
		if !ok {
			return
		}
		_ = q.WriteByte(c)
	}
}

func Collected(s *bufio.Scanner, b *bytes.Buffer) {
	for s.Scan() { // want unknown: conditional: ends when the input of `s` does
		putBack(b, s.Text())
	}
}

func Watched() {
	time.AfterFunc(time.Second, func() { os.Exit(0) })
	for { // want unknown
	}
}

func (t *tally) Retries() func(func() bool) {
	return func(func() bool) { t.done = 0 }
}

func ByAnIterator(t *tally) {
	for t.done < 10 { // want not terminates
		t.done++
		for range t.Retries() { // want unknown: conditional
		}
	}
}

func ByAMethodValue(r *bufio.Reader) {
	back := r.UnreadByte
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil || back() != nil {
			return
		}
	}
}

func digits[T ~int | ~int64](n, base T) (d int) {
	for ; n > 0; d++ { // want not nonterminating
		n /= base
	}
	return d
}

func Digits() int { return digits(12345, 10) }

func Ruled(width int, step uint8) string {
	rule := strings.Repeat("-", int(step)-1)
	for width > 0 { // want not nonterminating
		width -= int(step)
	}
	return rule
}

type parser struct{ in strings.Reader }

func Restored(p *parser) {
	for { // want not terminates
		saved := *p
		if _, err := p.in.ReadByte(); err != nil {
			return
		}
		*p = saved
	}
}

func ThroughAWriter(b *bytes.Buffer) {
	out := bufio.NewWriter(b)
	for { // want not terminates
		c, err := b.ReadByte()
		if err != nil || out.WriteByte(c) != nil || out.Flush() != nil {
			return
		}
	}
}

type lines interface {
	ReadLine() (string, error)
	Undo()
}

func PutBack(in lines) {
	for { // want not terminates
		if _, err := in.ReadLine(); err != nil {
			return
		}
		in.Undo()
	}
}

func InALiteral(b *bytes.Buffer) {
	out := struct{ to interface{ WriteByte(byte) error } }{to: b}
	for { // want not terminates
		if c, err := b.ReadByte(); err != nil || out.to.WriteByte(c) != nil {
			return
		}
	}
}

func AsAMethodValue(b *bytes.Buffer) {
	put := b.WriteByte
	for { // want not terminates
		if c, err := b.ReadByte(); err != nil || put(c) != nil {
			return
		}
	}
}

func Drained(b *bytes.Buffer) {
	for { // want unknown: conditional
		if _, err := b.ReadByte(); err != nil {
			return
		}
	}
}
