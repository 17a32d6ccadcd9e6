// Package gobuild finds how the go command builds a module: for which machine, and from which files.
package gobuild

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"go/version"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// Build is one configuration of the go command.
type Build struct {
	context build.Context
	// Toolchain is the release of the go command, such as "go1.26". It is empty if none answered.
	Toolchain string
	// Refusal says why the go command does not work in the module, as when go.mod asks for a newer one.
	Refusal error
	// changes is set for a build from [Build.Including].
	changes *changes
}

// String describes the build, for a log.
func (b *Build) String() string {
	c := b.context
	text := fmt.Sprintf("%s/%s, cgo %v, build tags: %q", c.GOOS, c.GOARCH, c.CgoEnabled, c.BuildTags)
	if b.changes != nil {
		text += "; " + b.Assumption()
	}
	return text
}

func (b *Build) platform() platform { return platform{b.context.GOOS, b.context.GOARCH} }

// Arch returns the GOARCH that the sizes and the imports are those of.
func (b *Build) Arch() string {
	if b.changes != nil {
		return b.changes.port.arch
	}
	return b.context.GOARCH
}

// Sizes returns those of the machine's types, or nil for a machine that is not known.
func (b *Build) Sizes() types.Sizes { return types.SizesFor("gc", b.Arch()) }

// Takes reports whether a file is compiled, by its name, its `//go:build` line and its use of cgo.
// A file whose constraints cannot be read counts, so that its error is seen.
func (b *Build) Takes(path, text string) bool {
	context := b.context
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
	isMatch, err := context.MatchFile(filepath.Dir(path), filepath.Base(path))
	if err != nil {
		return true
	}
	if !isMatch || context.CgoEnabled {
		return isMatch
	}
	file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
	return !UsesCgo(file)
}

// UsesCgo reports whether a file imports "C".
func UsesCgo(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
}

// reach adds the release tags up to a version. Any go command that can build the module has them.
func (b *Build) reach(goVersion string) {
	// The limit keeps a mistyped version from making millions of tags.
	const mostReleases = 1000
	tags := slices.Clone(b.context.ReleaseTags)
	for len(tags) < mostReleases {
		next := fmt.Sprint("go1.", len(tags)+1)
		if version.Compare(next, version.Lang(goVersion)) > 0 {
			break
		}
		tags = append(tags, next)
	}
	b.context.ReleaseTags = tags
}
