package load

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"
)

// imports are the packages that one folder's files name.
type imports struct {
	found  map[string]*packages.Package
	given  types.Importer
	failed error
	// watched holds the files whose change may change the packages, and stamp what they were like.
	watched []string
	stamp   string
}

// Import implements [types.Importer].
func (i *imports) Import(path string) (*types.Package, error) {
	p := i.found[path]
	switch {
	case path == "unsafe":
		return types.Unsafe, nil
	case i.given != nil:
		return i.given.Import(path)
	case i.failed != nil:
		return nil, i.failed
	case p == nil:
		return nil, errors.New("the go command does not list it")
	case len(p.Errors) > 0:
		return nil, errors.New(strings.Join(strings.Fields(p.Errors[0].Msg), " "))
	case p.Types == nil || !p.Types.Complete():
		return nil, errors.New("a package that it imports has errors")
	}
	return p.Types, nil
}

func (i *imports) isOutdated() bool { return stampOf(i.watched) != i.stamp }

func stampOf(paths []string) string {
	var stamp strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(&stamp, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return stamp.String()
}

func (l *Loader) importsOf(ctx context.Context, s Source, texts map[string]string) *imports {
	var paths []string
	for _, text := range texts {
		file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		for _, spec := range file.Imports {
			if path, _ := strconv.Unquote(spec.Path.Value); isPlainPath(path) && !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	slices.Sort(paths)
	folder := ""
	if s.Path != "" {
		folder = filepath.Dir(s.Path)
	}
	key := fmt.Sprintf("%q %q %q %v %p", folder, paths, s.Tags, s.RunsNothing, s.Importer)
	if known := l.imported[key]; known != nil && !known.isOutdated() {
		return known
	}
	loaded := list(ctx, s, folder, paths)
	if l.imported == nil || len(l.imported) >= 4*keptPackages {
		l.imported = map[string]*imports{}
	}
	if ctx.Err() == nil {
		l.imported[key] = loaded
	}
	return loaded
}

// isPlainPath keeps out what the go command would take for a flag, a pattern, a query or a file.
func isPlainPath(path string) bool {
	return path != "" && path[0] != '-' && path[0] != '.' && path[0] != '/' && !strings.Contains(path, "...") && !strings.ContainsAny(path, "=@ ") &&
		!strings.HasSuffix(path, ".go") && !slices.Contains([]string{"C", "unsafe", "all", "std", "cmd", "tool", "work"}, path)
}

func list(ctx context.Context, s Source, folder string, paths []string) *imports {
	loaded := &imports{found: map[string]*packages.Package{}, given: s.Importer}
	if len(paths) == 0 || s.Importer != nil {
		return loaded
	}
	if s.RunsNothing {
		loaded.failed = errors.New("that takes the go command, which is not run in a workspace that is not trusted")
		return loaded
	}
	if _, err := exec.LookPath("go"); err != nil {
		loaded.failed = errors.New("there is no go command on the PATH")
		return loaded
	}
	config := &packages.Config{
		Mode:    packages.NeedName | packages.NeedTypes | packages.NeedFiles | packages.NeedModule,
		Context: ctx, Env: append(os.Environ(), "GOPACKAGESDRIVER=off"),
	}
	if info, err := os.Stat(folder); err == nil && info.IsDir() {
		config.Dir = folder
	}
	if len(s.Tags) > 0 {
		config.BuildFlags = []string{"-tags=" + strings.Join(s.Tags, ",")}
	}
	all, err := packages.Load(config, paths...)
	if err != nil {
		loaded.failed = errors.New(strings.Join(strings.Fields(err.Error()), " "))
	}
	for _, p := range all {
		if loaded.found[p.PkgPath] = p; p.Module != nil && p.Module.Version == "" {
			loaded.watched = append(loaded.watched, p.GoFiles...)
		}
	}
	for above := folder; folder != "" && above != filepath.Dir(above); above = filepath.Dir(above) {
		loaded.watched = append(loaded.watched, filepath.Join(above, "go.mod"), filepath.Join(above, "go.sum"), filepath.Join(above, "go.work"))
	}
	loaded.stamp = stampOf(loaded.watched)
	return loaded
}
