package c

import (
	"context"
	"slices"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// contractFinder finds the contracts that other files of a project assume of the functions which one file uses.
type contractFinder struct {
	reader *Reader
	opened Source
	// wanted are the functions that the file uses and that another may define. suspects are those of them that a file with a contract names.
	wanted, suspects []string
	// files is nil unless there are suspects.
	files *Files

	mu sync.Mutex
	// seen is nil unless the project has been searched.
	seen *contractFiles
}

// addTo returns a module with a stand-in for each such function.
func (f *contractFinder) addTo(ctx context.Context, module *ir.Module) *ir.Module {
	for _, function := range module.Functions {
		if (!function.HasBody() || function.Linkage == ir.Weak) && !function.Notes.IsInSystemHeader {
			f.wanted = append(f.wanted, function.Name)
		}
	}
	if len(f.wanted) == 0 {
		return module
	}
	f.seen = f.reader.contractFilesAround(f.opened)
	if f.suspects = f.seen.named(f.wanted, f.opened.Path); len(f.suspects) == 0 {
		return module
	}
	f.files = f.reader.Project(f.opened)
	f.files.form = forProofs
	var definitions []*project.Node
	for _, name := range f.suspects {
		definitions = append(definitions, f.contractedDefinitions(ctx, name, module)...)
	}
	return project.WithContracts(module, definitions)
}

// contractedDefinitions returns all that have a contract, since a call may be linked to any one of several.
func (f *contractFinder) contractedDefinitions(ctx context.Context, name string, caller *ir.Module) (definitions []*project.Node) {
	isProgram := slices.ContainsFunc(caller.Functions, isMain)
	for _, path := range f.files.Definers(ctx, name) {
		if path == f.opened.Path || f.files.refusalOf(path) != nil {
			continue
		}
		m := f.files.member(ctx, path, forProofs)
		if m.survey == nil || m.isProgram && isProgram {
			continue
		}
		if node := m.survey.Node(name); node != nil && len(node.Debug.Contract) > 0 {
			definitions = append(definitions, node)
		}
	}
	return definitions
}

// changed reports whether the contracts may now be others. An edit to a file without any is no such change.
func (f *contractFinder) changed(unsaved map[string]string) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.seen == nil {
		return false
	}
	if f.files != nil && f.files.Changed(unsaved) {
		return true
	}
	if !f.seen.view.Changed(unsaved) {
		return false
	}
	now := f.opened
	now.Unsaved = unsaved
	seen := f.reader.searchForContracts(now)
	if !slices.Equal(seen.named(f.wanted, now.Path), f.suspects) {
		return true
	}
	f.seen = seen
	return false
}
