package golang

import (
	"context"
	"path/filepath"
	"sync"

	"lariat/analysis/golang/internal/hangtest"
	"lariat/analysis/golang/internal/irgen"
	"lariat/analysis/golang/internal/load"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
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
	return irgen.New(ctx, inputs, r.libraryFor(s))
}

// largestLibrary is the number of bytes of memory after which the dependencies that have been read are forgotten.
const largestLibrary = 400 << 20

// libraryFor returns the library through which a file reads its dependencies.
func (r *Reader) libraryFor(s Source) *irgen.Library {
	r.mu.Lock()
	defer r.mu.Unlock()
	folder := filepath.Dir(s.Path)
	// The files of one package need much the same, so a batch keeps even a full library until it comes to the next.
	isStillNeeded := s.InBatch && folder == r.lastFolder
	if r.library == nil || r.library.Bytes() > largestLibrary && !isStillNeeded {
		r.library = irgen.NewLibrary()
	}
	r.lastFolder = folder
	return r.library
}

// Exact returns the module of all the functions and variables of one file.
func (r *Reader) Exact(ctx context.Context, s Source) (*ir.Module, error) {
	program, err := r.Program(ctx, s)
	if err != nil {
		return nil, err
	}
	return program.File(), nil
}

// exactOnce returns a function that lowers a file at its first call. If that is cancelled, the next call starts again.
func (r *Reader) exactOnce(s Source, file *load.File) func(context.Context) (*front.Exact, error) {
	var mu sync.Mutex
	var exact *front.Exact
	var failure error
	return func(ctx context.Context) (*front.Exact, error) {
		mu.Lock()
		defer mu.Unlock()
		if exact != nil || failure != nil {
			return exact, failure
		}
		p, err := r.Program(ctx, s)
		if err == nil {
			exact = &front.Exact{Project: project.New(p), Key: p.File().Name, Repro: hangtest.For(file)}
		} else if ctx.Err() == nil {
			failure = err
		}
		return exact, err
	}
}
