package sha256

// The portable code gives the same sums as the assembly.
func block(d *Digest, p []byte) { blockGeneric(d, p) }
