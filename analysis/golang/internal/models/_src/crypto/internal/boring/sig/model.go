package sig

// The real one only leaves a mark in the binary.
func StandardCrypto() {}
