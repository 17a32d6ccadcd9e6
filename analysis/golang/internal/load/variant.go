package load

import (
	"context"
	"fmt"
	"path/filepath"
)

// configOf returns the build that a file is read in. For one that the user's build leaves out, that is the nearest that takes it.
func (l *Loader) configOf(ctx context.Context, s Source) (*config, error) {
	usual, err := l.usualConfigOf(ctx, s)
	if err != nil || s.isBuiltBy(usual) {
		return usual, err
	}
	including := usual.Including(s.Path, s.Text)
	if including == nil {
		return usual, nil
	}
	key := fmt.Sprintf("%q %q", usual.key, including.Assumption())
	return l.configs.get(ctx, key, keptConfigs, func(context.Context) *config {
		return &config{including, usual.module, usual.stamp, key}
	})
}

// isBuiltBy takes a file that a build system has named, or that the go command would never see, to be built.
func (s Source) isBuiltBy(c *config) bool {
	return s.Files != nil || filepath.Ext(s.Path) != ".go" || c.Takes(s.Path, s.Text)
}
