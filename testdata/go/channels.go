package examples

func Polls[C ~chan int | ~<-chan int](c C, n int) (got int) {
	for i := 0; i < n; i++ { // want terminates: n - i
		select {
		case <-c:
			got++
		default:
		}
	}
	for range c { // want unknown: conditional
	}
	return got
}

func Offers[C chan int | chan<- int](c C, n int) {
	for i := 0; i < n; i++ { // want terminates: n - i
		select {
		case c <- i:
		default:
		}
		close(make(C))
	}
}

func Echoes[C chan int | <-chan int](in C, out chan int) {
	for v := range in { // want not terminates
		out <- v
	}
}
