package source

import "fmt"

// Limits on a source text, in any language. They are far above real use, and
// keep a generated or damaged file from exhausting memory or the stack.
const (
	// MaxFileSize is the size of the largest file, in bytes.
	MaxFileSize = 32 << 20
	// MaxDepth is how deeply brackets, statements and expressions may nest.
	MaxDepth = 1000
	// MaxLiteralLength is the length of the longest number, in characters.
	MaxLiteralLength = 10000
)

// ErrTooLarge refuses a text of more than [MaxFileSize] bytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", MaxFileSize>>20)
