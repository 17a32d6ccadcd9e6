package runtime

import "unsafe"

const (
	replacement = 0xfffd
	lastRune    = 0x10ffff
)

func concat(a, b string) string {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0:
		return a
	}
	joined := make([]byte, len(a)+len(b))
	copy(joined, a)
	copy(joined[len(a):], b)
	return frozen(joined)
}

// frozen makes a string of bytes that nothing else refers to.
func frozen(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func equalStrings(a, b string) bool { return len(a) == len(b) && CompareStrings(a, b) == 0 }

// CompareStrings returns -1, 0 or 1.
func CompareStrings(a, b string) int {
	for i := range min(len(a), len(b)) {
		switch x, y := a[i], b[i]; {
		case x < y:
			return -1
		case x > y:
			return 1
		}
	}
	return max(-1, min(len(a)-len(b), 1))
}

func bytesToString(b []byte) string {
	own := make([]byte, len(b))
	copy(own, b)
	return frozen(own)
}

func stringToBytes(s string) []byte {
	b := make([]byte, len(s), Rounded(uintptr(len(s)), false))
	copy(b, s)
	return b
}

func stringToRunes(s string) []rune {
	count := 0
	for range s {
		count++
	}
	runes := make([]rune, 0, Rounded(4*uintptr(count), false)/4)
	for _, r := range s {
		runes = append(runes, r)
	}
	return runes
}

func runesToString(runes []rune) string {
	b := make([]byte, 0, 4*len(runes))
	for _, r := range runes {
		b = appendRune(b, int64(r))
	}
	return frozen(b)
}

func runeToString(r int64) string { return frozen(appendRune(make([]byte, 0, 4), r)) }

func isRune(r int64) bool { return 0 <= r && r < 0xd800 || 0xe000 <= r && r <= lastRune }

// lengthOf returns the number of bytes in a rune's encoding.
func lengthOf(r int64) int {
	switch {
	case r < 1<<7:
		return 1
	case r < 1<<11:
		return 2
	case r < 1<<16:
		return 3
	}
	return 4
}

// appendRune needs room for the encoding.
func appendRune(b []byte, r int64) []byte {
	if !isRune(r) {
		r = replacement
	}
	start, length := len(b), lengthOf(r)
	b = b[:start+length]
	for i := length - 1; i > 0; i-- {
		b[start+i] = 0x80 | byte(r&0x3f)
		r >>= 6
	}
	b[start] = byte(r)
	if length > 1 {
		b[start] |= 0xff << (8 - length)
	}
	return b
}

// decodeRune returns the rune that starts at an index, and the index of the next.
func decodeRune(s string, at int) (rune, int) {
	first := s[at]
	if first < 0x80 {
		return rune(first), at + 1
	}
	// The leading ones of the first byte count the bytes.
	length := 1
	for first<<length >= 0x80 {
		length++
	}
	if length < 2 || length > 4 || length > len(s)-at {
		return replacement, at + 1
	}
	r := int64(first & (0x7f >> length))
	for i := 1; i < length; i++ {
		if s[at+i]&0xc0 != 0x80 {
			return replacement, at + 1
		}
		r = r<<6 | int64(s[at+i]&0x3f)
	}
	if !isRune(r) || lengthOf(r) != length {
		return replacement, at + 1
	}
	return rune(r), at + length
}
