package analysis_test

import "runtime/debug"

// Proofs allocate much and keep little, so the tests collect garbage as seldom as the command does.
func init() {
	debug.SetGCPercent(300)
	debug.SetMemoryLimit(2 << 30)
}
