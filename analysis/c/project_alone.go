package c

import (
	"context"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// IsAlone reports whether no other source file of the project could be linked with the opened one.
// Two files that each define `main` cannot be.
func (f *Files) IsAlone(ctx context.Context) bool {
	if known := f.isAlone.Load(); known != nil {
		return *known
	}
	isAlone := f.areOthersPrograms(ctx)
	if ctx.Err() != nil {
		return false
	}
	f.isAlone.Store(&isAlone)
	return isAlone
}

func (f *Files) areOthersPrograms(ctx context.Context) bool {
	l := f.listing()
	if l.HasOtherLanguages || len(l.Failures) > 0 {
		return false
	}
	if len(l.Paths) == 0 {
		return true
	}
	// The text is quick to say no. It cannot say yes, since `main` may be in a branch that the build leaves out.
	if len(l.where(func(o cpp.Outline) bool { return !o.Names["main"] })) > 0 {
		return false
	}
	isProgram := func(path string) bool { return f.member(ctx, path, f.formOf(path, forExports)).isProgram }
	return isProgram(f.opened.Path) && !slices.Contains(inParallel(ctx, l.Paths, isProgram), false)
}

// MayCallMain reports whether another file names `main`, and is no program of its own.
func (f *Files) MayCallMain(ctx context.Context) bool {
	l := f.listing()
	isCaller := func(path string) bool { return path != f.opened.Path && !f.member(ctx, path, forExports).isProgram }
	return l.HasOtherLanguages || len(l.Failures) > 0 || slices.ContainsFunc(l.where(func(o cpp.Outline) bool { return o.NamesMain }), isCaller)
}

// definesMain passes over a weak `main`, which can be linked beside another.
func definesMain(unit *sema.Unit) bool {
	return slices.ContainsFunc(unit.Roots, func(o *sema.Object) bool { return o.Name == "main" && o.Linkage == ir.Exported })
}
