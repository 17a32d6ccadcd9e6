package kinds

import (
	"bufio"
	"bytes"
	"io"
	"log"
	"strings"
)

func Func(next func(int) (*point, bool)) {
	p, ok := next(1)
	q, _ := next(2)
	for ok && p.x == 2 && p == q { // has return result, true
	}
}

var Hooks = []func(*point){raise}

func raise(p *point) { p.y = 9 }

func Known(hook func(*point)) {
	var p point
	hook(&p)
	for p.y == 9 { // has hook := raise
	}
}

type Source interface {
	Next(limit int) ([]byte, [2]int, error)
	Kind() rune
	Close()
}

func StandIn(s Source) {
	kind := s.Kind()
	b, _, err := s.Next(1)
	for kind == 'k' && err != nil && len(b) > 0 && b[0] == 'z' { // has Kind() rune { return 'k' }
	}
}

type shape interface{ sides() int }

type polygon struct{ n int }

func (p polygon) sides() int { return p.n }

func Sealed(s shape) {
	for s.sides() == 5 { // has polygon{n: 5}
	}
}

func Asserted(a, b any) {
	for { // has uint8(0)
		_, isByte := a.(uint8)
		if p, isPoint := b.(*point); !isByte || !isPoint || p.x != 1 {
			return
		}
	}
}

func Stream(r io.Reader, w io.Writer) {
	var b [1]byte
	if _, err := r.Read(b[:]); err != nil || b[0] != 'S' {
		return
	}
	for { // has io.ErrClosedPipe
		if _, err := r.Read(b[:]); err == io.EOF {
			return
		}
		w.Write(b[:])
	}
}

func Buffered(r *bufio.Reader, w *bufio.Writer) {
	if b, _ := r.ReadByte(); b != '#' {
		return
	}
	w.WriteByte('#')
	for { // has bufio.NewReader(&standIn
		if b, _ := r.ReadByte(); b == '\n' {
			return
		}
	}
}

type Readers struct {
	buffer bytes.Buffer
	raw    *bytes.Reader
	text   *strings.Reader
	logger *log.Logger
}

func (r *Readers) Open() {
	a, _ := r.buffer.ReadByte()
	b, _ := r.raw.ReadByte()
	c, _ := r.text.ReadByte()
	for a == 'a' && b == 'b' && c == 'c' && r.logger != nil { // has strings.NewReader("c")
	}
}
