package c

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
)

// inclusion is a file that has an `#include` of another C file of the project, and so exports some of the same names.
// No program links both, and each has its own copy of the static variables, so one of them must be left out altogether.
type inclusion struct{ whole, part string }

// copies finds the inclusions among the files that are linked so far. Only a file that has rivals is read again.
func (f *Files) copies(ctx context.Context, x *index, members []member) []inclusion {
	return slices.Concat(inParallel(ctx, members, func(m member) (found []inclusion) {
		rivals := x.rivalsOf(m)
		if len(rivals) == 0 {
			return nil
		}
		isIncluded := f.includedBy(ctx, m.path)
		for _, rival := range rivals {
			if isIncluded[disk.Identity(rival)] {
				found = append(found, inclusion{m.path, rival})
			}
		}
		return found
	})...)
}

// rivalsOf lists the other files that may define some of what a file defines. To share `main` says nothing, since every program has one.
func (x *index) rivalsOf(m member) (paths []string) {
	if x.leftOut[m.path] != nil {
		return nil
	}
	for _, name := range m.exports {
		if name != "main" {
			paths = append(paths, x.definers[name]...)
		}
	}
	// A plug-in may export nothing. Its constructor would still run twice if it were linked beside a file that includes it.
	for _, other := range x.starters {
		if len(m.constructors) > 0 && len(other.exports) == 0 {
			paths = append(paths, other.path)
		}
	}
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool { return path == m.path || x.leftOut[path] != nil })
}

// includedBy returns the identities of all that a file includes, directly or not. The file has been read before, so errors are already known.
func (f *Files) includedBy(ctx context.Context, path string) map[string]bool {
	s, err := f.source(path)
	if err != nil {
		return nil
	}
	configuration, _, err := build.Of(f.reader.cache.View(s.Unsaved), path, s.Settings)
	if err != nil {
		return nil
	}
	isIncluded, options := map[string]bool{}, configuration.Options
	options.Find = func(r cpp.Request) (cpp.Header, error) {
		header, err := configuration.Find(r)
		if err == nil && !r.Probe {
			isIncluded[header.Identity] = true
		}
		return header, err
	}
	_, _ = cpp.Preprocess(ctx, cpp.Header{Path: path, Identity: disk.Identity(path), Text: cpp.Lex(s.Text)}, options)
	return isIncluded
}

// leaveOutCopies keeps the whole, unless the opened file is the part, or the whole is another program, as a test that includes its subject is.
func (x *index) leaveOutCopies(opened string, inclusions []inclusion) {
	for _, in := range inclusions {
		isProgram := slices.Contains(x.definers["main"], in.whole)
		if in.whole != opened && (in.part == opened || isProgram) {
			x.leftOut[in.whole] = fmt.Errorf("includes `%s`, which is linked in its place", filepath.Base(in.part))
		}
	}
	isWholeLeftOut := func(in inclusion) bool { return x.leftOut[in.whole] != nil }
	for _, in := range slices.DeleteFunc(inclusions, isWholeLeftOut) {
		if in.part != opened {
			x.leftOut[in.part] = fmt.Errorf("is included by `%s`, which is linked in its place", filepath.Base(in.whole))
		}
	}
}
