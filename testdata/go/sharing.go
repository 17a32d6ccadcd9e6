package examples

import "sync"

type cursor struct{ at, end int }

func (c cursor) copyAndStep() { c.at++ }
func (c *cursor) step()       { c.at++ }

func Receivers(n int) {
	var c cursor
	for c.at < n { // want terminates: n - c.at
		c.step()
	}
	var d cursor
	for d.at < n { // want nonterminating
		d.copyAndStep()
	}
}

func Aliases(c, d *cursor, all []cursor) {
	for c.at < c.end { // want terminates: c.end - c.at
		c.at++
	}
	for c.at > 0 { // want not terminates
		c.at--
		d.at++
	}
	for c.end > 0 { // want not terminates
		c.end--
		all[0] = cursor{end: 3}
	}
	for all[0].at > 0 { // want not terminates
		all[0].at--
		copy(all, all[1:])
	}
}

func Panics() {
	var c *cursor
	for { // want not nonterminating
		c.at++
	}
}

func Closures(visit func(func())) {
	i := 0
	advance := func() { i++ }
	for i < 10 { // want terminates: 10 - i
		advance()
	}
	for j := 0; j < 10; j++ { // want terminates: 10 - j
		visit(func() { println(j) })
	}
	for k := 0; k < 10; k++ { // want not terminates
		visit(func() { k = 0 })
	}
}

func recovers(a []int, i int) (next int) {
	defer func() { _ = recover() }()
	return a[i]*0 + i + 1
}

func Recovered(a []int) {
	for i := 0; i < 10; { // want not terminates
		i = recovers(a, i)
	}
}

func Goroutines(ready *sync.Mutex, c *cursor) {
	done := false
	go func() { done = true }()
	for !done { // want unknown: depends on `done`, which another goroutine may change
	}
	for c.at > 0 { // want unknown: conditional
		c.at--
		ready.Lock()
	}
}

func Serves(requests chan int, stop chan struct{}) {
	for { // want unknown: depends on which case of the `select` is ready
		select {
		case <-requests:
		case <-stop:
			return
		}
	}
}

type node struct{ next *node }

func Walks(n *node) {
	for ; n != nil; n = n.next { // want unknown: conditional: ends if the `next` chain from `n` ends
	}
}

func stride(n, step int) {
	for ; n > 0; n -= step { // want terminates
	}
}

func Strides() { stride(9, 2) }

// lariat: requires step >= 1
func Contracted(n, step int) {
	for ; n > 0; n -= step { // want terminates
	}
}

func Breaks() { Contracted(9, 0) /* want broken */ }

func Depth(a []int) int { // want terminates: len(a)
	if len(a) < 2 {
		return 0
	}
	return 1 + max(Depth(a[:len(a)/2]), Depth(a[len(a)/2:]))
}

func Stuck(n int) int { // want nonterminating
	if n == 0 {
		return 0
	}
	return Stuck(n)
}
