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

type link struct{ replies chan string }

func (l *link) Forget() {
	for { // want unknown: conditional
		select {
		case _, isOpen := <-l.replies:
			if !isOpen {
				return
			}
		default:
			return
		}
	}
}

func (l *link) ForgetAndEcho() {
	for { // want not terminates
		select {
		case reply, isOpen := <-l.replies:
			if !isOpen {
				return
			}
			l.replies <- reply
		default:
			return
		}
	}
}
