// Package disk reads the files that a C file depends on, and keeps what was
// made of each for as long as it does not change.
package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
)

// Cache holds decoded files. Its zero value is ready, and it is safe for concurrent use.
type Cache struct {
	mu      sync.Mutex
	entries map[key]*entry
	bytes   int64
	// listings holds what was found in each project.
	listings map[string]func() Listing
}

// maxCached is the size of the files beyond which the cache starts afresh.
const maxCached = 96 << 20

type key struct{ path, format string }

type entry struct {
	stamp stamp
	// weight is what it adds to the bytes of the cache.
	weight int64
	value  func() (any, error)
}

// stamp changes whenever a file does. It is zero for one that does not exist.
type stamp struct {
	exists         bool
	size, modified int64
	mode           fs.FileMode
	// buffer is the text in an editor, if buffered.
	buffered bool
	buffer   string
}

// View is the files as one reading sees them: each as it was when first asked for.
type View struct {
	cache   *Cache
	buffers Buffers
	stamps  map[string]stamp
	// watched lists the paths that were asked for, but for those of the system.
	watched []string
	// searches are those of [View.Below].
	searches []search
}

// Buffers holds, by path, the texts that an editor has in place of some files.
type Buffers map[string]string

// View starts a reading.
func (c *Cache) View(buffers Buffers) *View {
	return &View{cache: c, buffers: buffers, stamps: map[string]stamp{}}
}

// Identity is the same for all paths to one file.
func Identity(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return filepath.Clean(path)
}

func stampOf(path string, buffers Buffers) stamp {
	info, err := os.Lstat(path)
	isLink := err == nil && info.Mode()&fs.ModeSymlink != 0
	for open, text := range buffers {
		if (isLink || filepath.Base(open) == filepath.Base(path)) && (open == path || Identity(open) == Identity(path)) {
			return stamp{exists: true, size: int64(len(text)), buffered: true, buffer: text}
		}
	}
	if isLink {
		info, err = os.Stat(path)
	}
	switch {
	case errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.ELOOP):
		// Reading it will name the cause.
		return stamp{exists: true, size: 1}
	case err != nil || info.IsDir():
		return stamp{}
	}
	return stamp{exists: true, size: info.Size(), modified: info.ModTime().UnixNano(), mode: info.Mode()}
}

// Has reports whether a file exists. One of the system's is taken not to change.
func (v *View) Has(path string, system bool) bool {
	s, known := v.stamps[path]
	if !known {
		s = stampOf(path, v.buffers)
		if v.stamps[path] = s; !system {
			v.watched = append(v.watched, path)
		}
	}
	return s.exists
}

// Found lists the files that were asked for and are there, and apart from them those of the system.
func (v *View) Found() (own, system []string) {
	isOwn := map[string]bool{}
	for _, path := range v.watched {
		isOwn[path] = true
	}
	for _, path := range slices.Sorted(maps.Keys(v.stamps)) {
		switch {
		case !v.stamps[path].exists:
		case isOwn[path]:
			own = append(own, path)
		default:
			system = append(system, path)
		}
	}
	return own, system
}

// Changed reports whether any file that was asked for has since changed, come or gone.
func (v *View) Changed(buffers Buffers) bool {
	for _, path := range v.watched {
		if stampOf(path, buffers) != v.stamps[path] {
			return true
		}
	}
	return slices.ContainsFunc(v.searches, func(s search) bool { return !slices.Equal(s.paths, v.List(s.root).byExtension[s.extension]) })
}

// Format is a kind of file.
type Format[T any] struct {
	Name string
	// Limit is the size of the largest, in MiB.
	Limit int64
	// IsSlight says that next to nothing is kept of most files, so their size does not count against the cache.
	IsSlight bool
	Decode   func(data []byte) (T, error)
}

// Read decodes a file. Its error completes a sentence that starts with the file's name.
func (f Format[T]) Read(v *View, path string) (decoded T, err error) {
	exists, s := v.Has(path, false), v.stamps[path]
	switch {
	case !exists:
		return decoded, errors.New("does not exist")
	case s.mode&fs.ModeNamedPipe != 0:
		return decoded, errors.New("is a pipe, not a regular file")
	case s.mode&fs.ModeDevice != 0:
		return decoded, errors.New("is a device, not a regular file")
	case !s.mode.IsRegular():
		return decoded, errors.New("is not a regular file")
	case s.size > f.Limit<<20:
		return decoded, fmt.Errorf("is larger than the limit of %d MiB", f.Limit)
	}
	weight := s.size
	if f.IsSlight {
		weight = 0
	}
	value, err := v.cache.entry(key{path, f.Name}, s, weight, func() (any, error) {
		data, err := s.read(path)
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		if err != nil {
			return nil, fmt.Errorf("cannot be read: %w", err)
		}
		return f.Decode(data)
	}).value()
	decoded, _ = value.(T)
	return decoded, err
}

func (c *Cache) entry(k key, s stamp, weight int64, load func() (any, error)) *entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	if old := c.entries[k]; old != nil && old.stamp == s {
		return old
	} else if old != nil {
		c.bytes -= old.weight
	}
	if c.bytes += weight; c.entries == nil || c.bytes > maxCached {
		c.entries, c.bytes = map[key]*entry{}, weight
	}
	c.entries[k] = &entry{s, weight, sync.OnceValues(load)}
	return c.entries[k]
}

// read takes no more than the size that was seen, so that a file of /proc cannot keep it waiting.
func (s stamp) read(path string) ([]byte, error) {
	if s.buffered || s.size == 0 {
		return []byte(s.buffer), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := make([]byte, s.size)
	n, err := io.ReadFull(file, data)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		err = nil
	}
	return data[:n], err
}
