package irgen

import (
	"context"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// A dependency has these symbols beside its initialiser. Each name follows the package's path.
const (
	// initOnce runs the initialiser, unless that has begun. It is called before each use of the package's variables.
	initOnce = ".init$once"
	// initAtStart is called at the package's turn as the program starts, if it is outside the standard library.
	initAtStart = ".init$start"
	// initDone is a variable that is written when the initialiser has returned.
	initDone = ".init$done"
)

// A variable of a dependency that may be a table has these two functions. Each name follows the variable's.
const (
	// fillOnce fills the variable if it is a table, unless that has been done. It is called before each use.
	fillOnce = "$once"
	fill     = "$fill"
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

// initializeFor initialises a variable of a dependency.
func (f *function) initializeFor(v *ssa.Global) {
	p := f.Of(v.Pkg.Pkg)
	if !p.IsDependency {
		return
	}
	isInInitializer := f.source == p.Func("init")
	if !isInInitializer {
		f.callOnce(p.Pkg.Path() + initOnce)
	}
	// An initialiser sets its package's small variables itself. In the universe of a table, that one counts as small.
	mayBeTable := p.Tables[v.Name()] || !isInInitializer && p.MayBeTable(v.Object())
	if mayBeTable && f.callOnce(p.Pkg.Path()+"."+v.Name()+fillOnce) {
		// An initialiser that has stopped might have gone on to change the table. A search stops at this variable if it was never written.
		f.Load(ir.I8, ir.Symbol(p.Pkg.Path()+initDone), ir.Tag{})
	}
}

// callOnce calls a function unless the current block has done so, and reports whether it does.
func (f *function) callOnce(name string) bool {
	if slices.Contains(f.ready, name) {
		return false
	}
	f.ready = append(f.ready, name)
	f.Call(ir.Symbol(name), nil)
	return true
}

func (g *generator) declareDone() {
	name := g.Own.Pkg.Path() + initDone
	g.declare(name, symbol{owner: g.Own, define: func(m *module) {
		m.Globals = append(m.Globals, &ir.Global{Name: name, Size: 1, Align: 1})
	}})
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
	if _, err := p.open(ctx, path); err != nil {
		return err
	}
	registries, registrants, err := p.sources.Companions(ctx, path)
	if err != nil {
		return err
	}
	p.declareGuard(path+initOnce, registries, func(f *function) {
		f.Call(ir.Symbol(path+".init"), nil)
		f.Store(ir.Symbol(path+initDone), ir.Constant(ir.I8, 1), ir.Tag{})
		for _, registrant := range registrants {
			f.Call(ir.Symbol(registrant+initOnce), nil)
		}
	})
	return nil
}

func (p *Program) declareFillOnce(ctx context.Context, path, variable string) error {
	g, err := p.open(ctx, path)
	if err != nil {
		return err
	}
	name := path + "." + variable
	p.declareGuard(name+fillOnce, nil, func(f *function) {
		if g.Own.Tables[variable] {
			f.Call(ir.Symbol(name+fill), nil)
		}
	})
	return nil
}

func (p *Program) declareFill(ctx context.Context, path, variable string) error {
	u, err := p.sources.Table(ctx, path, variable)
	if err != nil {
		return err
	}
	g, name := dependencyGenerator(u, p.shallow, p.library.shelfOf(u)), path+"."+variable+fill
	g.table = name
	g.declare(name, symbol{owner: u.Own, function: u.Own.Func("init"), define: func(m *module) { m.addFunction(name, u.Own.Func("init")) }})
	p.generators = append(p.generators, g)
	return nil
}

// declareGuard declares a function that initialises some registries and then runs a body, unless that has begun.
func (p *Program) declareGuard(name string, registries []string, body func(*function)) {
	p.shallow.declare(name, symbol{define: func(m *module) {
		f := m.newFunction(name, ir.Exported, ir.Signature{})
		hasBegun := m.addLocal(&ir.Global{Size: 1, Align: 1})
		isDue := func() ir.Operand { return f.Binary(ir.Eq, f.Load(ir.I8, hasBegun, ir.Tag{}), ir.Constant(ir.I8, 0)) }
		for _, registry := range registries {
			f.when(isDue(), func() { f.Call(ir.Symbol(registry+initOnce), nil) })
		}
		f.when(isDue(), func() {
			f.Store(hasBegun, ir.Constant(ir.I8, 1), ir.Tag{})
			body(f)
		})
		f.Do(ir.Return)
		guard := f.Finish()
		guard.Traits = ir.Once
		m.Functions = append(m.Functions, guard)
	}})
}
