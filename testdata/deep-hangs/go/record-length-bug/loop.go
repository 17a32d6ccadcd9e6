package p

import "encoding/binary"

// Count says how many records of one kind the stream holds. Each starts with its whole size and its kind.
func Count(stream []byte, kind byte) (n int) {
	for len(stream) >= 3 { // want nonterminating
		size := int(binary.BigEndian.Uint16(stream))
		if stream[2] == kind {
			n++
		}
		stream = stream[size:]
	}
	return n
}
