// Package unstated has no go line, which means Go 1.16.
package unstated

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
