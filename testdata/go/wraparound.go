package examples

type backlog struct{ count int }

func (b *backlog) FeedsItself(again []bool) {
	for i := 0; i < b.count; i++ { /* want wraparound */ // want terminates
		if again[0] {
			b.count += 2
		}
	}
}
