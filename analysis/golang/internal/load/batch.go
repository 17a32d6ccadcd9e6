package load

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
)

// batch holds the last few packages that were read in one. Without it, each of a package's n files would read all n.
type batch struct {
	mu   sync.Mutex
	read []batched
}

type batched struct {
	from Source
	p    *Package
	m    members
}

func (l *Loader) readInBatch(ctx context.Context, s Source) (*Package, members, error) {
	if known, isKnown := l.batch.find(s); isKnown {
		return known.p, known.m, nil
	}
	p, m, err := l.read(ctx, s)
	if err == nil && m.isActive {
		l.batch.add(batched{s, p, m})
	}
	return p, m, err
}

func (b *batch) find(s Source) (batched, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, known := range b.read {
		text, isMember := known.m.texts[s.Path]
		// A file that was named need not be a sibling of its own siblings.
		isMutual := s.mayBeSibling(known.from.Path) && isTest(s.Path) == isTest(known.from.Path)
		if isMember && isMutual && text == s.Text && isBuiltAlike(s, known.from) {
			return known, true
		}
	}
	return batched{}, false
}

func isBuiltAlike(a, b Source) bool {
	describe := func(s Source) string {
		return fmt.Sprintf("%q %v %p %q", s.Tags, s.RunsNothing, s.Importer, s.GoVersion)
	}
	return describe(a) == describe(b) && slices.Equal(a.Files, b.Files) && maps.Equal(a.Unsaved, b.Unsaved)
}

func (b *batch) add(latest batched) {
	b.mu.Lock()
	defer b.mu.Unlock()
	older := b.read[:min(len(b.read), keptPackages-1)]
	b.read = slices.Concat([]batched{latest}, older)
}

func (b *batch) end() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.read = nil
}
