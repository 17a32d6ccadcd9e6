package examples

import (
	"bytes"
	"container/list"
	"encoding/base64"
	"fmt"
	"maps"
	"strings"
)

func Escapes(s []byte) {
	for i := 0; i < len(s); i++ { // want not terminates
		if s[i] == '"' {
			s = append(s[:i+1], s[i:]...)
			s[i] = '\\'
		}
	}
}

func Doubles(s []int) {
	for len(s) > 0 { // want not terminates
		s = append(s, s...)
	}
}

func Remakes(b []byte) {
	for len(b) > 0 { // want not terminates
		b = make([]byte, 2*len(b))
	}
}

func Chases(l *list.List, m map[int]int) {
	for i := 0; i < l.Len(); i++ { // want not terminates
		l.PushBack(i)
	}
	for i, n := 0, len(m); i < n; i++ { // want not terminates
		m[i+1] = 1
		n = len(m)
	}
}

func Fills(a []int, n int) {
	for len(a) < n { // want terminates: n - len(a)
		a = append(a, 0)
	}
}

func Refills(b *bytes.Buffer, r *strings.Reader, m, other map[int]bool, text []byte) {
	for { // want not terminates
		line, err := b.ReadString('\n')
		if err != nil {
			break
		}
		fmt.Fprint(b, line)
	}
	for { // want not terminates
		if _, err := r.ReadByte(); err != nil {
			break
		}
		*r = *strings.NewReader("again")
	}
	for len(m) > 0 { // want not terminates
		clear(m)
		maps.Copy(m, other)
	}
	for encoding := base64.StdEncoding; ; { // want not terminates
		if _, err := encoding.Decode(text, text); err != nil {
			break
		}
	}
}

func Leaps(i, n int) {
	for ; i < n; i += 4096 { // want unknown: conditional: decreases n - i, unless `n` is near the end of `int`
	}
}

func AsksTooMuch(n int) {
	for n > 1<<45 { // want not nonterminating
		_ = make(chan int, n)
	}
}
