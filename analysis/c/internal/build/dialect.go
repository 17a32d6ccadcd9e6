package build

import (
	"slices"

	"lariat/analysis/c/internal/target"
)

// Platform returns the machine that the file is read for, and the family of its compiler.
func (c Configuration) Platform() target.Platform { return c.flags.platform }

// HasGNUInline reports whether `inline` means what it did in gcc before C99.
func (c Configuration) HasGNUInline() bool {
	return c.flags.version() < "1999" || slices.Contains(c.flags.doubtful, "__GNUC_GNU_INLINE")
}
