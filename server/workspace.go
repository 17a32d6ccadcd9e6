package server

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// A workspace is what the editor says of how C and Go are built. It never changes.
type workspace struct {
	folders []string
	// general is for the files of any folder that is not in byFolder.
	general  buildSettings
	byFolder map[string]buildSettings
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
	removed := pathsOf(params.Event.Removed)
	kept := slices.DeleteFunc(slices.Clone(s.folders), func(folder string) bool { return slices.Contains(removed, folder) })
	s.folders = slices.Concat(kept, pathsOf(params.Event.Added))
	s.updateWorkspace()
	s.mu.Unlock()
	s.pullSettings()
}

// updateWorkspace follows the settings and the folders. The caller holds s.mu.
func (s *server) updateWorkspace() {
	now := &workspace{folders: s.folders, general: s.config.build, byFolder: map[string]buildSettings{}}
	for folder, own := range s.config.byFolder {
		if !own.build.equal(now.general) {
			now.byFolder[folder] = own.build
		}
	}
	if !now.equal(s.surroundings.Load().workspace) {
		s.alter(func(next *surroundings) { next.workspace = now })
		s.reviewing.raise()
	}
}

func (w *workspace) equal(other *workspace) bool {
	return slices.Equal(w.folders, other.folders) && w.general.equal(other.general) && maps.EqualFunc(w.byFolder, other.byFolder, buildSettings.equal)
}

// buildOf takes the path of a document, which may be empty.
func (w *workspace) buildOf(path string) analysis.Build {
	folder := w.folderOf(path)
	own, hasOwn := w.byFolder[folder]
	if !hasOwn {
		own = w.general
	}
	build := analysis.Build{Directory: folder, Projects: w.folders, Tags: own.tags, RunsNothing: own.isUntrusted}
	expand := strings.NewReplacer("${workspaceFolder}", build.Directory).Replace
	build.CompileCommands = expand(own.compileCommands)
	for _, flag := range own.flags {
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
