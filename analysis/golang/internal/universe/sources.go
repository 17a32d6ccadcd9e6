package universe

import (
	"context"
	"errors"
	"go/token"
	"go/types"

	"lariat/analysis/golang/internal/models"
)

// Dependency returns the universe of an imported package, which is checked against the outlines of its own imports.
func (s *Sources) Dependency(ctx context.Context, path string) (*Universe, error) {
	return s.universe(ctx, s.keyOf(path), path, func(d *draft) ([]*outline, error) {
		d.emptyTables()
		imports := s.prepare(ctx, d)
		d.skipTables()
		return imports, nil
	})
}

// universe builds one from as much of a dependency as `prepare` leaves.
func (s *Sources) universe(ctx context.Context, k key, path string, prepare func(*draft) ([]*outline, error)) (*Universe, error) {
	return s.library.universes.get(ctx, k, func() (*Universe, error) {
		runtime, err := s.runtime(ctx)
		if err != nil {
			return nil, err
		}
		d, err := s.read(s.library.positions, path)
		if err != nil {
			return nil, err
		}
		imports, err := prepare(d)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		u := start(s.inputs, runtime)
		for _, imported := range imports {
			u.addOutline(imported)
		}
		s.library.expressions.Add(int64(len(d.info.Types)))
		u.Own = u.add(d)
		return u, u.Own.build()
	})
}

// Deep checks the file's package against the outlines of its imports. An import that fails in a shallow universe fails here too.
func (s *Sources) Deep(ctx context.Context) (*Universe, error) {
	runtime, err := s.runtime(ctx)
	if err != nil {
		return nil, err
	}
	u := start(s.inputs, runtime)
	err = u.addRoot(s.inputs, func(path string) (*types.Package, error) {
		shallow, err := s.inputs.Importer.Import(path)
		if err != nil {
			return nil, err
		}
		imported, err := s.outline(ctx, path)
		if err != nil {
			// Its types still serve the callers.
			return u.Of(shallow).Pkg, nil //nolint:nilerr // The error is given when one of its bodies is asked for.
		}
		u.addOutline(imported)
		return imported.types, nil
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return u, err
}

// runtime returns the runtime's model, whose types are the same for all the outlines of one build.
func (s *Sources) runtime(ctx context.Context) (*draft, error) {
	return s.library.runtimes.get(ctx, s.keyOf(models.RuntimePath), func() (*draft, error) {
		return checkRuntime(s.inputs, s.library.positions), nil
	})
}

// read parses a dependency, and lays its model over it.
func (s *Sources) read(positions *token.FileSet, path string) (*draft, error) {
	listed := s.inputs.Dependencies[path]
	if listed == nil {
		return nil, errors.New("the go command does not list it")
	}
	texts, err := listed.Texts()
	if err != nil {
		return nil, err
	}
	d := parse(positions, path, listed.GoVersion, texts)
	d.prepared.IsDependency, d.prepared.IsStandard = true, listed.IsStandard
	if listed.IsStandard {
		d.overlay(parse(positions, path, "", models.Of(path)), models.IsHollow(path))
	}
	return d, nil
}

// prepare checks a dependency. It returns the outlines of the imports that this needed.
func (s *Sources) prepare(ctx context.Context, d *draft) (imports []*outline) {
	listed := s.inputs.Dependencies[d.path]
	d.dropUnusedImports(func(written string) string { return s.nameOf(listed.Imports[written]) })
	d.prepare(s.inputs, func(written string) (*types.Package, error) {
		if listed.IsStandard && written == models.RuntimePath {
			runtime, err := s.runtime(ctx)
			if err != nil {
				return nil, err
			}
			return runtime.types, nil
		}
		imported, err := s.outline(ctx, listed.Imports[written])
		if err != nil {
			return nil, err
		}
		imports = append(imports, imported)
		return imported.types, nil
	})
	return imports
}

// nameOf returns the name in a dependency's package clause, or "" if that is not known.
func (s *Sources) nameOf(path string) string {
	if listed := s.inputs.Dependencies[path]; listed != nil {
		return listed.Name
	}
	return ""
}
