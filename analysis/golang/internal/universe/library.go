package universe

import (
	"context"
	"crypto/sha256"
	"fmt"
	"go/token"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"lariat/analysis/golang/internal/load"
)

// Library keeps what has been read of dependencies, for all the files that import them. It is safe for concurrent use.
//
// What it holds depends only on the source of each dependency, and never on who asked first.
// It forgets nothing, since the types of one package refer to those of others. To free the memory, start another.
type Library struct {
	positions *token.FileSet
	runtimes  memo[*draft]
	outlines  memo[*outline]
	universes memo[*Universe]
	changes   memo[[]string]
	// expressions counts those that the outlines and the universes hold.
	expressions atomic.Int64
}

// NewLibrary returns an empty library.
func NewLibrary() *Library { return &Library{positions: token.NewFileSet()} }

// Bytes estimates the memory that the library holds.
func (l *Library) Bytes() int64 {
	// This was measured. It takes in the syntax, the types and the form of go/ssa.
	const bytesInAnExpression = 500
	// Each file that was ever parsed also leaves the offsets of its lines.
	lines := int64(l.positions.Base()) / 4
	return bytesInAnExpression*l.expressions.Load() + lines
}

// Sources reads the dependencies of one file through a library. It serves one goroutine.
type Sources struct {
	library *Library
	inputs  *load.Inputs
	keys    map[string]key
	// order and registrants are worked out when the first standard package is initialised.
	order       []string
	registrants map[string][]string
}

// For returns the sources of a file's dependencies. Nothing is read yet.
func (l *Library) For(inputs *load.Inputs) *Sources {
	return &Sources{library: l, inputs: inputs, keys: map[string]key{}}
}

// key stands for a state of a package and of all below it, in one build.
type key [sha256.Size]byte

// of returns the key of a part of the package.
func (k key) of(name string) key { return sha256.Sum256(append(k[:], name...)) }

func (s *Sources) keyOf(path string) key {
	if known, isKnown := s.keys[path]; isKnown {
		return known
	}
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %q\n", path, s.inputs.Arch, s.inputs.GoVersion)
	if listed := s.inputs.Dependencies[path]; listed != nil {
		fmt.Fprintf(hash, "%q %v %q %q %v\n", listed.GoVersion, listed.IsStandard, listed.Files, listed.Stamp, listed.Err)
		for _, written := range slices.Sorted(maps.Keys(listed.Imports)) {
			fmt.Fprintf(hash, "%q %x\n", written, s.keyOf(listed.Imports[written]))
		}
	}
	s.keys[path] = key(hash.Sum(nil))
	return s.keys[path]
}

// memo holds the results of some slow work. Its zero value is ready.
type memo[V any] struct{ entries sync.Map }

type entry[V any] struct {
	// turn is a lock for the other fields. A caller can give up waiting for it.
	turn   chan struct{}
	isDone bool
	value  V
	err    error
}

// get does the work for a key, unless it has been done. Work that was cancelled is not kept, since it may have missed something.
func (m *memo[V]) get(ctx context.Context, k key, work func() (V, error)) (V, error) {
	found, _ := m.entries.LoadOrStore(k, &entry[V]{turn: make(chan struct{}, 1)})
	e := found.(*entry[V])
	select {
	case <-ctx.Done():
		return *new(V), ctx.Err()
	case e.turn <- struct{}{}:
	}
	defer func() { <-e.turn }()
	if !e.isDone && ctx.Err() == nil {
		e.value, e.err = work()
		e.isDone = ctx.Err() == nil
	}
	if !e.isDone {
		return *new(V), ctx.Err()
	}
	return e.value, e.err
}
