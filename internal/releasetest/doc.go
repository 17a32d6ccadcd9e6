//go:build release

// Package releasetest runs what `make release` has packed: the Windows build
// under Wine, and the arm64 build under QEMU. Run it by `make test-release`.
package releasetest
