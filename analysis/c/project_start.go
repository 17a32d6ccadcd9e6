package c

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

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

// Initializers lists the constructors of the opened file's program, by priority and then by path. It reads every file.
// It fails if a file may have a constructor and may or may not be a part of that program.
func (f *Files) Initializers(ctx context.Context) (list []project.Initializer, err error) {
	x := f.indexOf(ctx, f.listing().Paths, false)
	if x == nil {
		return nil, ctx.Err()
	}
	if len(x.unread) > 0 {
		path := slices.Min(slices.Collect(maps.Keys(x.unread)))
		return nil, fmt.Errorf("the constructors are not all known: `%s` %w", filepath.Base(path), x.unread[path])
	}
	var constructors []constructor
	for _, m := range x.starters {
		belongs, err := x.belongs(m, f.opened.Path)
		if err != nil {
			return nil, fmt.Errorf("`%s` has a constructor and may not be in this program: %w", filepath.Base(m.path), err)
		}
		if belongs {
			constructors = append(constructors, m.constructors...)
		}
	}
	slices.SortStableFunc(constructors, func(a, b constructor) int { return cmp.Compare(a.priority, b.priority) })
	for _, c := range constructors {
		list = append(list, c.Initializer)
	}
	return list, nil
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
