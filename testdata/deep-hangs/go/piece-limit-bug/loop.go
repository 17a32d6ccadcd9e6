package p

import "io"

type Link struct {
	Out    io.Writer
	limit  int
	failed error
}

// Agree records the largest piece that the other side takes.
func (l *Link) Agree(limit uint16) { l.limit = int(limit) }

func (l *Link) Send(message []byte) error {
	return l.inPieces(message, l.limit)
}

func (l *Link) inPieces(rest []byte, limit int) error {
	for l.failed == nil && len(rest) != 0 { // want nonterminating
		n := min(limit, len(rest))
		_, l.failed = l.Out.Write(rest[:n])
		rest = rest[n:]
	}
	return l.failed
}
