package c

import (
	"context"
	"sync"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/irgen"
	"lariat/analysis/c/internal/libc"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// Library offers the model of the C library to the linker. It is safe for concurrent use.
type Library struct {
	// program gives the build of the file that the library is for.
	program func() (build.Configuration, error)
}

// Library returns the C library for the target of a file, and reads nothing yet.
func (r *Reader) Library(s Source) *Library {
	return &Library{sync.OnceValues(func() (build.Configuration, error) {
		configuration, _, err := build.Of(r.cache.View(s.Unsaved), s.Path, s.Settings)
		return configuration, err
	})}
}

// Definers returns the file of the library that has a name, if any does.
func (*Library) Definers(_ context.Context, name string) []string {
	if path, isFound := libc.Definer(name); isFound {
		return []string{path}
	}
	return nil
}

// Lower reads one file of the library.
func (l *Library) Lower(ctx context.Context, path string) (*ir.Module, error) {
	program, err := l.program()
	if err != nil {
		return nil, err
	}
	isBigEndian := program.Platform().BigEndian
	if path == libc.BytesPath {
		return libc.Bytes(ir.Target{PointerBits: program.Target.PointerBits, BigEndian: isBigEndian})
	}
	file, err := libc.Open(path)
	if err != nil {
		return nil, err
	}
	options := program.ForLibrary(func(r cpp.Request) (cpp.Header, error) { return libc.Open(r.Name) })
	preprocessed, refusal := cpp.Preprocess(ctx, file, options)
	if refusal != nil {
		return nil, errorOf(ctx, refusal)
	}
	parsed, refusal := syntax.Parse(ctx, preprocessed, library.IsType)
	if refusal != nil {
		return nil, errorOf(ctx, refusal)
	}
	unit, err := sema.Check(ctx, parsed, sema.Options{Types: sema.Types{Target: options.Target, BigEndian: isBigEndian}})
	if err != nil {
		return nil, err
	}
	module, err := irgen.Lower(ctx, unit, irgen.Options{Name: path})
	if err == nil {
		libc.Annotate(module)
	}
	return module, err
}
