package server

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// A workspace is what the editor says of how C and Go are built. It never changes.
type workspace struct {
	buildSettings
	folders []string
}

func initialFolders(params *protocol.InitializeParams) []string {
	folders, _ := params.WorkspaceFolders.Get()
	//nolint:staticcheck // Older clients send nothing else.
	if root := params.RootURI; len(folders) == 0 && root != nil {
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	return pathsOf(folders)
}

func pathsOf(folders []protocol.WorkspaceFolder) (paths []string) {
	for _, folder := range folders {
		if path := pathOf(folder.URI); path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

func (s *server) didChangeWorkspaceFolders(params *protocol.DidChangeWorkspaceFoldersParams) {
	s.mu.Lock()
	defer s.mu.Unlock()
	removed := pathsOf(params.Event.Removed)
	kept := slices.DeleteFunc(slices.Clone(s.folders), func(folder string) bool { return slices.Contains(removed, folder) })
	s.folders = slices.Concat(kept, pathsOf(params.Event.Added))
	s.updateWorkspace()
}

// updateWorkspace follows the settings and the folders. The caller holds s.mu.
func (s *server) updateWorkspace() {
	old, now := s.surroundings.Load().workspace, &workspace{s.config.build, s.folders}
	if !old.equal(now.buildSettings) || !slices.Equal(old.folders, now.folders) {
		s.alter(func(next *surroundings) { next.workspace = now })
		s.reviewing.raise()
	}
}

// buildOf takes the path of a document, which may be empty.
func (w *workspace) buildOf(path string) analysis.Build {
	build := analysis.Build{Directory: w.folderOf(path), Projects: w.folders, Tags: w.tags, RunsNothing: w.isUntrusted}
	expand := strings.NewReplacer("${workspaceFolder}", build.Directory).Replace
	build.CompileCommands = expand(w.compileCommands)
	for _, flag := range w.flags {
		build.Flags = append(build.Flags, expand(flag))
	}
	return build
}

// folderOf returns the innermost workspace folder around a file, or else the file's own folder.
func (w *workspace) folderOf(path string) string {
	if path == "" && len(w.folders) > 0 {
		return w.folders[0]
	}
	innermost := ""
	for _, folder := range w.folders {
		if rest, err := filepath.Rel(folder, path); err == nil && filepath.IsLocal(rest) && len(folder) > len(innermost) {
			innermost = folder
		}
	}
	return cmp.Or(innermost, filepath.Dir(path))
}
