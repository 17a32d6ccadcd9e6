package examples

type backlog struct{ count int }

func (b *backlog) FeedsItself(again []bool) {
	for i := 0; i < b.count; i++ { /* want wraparound */ // want terminates
		if again[0] {
			b.count += 2
		}
	}
}

func WrongWay(n int, a []int) (sum int) {
	for i := n; i > 0; i++ { /* want wraparound */ // want terminates
		sum += i
	}
	for i := 0; i < n; i-- { /* want wraparound */ // want terminates
		sum += i
	}
	for i := len(a) - 1; i >= 0; i++ { /* want wraparound */ // want terminates
		sum += i
	}
	return sum
}

// A call through a value may take memory, which would run out before the counter wraps.
func WrongWayThroughAValue(n int, visit func(int)) {
	for i := n; i > 0; i++ { // want unknown
		visit(i)
	}
}
