package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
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
func findInputs(paths []string, language analysis.Language) []input {
	var inputs []input
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case path == stdinPath:
			inputs = append(inputs, input{path: path, language: language})
		case err != nil:
			inputs = append(inputs, input{path: path, err: errors.Unwrap(err)})
		case info.IsDir():
			inputs = append(inputs, folderInputs(path, language)...)
		default:
			inputs = append(inputs, fileInput(path, language))
		}
	}
	return inputs
}

// projectsOf lists the folders that the user takes for projects: those that are checked, and the current one.
func projectsOf(paths []string) []string {
	return append(slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		info, err := os.Stat(path)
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
	return input{path: path, err: errors.New("the name does not end in .while, .c or .h; give --language")}
}

func folderInputs(folder string, only analysis.Language) []input {
	if inputs := walk(folder, only); len(inputs) > 0 {
		return inputs
	}
	wanted := map[analysis.Language]string{"": ".while, .c or .h", analysis.While: ".while", analysis.C: ".c or .h"}[only]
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
		// filepath.Join would drop a `link/..` that the system reads differently.
		path := strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator) + entry.Name()
		if folder == "." {
			path = entry.Name()
		}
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

// isSpecial tells a pipe or a device, on which a read could wait for ever. A broken link is left to fail.
func isSpecial(path string, entry fs.DirEntry) bool {
	if entry.Type().IsRegular() {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}
