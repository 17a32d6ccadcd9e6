// Package source turns a file's bytes into text, and names places in that text.
//
// Text is UTF-8 whatever the file's encoding, with the file's own line ends. A
// place is a byte offset into it, and becomes a line and a column only for
// display, through [Lines].
package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// ReadFile reads and decodes a file. Its errors do not repeat the path.
func ReadFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > MaxFileSize {
		return "", ErrTooLarge
	}
	return Read(file)
}

// Read reads and decodes a stream, and stops as soon as it proves too large.
func Read(stream io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(stream, MaxFileSize+1))
	if err != nil {
		return "", withoutPath(err)
	}
	return Decode(data)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
