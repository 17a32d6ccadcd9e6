// Package project links modules: it finds the definition of a name in another file, another package or a library.
//
// Modules are read on demand. A program that calls nothing outside its own module costs no other.
package project

import (
	"context"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/internal/ir"
)

// Source offers the modules of some code, such as the C files of a folder or the model of a library.
// A module is known by a key of the source's choosing, such as a file's path.
type Source interface {
	// Definers returns the keys of the modules that may export a definition of a name. It may give too many, but not too few.
	Definers(ctx context.Context, name string) []string
	// Lower returns a module. A [Project] asks for each once, unless the context ends.
	Lower(ctx context.Context, key string) (*ir.Module, error)
}

// Unread names a module that could not be read. What it would have defined has no body.
type Unread struct {
	Key string
	Err error
}

// Project links the modules of its sources. It is safe for concurrent use.
type Project struct {
	sources []Source

	mu      sync.Mutex
	entries map[entryKey]*entry
	tables  map[*ir.Module]table
	unread  []Unread
}

type entryKey struct {
	source int
	key    string
}

// entry is a module that is read by the first goroutine to ask for it.
type entry struct {
	sync.Mutex
	module *ir.Module
	err    error
}

// New returns a project. A name is sought in each source in turn, so the user's code goes before the libraries.
func New(sources ...Source) *Project {
	return &Project{sources: sources, entries: map[entryKey]*entry{}, tables: map[*ir.Module]table{}}
}

// Open returns a module of the first source, in which a program can start.
func (p *Project) Open(ctx context.Context, key string) (*ir.Module, error) {
	return p.module(ctx, entryKey{0, key})
}

// Unread lists the modules that were needed and could not be read, each once, in the order of their keys.
func (p *Project) Unread() []Unread {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.SortedFunc(slices.Values(p.unread), func(a, b Unread) int { return strings.Compare(a.Key, b.Key) })
}

func (p *Project) module(ctx context.Context, key entryKey) (*ir.Module, error) {
	p.mu.Lock()
	if p.entries[key] == nil {
		p.entries[key] = &entry{}
	}
	e := p.entries[key]
	p.mu.Unlock()

	e.Lock()
	defer e.Unlock()
	if e.module != nil || e.err != nil {
		return e.module, e.err
	}
	module, err := p.sources[key.source].Lower(ctx, key.key)
	switch {
	case ctx.Err() != nil:
		// That is no fault of the module's, and the next caller may have more time.
		return nil, ctx.Err()
	case err != nil:
		e.err = err
		p.mu.Lock()
		defer p.mu.Unlock()
		p.unread = append(p.unread, Unread{key.key, err})
	default:
		e.module = module
	}
	return e.module, e.err
}
