package load

import (
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"strings"

	"lariat/internal/source"
)

func sizes() types.Sizes {
	if known := types.SizesFor("gc", build.Default.GOARCH); known != nil {
		return known
	}
	return types.SizesFor("gc", "amd64")
}

// siblings returns, by path, the texts that the build compiles together with a file, and whether it compiles that one.
// Tests count only for a test.
func siblings(s Source) (texts map[string]string, isActive bool) {
	texts = map[string]string{s.name(): s.Text}
	if s.Path == "" {
		return texts, true
	}
	folder, own := filepath.Dir(s.Path), packageOf(s.Text)
	isActive = matches(s, s.Path, s.Text)
	if !isActive && strings.Contains(s.Text, "//go:build ignore") {
		return texts, false
	}
	paths := map[string]bool{}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		paths[filepath.Join(folder, entry.Name())] = entry.Type().IsRegular() || entry.Type()&os.ModeSymlink != 0
	}
	for path := range s.Unsaved {
		paths[path] = filepath.Dir(path) == folder
	}
	for path, isFile := range paths {
		if !isFile || path == s.Path || filepath.Ext(path) != ".go" || isTest(path) && !isTest(s.Path) {
			continue
		}
		text, isOpen := s.Unsaved[path]
		if !isOpen {
			text, _ = source.ReadFile(path)
		}
		if packageOf(text) == own && matches(s, path, text) {
			texts[path] = text
		}
	}
	return texts, isActive
}

func isTest(path string) bool { return strings.HasSuffix(path, "_test.go") }

func packageOf(text string) string {
	if file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly); err == nil {
		return file.Name.Name
	}
	return ""
}

// matches applies a file's name and its `//go:build` line.
func matches(s Source, path, text string) bool {
	context := build.Default
	context.BuildTags = s.Tags
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
	isMatch, err := context.MatchFile(filepath.Dir(path), filepath.Base(path))
	return isMatch || err != nil || filepath.Ext(path) != ".go"
}

// folderStamp changes with the Go files beside a source, and spares a poll their reading.
func folderStamp(s Source) string {
	var paths []string
	entries, _ := os.ReadDir(filepath.Dir(s.Path))
	for _, entry := range entries {
		if path := filepath.Join(filepath.Dir(s.Path), entry.Name()); filepath.Ext(path) == ".go" && path != s.Path {
			paths = append(paths, path)
		}
	}
	return stampOf(paths)
}
