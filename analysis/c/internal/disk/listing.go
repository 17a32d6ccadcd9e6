package disk

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Listing is the files of a project.
type Listing struct {
	// Paths holds those of the files of each name.
	Paths map[string][]string
	// IsCut says that there were too many to look at all.
	IsCut bool
	// byExtension holds the paths again, in the order in which they were found.
	byExtension map[string][]string
}

// maxListed bounds the files and folders that are looked at in one project.
const maxListed = 50_000

// List returns the files below a folder, but for hidden ones and those behind links.
func (v *View) List(root string) Listing {
	c := v.cache
	c.mu.Lock()
	if c.listings == nil {
		c.listings = map[string]func() Listing{}
	}
	if c.listings[root] == nil {
		c.listings[root] = sync.OnceValue(func() Listing { return list(root) })
	}
	listing := c.listings[root]
	c.mu.Unlock()
	return listing()
}

// search is a call of [View.Below], with its answer.
type search struct {
	root, extension string
	paths           []string
}

// Below returns those files of [View.List] that have an extension. The view has changed once a later listing has others.
func (v *View) Below(root, extension string) []string {
	paths := v.List(root).byExtension[extension]
	v.searches = append(v.searches, search{root, extension, paths})
	return slices.Clone(paths)
}

// Relist makes the next [View.List] look again.
func (c *Cache) Relist() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.listings = nil
}

// BufferedBelow returns the files in an editor that [View.List] would give if they were saved.
func (v *View) BufferedBelow(root string) (paths []string) {
	for _, path := range slices.Sorted(maps.Keys(v.buffers)) {
		rest, err := filepath.Rel(root, path)
		// The way out of the root starts with a dot, as a hidden name does.
		if err == nil && !slices.ContainsFunc(strings.Split(rest, string(filepath.Separator)), isSkipped) {
			paths = append(paths, path)
		}
	}
	return paths
}

func isSkipped(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

func list(root string) Listing {
	paths, byExtension, queue := map[string][]string{}, map[string][]string{}, []string{root}
	for seen := 0; len(queue) > 0 && seen < maxListed; queue = queue[1:] {
		// A folder that cannot be read holds no header.
		entries, _ := os.ReadDir(queue[0])
		seen += len(entries)
		for _, entry := range entries {
			switch name := entry.Name(); {
			case isSkipped(name):
			case entry.IsDir():
				queue = append(queue, filepath.Join(queue[0], name))
			default:
				path, extension := filepath.Join(queue[0], name), filepath.Ext(name)
				paths[name] = append(paths[name], path)
				byExtension[extension] = append(byExtension[extension], path)
			}
		}
	}
	return Listing{paths, len(queue) > 0, byExtension}
}
