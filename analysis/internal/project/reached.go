package project

import (
	"context"
	"slices"

	"lariat/analysis/internal/ir"
)

// Reached lists the modules, other than a library's, whose code or data a definition leads to by name. Its own comes first.
func (p *Project) Reached(ctx context.Context, start ir.Definition) (modules []*ir.Module) {
	work, isMet := []ir.Definition{start}, map[ir.Definition]bool{start: true}
	follow := func(from *ir.Module, name string) {
		if found, isFound := p.Resolve(ctx, from, name); isFound && !found.Module.IsLibrary && !isMet[found] {
			work, isMet[found] = append(work, found), true
		}
	}
	for ; len(work) > 0; work = work[1:] {
		d := work[0]
		if !slices.Contains(modules, d.Module) {
			modules = append(modules, d.Module)
			for _, name := range d.Module.Initializers {
				follow(d.Module, name)
			}
		}
		part := ir.Module{Functions: []*ir.Function{d.Function}}
		if d.Function == nil {
			part = ir.Module{Globals: []*ir.Global{d.Global}}
		}
		for name := range part.Symbols() {
			follow(d.Module, name)
		}
	}
	return modules
}
