// Package old is in a Go whose loops have one variable for all their turns.
package old

func Starts(steps []int) {
	ready, begin := make(chan bool), make(chan bool)
	for _, step := range steps { // want terminates
		go func() {
			if step <= 0 {
				ready <- false
				return
			}
			ready <- true
			<-begin
			for n := 10; n > 0; n -= step { // want not terminates
			}
		}()
		<-ready
	}
	close(begin)
}

func Empties(m map[int]int) {
	for len(m) > 0 { // want terminates: len(m)
		for key := range m { // want terminates
			delete(m, key)
			break
		}
	}
}

func Lags(n int) {
	var last *int
	for i := 0; i < n; i++ { // want not terminates
		if last != nil {
			*last = 0
		}
		last = &i
	}
}
