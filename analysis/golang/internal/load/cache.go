package load

import (
	"context"
	"slices"
	"sync"
)

// cache keeps the last few results of some slow work. Callers that want the same one share its making,
// and no caller waits for another's. The zero value is ready.
type cache[K comparable, V any] struct {
	mu sync.Mutex
	// entries start with the one that was used last.
	entries []*entry[K, V]
}

type entry[K comparable, V any] struct {
	key K
	// value and panicked may be read once done is closed.
	value    V
	panicked any
	done     chan struct{}
	// waiting counts the callers that want it. When the last gives up, its making is cancelled.
	waiting int
	cancel  context.CancelFunc
}

// get returns the value for a key, and makes it if it is not among the last `kept`. It returns as soon as ctx ends,
// even where the work, such as the type checker's, can only be left to finish.
func (c *cache[K, V]) get(ctx context.Context, key K, kept int, work func(context.Context) V) (V, error) {
	e := c.join(ctx, key, kept, work)
	defer c.leave(e)
	select {
	case <-ctx.Done():
		return *new(V), ctx.Err()
	case <-e.done:
	}
	if e.panicked != nil {
		panic(e.panicked)
	}
	return e.value, nil
}

func (c *cache[K, V]) join(ctx context.Context, key K, kept int, work func(context.Context) V) *entry[K, V] {
	c.mu.Lock()
	defer c.mu.Unlock()
	var e *entry[K, V]
	if at := slices.IndexFunc(c.entries, func(e *entry[K, V]) bool { return e.key == key }); at >= 0 {
		e = c.entries[at]
		c.entries = slices.Delete(c.entries, at, at+1)
	} else {
		e = start(context.WithoutCancel(ctx), key, work)
	}
	e.waiting++
	older := c.entries[:min(len(c.entries), kept-1)]
	c.entries = slices.Concat([]*entry[K, V]{e}, older)
	return e
}

func start[K comparable, V any](ctx context.Context, key K, work func(context.Context) V) *entry[K, V] {
	ctx, cancel := context.WithCancel(ctx)
	e := &entry[K, V]{key: key, done: make(chan struct{}), cancel: cancel}
	go func() {
		defer close(e.done)
		defer func() { e.panicked = recover() }()
		e.value = work(ctx)
	}()
	return e
}

func (c *cache[K, V]) leave(e *entry[K, V]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e.waiting--
	if e.waiting > 0 {
		return
	}
	if !e.isDone() {
		c.entries = slices.DeleteFunc(c.entries, func(other *entry[K, V]) bool { return other == e })
	}
	e.cancel()
}

func (e *entry[K, V]) isDone() bool {
	select {
	case <-e.done:
		return true
	default:
		return false
	}
}

// drop forgets the values that pass a test, among those that are ready.
func (c *cache[K, V]) drop(test func(V) bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.DeleteFunc(c.entries, func(e *entry[K, V]) bool {
		return e.isDone() && (e.panicked != nil || test(e.value))
	})
}
