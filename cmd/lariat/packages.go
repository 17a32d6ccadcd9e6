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
	"lariat/internal/gobuild"
	"lariat/internal/source"
)

const wildcard = "..."

// patternInputs returns the files of the Go packages that a pattern matches. It gives nil for what is only a missing path.
func patternInputs(ctx context.Context, pattern string, tags []string) (inputs []input) {
	isLocal, isWild := build.IsLocalImport(filepath.ToSlash(pattern)) || filepath.IsAbs(pattern), strings.Contains(pattern, wildcard)
	var err error
	if isLocal && isWild {
		inputs = localInputs(ctx, pattern, tags)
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
	args := append([]string{"list", "-e", "-find", "-json=Dir,GoFiles,CgoFiles"}, gobuild.TagFlags(tags)...)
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
func localInputs(ctx context.Context, pattern string, tags []string) []input {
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
	return slices.DeleteFunc(goFolderInputs(ctx, filepath.Dir(before), tags), func(in input) bool {
		return in.err == nil && !matcher.MatchString(filepath.ToSlash(filepath.Dir(in.path)))
	})
}

// goFolderInputs returns the files that the build compiles in a folder and below, a package at a time.
func goFolderInputs(ctx context.Context, folder string, tags []string) []input {
	absolute, _ := filepath.Abs(folder)
	w := packageWalk{tags: tags}
	w.enter(ctx, gobuild.ModuleOf(absolute))
	return w.walk(ctx, folder, absolute)
}

// packageWalk passes over what the go command does.
type packageWalk struct {
	tags  []string
	build *gobuild.Build
	// module is the folder of the go.mod, if there is one, and ignored holds its `ignore` directives.
	module  string
	ignored []*modfile.Ignore
	// inVendor says that the folder is named vendor. Its own files are a package, but those below it are other people's.
	inVendor bool
}

func (w *packageWalk) enter(ctx context.Context, module gobuild.Module) {
	w.module = module.Folder
	w.build = gobuild.Ask(ctx, module, w.tags)
	if w.module == "" {
		return
	}
	text, _ := source.ReadFile(filepath.Join(w.module, "go.mod"))
	if file, err := modfile.ParseLax("go.mod", []byte(text), nil); err == nil {
		w.ignored = file.Ignore
	}
}

func (w packageWalk) walk(ctx context.Context, folder, absolute string) (inputs []input) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return []input{{path: folder, err: errors.Unwrap(err)}}
	}
	var below []input
	for _, entry := range entries {
		name := entry.Name()
		path := pathIn(folder, name)
		switch {
		case name[0] == '.' || name[0] == '_':
		case entry.IsDir():
			below = append(below, w.descend(ctx, path, filepath.Join(absolute, name))...)
		case filepath.Ext(name) == ".go" && !isGoTest(name) && !isSpecial(path, entry) && w.compiles(path):
			inputs = append(inputs, input{path: path, language: analysis.Go})
		}
	}
	return append(inputs, below...)
}

// descend takes w by value, since a module's rules hold only below its folder.
func (w packageWalk) descend(ctx context.Context, folder, absolute string) []input {
	name := filepath.Base(absolute)
	if w.inVendor || name == "testdata" || w.ignores(absolute) {
		return nil
	}
	if _, err := os.Stat(filepath.Join(absolute, "go.mod")); err == nil {
		if w.module != "" {
			return nil
		}
		w.enter(ctx, gobuild.ModuleOf(absolute))
	}
	w.inVendor = name == "vendor"
	return w.walk(ctx, folder, absolute)
}

// compiles goes by the name of a file that cannot be read, and leaves it to fail later.
func (w *packageWalk) compiles(path string) bool {
	text, _ := source.ReadFile(path)
	return w.build.Takes(path, text)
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
