package sha1

// The portable code gives the same sums as the assembly.
func block(d *digest, p []byte) { blockGeneric(d, p) }
