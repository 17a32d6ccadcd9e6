package source

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecode(t *testing.T) {
	const text = "// größer 一 😀\r\nwhile (x ≥ 0) { x-- }\r"
	for name, c := range map[string]struct{ data, want string }{
		"empty":              {"", ""},
		"UTF-8":              {text, text},
		"UTF-8, marked":      {"\ufeff" + text, text},
		"UTF-16LE":           {inUTF16(text, binary.LittleEndian), text},
		"UTF-16BE":           {inUTF16(text, binary.BigEndian), text},
		"UTF-16LE, marked":   {inUTF16("\ufeff"+text, binary.LittleEndian), text},
		"UTF-16BE, marked":   {inUTF16("\ufeff"+text, binary.BigEndian), text},
		"Latin-1":            {"// gr\xf6\xdfer \x80", "// größer €"},
		"Latin-1 amid UTF-8": {"// caf\xe9\nx ≥ 0", "// café\nx ≥ 0"},
		"a stray escape":     {"// \x1b[0m\f\n", "// \x1b[0m\f\n"},
	} {
		if got, err := Decode([]byte(c.data)); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	noise := make([]byte, 4096)
	random := rand.New(rand.NewPCG(1, 1))
	for i := range noise {
		noise[i] = byte(1 + random.IntN(255))
	}
	for name, c := range map[string]struct {
		data string
		want error
	}{
		"an executable":       {"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00", errBinary},
		"zeros":               {strings.Repeat("\x00", 64), errBinary},
		"one zero":            {"while (x > 0) { x--; }\x00\n", errBinary},
		"noise without zeros": {string(noise), errBinary},
		"UTF-32":              {"\xff\xfe\x00\x00x\x00\x00\x00", errUTF32},
		"cut UTF-16":          {"\xff\xfex\x00y", errHalfUTF16},
		"too large":           {strings.Repeat(" ", MaxFileSize+1), ErrTooLarge},
	} {
		if _, err := Decode([]byte(c.data)); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.while")
	if _, err := ReadFile(path); !errors.Is(err, fs.ErrNotExist) || strings.Contains(err.Error(), path) {
		t.Errorf("a missing file: got %v", err)
	}
	if err := os.WriteFile(path, []byte("\ufeffskip"), 0o600); err != nil {
		t.Fatal(err)
	}
	if text, err := ReadFile(path); text != "skip" || err != nil {
		t.Errorf("got %q, %v", text, err)
	}
	if err := os.Truncate(path, 100<<20); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path); !errors.Is(err, ErrTooLarge) {
		t.Errorf("100 MiB: got %v", err)
	}
}

func TestReadStopsAnEndlessStream(t *testing.T) {
	if _, err := Read(rand.NewChaCha8([32]byte{})); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
