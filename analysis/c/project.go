package c

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/irgen"
	"lariat/analysis/internal/ir"
)

// Files offers the C files of a project to the linker. A file's key is its path. It is safe for concurrent use.
type Files struct {
	reader *Reader
	// opened is the file that the project was found from. It is always a part of it.
	opened Source

	// turn holds a token while the index is read or made. Unlike a mutex, it can be waited for under a context.
	turn  chan struct{}
	index *index
}

// index says which files define each name. Nothing in it changes once it is made.
type index struct {
	settings build.Settings
	// definers holds the paths of the files that export each name, in order.
	definers map[string][]string
	// unread holds why a file cannot be read, and leftOut why one that can is not linked.
	unread, leftOut map[string]error
	// starters holds the files that have constructors, in the order of their paths.
	starters []member
}

// Project returns the project of a file, and reads nothing yet.
func (r *Reader) Project(s Source) *Files {
	return &Files{reader: r, opened: s, turn: make(chan struct{}, 1)}
}

// Definers returns the files that export a name. A macro can make any name, so the first call reads every file.
// Those that cannot be read may define anything, and are always among the result.
func (f *Files) Definers(ctx context.Context, name string) []string {
	index, err := f.indexed(ctx)
	if err != nil {
		return nil
	}
	isLeftOut := func(path string) bool { return index.leftOut[path] != nil }
	paths := slices.DeleteFunc(slices.Clone(index.definers[name]), isLeftOut)
	if len(paths) == 0 {
		// Lowering these fails, which tells the user why the name has no body.
		paths = index.definers[name]
	}
	return slices.Concat(paths, slices.Sorted(maps.Keys(index.unread)))
}

// Lower reads one file of the project. For the opened file it looks at no other.
func (f *Files) Lower(ctx context.Context, path string) (*ir.Module, error) {
	if path == f.opened.Path {
		return f.reader.Exact(ctx, f.opened)
	}
	index, err := f.indexed(ctx)
	switch {
	case err != nil:
		return nil, err
	case index.unread[path] != nil:
		return nil, index.unread[path]
	case index.leftOut[path] != nil:
		return nil, index.leftOut[path]
	}
	s, err := f.source(path, index.settings)
	if err != nil {
		return nil, err
	}
	return f.reader.Exact(ctx, s)
}

// source returns a file with its unsaved text, or else with the one on disk.
func (f *Files) source(path string, settings build.Settings) (Source, error) {
	if path == f.opened.Path {
		return f.opened, nil
	}
	// Another file may include the opened one, and must see the same text.
	unsaved := map[string]string{}
	maps.Copy(unsaved, f.opened.Unsaved)
	unsaved[f.opened.Path] = f.opened.Text
	text, err := build.ReadText(f.reader.cache.View(unsaved), path)
	return Source{Path: path, Text: text, Settings: settings, Unsaved: unsaved}, err
}

// indexed makes the index once. If the context ends first, the next caller starts again.
func (f *Files) indexed(ctx context.Context) (*index, error) {
	select {
	case f.turn <- struct{}{}:
		defer func() { <-f.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if f.index == nil {
		made := f.makeIndex(ctx)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		f.index = made
	}
	return f.index, nil
}

// member is what is known of a file without lowering it.
type member struct {
	path, target string
	exports      []string
	constructors []constructor
	err          error
}

func (f *Files) makeIndex(ctx context.Context) *index {
	found := build.MembersOf(f.reader.cache.View(f.opened.Unsaved), f.opened.Path, f.opened.Settings)
	members := inParallel(ctx, append([]string{f.opened.Path}, found.Paths...), func(path string) member {
		return f.survey(ctx, path, found.Settings)
	})
	if ctx.Err() != nil {
		return nil
	}
	x := &index{settings: found.Settings, definers: map[string][]string{}, unread: found.Failures, leftOut: map[string]error{}}
	opened := members[0]
	for _, m := range members {
		for _, name := range m.exports {
			x.definers[name] = append(x.definers[name], m.path)
		}
		if len(m.constructors) > 0 {
			x.starters = append(x.starters, m)
		}
		switch {
		case m.err != nil:
			x.unread[m.path] = m.err
		case m.target != opened.target:
			x.leftOut[m.path] = fmt.Errorf("is built for `%s`, not for `%s`", m.target, opened.target)
		}
	}
	slices.SortFunc(x.starters, func(a, b member) int { return strings.Compare(a.path, b.path) })
	x.leaveOutCopies(f.opened.Path, f.copies(ctx, x, members))
	return x
}

func (f *Files) survey(ctx context.Context, path string, settings build.Settings) member {
	s, err := f.source(path, settings)
	if err != nil {
		return member{path: path, err: err}
	}
	configuration, _, err := build.Of(f.reader.cache.View(s.Unsaved), path, s.Settings)
	if err != nil {
		return member{path: path, err: err}
	}
	unit, _, err := f.reader.check(ctx, s, true)
	if err != nil {
		return member{path: path, target: configuration.TargetName(), err: err}
	}
	return member{path: path, target: configuration.TargetName(), exports: irgen.Exports(unit), constructors: constructorsOf(path, unit)}
}

// inParallel maps a list on all cores. If the context ends, some of the results are zero.
func inParallel[From, To any](ctx context.Context, list []From, work func(From) To) []To {
	results, next := make([]To, len(list)), make(chan int)
	var workers sync.WaitGroup
	for range min(len(list), runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := range next {
				results[i] = work(list[i])
			}
		})
	}
	for i := 0; i < len(list) && ctx.Err() == nil; i++ {
		next <- i
	}
	close(next)
	workers.Wait()
	return results
}
