package forms

func Channels(a, b chan int) {
	if a == nil || b == nil {
		return
	}
	for a != b { // want not terminates
	}
}

func NewChannels() {
	for { // want not terminates
		switch make(chan int) {
		case make(chan int):
			return
		}
	}
}

func NilChannel(a chan int) {
	var b chan int
	for a != nil && a == b { // want terminates
	}
}

func WithoutSize(s []struct{}) {
	for &s[0] == &s[1] { // want not terminates
	}
}
