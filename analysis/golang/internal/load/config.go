package load

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"lariat/internal/gobuild"
)

// config is how the files of a module are built. It never changes.
type config struct {
	*gobuild.Build
	module gobuild.Module
	// stamp is that of the files which it rests on.
	stamp string
	// key tells it from all others.
	key string
}

const keptConfigs = 16

func (l *Loader) usualConfigOf(ctx context.Context, s Source) (*config, error) {
	var module gobuild.Module
	if s.Path != "" {
		module = gobuild.ModuleOf(s.folder())
	}
	stamp, _ := stampOf(configFiles(s.folder()))
	runsGo := s.Path != "" && !s.RunsNothing
	key := fmt.Sprintf("%q %q %v %q", module, s.Tags, runsGo, stamp)
	return l.configs.get(ctx, key, keptConfigs, func(ctx context.Context) *config {
		if runsGo {
			return &config{gobuild.Ask(ctx, module, s.Tags), module, stamp, key}
		}
		return &config{gobuild.Guess(module, s.Tags), module, stamp, key}
	})
}

func (c *config) isOutdatedIn(folder string) bool {
	stamp, _ := stampOf(configFiles(folder))
	return stamp != c.stamp
}

// importPath is the true one for the standard library, whose models go by it. Any other package gets one that no import can have.
func (c *config) importPath(folder, name string) string {
	relative, err := filepath.Rel(c.module.Folder, folder)
	if err == nil && c.module.Path == "std" && !strings.HasSuffix(name, "_test") {
		return filepath.ToSlash(relative)
	}
	return "./" + name
}
