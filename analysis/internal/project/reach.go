package project

import (
	"context"

	"lariat/analysis/internal/ir"
)

// Changeable returns the variables that some initializers may change, on any run. It reports false if they may change any.
// Code that runs first can only come by what it names, so this follows each name in their code, and in the data that they lead to.
func (p *Project) Changeable(ctx context.Context, initializers []ir.Initializer) (variables map[*ir.Global]bool, isKnown bool) {
	r := reach{project: p, ctx: ctx, isMet: map[ir.Definition]bool{}, changeable: map[*ir.Global]bool{}}
	for _, initializer := range initializers {
		if initializer.Module == nil {
			return nil, false
		}
		r.follow(initializer.Module, initializer.Name)
	}
	for i := 0; i < len(r.met) && !r.isOpen; i++ {
		if i == mostReached || ctx.Err() != nil {
			return nil, false
		}
		if next := r.met[i]; next.Function != nil {
			r.readCode(next.Module, next.Function)
		} else {
			r.readData(next.Module, next.Global)
		}
	}
	return r.changeable, !r.isOpen
}

// mostReached bounds the definitions that are read only to see what they name.
const mostReached = 2000

// reach is a walk over all that some code leads to.
type reach struct {
	project    *Project
	ctx        context.Context
	met        []ir.Definition
	isMet      map[ir.Definition]bool
	changeable map[*ir.Global]bool
	// isOpen says that the walk has come to something which does not show what it names.
	isOpen bool
}

// follow queues the definition of a name. It returns the variable, if the name stands for one.
func (r *reach) follow(from *ir.Module, name string) *ir.Global {
	found, isFound := r.project.Resolve(r.ctx, from, name)
	switch {
	case !isFound:
		// The system knows no name of the program.
		r.isOpen = r.isOpen || !from.IsLibrary && !isInSystemHeader(r.project.tableOf(from)[name])
	case !r.isMet[found]:
		r.isMet[found] = true
		r.met = append(r.met, found)
	}
	return found.Global
}

func (r *reach) readCode(module *ir.Module, f *ir.Function) {
	for in := range f.Instructions() {
		if in.Op == ir.Opaque && !module.IsLibrary {
			r.isOpen = true
		}
		for _, operand := range in.Operands {
			if operand.Kind != ir.SymbolOperand {
				continue
			}
			if variable := r.follow(module, operand.Symbol); variable != nil && in.Op != ir.Load {
				r.changeable[variable] = true
			}
		}
	}
}

func (r *reach) readData(module *ir.Module, g *ir.Global) {
	if g.Opaque != "" && !module.IsLibrary {
		r.isOpen = true
	}
	for _, address := range g.Addresses {
		if variable := r.follow(module, address.Symbol); variable != nil {
			r.changeable[variable] = true
		}
	}
}
