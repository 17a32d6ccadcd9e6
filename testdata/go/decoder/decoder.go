// Package decoder has a reader that reads from another. That it handles itself moves no input back.
package decoder

import "io"

type decoder struct {
	from io.ByteReader
	step func(*decoder)
}

func (d *decoder) Read([]byte) (int, error) {
	d.step(d)
	return 0, io.EOF
}

func (d *decoder) SkipZeros() {
	d.step = (*decoder).SkipZeros
	from := d.from
	for { // want unknown: conditional: ends when the input of `from` does
		if c, err := from.ReadByte(); err != nil || c != 0 {
			return
		}
	}
}
