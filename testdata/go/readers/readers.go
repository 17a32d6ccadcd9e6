// Package readers has loops that go on although the data that they read has an end.
package readers

import (
	"bufio"
	"io"
	"reflect"
)

type tape struct {
	data []byte
	at   int
}

func (t *tape) Read(into []byte) (int, error) {
	if t.at >= len(t.data) {
		return 0, io.EOF
	}
	n := copy(into, t.data[t.at:])
	t.at += n
	return n, nil
}

func (t *tape) again() { t.at = 0 }

func MovedByAField(t *tape, into []byte) {
	var in io.Reader = t
	for { // want not terminates
		if _, err := in.Read(into[:1]); err != nil {
			return
		}
		t.at = 0
	}
}

func MovedUnderTheLibrary(t *tape) {
	in := bufio.NewReader(t)
	for { // want not terminates
		if _, err := in.ReadByte(); err != nil {
			return
		}
		t.again()
	}
}

// stuck moves only a copy of itself.
type stuck struct{ data []byte }

func (s stuck) ReadByte() (byte, error) {
	if len(s.data) == 0 {
		return 0, io.EOF
	}
	first := s.data[0]
	s.data = s.data[1:]
	return first, nil
}

func NeverMoves(data []byte) {
	var in io.ByteReader = stuck{data}
	for { // want not terminates
		if _, err := in.ReadByte(); err != nil {
			return
		}
	}
}

func SplitsInPlace(lines *bufio.Scanner) {
	lines.Split(func(data []byte, _ bool) (int, []byte, error) { return 0, data[:1], nil })
	for lines.Scan() { // want not terminates
	}
}

func FedByReflection(jobs chan int) {
	for job := range jobs { // want not terminates
		reflect.ValueOf(jobs).Send(reflect.ValueOf(job))
	}
}

func reset(target any) { reflect.ValueOf(target).Elem().SetZero() }

func ResetByReflection() {
	for i := 0; i < 10; i++ { // want not terminates
		reset(&i)
	}
}

func FromTheCaller(in io.Reader, into []byte) {
	for { // want unknown: conditional: ends when the input of `in` does
		if _, err := in.Read(into[:1]); err != nil {
			return
		}
	}
}

func FilledByRead(in io.Reader, b []byte) {
	for b[0] < 9 { // want unknown: unsupported
		b[0]++
		in.Read(b)
	}
}

func FilledByReadFull(in io.Reader, b []byte) {
	for b[0] < 9 { // want unknown: unsupported
		b[0]++
		io.ReadFull(in, b)
	}
}
