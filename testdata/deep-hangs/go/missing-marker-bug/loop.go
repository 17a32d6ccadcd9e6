package p

import "bytes"

var closing = []byte("END")

func splitLine(text []byte) (first, others []byte) {
	if at := bytes.Index(text, []byte("\n")); at >= 0 {
		return text[:at], text[at+1:]
	}
	return text, nil
}

// Height counts the lines before the closing one.
func Height(text []byte) (n int) {
	for { // want nonterminating
		var line []byte
		if line, text = splitLine(text); bytes.Equal(line, closing) {
			return n
		}
		n++
	}
}
