package forms

func Words(s []byte) (last [4]byte) {
	for len(s) > 0 { // want terminates: len(s)
		last, s = [4]byte(s), s[4:]
	}
	return last
}

func Viewed() {
	var a [3]int
	p := (*[2]int)(a[1:])
	for ; a[1] < 10; a[1]++ { // want not terminates
		p[0] = 0
	}
}

func EitherLength[T [2]int | [3]int](x T) {
	for i := 0; i < 2; i++ { // want unknown: unsupported
		x[i] = 0
	}
}

func Closes[C chan int | chan string](all []C) {
	for _, c := range all { // want terminates
		close(c)
	}
}
