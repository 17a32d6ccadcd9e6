package c

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/irgen"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/project"
)

// constructor is a function that runs before the program.
type constructor struct {
	project.Initializer
	priority int64
}

func constructorsOf(path string, unit *sema.Unit) (list []constructor) {
	for _, c := range unit.Constructors {
		list = append(list, constructor{project.Initializer{Key: path, Name: irgen.Referent(c.Function).Name}, c.Priority})
	}
	return list
}

// Initializers lists the constructors of the opened file's program, by priority and then by path. It reads only the files whose text shows one, so it may miss some.
// Those of a file that may or may not be a part of that program are in doubt.
func (f *Files) Initializers(ctx context.Context) (list []project.Initializer, err error) {
	candidates := f.listing().mayConstruct()
	x := f.indexOf(ctx, candidates, forExports)
	if x == nil {
		return nil, ctx.Err()
	}
	if f.listing().HasOtherLanguages {
		list = append(list, project.Initializer{Doubt: errors.New("the constructors are not all known: the project has files that are not C")})
	}
	for _, path := range slices.Sorted(maps.Keys(x.unread)) {
		doubt := fmt.Errorf("the constructors are not all known: `%s` %w", filepath.Base(path), x.unread[path])
		list = append(list, project.Initializer{Key: path, Doubt: doubt})
	}
	if x = f.indexOf(ctx, slices.Concat(candidates, f.rivalsOf(x.starters)), forExports); x == nil {
		return nil, ctx.Err()
	}
	var constructors []constructor
	for _, m := range x.starters {
		belongs, doubt := x.belongs(m, f.opened.Path)
		if doubt != nil {
			doubt = fmt.Errorf("`%s` has a constructor and may not be in this program: %w", filepath.Base(m.path), doubt)
		}
		for _, c := range m.constructors {
			if c.Doubt = doubt; belongs || doubt != nil {
				constructors = append(constructors, c)
			}
		}
	}
	return append(list, inOrder(constructors)...), nil
}

// mayConstruct returns the files whose text shows a constructor, or includes another file's.
func (l *listing) mayConstruct() []string {
	return l.where(func(o cpp.Outline) bool { return o.MayConstruct || len(o.Includes) > 0 })
}

// rivalsOf returns the files that tell whether some others are in the program: those that may define `main`, or a name that one of the others does.
func (f *Files) rivalsOf(starters []member) []string {
	var names []string
	for _, m := range starters {
		if m.path != f.opened.Path {
			names = append(append(names, "main"), m.exports...)
		}
	}
	return f.listing().where(func(o cpp.Outline) bool {
		return slices.ContainsFunc(names, func(name string) bool { return o.Names[name] })
	})
}

func inOrder(constructors []constructor) (list []project.Initializer) {
	slices.SortStableFunc(constructors, func(a, b constructor) int { return cmp.Compare(a.priority, b.priority) })
	for _, c := range constructors {
		list = append(list, c.Initializer)
	}
	return list
}

// belongs reports whether a file is linked into the program of the opened one, or why that is not known.
func (x *index) belongs(m member, opened string) (bool, error) {
	programs := x.definers["main"]
	switch {
	case m.path == opened:
		return true, nil
	case x.leftOut[m.path] != nil, slices.Contains(programs, m.path) && slices.Contains(programs, opened):
		return false, nil
	case len(programs) > 1:
		return false, fmt.Errorf("%d files define `main`", len(programs))
	}
	for _, name := range m.exports {
		for _, path := range x.definers[name] {
			if path != m.path && x.leftOut[path] == nil {
				return false, fmt.Errorf("`%s` defines `%s` too", filepath.Base(path), name)
			}
		}
	}
	return true, nil
}
