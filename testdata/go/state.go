package examples

import (
	"go/ast"
	"reflect"
	"sync"
)

// No caller can set these, so a run that needs other values in them is no hang.

var pitch int

func loadPitch() { pitch = 16 }
func init()       { loadPitch() }

func PrivateVariable() {
	for i := 0; i < 99; i += pitch { // want unknown: depends on the value of `pitch`
	}
}

type filler struct{ fill func(*int) }

func NewFiller() *filler { return &filler{func(n *int) { *n = 1 }} }

func (f *filler) PrivateFunction(n int) {
	for at := 0; at < n; { // want unknown: stall
		step := 0
		f.fill(&step)
		at += step
	}
}

type probe struct {
	mu   sync.Mutex
	isUp bool
}

func (p *probe) PollsUnderLock() {
	for good := 0; good < 3; { // want unknown: depends on the call `p.mu.Lock()`
		p.mu.Lock()
		if p.isUp {
			good++
		}
		p.mu.Unlock()
	}
}

func TypeOfAnImport(e ast.Expr) {
	for e != nil { // want nonterminating: `e` does not move
		switch node := e.(type) {
		case *ast.ParenExpr:
			e = node.X
		case *ast.StarExpr:
		default:
			return
		}
	}
}

func NeedsASlice(xs []int, n int) {
	for n > 0 && xs != nil { // want nonterminating: never ends when xs = non-nil, len(xs) = 0, n = 1: when `len(xs)` is 0, `n` does not move
		n -= len(xs)
	}
}

func Reflects(v reflect.Value, visit func(reflect.Value)) {
	n := v.Len()
	for i := 0; i < n; { // want unknown: stall
		visit(v.Index(i))
	}
}
