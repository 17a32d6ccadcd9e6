package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"lariat/analysis"
	"lariat/internal/source"
)

const (
	stdinPath = "-"
	stdinName = "<stdin>"
)

// input is one file to check, or a path that is known to give none.
type input struct {
	path     string
	language analysis.Language
	err      error
}

func (in input) name() string {
	if in.path == stdinPath {
		return stdinName
	}
	return in.path
}

func isGo(in input) bool { return in.language == analysis.Go }

func (in input) read() (string, error) {
	switch {
	case in.err != nil:
		return "", in.err
	case in.path == stdinPath:
		return source.Read(os.Stdin)
	}
	return source.ReadFile(in.path)
}

// findInputs keeps the order of the paths, and sorts what is inside a folder.
func findInputs(ctx context.Context, options checkOptions) []input {
	var inputs []input
	language, tags := options.language, options.build.Tags
	for _, path := range options.paths {
		switch info, err := statArgument(path); {
		case path == stdinPath:
			inputs = append(inputs, input{path: path, language: language})
		case err != nil:
			var packages []input
			if language == "" || language == analysis.Go {
				packages = patternInputs(ctx, path, tags)
			}
			if inputs = append(inputs, packages...); len(packages) == 0 {
				inputs = append(inputs, input{path: path, err: errors.Unwrap(err)})
			}
		case info.IsDir():
			inputs = append(inputs, folderInputs(ctx, path, language, tags)...)
		default:
			inputs = append(inputs, fileInput(path, language))
		}
	}
	return inputs
}

// statArgument keeps Windows, which drops the dots at the end of a name, from taking ./... for a folder.
func statArgument(path string) (fs.FileInfo, error) {
	if runtime.GOOS == "windows" && strings.HasSuffix(path, wildcard) {
		return nil, &fs.PathError{Op: "stat", Path: path, Err: fs.ErrNotExist}
	}
	return os.Stat(path)
}

// projectsOf lists the folders that the user takes for projects: those that are checked, and the current one.
func projectsOf(paths []string) []string {
	return append(slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		info, err := statArgument(path)
		return err != nil || !info.IsDir()
	}), ".")
}

func fileInput(path string, language analysis.Language) input {
	if language != "" {
		return input{path: path, language: language}
	}
	if language, known := analysis.LanguageOf(path); known {
		return input{path: path, language: language}
	}
	return input{path: path, err: errors.New("the name does not end in .while, .c, .h or .go; give --language")}
}

// folderInputs turns to Go only where there is nothing else, unless it is asked for.
func folderInputs(ctx context.Context, folder string, only analysis.Language, tags []string) []input {
	found := walk(folder, only)
	others := slices.DeleteFunc(slices.Clone(found), isGo)
	if len(others) < len(found) && !slices.ContainsFunc(others, func(in input) bool { return in.err == nil }) {
		if inputs := goFolderInputs(ctx, folder, tags); len(inputs) > 0 {
			return inputs
		}
		return []input{{path: folder, err: errors.New("this folder has no .go files that `go build ./...` would compile")}}
	}
	if len(others) > 0 {
		return others
	}
	wanted := map[analysis.Language]string{"": ".while, .c, .h or .go", analysis.While: ".while", analysis.C: ".c or .h", analysis.Go: ".go"}[only]
	return []input{{path: folder, err: errors.New("this folder has no " + wanted + " files")}}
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
