// Package iterators has functions that go on after the body of a `range` over them has left.
package iterators

import (
	"iter"
	"os"
)

type Lexer struct{ pos int }

// ahead looks at the next token, and then goes back.
func (l *Lexer) ahead() iter.Seq[int] {
	return func(yield func(int) bool) {
		saved := l.pos
		defer func() { l.pos = saved }()
		yield(saved)
	}
}

func (l *Lexer) Continues(n int) {
next:
	for l.pos < n { // want not terminates
		at := l.pos
		for range l.ahead() { // want terminates
			l.pos = at + 1
			continue next
		}
		return
	}
}

func (l *Lexer) Breaks(n int) {
	for l.pos < n { // want not terminates
		at, isFound := l.pos, false
		for range l.ahead() { // want terminates
			l.pos, isFound = at+1, true
			break
		}
		if !isFound {
			return
		}
	}
}

func (l *Lexer) step() bool {
	at := l.pos
	for range l.ahead() { // want terminates
		l.pos = at + 1
		return true
	}
	return false
}

func (l *Lexer) Returns(n int) {
	for l.pos < n && l.step() { // want not terminates
	}
}

func (l *Lexer) Jumps(n int) {
	for l.pos < n { // want not terminates
		at := l.pos
		for range l.ahead() { // want terminates
			l.pos = at + 1
			goto found
		}
		return
	found:
	}
}

func (l *Lexer) CountsByItself(n int) {
	for i := 0; i < n; i++ { // want terminates: n - i
		for range l.ahead() { // want terminates
			break
		}
	}
}

func last(yield func() bool) {
	yield()
	os.Exit(0)
}

func Exits() {
	for { // want not nonterminating
		for range last { // want terminates
			break
		}
	}
}
