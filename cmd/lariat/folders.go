package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lariat/analysis"
	"lariat/internal/gobuild"
)

// folderInputs returns the files to check in a folder. The first of them says which code was passed over.
func folderInputs(ctx context.Context, folder string, options checkOptions) []input {
	found := walk(folder, options.language)
	inputs := slices.DeleteFunc(slices.Clone(found), isGo)
	if len(inputs) == len(found) {
		if len(inputs) > 0 {
			return inputs
		}
		wanted := map[analysis.Language]string{"": ".while, .c, .h or .go", analysis.While: ".while", analysis.C: ".c or .h", analysis.Go: ".go"}
		return []input{{path: folder, err: errors.New("this folder has no " + wanted[options.language] + " files")}}
	}
	isMixed := slices.ContainsFunc(inputs, isReadable)
	compiled := goFolderInputs(ctx, folder, options.build.Tags)
	var passedOver []string
	switch {
	case !isMixed && len(compiled) == 0:
		return []input{{path: folder, err: errors.New("this folder has no .go files that `go build ./...` would compile")}}
	case !isMixed:
		inputs = compiled
	case options.entry != "":
		passedOver = append(passedOver, "the Go files in `"+folder+"` were not checked, since --entry is only for C")
	default:
		// A loose Go file among C is more often a script than a part of the project.
		inModules := slices.DeleteFunc(slices.Clone(compiled), func(in input) bool { return moduleOf(in.path) == "" })
		if len(inModules) < len(compiled) {
			passedOver = append(passedOver, "the Go files in `"+folder+"` that are in no module were not checked; --language go checks them")
		}
		inputs = append(inputs, inModules...)
	}
	for _, module := range nestedModules(folder, found, compiled) {
		passedOver = append(passedOver, "the Go module in `"+module+"` was not checked, since it lies inside another; give it as a path too")
	}
	if first := slices.IndexFunc(inputs, isReadable); first >= 0 {
		inputs[first].passedOver = passedOver
	}
	return inputs
}

func isReadable(in input) bool { return in.err == nil }

// moduleOf returns the absolute folder of the Go module around a file, or "".
func moduleOf(path string) string {
	folder, _ := filepath.Abs(filepath.Dir(path))
	return gobuild.ModuleOf(folder).Folder
}

// nestedModules returns the folders of the modules that a build of the outer one leaves out.
// Those that hold only test data, or other people's code, are left unsaid.
func nestedModules(folder string, found, compiled []input) (modules []string) {
	isSeen := map[string]bool{}
	for _, in := range compiled {
		for above := filepath.Dir(in.path); !isSeen[above]; above = filepath.Dir(above) {
			isSeen[above] = true
		}
	}
	isSeen[filepath.Clean(folder)] = true
	isAside := func(name string) bool { return name == "testdata" || name == "vendor" || strings.HasPrefix(name, "_") }
	for _, in := range found {
		relative, _ := filepath.Rel(folder, in.path)
		if !isGo(in) || slices.ContainsFunc(strings.Split(relative, string(filepath.Separator)), isAside) {
			continue
		}
		for above := filepath.Dir(in.path); !isSeen[above]; above = filepath.Dir(above) {
			isSeen[above] = true
			if _, err := os.Stat(filepath.Join(above, "go.mod")); err == nil {
				modules = append(modules, above)
			}
		}
	}
	return modules
}

// walk passes over hidden names and links to folders, which could form a cycle.
func walk(folder string, only analysis.Language) []input {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return []input{{path: folder, err: errors.Unwrap(err)}}
	}
	var inputs []input
	for _, entry := range entries {
		path := pathIn(folder, entry.Name())
		switch language, known := analysis.LanguageOf(path); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			inputs = append(inputs, walk(path, only)...)
		case known && (only == "" || only == language) && !isSpecial(path, entry):
			inputs = append(inputs, input{path: path, language: language})
		}
	}
	return inputs
}

// pathIn is not filepath.Join, which would drop a `link/..` that the system reads differently.
func pathIn(folder, name string) string {
	if folder == "." {
		return name
	}
	return strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator) + name
}

// isSpecial tells a pipe or a device, on which a read could wait for ever. A broken link is left to fail.
func isSpecial(path string, entry fs.DirEntry) bool {
	if entry.Type().IsRegular() {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}
