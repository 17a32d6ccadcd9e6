package irgen

import (
	"context"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// A dependency has these two functions beside its initialiser. Each name follows the package's path.
const (
	// initOnce runs the initialiser, unless that has begun. It is called before each use of the package's variables.
	initOnce = ".init$once"
	// initAtStart is called at the package's turn as the program starts, if it is outside the standard library.
	initAtStart = ".init$start"
)

// initializers lists what runs before the program, in Go's order.
func (g *generator) initializers() (names []string) {
	for _, path := range universe.InitOrder(g.Inputs) {
		if !g.Dependencies[path].IsStandard {
			names = append(names, path+initAtStart)
		}
	}
	return append(names, g.Path+".init")
}

// initializeFor initialises the package of a variable, if that is a dependency.
func (f *function) initializeFor(v *ssa.Global) {
	p := f.Of(v.Pkg.Pkg)
	if p.IsDependency && f.source != p.Func("init") && !slices.Contains(f.ready, p) {
		f.ready = append(f.ready, p)
		f.Call(ir.Symbol(p.Pkg.Path()+initOnce), nil)
	}
}

// declareAtStart lets an inert package wait until one of its variables is used, which in most runs is never.
func (p *Program) declareAtStart(ctx context.Context, path string) error {
	isInert, err := p.sources.IsInert(ctx, path)
	if err != nil {
		return err
	}
	p.shallow.declare(path+initAtStart, symbol{define: func(m *module) {
		f := m.newFunction(path+initAtStart, ir.Exported, ir.Signature{})
		if !isInert {
			f.Call(ir.Symbol(path+initOnce), nil)
		}
		f.Do(ir.Return)
		m.Functions = append(m.Functions, f.Finish())
	}})
	return nil
}

func (p *Program) declareOnce(ctx context.Context, path string) error {
	if err := p.open(ctx, path); err != nil {
		return err
	}
	registries, registrants, err := p.sources.Companions(ctx, path)
	if err != nil {
		return err
	}
	p.shallow.declare(path+initOnce, symbol{define: func(m *module) { m.addOnce(path, registries, registrants) }})
	return nil
}

func (m *module) addOnce(path string, registries, registrants []string) {
	f := m.newFunction(path+initOnce, ir.Exported, ir.Signature{})
	hasBegun := m.addLocal(&ir.Global{Size: 1, Align: 1})
	isDue := func() ir.Operand { return f.Binary(ir.Eq, f.Load(ir.I8, hasBegun, ir.Tag{}), ir.Constant(ir.I8, 0)) }
	for _, registry := range registries {
		f.when(isDue(), func() { f.Call(ir.Symbol(registry+initOnce), nil) })
	}
	f.when(isDue(), func() {
		f.Store(hasBegun, ir.Constant(ir.I8, 1), ir.Tag{})
		f.Call(ir.Symbol(path+".init"), nil)
		for _, registrant := range registrants {
			f.Call(ir.Symbol(registrant+initOnce), nil)
		}
	})
	f.Do(ir.Return)
	once := f.Finish()
	once.Traits = ir.Once
	m.Functions = append(m.Functions, once)
}
