package c

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"sync"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

var wordPattern = regexp.MustCompile(`[\pL_$][\pL\d_$]*`)

// contractWords gives the words of a file that has a contract. Any other file is only searched for one string, and is not lexed.
var contractWords = disk.Format[map[string]bool]{Name: "contracts", Limit: source.MaxFileSize >> 20, Decode: func(data []byte) (map[string]bool, error) {
	text, err := build.DecodeText(data)
	if err != nil || !cpp.MayHoldContract(text) {
		return nil, err
	}
	words := map[string]bool{}
	for _, word := range wordPattern.FindAllString(text, -1) {
		words[word] = true
	}
	return words, nil
}}

// contractFinder finds the contracts that other files of a project assume of the functions which one file uses.
type contractFinder struct {
	reader *Reader
	opened Source
	// wanted are the functions that the file uses and does not define. suspects are those of them that a file with a contract names.
	wanted, suspects []string
	// files is nil unless there are suspects.
	files *Files

	mu sync.Mutex
	// view has seen the files that were searched for suspects.
	view *disk.View
}

// addTo returns a module with a stand-in for each such function.
func (f *contractFinder) addTo(ctx context.Context, module *ir.Module) *ir.Module {
	for _, function := range module.Functions {
		if !function.HasBody() && !function.Notes.IsInSystemHeader {
			f.wanted = append(f.wanted, function.Name)
		}
	}
	if len(f.wanted) == 0 {
		return module
	}
	if f.suspects, f.view = f.search(f.opened.Unsaved); len(f.suspects) == 0 {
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

// search returns the suspects, and the view that it has read the files in.
func (f *contractFinder) search(unsaved map[string]string) (suspects []string, view *disk.View) {
	view = f.reader.cache.View(unsaved)
	isSuspect := map[string]bool{}
	for _, path := range build.TextsAround(view, f.opened.Path, f.opened.Settings) {
		// A file that cannot be read gets no verdict, and so assumes nothing.
		words, _ := contractWords.Read(view, path)
		if len(words) == 0 {
			continue
		}
		for _, name := range f.wanted {
			if words[name] {
				isSuspect[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(isSuspect)), view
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
	if f.view == nil {
		return false
	}
	if f.files != nil && f.files.Changed(unsaved) {
		return true
	}
	if !f.view.Changed(unsaved) {
		return false
	}
	suspects, view := f.search(unsaved)
	if !slices.Equal(suspects, f.suspects) {
		return true
	}
	f.view = view
	return false
}
