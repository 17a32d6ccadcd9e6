package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/tools/go/packages"

	"lariat/internal/gobuild"
)

// imports are the packages that one folder's files name. They never change.
type imports struct {
	paths []string
	found map[string]*types.Package
	// failed says why each of the others was not read.
	failed map[string]error
	// punning holds the paths of the packages among them, or below them, that may see memory as another type.
	punning map[string]bool
	// listed is what the go command said of them, and leads to the packages below them.
	listed []*packages.Package
	// folders are those of the packages among them, or below them, that the user may edit. stamp says what those were like.
	folders []string
	stamp   string
	// isDoubtful says that another try may give more, though the stamp is the same.
	isDoubtful bool
}

const keptImports = 16

// Import implements [types.Importer].
func (i *imports) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if p := i.found[path]; p != nil {
		return p, nil
	}
	return nil, cmp.Or(i.failed[path], errors.New("the go command does not list it"))
}

func (i *imports) isOutdated() bool {
	stamp, _ := stampOf(i.files())
	return stamp != i.stamp
}

func (i *imports) files() (paths []string) {
	for _, folder := range i.folders {
		paths = append(paths, slices.DeleteFunc(goFilesIn(folder), isTest)...)
	}
	return paths
}

type importsKey struct {
	config *config
	rest   string
}

func (l *Loader) importsOf(ctx context.Context, s Source, c *config, texts map[string]string) (*imports, error) {
	paths := importPaths(texts)
	key := importsKey{c, fmt.Sprintf("%q %q %v %p", s.folder(), paths, s.RunsNothing, s.Importer)}
	work := func(ctx context.Context) *imports { return readImports(ctx, s, c, paths) }
	known, err := l.imports.get(ctx, key, keptImports, work)
	if err != nil || !known.isOutdated() {
		return known, err
	}
	l.imports.drop(func(other *imports) bool { return other == known })
	return l.imports.get(ctx, key, keptImports, work)
}

func importPaths(texts map[string]string) (paths []string) {
	for _, text := range texts {
		file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			if isPlainPath(path) {
				paths = append(paths, path)
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// isPlainPath keeps out what the go command would take for a flag, a pattern, a query or a file.
func isPlainPath(path string) bool {
	return path != "" && path[0] != '-' && path[0] != '.' && path[0] != '/' && !strings.Contains(path, "...") && !strings.ContainsAny(path, "=@ ") &&
		!strings.HasSuffix(path, ".go") && !slices.Contains([]string{"C", "unsafe", "all", "std", "cmd", "tool", "work"}, path)
}

func readImports(ctx context.Context, s Source, c *config, paths []string) *imports {
	i := &imports{paths: paths, found: map[string]*types.Package{}, failed: map[string]error{}, punning: map[string]bool{}}
	began := time.Now()
	_, noCommand := exec.LookPath("go")
	switch {
	case len(paths) == 0:
	case s.Importer != nil:
		for _, path := range paths {
			i.found[path], i.failed[path] = s.Importer.Import(path)
		}
		i.askPunning(ctx, s, c)
	case s.RunsNothing:
		i.failAll(errors.New("that takes the go command, which is not run in a workspace that is not trusted"))
	case noCommand != nil:
		i.failAll(errors.New("there is no go command on the PATH"))
	default:
		i.list(ctx, s, c)
	}
	stamp, changed := stampOf(i.files())
	i.stamp = stamp
	i.isDoubtful = changed.After(began) || slices.ContainsFunc(paths, func(path string) bool { return i.found[path] == nil })
	return i
}

func (i *imports) failAll(cause error) {
	for _, path := range i.paths {
		i.failed[path] = cause
	}
}

// ask runs the go command.
func (i *imports) ask(ctx context.Context, s Source, c *config, mode packages.LoadMode) ([]*packages.Package, error) {
	environment, flags := c.Settings(s.Tags)
	request := &packages.Config{
		Mode:       mode | packages.NeedExportFile | packages.NeedName | packages.NeedModule | packages.NeedImports,
		Context:    ctx,
		Env:        os.Environ(),
		BuildFlags: flags,
	}
	if c.Refusal != nil {
		request.Env = gobuild.OutsideModules()
	}
	request.Env = append(request.Env, environment...)
	request.Env = append(request.Env, "GOPACKAGESDRIVER=off")
	if info, err := os.Stat(s.folder()); err == nil && info.IsDir() {
		request.Dir = s.folder()
	}
	return packages.Load(request, i.paths...)
}

// list takes the types from the go command.
func (i *imports) list(ctx context.Context, s Source, c *config) {
	listed, err := i.ask(ctx, s, c, packages.NeedTypes|packages.NeedFiles)
	if err != nil {
		i.failAll(errors.New(oneLine(err.Error())))
	}
	for _, p := range listed {
		switch {
		case len(p.Errors) > 0:
			i.failed[p.PkgPath] = errors.New(oneLine(p.Errors[0].Msg))
		case p.Types == nil || !p.Types.Complete():
			i.failed[p.PkgPath] = errors.New("a package that it imports has errors")
		default:
			i.found[p.PkgPath] = p.Types
		}
	}
	if c.Refusal != nil {
		i.failAll(c.Refusal)
	}
	for p := range packages.Postorder(listed) {
		if isEditable(p) {
			i.folders = append(i.folders, p.Dir)
		}
	}
	i.listed = listed
	i.notePunning(listed)
}

// askPunning is for types that came from elsewhere, since those do not say what their packages import.
func (i *imports) askPunning(ctx context.Context, s Source, c *config) {
	var listed []*packages.Package
	if !s.RunsNothing {
		listed, _ = i.ask(ctx, s, c, packages.NeedDeps|packages.NeedFiles)
	}
	// A package that is not listed may import anything.
	for _, path := range i.paths {
		i.punning[path] = true
	}
	i.listed = listed
	i.notePunning(listed)
}

// notePunning marks the packages that import `unsafe`, or one that is marked. The standard library keeps its views to itself.
func (i *imports) notePunning(listed []*packages.Package) {
	for p := range packages.Postorder(listed) {
		mayPun := len(p.Errors) > 0
		for path, imported := range p.Imports {
			mayPun = mayPun || path == "unsafe" || i.punning[imported.PkgPath]
		}
		i.punning[p.PkgPath] = mayPun && !isStandard(p)
	}
}

func isStandard(p *packages.Package) bool {
	// Outside a module, only a dot in its path sets a package apart from the standard library.
	host, _, _ := strings.Cut(p.PkgPath, "/")
	return p.Module == nil && !strings.Contains(host, ".")
}

// isEditable leaves out the standard library and the module cache.
func isEditable(p *packages.Package) bool {
	return !isStandard(p) && (p.Module == nil || cmp.Or(p.Module.Replace, p.Module).Version == "")
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
