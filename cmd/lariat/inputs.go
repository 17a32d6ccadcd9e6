package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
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
	// passedOver says which code of the same folder is not checked.
	passedOver []string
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
			inputs = append(inputs, folderInputs(ctx, path, options)...)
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
