package build

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
)

// project finds the headers of a file whose build's flags are not known.
type project struct {
	files *disk.View
	file  string
	// folders are those that the user works in.
	folders []string
	// above caches [project.levels].
	above []string
}

// levels lists the folders from the file's own up to the project's root.
func (p *project) levels() []string {
	if p.above != nil {
		return p.above
	}
	all := unsharedAncestors(p.file)
	top := slices.IndexFunc(all, func(folder string) bool { return holds(folder, ".git", ".hg", ".jj", ".svn") })
	if top < 0 {
		const reach = 2
		top = max(0, slices.IndexFunc(all, func(folder string) bool { return slices.Contains(p.folders, folder) }))
		for i := top + 1; i < len(all) && i <= top+reach; i++ {
			if holds(all[i], "include", "Makefile", "CMakeLists.txt", "meson.build", "configure") {
				top = i
			}
		}
	}
	p.above = all[:top+1]
	return p.above
}

// holds reports whether a folder has a file or a folder with any of some names.
func holds(folder string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, err := os.Lstat(filepath.Join(folder, name))
		return err == nil
	})
}

// unsharedAncestors lists a file's own folder, and those above it that are below any shared one.
func unsharedAncestors(path string) []string {
	all := ancestors(path)
	if end := slices.IndexFunc(all, isShared); end >= 0 {
		return all[:max(1, end)]
	}
	return all
}

// isShared reports whether a folder holds much besides any one project.
func isShared(folder string) bool {
	home, _ := os.UserHomeDir()
	return slices.ContainsFunc([]string{filepath.Dir(folder), home, os.TempDir(), "/usr", "/usr/local"}, func(shared string) bool {
		// Rel ignores case on Windows, where an editor writes `c:` and the system `C:`.
		rest, err := filepath.Rel(shared, folder)
		return err == nil && rest == "."
	})
}

// nearby looks in the folders above the file, and in their usual folders for headers.
func (p *project) nearby(name string, from *cpp.Inclusion) (string, error) {
	for _, level := range p.levels() {
		for _, folder := range []string{level, filepath.Join(level, "include"), filepath.Join(level, "inc")} {
			if path := within(folder, name); p.files.Has(path, false) && disk.Identity(path) != from.Identity {
				return path, nil
			}
		}
	}
	return "", nil
}

// anywhere returns the one file in the project that has a name, or that is nearest to the one that includes it.
func (p *project) anywhere(name string, from *cpp.Inclusion) (string, error) {
	root := p.levels()[len(p.levels())-1]
	if isShared(root) {
		return "", nil
	}
	var nearest []string
	closeness := 0
	for _, path := range p.files.List(root).Paths[filepath.Base(name)] {
		shared := sharedFolders(path, filepath.Clean(from.Path))
		switch {
		case !strings.HasSuffix(filepath.ToSlash(path), "/"+name) || shared < closeness || disk.Identity(path) == from.Identity:
		case shared > closeness:
			nearest, closeness = []string{path}, shared
		default:
			nearest = append(nearest, path)
		}
	}
	switch len(nearest) {
	case 0:
		return "", nil
	case 1:
		return nearest[0], nil
	}
	first, _ := filepath.Rel(root, nearest[0])
	second, _ := filepath.Rel(root, nearest[1])
	return "", fmt.Errorf("could be `%s` or `%s`, so it %w", first, second, errNotFound)
}
