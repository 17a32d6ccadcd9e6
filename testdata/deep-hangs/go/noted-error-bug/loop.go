package p

import "errors"

func word(b []byte) (value int, rest []byte, ok bool) {
	if len(b) < 2 {
		return 0, b, false
	}
	return int(b[0])<<8 | int(b[1]), b[2:], true
}

func skip(b []byte, n int) (rest []byte, ok bool) {
	if len(b) < n {
		return b, false
	}
	return b[n:], true
}

// Fields counts the fields of a message whose first byte is its version. Each field is a size and that many bytes.
func Fields(message []byte) (n int, err error) {
	if len(message) == 0 || message[0] != 2 {
		return 0, errors.New("wrong version")
	}
	for rest := message[1:]; len(rest) > 0; n++ { // want nonterminating
		size, after, hasSize := word(rest)
		after, hasBody := skip(after, size)
		if !hasSize || !hasBody {
			err = errors.New("cut short")
		}
		rest = after
	}
	return n, err
}
