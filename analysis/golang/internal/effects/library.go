package effects

import (
	"crypto/sha256"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"sync"

	"lariat/analysis/golang/internal/load"
)

// Library keeps the dependencies that have been read, with their summaries. Its zero value is ready, and it is safe for concurrent use.
// A summary depends only on the source, and never on who asked first.
type Library struct {
	mu      sync.Mutex
	sources map[key]*source
}

// key stands for a state of a package and of all below it, in one build.
type key [sha256.Size]byte

// mostSources is the number of packages after which a library starts again.
const mostSources = 128

// Finder reads the dependencies of one package through a library.
type Finder struct {
	library      *Library
	dependencies map[string]*load.Dependency
	sizes        types.Sizes
	keys         map[string]key
}

// For returns the finder for a package. Nothing is read yet.
func (l *Library) For(p *load.Package) *Finder {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.sources == nil || len(l.sources) > mostSources {
		l.sources = map[key]*source{}
	}
	// What a test imports may import the package itself, whose text on disk need not be the one that is read.
	dependencies := p.Dependencies()
	delete(dependencies, p.Types.Path())
	return &Finder{library: l, dependencies: dependencies, sizes: p.Sizes, keys: map[string]key{}}
}

func (f *Finder) keyOf(path string) key {
	if known, isKnown := f.keys[path]; isKnown {
		return known
	}
	hash := sha256.New()
	if listed := f.dependencies[path]; listed != nil {
		// The go command names the compiled file by its content, which covers the build.
		fmt.Fprintf(hash, "%q %q %q", path, listed.Compiled, listed.Stamp)
		for _, imported := range slices.Sorted(maps.Values(listed.Imports)) {
			fmt.Fprintf(hash, " %x", f.keyOf(imported))
		}
	}
	f.keys[path] = key(hash.Sum(nil))
	return f.keys[path]
}

// summaryOf returns nil for a function that may do anything.
func (f *Finder) summaryOf(callee *types.Func) *summary {
	if callee.Pkg() == nil {
		return nil
	}
	path := callee.Pkg().Path()
	listed := f.dependencies[path]
	if listed == nil || listed.Puns || slices.Contains(unread, path) {
		return nil
	}
	if leaf := leafSummary(callee); leaf != nil && listed.IsStandard {
		return leaf
	}
	k, name := f.keyOf(path), callee.Origin().FullName()
	if f.library.sources[k] == nil {
		f.library.sources[k] = f.read(path)
	}
	s := f.library.sources[k]
	if _, isKnown := s.summaries[name]; !isKnown {
		// A cycle of several functions finds this nil. All that leads to the cycle is then unknown, wherever the walk has entered it.
		s.summaries[name] = nil
		s.summaries[name] = f.walk(s, name)
	}
	return s.summaries[name]
}
