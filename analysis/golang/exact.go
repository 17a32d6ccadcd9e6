package golang

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"lariat/analysis/golang/internal/hangtest"
	"lariat/analysis/golang/internal/irgen"
	"lariat/analysis/golang/internal/load"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
)

// Program is a source of modules for package project: those of a file, its package, and all that they import.
// The key of the file's module is the name of [Program.File].
type Program = irgen.Program

// Program lowers a file to the exact form, and is ready to lower all that it leads to. It fails if the file has a syntax error.
func (r *Reader) Program(ctx context.Context, s Source) (*Program, error) {
	inputs, err := r.loader.Inputs(ctx, s)
	if err != nil {
		return nil, err
	}
	return irgen.New(ctx, inputs, r.deepFor(s, inputs))
}

// sharedDeep is the deep universe of a package that is being read in a batch.
type sharedDeep struct {
	texts map[string]string
	deep  *irgen.Deep
}

// mostShared is the number of packages whose deep universes are kept. A batch goes through them one after another.
const mostShared = 2

func (r *Reader) deepFor(s Source, inputs *load.Inputs) *irgen.Deep {
	if !s.InBatch {
		return &irgen.Deep{}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if at := slices.IndexFunc(r.shared, func(known sharedDeep) bool { return maps.Equal(known.texts, inputs.Texts) }); at >= 0 {
		return r.shared[at].deep
	}
	r.shared = append([]sharedDeep{{inputs.Texts, &irgen.Deep{}}}, r.shared[:min(len(r.shared), mostShared-1)]...)
	return r.shared[0].deep
}

// Exact returns the module of all the functions and variables of one file.
func (r *Reader) Exact(ctx context.Context, s Source) (*ir.Module, error) {
	program, err := r.Program(ctx, s)
	if err != nil {
		return nil, err
	}
	return program.File(), nil
}

// mostDependencies limits the packages that are read from source for a search. All are checked at once, which takes seconds for more than these.
const mostDependencies = 150

// searchable lowers a file for the search. The imports of a package that has too many get no bodies.
func (r *Reader) searchable(ctx context.Context, s Source) (*program.Exact, error) {
	inputs, err := r.loader.Inputs(ctx, s)
	if err != nil {
		return nil, err
	}
	hasTooMany := len(inputs.Dependencies) > mostDependencies
	if hasTooMany {
		for _, d := range inputs.Dependencies {
			d.Err = errors.New("the package depends on too many others")
		}
	}
	p, err := irgen.New(ctx, inputs, r.deepFor(s, inputs))
	if err != nil {
		return nil, err
	}
	return &program.Exact{Project: project.New(p), Key: p.File().Name, WithholdsBodies: hasTooMany}, nil
}

// exactOnce returns a function that lowers a file at its first call. If that is cancelled, the next call starts again.
func (r *Reader) exactOnce(s Source, file *load.File) func(context.Context) (*program.Exact, error) {
	var mu sync.Mutex
	var exact *program.Exact
	var failure error
	return func(ctx context.Context) (*program.Exact, error) {
		mu.Lock()
		defer mu.Unlock()
		if exact != nil || failure != nil {
			return exact, failure
		}
		var err error
		if exact, err = r.searchable(ctx, s); err == nil {
			exact.Repro = hangtest.For(file)
		} else if ctx.Err() == nil {
			failure = err
		}
		return exact, err
	}
}
