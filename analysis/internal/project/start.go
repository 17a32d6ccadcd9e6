package project

import (
	"context"
	"fmt"

	"lariat/analysis/internal/ir"
)

// Starter is a [Source] whose modules may have initializers that the starting module does not name, as the files of a C program do.
type Starter interface {
	// Initializers lists those of the whole program, in the order in which they run. The error is the context's.
	Initializers(ctx context.Context) ([]Initializer, error)
	// IsAlone reports whether no other module could be linked with the starting one. If one could, that list may lack some.
	IsAlone(ctx context.Context) bool
	// MayCallMain reports whether some such module may call the function in which the program begins.
	MayCallMain(ctx context.Context) bool
}

// Initializer is one of the [ir.Module.Initializers] of the module with some key.
type Initializer struct {
	Key, Name string
	// Doubt is as for an [ir.Initializer]. If there is no name, the module cannot be read.
	Doubt error
}

// Initializers lists what runs, in order, before a program that starts in a module of the first source.
// If that source is a [Starter], it decides. Otherwise they are those that the module names.
func (p *Project) Initializers(ctx context.Context, start *ir.Module) (list []ir.Initializer, err error) {
	starter, isStarter := p.starter()
	if !isStarter {
		for _, name := range start.Initializers {
			list = append(list, ir.Initializer{Module: start, Name: name})
		}
		return list, nil
	}
	initializers, err := starter.Initializers(ctx)
	if err != nil {
		return nil, err
	}
	for _, initializer := range initializers {
		list = append(list, p.opened(ctx, initializer))
	}
	return list, ctx.Err()
}

// IsAlone reports whether [Project.Initializers] surely lists them all.
func (p *Project) IsAlone(ctx context.Context) bool {
	starter, isStarter := p.starter()
	return !isStarter || starter.IsAlone(ctx)
}

// IsFirstValueSure reports whether no other module can have written a variable when the program starts. Proofs and the search both go by it.
// It asks only what could be linked and reached, since a macro can hide a constructor from any look at the text.
func (p *Project) IsFirstValueSure(ctx context.Context, variable *ir.Global) bool {
	if variable.Notes.IsExposed {
		return p.IsAlone(ctx)
	}
	starter, isStarter := p.starter()
	return !variable.Notes.IsExposedByMain || !isStarter || !starter.MayCallMain(ctx)
}

func (p *Project) opened(ctx context.Context, initializer Initializer) ir.Initializer {
	if initializer.Name == "" {
		return ir.Initializer{Doubt: initializer.Doubt}
	}
	module, err := p.Open(ctx, initializer.Key)
	if err != nil {
		return ir.Initializer{Doubt: fmt.Errorf("`%s` has an initializer and cannot be read: %w", initializer.Key, err)}
	}
	return ir.Initializer{Module: module, Name: initializer.Name, Doubt: initializer.Doubt}
}

func (p *Project) starter() (Starter, bool) {
	if len(p.sources) == 0 {
		return nil, false
	}
	starter, isStarter := p.sources[0].(Starter)
	return starter, isStarter
}
