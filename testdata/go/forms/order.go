package forms

type counter struct{ n int }

func (c *counter) back() bool {
	c.n--
	return true
}

func first(n int, _ bool) int { return n }

func Declared(c *counter) {
	for c.n < 9 { // want not terminates
		var n, _ = c.n, c.back()
		c.n = n + 1
	}
}

func DeclaredCaptured() {
	i := 0
	back := func() int { i--; return 1 }
	for i < 9 { // want not terminates
		var a, b = i, back()
		i = a + b
	}
}

func BeforeBranch(c *counter) {
	for c.n < 9 { // want not terminates
		c.n = first(c.n, c.n < 99 && c.back()) + 1
	}
}

func stepIf(ok bool) int { return 1 }

func SlicedBeforeBranch() {
	s := []int{1}
	grow := func() bool { s = append(s, 1); return true }
	for len(s) > 0 { // want not terminates
		s = s[stepIf(len(s) > 0 && grow()):]
	}
}

func isSmall(n int) bool { return n < 99 }

func NothingChanges(c *counter) {
	for c.n < 9 { // want terminates
		c.n = first(c.n, c.n > 0 && isSmall(c.n)) + 1
	}
}

func BranchAlone(c *counter) {
	for c.n > 0 && c.back() { // want terminates
	}
}

func DeclaredAndEnds() {
	i := 0
	advance := func() int { i++; return 0 }
	for i < 9 { // want not nonterminating
		var a, b = i, advance()
		i = a + b
	}
}

func BeforeBranchAndEnds() {
	i := 0
	advance := func() bool { i++; return true }
	for i < 9 { // want not nonterminating
		i = first(i, i < 99 && advance())
	}
}

func ArrayAndEnds() {
	var counts [20]int
	advance := func() int { counts[0]++; return 0 }
	for counts[0] < 9 { // want not nonterminating
		var kept, _ = counts, advance()
		counts = kept
	}
}

func ReadForAnEarlierCall() {
	i := 0
	advance := func() int { i++; return 0 }
	for i < 9 { // want nonterminating
		var a, b = first(i, true), advance()
		i = a + b
	}
}
