package gobuild

import (
	"slices"
	"strings"
)

// changes say how a build that was made for one file differs from the user's.
type changes struct {
	// phrases has one for each change.
	phrases []string
	// port gives the sizes and the imports. isMoved says that the platform has changed.
	port    platform
	isMoved bool
	// importTags are the tags that the imports are read with. importsLag says that those cannot follow some change.
	importTags []string
	importsLag bool
}

func (c *changes) note(phrase string, importsFollow bool) {
	c.phrases = append(c.phrases, phrase)
	c.importsLag = c.importsLag || !importsFollow
}

// Assumption says what a build from [Build.Including] takes for granted. It is empty for any other.
func (b *Build) Assumption() string {
	c := b.changes
	if c == nil {
		return ""
	}
	text := "the build has " + strings.Join(c.phrases, " and ")
	switch {
	case c.port != b.platform():
		text += ", with the sizes and imports of " + c.port.String()
	case c.importsLag:
		text += ", with the imports of the installed toolchain"
	}
	return text
}

// Settings returns what to add to the environment and to the flags of the go command, to have it make this build. The tags are the user's.
func (b *Build) Settings(tags []string) (environment, flags []string) {
	c := b.changes
	if c == nil {
		return nil, TagFlags(tags)
	}
	if c.isMoved {
		environment = []string{"GOOS=" + c.port.os, "GOARCH=" + c.port.arch, "CGO_ENABLED=0"}
	}
	// An empty list must be given too, since it replaces that of GOFLAGS.
	return environment, []string{"-tags=" + strings.Join(c.importTags, ",")}
}

// IsForScripts reports whether the build was given the tag `ignore`. By custom, each file that needs it is a program by itself.
func (b *Build) IsForScripts() bool {
	return b.changes != nil && slices.Contains(b.context.BuildTags, "ignore")
}
