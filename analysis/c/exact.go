package c

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/irgen"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/c/internal/target"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Exact lowers a C file to the exact form, as docs/exact-c.md describes. It fails only if the text
// passes a limit, a database or a target that the settings name cannot be used, or ctx ends.
func (r *Reader) Exact(ctx context.Context, s Source) (*ir.Module, error) {
	unit, configuration, err := r.check(ctx, r.cache.View(s.Unsaved), s, false)
	if err != nil {
		return nil, err
	}
	return lowerUnit(ctx, unit, configuration, s.Path)
}

func lowerUnit(ctx context.Context, unit *sema.Unit, configuration build.Configuration, path string) (*ir.Module, error) {
	platform := configuration.Platform()
	lastArgumentFirst := platform.Processor == target.X86 && platform.Compiler != target.Clang
	isHeader := strings.EqualFold(filepath.Ext(path), ".h")
	return irgen.Lower(ctx, unit, irgen.Options{Name: path, LastArgumentFirst: lastArgumentFirst, IsHeader: isHeader})
}

// Exports returns the sorted names that the module of [Reader.Exact] defines for others. It looks into no body or initialiser.
func (r *Reader) Exports(ctx context.Context, s Source) ([]string, error) {
	unit, _, err := r.check(ctx, r.cache.View(s.Unsaved), s, true)
	if err != nil {
		return nil, err
	}
	return irgen.Exports(unit), nil
}

func (r *Reader) check(ctx context.Context, files *disk.View, s Source, skipsBodies bool) (*sema.Unit, build.Configuration, error) {
	if len(s.Text) > source.MaxFileSize {
		return nil, build.Configuration{}, source.ErrTooLarge
	}
	configuration, _, err := build.Of(files, s.Path, s.Settings)
	if err != nil {
		return nil, build.Configuration{}, err
	}
	platform := configuration.Platform()
	if configuration.Target.MixedPointers {
		return nil, configuration, fmt.Errorf("the pointers of `%s` have several sizes, and the exact form has one", platform.Name)
	}
	main := cpp.Header{Path: s.Path, Identity: disk.Identity(s.Path), Text: cpp.Lex(s.Text)}
	preprocessed, refusal := cpp.Preprocess(ctx, main, configuration.Options)
	if refusal != nil {
		return nil, configuration, errorOf(ctx, refusal)
	}
	parsed, refusal := syntax.ParseForLinking(ctx, preprocessed, library.IsType)
	if refusal != nil {
		return nil, configuration, errorOf(ctx, refusal)
	}
	options := semaOptions(configuration, preprocessed)
	options.SkipsBodies = skipsBodies
	unit, err := sema.Check(ctx, parsed, options)
	return unit, configuration, err
}

func semaOptions(configuration build.Configuration, preprocessed cpp.Output) sema.Options {
	platform := configuration.Platform()
	return sema.Options{
		Types:           sema.Types{Target: configuration.Target, BigEndian: platform.BigEndian},
		GNUInline:       configuration.HasGNUInline(),
		IsClang:         platform.Compiler == target.Clang,
		MissesHeader:    slices.ContainsFunc(preprocessed.Gaps, func(gap cpp.Gap) bool { return gap.IsHeader }),
		PrefixesSymbols: platform.PrefixesSymbols(),
		Weak:            preprocessed.Weak,
		Aliases:         preprocessed.Aliases,
	}
}

// errorOf prefers the context's own error, which callers test for.
func errorOf(ctx context.Context, refusal *source.Error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return errors.New(refusal.Message)
}

// isIntrinsic is as for a [front.Exact].
func isIntrinsic(name string) bool {
	model, isStandard := library.Lookup(name)
	return isStandard && (model.Behaviour == library.Chooses || model.Behaviour == library.Assumes)
}
