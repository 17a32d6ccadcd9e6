package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"lariat/analysis"
	"lariat/internal/source"
)

const wildcard = "..."

// patternInputs returns the files of the Go packages that a pattern matches. It gives nil for what is only a missing path.
func patternInputs(ctx context.Context, pattern string, tags []string) (inputs []input) {
	isLocal, isWild := build.IsLocalImport(filepath.ToSlash(pattern)) || filepath.IsAbs(pattern), strings.Contains(pattern, wildcard)
	var err error
	if isLocal && isWild {
		inputs = localInputs(pattern, tags)
	} else if !isLocal && mayBeImported(pattern) {
		inputs, err = listedInputs(ctx, pattern, tags)
	}
	if len(inputs) > 0 || !isWild {
		return inputs
	}
	if err == nil {
		err = errors.New("no Go package matches this pattern")
	}
	return []input{{path: pattern, err: err}}
}

// mayBeImported tells the name of a source file from a path such as example.com/nats.go.
func mayBeImported(pattern string) bool {
	_, isSource := analysis.LanguageOf(pattern)
	host, _, hasSlash := strings.Cut(pattern, "/")
	return pattern != "" && !strings.Contains(pattern, "@") && (!isSource || hasSlash && strings.Contains(host, "."))
}

// listedInputs asks the go command where packages are.
func listedInputs(ctx context.Context, pattern string, tags []string) (inputs []input, err error) {
	args := []string{"list", "-e", "-find", "-json=Dir,GoFiles,CgoFiles"}
	if len(tags) > 0 {
		args = append(args, "-tags="+strings.Join(tags, ","))
	}
	output, err := exec.CommandContext(ctx, "go", append(args, "--", pattern)...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, errors.New("the go command failed: " + strings.Join(strings.Fields(string(exit.Stderr)), " "))
	} else if err != nil {
		return nil, errors.New("there is no go command on the PATH to find these packages; a pattern such as ./... needs none")
	}
	working, _ := os.Getwd()
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var listed struct {
			Dir               string
			GoFiles, CgoFiles []string
		}
		if err := decoder.Decode(&listed); err != nil {
			return nil, err
		}
		if relative, err := filepath.Rel(working, listed.Dir); err == nil && filepath.IsLocal(relative) {
			listed.Dir = relative
		}
		for _, name := range slices.Sorted(slices.Values(slices.Concat(listed.GoFiles, listed.CgoFiles))) {
			inputs = append(inputs, input{path: filepath.Join(listed.Dir, name), language: analysis.Go})
		}
	}
	return inputs, nil
}

// localInputs expands a pattern of folders, such as ./..., which needs neither a module nor the go command.
func localInputs(pattern string, tags []string) []input {
	pattern = filepath.ToSlash(filepath.Clean(pattern))
	before, _, _ := strings.Cut(pattern, wildcard)
	expression, hasTail := strings.CutSuffix(pattern, "/"+wildcard)
	expression = strings.ReplaceAll(regexp.QuoteMeta(expression), regexp.QuoteMeta(wildcard), ".*")
	if hasTail {
		expression += "(/.*)?"
	}
	matcher, err := regexp.Compile("(?s)^" + expression + "$")
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(goFolderInputs(filepath.Dir(before), tags), func(in input) bool {
		return in.err == nil && !matcher.MatchString(filepath.ToSlash(filepath.Dir(in.path)))
	})
}

// goFolderInputs returns the files that the build compiles in a folder and below, a package at a time.
func goFolderInputs(folder string, tags []string) []input {
	w := packageWalk{build: build.Default}
	w.build.BuildTags = tags
	absolute, _ := filepath.Abs(folder)
	for above := absolute; !w.enterModule(above) && above != filepath.Dir(above); {
		above = filepath.Dir(above)
	}
	return w.walk(folder, absolute)
}

// packageWalk passes over what the go command does.
type packageWalk struct {
	build build.Context
	// module is the folder of the go.mod, if there is one, and ignored holds its `ignore` directives.
	module  string
	ignored []*modfile.Ignore
}

func (w *packageWalk) enterModule(folder string) bool {
	text, err := source.ReadFile(filepath.Join(folder, "go.mod"))
	if err != nil {
		return false
	}
	w.module = folder
	if file, err := modfile.ParseLax("go.mod", []byte(text), nil); err == nil {
		w.ignored = file.Ignore
	}
	return true
}

// walk takes w by value, since a module's rules hold only below its folder.
func (w packageWalk) walk(folder, absolute string) (inputs []input) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return []input{{path: folder, err: errors.Unwrap(err)}}
	}
	var below []input
	for _, entry := range entries {
		name := entry.Name()
		switch path, inner := pathIn(folder, name), w; {
		case name[0] == '.' || name[0] == '_':
		case !entry.IsDir():
			if filepath.Ext(name) == ".go" && !isGoTest(name) && !isSpecial(path, entry) && w.compiles(folder, name) {
				inputs = append(inputs, input{path: path, language: analysis.Go})
			}
		case name == "testdata" || name == "vendor" || w.ignores(filepath.Join(absolute, name)):
		case !inner.enterModule(filepath.Join(absolute, name)) || w.module == "":
			below = append(below, inner.walk(path, filepath.Join(absolute, name))...)
		}
	}
	return append(inputs, below...)
}

// compiles leaves a file that cannot be read to fail later.
func (w *packageWalk) compiles(folder, name string) bool {
	matches, err := w.build.MatchFile(folder, name)
	return matches || err != nil
}

func (w *packageWalk) ignores(folder string) bool {
	return slices.ContainsFunc(w.ignored, func(ignore *modfile.Ignore) bool {
		if strings.HasPrefix(ignore.Path, "./") {
			return folder == filepath.Join(w.module, ignore.Path)
		}
		return strings.HasSuffix(strings.TrimPrefix(folder, w.module), string(filepath.Separator)+filepath.Clean(ignore.Path))
	})
}

func isGoTest(path string) bool { return strings.HasSuffix(path, "_test.go") }
