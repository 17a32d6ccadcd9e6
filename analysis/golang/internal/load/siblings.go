package load

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lariat/internal/source"
)

// members are the files that the build compiles together with one. Tests count only for a test.
type members struct {
	texts map[string]string
	// unread says, by path, why a file that may be among them could not be read.
	unread map[string]error
	// isActive says that the user's build compiles the one that was asked about.
	isActive bool
	// stamp is that of the files on disk, and unsaved holds the texts that were read in their place.
	stamp   string
	unsaved map[string]string
}

func membersOf(s Source, c *config) members {
	m := members{texts: map[string]string{s.name(): s.Text}, unread: map[string]error{}, isActive: true, unsaved: s.unsavedSiblings()}
	if s.Path == "" {
		return m
	}
	isBuilt := func(path, text string) bool { return s.Files != nil || c.Takes(path, text) }
	m.isActive = c.Assumption() == "" && s.isBuiltBy(c)
	paths := s.siblingsOnDisk()
	m.stamp = s.stampWith(paths)
	own := packageOf(s.Text)
	if own == "" || c.IsForScripts() {
		return m
	}
	for _, path := range slices.AppendSeq(paths, maps.Keys(m.unsaved)) {
		text, err := s.read(path)
		if !isBuilt(path, text) {
			continue
		}
		switch name := packageOf(text); {
		case err != nil:
			m.unread[path] = err
		case name == "":
			m.unread[path] = errors.New("it does not start with a package clause")
		case name == own:
			m.texts[path] = text
		}
	}
	return m
}

// differFor reports whether a source now has others. It reads them only if a stamp or a buffer has changed.
func (m members) differFor(now Source, c *config) bool {
	if now.Path == "" {
		return false
	}
	stamp := now.stampWith(now.siblingsOnDisk())
	if stamp == m.stamp && maps.Equal(now.unsavedSiblings(), m.unsaved) {
		return false
	}
	again := membersOf(now, c)
	return !maps.Equal(again.texts, m.texts) || len(again.unread) != len(m.unread)
}

// digest tells apart any two that are checked differently.
func (m members) digest() string {
	digest := sha256.New()
	for _, path := range slices.Sorted(maps.Keys(m.texts)) {
		fmt.Fprintf(digest, "%q %d ", path, len(m.texts[path]))
		_, _ = io.WriteString(digest, m.texts[path])
	}
	fmt.Fprint(digest, m.unread)
	return string(digest.Sum(nil))
}

// mayBeSibling goes by the name alone.
func (s Source) mayBeSibling(path string) bool {
	if s.Files != nil && !slices.Contains(s.Files, path) {
		return false
	}
	isBeside := path != s.Path && filepath.Dir(path) == s.folder()
	return isBeside && filepath.Ext(path) == ".go" && (!isTest(path) || isTest(s.Path))
}

func (s Source) siblingsOnDisk() []string {
	return slices.DeleteFunc(goFilesIn(s.folder()), func(path string) bool { return !s.mayBeSibling(path) })
}

// stampWith includes the source's own file, so that all the files of a package have the same stamp.
func (s Source) stampWith(siblings []string) string {
	paths := slices.Concat(siblings, []string{s.Path})
	slices.Sort(paths)
	stamp, _ := stampOf(paths)
	return stamp
}

func (s Source) unsavedSiblings() map[string]string {
	unsaved := maps.Clone(s.Unsaved)
	maps.DeleteFunc(unsaved, func(path, _ string) bool { return !s.mayBeSibling(path) })
	return unsaved
}

func (s Source) read(path string) (string, error) {
	if text, isOpen := s.Unsaved[path]; isOpen {
		return text, nil
	}
	// A link may lead to a pipe, whose reading could wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", errors.New("it is not a regular file")
	}
	return source.ReadFile(path)
}

func isTest(path string) bool { return strings.HasSuffix(path, "_test.go") }

func packageOf(text string) string {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly)
	if err != nil {
		return ""
	}
	return file.Name.Name
}
