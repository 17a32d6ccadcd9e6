package forms

func zeroThenSignal(p *int, done chan int) {
	*p = 0
	done <- 1
}

func VariableHandedOver() {
	done := make(chan int)
	for at := 0; at < 9; at++ { // want unknown: unsupported
		go zeroThenSignal(&at, done)
		<-done
	}
}

func FieldHandedOver(job *struct{ tries int }) {
	done := make(chan int)
	for ; job.tries < 9; job.tries++ { // want unknown: unsupported
		go zeroThenSignal(&job.tries, done)
		<-done
	}
}
