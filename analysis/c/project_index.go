package c

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/irgen"
	"lariat/analysis/c/internal/libc"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

var outlines = disk.Format[cpp.Outline]{Name: "outline", Limit: source.MaxFileSize >> 20, Decode: func(data []byte) (cpp.Outline, error) {
	text, err := build.DecodeText(data)
	return cpp.Lex(text).Outline(), err
}}

// listing holds the other files of a project, without having preprocessed any.
type listing struct {
	build.Members
	outlines map[string]cpp.Outline
	// view has seen every file that an answer so far rests on.
	view *disk.View
}

func (f *Files) list() *listing {
	view := f.reader.cache.View(f.opened.Unsaved)
	l := &listing{Members: build.MembersOf(view, f.opened.Path, f.opened.Settings), outlines: map[string]cpp.Outline{}, view: view}
	for _, path := range l.Paths {
		if o, err := outlines.Read(view, path); err != nil {
			l.Failures[path] = err
		} else {
			l.outlines[path] = o
		}
	}
	return l
}

// naming returns the files whose own text may define a name, and those that one of them includes or is included by.
func (l *listing) naming(name string) []string {
	named := l.where(func(o cpp.Outline) bool { return o.Names[name] })
	includes := func(whole, part string) bool { return slices.Contains(l.outlines[whole].Includes, filepath.Base(part)) }
	return slices.DeleteFunc(slices.Clone(l.Paths), func(path string) bool {
		return !slices.ContainsFunc(named, func(other string) bool { return other == path || includes(path, other) || includes(other, path) })
	})
}

// hiding returns the files in which a macro may make a name of a part of it, or an included file may define it.
func (l *listing) hiding(name string) []string {
	if _, isStandard := libc.Definer(name); isStandard {
		return nil
	}
	isPart := func(word string) bool {
		return strings.HasSuffix(name, "_"+word) || strings.HasPrefix(name, word+"_") || strings.Contains(name, "_"+word+"_") || word == name
	}
	return l.where(func(o cpp.Outline) bool {
		for word, isNamed := range o.Names {
			if isNamed && strings.HasSuffix(name, "_"+word) {
				return true
			}
		}
		return slices.ContainsFunc(o.Arguments, isPart) || o.Pastes && len(o.Arguments) > 0 || len(o.Includes) > 0
	})
}

func (l *listing) where(holds func(cpp.Outline) bool) []string {
	return slices.DeleteFunc(slices.Clone(l.Paths), func(path string) bool { return l.Failures[path] != nil || !holds(l.outlines[path]) })
}

// member is a file of a project that has been read.
type member struct {
	path, target string
	exports      []string
	constructors []constructor
	// isProgram says that it defines `main`.
	isProgram bool
	// module is nil if the bodies were skipped.
	module *ir.Module
	// survey and assumptions are set if it was read for proofs.
	survey      *project.Survey
	assumptions []ir.Assumption
	err         error
	text        string
	// view has seen the headers.
	view *disk.View
}

// members keeps the files that have been read, since each file of a project asks for the others. Its zero value is ready.
type members struct {
	mu      sync.Mutex
	entries map[memberKey]*memberEntry
}

type memberKey struct {
	path, settings string
	form           form
}

// form says what a file is read for.
type form uint8

const (
	forExports form = iota
	forRuns
	forProofs
)

// formOf returns the one in which to read a file. The opened one is always wanted for runs.
func (f *Files) formOf(path string, wanted form) form {
	if path == f.opened.Path {
		return forRuns
	}
	return wanted
}

type memberEntry struct {
	sync.Mutex
	member
}

// mostMembers is the number of files beyond which the reader starts afresh.
const mostMembers = 2000

// read returns a file as it is now.
func (r *Reader) read(ctx context.Context, s Source, in form) member {
	key := memberKey{s.Path, fmt.Sprintf("%q", s.Settings), in}
	r.members.mu.Lock()
	if r.members.entries == nil || len(r.members.entries) > mostMembers {
		r.members.entries = map[memberKey]*memberEntry{}
	}
	if r.members.entries[key] == nil {
		r.members.entries[key] = &memberEntry{}
	}
	e := r.members.entries[key]
	r.members.mu.Unlock()

	e.Lock()
	defer e.Unlock()
	if e.view != nil && e.text == s.Text && !e.view.Changed(s.Unsaved) {
		return e.member
	}
	m := member{path: s.Path, text: s.Text, view: r.cache.View(s.Unsaved)}
	if in == forProofs {
		m.readForProofs(ctx, s)
	} else {
		r.readForLinking(ctx, &m, s, in == forRuns)
	}
	if ctx.Err() == nil {
		e.member = m
	}
	return m
}

func (r *Reader) readForLinking(ctx context.Context, m *member, s Source, hasBodies bool) {
	unit, configuration, err := r.check(ctx, m.view, s, !hasBodies)
	if m.err, m.target = err, configuration.TargetName(); err == nil {
		m.exports, m.constructors, m.isProgram = irgen.Exports(unit), constructorsOf(s.Path, unit), definesMain(unit)
	}
	if err == nil && hasBodies {
		m.module, m.err = lowerUnit(ctx, unit, configuration, s.Path)
	}
}

// index says which of some files define each name. Nothing in it changes once it is made.
type index struct {
	// definers holds the paths of the files that export each name, in order.
	definers map[string][]string
	// unread holds why a file cannot be read, and leftOut why one that can is not linked.
	unread, leftOut map[string]error
	// starters holds the files that have constructors, in the order of their paths.
	starters []member
}

// indexOf reads the opened file and some others. It returns nil if the context ends.
func (f *Files) indexOf(ctx context.Context, paths []string, in form) *index {
	paths = append([]string{f.opened.Path}, slices.Compact(slices.Sorted(slices.Values(paths)))...)
	read := inParallel(ctx, paths, func(path string) member { return f.member(ctx, path, f.formOf(path, in)) })
	if ctx.Err() != nil {
		return nil
	}
	x := &index{definers: map[string][]string{}, unread: maps.Clone(f.listing().Failures), leftOut: map[string]error{}}
	for _, m := range read {
		for _, name := range m.exports {
			x.definers[name] = append(x.definers[name], m.path)
		}
		if len(m.constructors) > 0 {
			x.starters = append(x.starters, m)
		}
		switch {
		case m.err != nil:
			x.unread[m.path] = m.err
		case m.target != read[0].target:
			x.leftOut[m.path] = fmt.Errorf("is built for `%s`, not for `%s`", m.target, read[0].target)
		}
	}
	slices.SortFunc(x.starters, func(a, b member) int { return strings.Compare(a.path, b.path) })
	x.leaveOutCopies(f.opened.Path, f.copies(ctx, x, read))
	return x
}
