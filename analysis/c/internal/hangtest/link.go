package hangtest

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/libc"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// link finds the project's files that the start can reach.
func (w *writer) link() {
	w.modules = w.Project.Reached(context.Background(), w.Inputs.Start)
	// C99 emits an inline function only where it is also declared `extern`. That does no harm to a static one.
	for _, f := range w.Inputs.Start.Module.Functions {
		isWanted := f == w.Inputs.Start.Function || f.HasBody() && f.Notes.Extent != source.Span{} && f.Name == f.Notes.Title
		if isWanted && f.Linkage == ir.Local && strings.Contains(w.Text, "inline") {
			name := w.own(f.Notes.Title)
			w.declarations = append(w.declarations, "extern __typeof__("+name+") "+name+";")
		}
	}
}

var replacement = regexp.MustCompile(`\b__wrap_(\w+)\(`)

// replaced lists the functions of the C library that the support takes the place of.
func (w *writer) replaced() (names []string) {
	for _, match := range replacement.FindAllStringSubmatch(strings.Join(w.support, "\n"), -1) {
		names = append(names, match[1])
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

func (w *writer) replaces(name string) bool { return slices.Contains(w.replaced(), name) }

// commandWords returns what the command needs besides the program and the flags of the build.
func (w *writer) commandWords() (words []string) {
	for _, m := range w.modules[1:] {
		words = append(words, m.Name)
	}
	if len(words) > 0 {
		// Another file may have a `main`, or the external copy of an inline function. The first definition wins.
		words = append(words, "-Wl,-z,muldefs")
	}
	for _, m := range w.modules {
		for _, f := range m.Functions {
			// A compiler would take the code's own `toupper` for the library's, and drop a call of it.
			if _, isModelled := libc.Definer(f.Name); isModelled && f.HasBody() && f.Linkage != ir.Local {
				words = append(words, "-fno-builtin-"+f.Name)
			}
		}
	}
	if names := w.replaced(); len(names) > 0 {
		words = append(words, "-Wl,--wrap="+strings.Join(names, ",--wrap="))
	}
	return words
}
