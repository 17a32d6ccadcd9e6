// Package other has types whose fields a test of package kinds cannot name.
package other

type mode int

type state struct{ depth int }

type Cursor struct {
	Open  bool
	step  int
	mode  mode
	inner struct{ text string }
	state *state
}

func (c *Cursor) IsStuck() bool {
	return c.Open && c.step == 3 && c.state.depth == 4
}

func (c *Cursor) IsAtWord() bool { return c.mode == 2 && c.inner.text == "go" }

type item struct{ n int }

type List struct{ items []item }

func (l *List) IsStuck() bool { return len(l.items) == 1 && l.items[0].n == 2 }
