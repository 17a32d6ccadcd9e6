//go:build go1.22

package old

func StartsAfresh(steps []int) {
	ready, begin := make(chan bool), make(chan bool)
	for _, step := range steps { // want terminates
		go func() {
			if step <= 0 {
				ready <- false
				return
			}
			ready <- true
			<-begin
			for n := 10; n > 0; n -= step { // want terminates: n
			}
		}()
		<-ready
	}
	close(begin)
}
