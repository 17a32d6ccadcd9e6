package server

import (
	"context"
	"maps"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"lariat/analysis"
	"lariat/internal/source"
)

// reader is an [analysis.Reader].
type reader interface {
	Parse(context.Context, analysis.Source) *analysis.File
	Rescan()
}

// A reading is a text as it was parsed in certain surroundings.
type reading struct {
	file *analysis.File
	// basis is nil if the text alone decides.
	basis *surroundings
	// differs reports whether a file that it rests on is another now, given these buffers. It asks the disk.
	differs func(unsaved map[string]string) bool

	// packageFolder is that of a Go file. An edit can bring any file there into its package.
	packageFolder string

	// withdrawn says that it was found to be out of date. It stays so.
	withdrawn atomic.Bool
	// unrelated holds the paths of buffers that have changed without affecting it.
	unrelated sync.Map
}

// read gives up, with an error, once the document is closed.
func (s *server) read(doc *document, text string, focus *source.Span) *reading {
	if !doc.judged() {
		return &reading{file: &analysis.File{}}
	}
	// Most editors strip the mark. Blanks in its place keep every offset.
	if rest, marked := strings.CutPrefix(text, byteOrderMark); marked {
		text = strings.Repeat(" ", len(byteOrderMark)) + rest
	}
	if !doc.hasBuild() {
		return &reading{file: analysis.Parse(doc.ctx, doc.language, text)}
	}
	from, packageFolder := s.cReader, ""
	if doc.language == analysis.Go {
		// The settings may forbid the go command.
		s.awaitSettings()
		from, packageFolder = s.goReader, filepath.Dir(doc.path)
	}
	now := s.surroundings.Load()
	file := from.Parse(doc.ctx, analysis.Source{
		Language: doc.language, Text: text, Path: doc.path, Build: now.workspace.buildOf(doc.path), Unsaved: now.unsaved, Focus: focus,
		InBatch: doc.isSwept,
	})
	r := &reading{file: file, basis: now, differs: file.Outdated, packageFolder: packageFolder}
	for path, text := range now.unsaved {
		if text == lostText && r.restsOnBuffer(path) {
			r.file = lostTrackOf(code(filepath.Base(path)))
		}
	}
	return r
}

func lostTrackOf(what string) *analysis.File {
	message := "Lariat could not read an edit, and has lost track of " + what + ". Save or reopen the file."
	return &analysis.File{Errors: []source.Error{{Message: message}}}
}

func (r *reading) restsOnBuffer(path string) bool {
	others := maps.Clone(r.basis.unsaved)
	delete(others, path)
	return r.differs(others)
}

// outdated compares with the disk as well as with the editor.
func (r *reading) outdated(now *surroundings) bool {
	return r.basis != nil && (r.basis.workspace != now.workspace || r.differs(now.unsaved))
}

// outdatedByEditor is for every keystroke: it asks the disk only at the first change to each buffer.
func (r *reading) outdatedByEditor(now *surroundings) bool {
	if r.basis == nil || r.basis == now {
		return false
	}
	var changed []string
	for _, buffers := range []map[string]string{r.basis.unsaved, now.unsaved} {
		for path := range buffers {
			before, was := r.basis.unsaved[path]
			after, is := now.unsaved[path]
			if _, unrelated := r.unrelated.Load(path); !unrelated && (was != is || before != after) {
				changed = append(changed, path)
			}
		}
	}
	if r.basis.workspace != now.workspace || len(changed) > 0 && r.differs(now.unsaved) {
		return true
	}
	for _, path := range changed {
		if filepath.Dir(path) != r.packageFolder {
			r.unrelated.Store(path, true)
		}
	}
	return false
}

// outdatedBySaves leaves out what has been typed and not saved.
func (r *reading) outdatedBySaves(now *surroundings) bool {
	if r.basis == nil {
		return false
	}
	saved := &surroundings{workspace: now.workspace, unsaved: maps.Clone(now.unsaved)}
	for path := range now.edited {
		delete(saved.unsaved, path)
		if text, was := r.basis.unsaved[path]; was {
			saved.unsaved[path] = text
		}
	}
	return r.outdated(saved)
}

func (r *reading) hasOtherBuffers(now *surroundings) bool {
	return r.basis != nil && !maps.Equal(r.basis.unsaved, now.unsaved)
}

// mayFindMore says that something was missing, and may have turned up since.
func (r *reading) mayFindMore(now *surroundings) bool {
	return r.basis != nil && r.basis.scans != now.scans && len(r.file.Warnings)+len(r.file.Errors) > 0
}

// holds reports whether a reading's results may be shown, and withdraws it if
// a test finds it out of date. The caller does not hold s.mu.
func (s *server) holds(r *reading, outdated func(*reading, *surroundings) bool) bool {
	if !r.withdrawn.Load() && outdated(r, s.surroundings.Load()) {
		r.withdrawn.Store(true)
		s.resultsChanged()
	}
	return !r.withdrawn.Load()
}
