package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var (
	errBinary    = errors.New("this is a binary file, not source text")
	errUTF32     = errors.New("the file is in UTF-32; save it as UTF-8")
	errHalfUTF16 = errors.New("the file is in UTF-16 but ends in the middle of a character")
)

// Decode turns a file's bytes into UTF-8 text without a byte-order mark. It
// reads UTF-8 and UTF-16, marked or not, and takes any other byte for Latin-1.
// Line ends stay as they are.
func Decode(data []byte) (string, error) {
	if len(data) > MaxFileSize {
		return "", ErrTooLarge
	}
	if hasPrefix(data, "\xff\xfe\x00\x00") || hasPrefix(data, "\x00\x00\xfe\xff") {
		return "", errUTF32
	}
	var text string
	switch order := utf16Order(data); {
	case order == nil:
		text = decodeBytes(data)
	case len(data)%2 == 0:
		text = decodeUTF16(data, order)
	default:
		return "", errHalfUTF16
	}
	if looksBinary(text) {
		return "", errBinary
	}
	return strings.TrimLeft(text, "\ufeff"), nil
}

func hasPrefix(data []byte, prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }

// utf16Order returns nil unless data is UTF-16. Without a mark, the sign is
// that program text is largely ASCII, whose high bytes are zero.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case hasPrefix(data, "\xff\xfe"):
		return binary.LittleEndian
	case hasPrefix(data, "\xfe\xff"):
		return binary.BigEndian
	case len(data)%2 != 0 || bytes.IndexByte(data, 0) < 0:
		return nil
	}
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	high, low := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	switch {
	case high*16 < len(data) || high < 4*low:
		return nil
	case high == zeros[1]:
		return binary.LittleEndian
	default:
		return binary.BigEndian
	}
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// decodeBytes falls back a byte at a time, so that one Latin-1 comment does not
// garble the UTF-8 around it. Windows-1252 is what editors mean by Latin-1.
func decodeBytes(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// looksBinary allows a stray control character, such as an escape in a comment.
func looksBinary(text string) bool {
	controls := 0
	for i := range len(text) {
		switch b := text[i]; {
		case b == 0:
			return true
		case b < '\t' || b > '\r' && b < ' ':
			controls++
		}
	}
	return controls > 3 && controls*32 > len(text)
}
