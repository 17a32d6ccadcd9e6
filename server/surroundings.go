package server

import (
	"maps"
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/uri"

	"lariat/internal/source"
)

// surroundings is all that the reading of a C or Go text depends on, besides the
// disk. It never changes: [server.alter] replaces it.
type surroundings struct {
	workspace *workspace
	// unsaved holds, by path, the open texts that differ from their files.
	unsaved map[string]string
	// edited marks those that have been typed in since they were opened or saved.
	edited map[string]bool
	// scans counts the times that headers or packages may have come or gone.
	scans int
}

// lostText stands for a buffer whose text is not known.
const lostText = "\x00"

// alter needs s.mu held. The caller sees to it that a review follows.
func (s *server) alter(change func(*surroundings)) {
	next := *s.surroundings.Load()
	next.unsaved, next.edited = maps.Clone(next.unsaved), maps.Clone(next.edited)
	change(&next)
	s.surroundings.Store(&next)
	s.publishing.raise()
}

// shareBuffer lets other documents read a document's current text in place of its file.
// The caller holds s.mu.
func (s *server) shareBuffer(doc *document, edited bool) {
	if doc.path == "" {
		return
	}
	s.alter(func(next *surroundings) {
		next.unsaved[doc.path] = doc.current.text
		if doc.current.lost {
			next.unsaved[doc.path] = lostText
		}
		if delete(next.edited, doc.path); edited {
			next.edited[doc.path] = true
		}
	})
	if edited {
		s.reviewAfterTyping.Reset(typingPause)
	} else {
		s.reviewing.raise()
	}
}

// dropBuffer has a file read from the disk again. The caller holds s.mu.
func (s *server) dropBuffer(path string) {
	if _, shared := s.surroundings.Load().unsaved[path]; shared {
		s.alter(func(next *surroundings) {
			delete(next.unsaved, path)
			delete(next.edited, path)
		})
		s.reviewing.raise()
	}
}

// dropSavedBuffers goes by the disk, since an editor that reloads a file reports an edit and no save.
func (s *server) dropSavedBuffers() {
	for path, text := range s.surroundings.Load().unsaved {
		if !isOnDisk(path, text) {
			continue
		}
		s.mu.Lock()
		if s.surroundings.Load().unsaved[path] == text {
			s.dropBuffer(path)
		}
		s.mu.Unlock()
	}
}

func isOnDisk(path, text string) bool {
	// Opening a pipe could wait for ever.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	saved, err := source.ReadFile(path)
	return err == nil && saved == strings.TrimPrefix(text, byteOrderMark)
}

// rescan has missing headers and packages sought again.
func (s *server) rescan() {
	s.cReader.Rescan()
	s.goReader.Rescan()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.alter(func(next *surroundings) { next.scans++ })
	s.reviewing.raise()
}

// pathOf is empty for a name that is no file's.
func pathOf(name uri.URI) string {
	if name.IsFile() && strings.EqualFold(name.Authority(), "localhost") {
		// This host names the machine itself, and no share on the network.
		name, _ = name.With(uri.Change{Authority: new("")})
	}
	if !name.IsFile() || !filepath.IsAbs(name.FsPath()) {
		return ""
	}
	return filepath.Clean(name.FsPath())
}
