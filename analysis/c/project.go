package c

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// Files offers the C files of a project to the linker. A file's key is its path. It is safe for concurrent use.
type Files struct {
	reader *Reader
	// opened is the file that the project was found from. It is always a part of it.
	opened  Source
	listing func() *listing
	// form is the one in which its modules are wanted.
	form form
	// isListed says that the other files have been looked at.
	isListed atomic.Bool
	// isAlone is nil until that is known.
	isAlone atomic.Pointer[bool]

	mu sync.Mutex
	// definers holds the answer for each name, and refusals why a file in one of those cannot be linked.
	definers map[string][]string
	refusals map[string]error
	// read holds the files that have been read, each as it was at first.
	read map[memberKey]member
}

// Project returns the project of a file, and reads nothing yet.
func (r *Reader) Project(s Source) *Files {
	f := &Files{reader: r, opened: s, form: forRuns, definers: map[string][]string{}, refusals: map[string]error{}, read: map[memberKey]member{}}
	f.listing = sync.OnceValue(func() *listing {
		defer f.isListed.Store(true)
		return f.list()
	})
	return f
}

// Definers returns the files that export a name. It reads only those whose text shows it and, if none of those defines it, those in which a macro may.
// Files that cannot be read may define anything, and are always among the result.
func (f *Files) Definers(ctx context.Context, name string) []string {
	f.mu.Lock()
	paths, isKnown := f.definers[name]
	f.mu.Unlock()
	if isKnown {
		return paths
	}
	x := f.indexOf(ctx, f.listing().naming(name), f.form)
	if x != nil && len(x.definers[name]) == 0 {
		x = f.indexOf(ctx, f.listing().hiding(name), forExports)
	}
	if x == nil {
		return nil
	}
	isLeftOut := func(path string) bool { return x.leftOut[path] != nil }
	paths = slices.DeleteFunc(slices.Clone(x.definers[name]), isLeftOut)
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(paths) == 0 {
		// Lowering these fails, which tells the user why the name has no body.
		for _, path := range x.definers[name] {
			paths, f.refusals[path] = append(paths, path), x.leftOut[path]
		}
	}
	maps.Copy(f.refusals, x.unread)
	f.definers[name] = slices.Concat(paths, slices.Sorted(maps.Keys(x.unread)))
	return f.definers[name]
}

// Replacers is like [Files.Definers] for a name of the system. Without a database, only the opened file is known to be in the program.
func (f *Files) Replacers(ctx context.Context, name string) []string {
	if f.listing().HasDatabase {
		return f.Definers(ctx, name)
	}
	return []string{f.opened.Path}
}

// Lower reads one file of the project. For the opened file it looks at no other.
func (f *Files) Lower(ctx context.Context, path string) (*ir.Module, error) {
	if refusal := f.refusalOf(path); refusal != nil && path != f.opened.Path {
		return nil, refusal
	}
	m := f.member(ctx, path, forRuns)
	return m.module, m.err
}

func (f *Files) refusalOf(path string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.refusals[path]
}

// Changed reports whether any other file that an answer rests on is no longer as it was.
func (f *Files) Changed(unsaved map[string]string) bool {
	if !f.isListed.Load() {
		return false
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, m := range f.read {
		if m.view != nil && m.path != f.opened.Path && m.view.Changed(unsaved) {
			return true
		}
	}
	return f.listing().view.Changed(unsaved)
}

func (f *Files) member(ctx context.Context, path string, in form) member {
	key := memberKey{path: path, form: in}
	f.mu.Lock()
	m, isRead := f.read[key]
	f.mu.Unlock()
	if isRead {
		return m
	}
	if s, err := f.source(path); err != nil {
		m = member{path: path, err: err}
	} else {
		m = f.reader.read(ctx, s, in)
	}
	if ctx.Err() == nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.read[key] = m
	}
	return m
}

// source returns a file with its unsaved text, or else with the one on disk.
func (f *Files) source(path string) (Source, error) {
	if path == f.opened.Path {
		return f.opened, nil
	}
	// Another file may include the opened one, and must see the same text.
	unsaved := map[string]string{}
	maps.Copy(unsaved, f.opened.Unsaved)
	unsaved[f.opened.Path] = f.opened.Text
	text, err := build.ReadText(f.reader.cache.View(unsaved), path)
	return Source{Path: path, Text: text, Settings: f.listing().Settings, Unsaved: unsaved}, err
}

// alone offers only the opened file.
type alone struct{ *Files }

func (a alone) Definers(context.Context, string) []string { return []string{a.opened.Path} }

func (a alone) Replacers(ctx context.Context, name string) []string { return a.Definers(ctx, name) }

func (alone) IsAlone(context.Context) bool { return true }

func (alone) MayCallMain(context.Context) bool { return false }

func (a alone) Initializers(ctx context.Context) ([]project.Initializer, error) {
	return inOrder(slices.Clone(a.member(ctx, a.opened.Path, forRuns).constructors)), ctx.Err()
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
