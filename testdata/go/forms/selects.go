package forms

func Requeues(c chan int) {
	for v := range c { // want unknown: unsupported
		select {
		case c <- v:
		default:
		}
	}
}

func Forwards(c chan int, out chan string) {
	for range c { // want unknown: conditional
		select {
		case out <- "":
		default:
		}
	}
}
