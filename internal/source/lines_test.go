package source

import (
	"math"
	"strings"
	"testing"
)

func TestPositions(t *testing.T) {
	long := strings.Repeat("é😀", 300)
	text := "a\r\né😀b\rc\n\n" + long + "d\n"
	lines := NewLines(text)
	for _, c := range []struct{ offset, line, characters, units int }{
		{0, 0, 0, 0},
		{1, 0, 1, 1},
		{strings.Index(text, "b"), 1, 2, 3},
		{strings.Index(text, "c"), 2, 0, 0},
		{strings.Index(text, "d"), 4, 600, 900},
		{len(text), 5, 0, 0},
	} {
		if line, column := lines.Position(c.offset); line != c.line+1 || column != c.characters+1 {
			t.Errorf("Position(%d) = %d:%d, want %d:%d", c.offset, line, column, c.line+1, c.characters+1)
		}
		if line, column := lines.UTF16(c.offset); line != c.line || column != c.units {
			t.Errorf("UTF16(%d) = %d:%d, want %d:%d", c.offset, line, column, c.line, c.units)
		}
		if offset := lines.Offset(c.line, c.units); offset != c.offset {
			t.Errorf("Offset(%d, %d) = %d, want %d", c.line, c.units, offset, c.offset)
		}
	}
}

func TestPlacesOutsideTheTextAreMovedIn(t *testing.T) {
	lines := NewLines("a😀\r\nb")
	for _, c := range []struct{ line, column, offset int }{
		{-1, 3, 0}, {0, -1, 0}, {0, 2, 1}, {0, math.MaxInt, 5}, {1, 9, 8}, {math.MaxInt, 0, 8},
	} {
		if offset := lines.Offset(c.line, c.column); offset != c.offset {
			t.Errorf("Offset(%d, %d) = %d, want %d", c.line, c.column, offset, c.offset)
		}
	}
	for _, c := range []struct{ offset, line, column int }{{-1, 0, 0}, {3, 0, 1}, {6, 0, 3}, {math.MaxInt, 1, 1}} {
		if line, column := lines.UTF16(c.offset); line != c.line || column != c.column {
			t.Errorf("UTF16(%d) = %d:%d, want %d:%d", c.offset, line, column, c.line, c.column)
		}
	}
}
