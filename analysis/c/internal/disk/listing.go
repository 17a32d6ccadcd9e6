package disk

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// Listing gives the paths of the files of each name in a project.
type Listing map[string][]string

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

// Relist makes the next [View.List] look again.
func (c *Cache) Relist() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.listings = nil
}

func list(root string) Listing {
	listing, seen := Listing{}, 0
	for queue := []string{root}; len(queue) > 0 && seen < maxListed; queue = queue[1:] {
		// A folder that cannot be read holds no header.
		entries, _ := os.ReadDir(queue[0])
		seen += len(entries)
		for _, entry := range entries {
			switch name := entry.Name(); {
			case strings.HasPrefix(name, ".") || name == "node_modules":
			case entry.IsDir():
				queue = append(queue, filepath.Join(queue[0], name))
			default:
				listing[name] = append(listing[name], filepath.Join(queue[0], name))
			}
		}
	}
	return listing
}
