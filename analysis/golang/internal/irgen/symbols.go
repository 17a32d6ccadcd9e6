package irgen

import (
	"cmp"
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// generator lowers the symbols of one universe.
type generator struct {
	*universe.Universe
	*load.Inputs
	// home is the shallow generator, which says what an interface or a func value may hold. Root is the file's package.
	home   *generator
	Root   *universe.Package
	target ir.Target
	// symbols holds all that has been named so far.
	symbols map[string]symbol
	shapes  map[types.Type]*shape
	// notes holds the shapes of package ir, by the names of their types.
	notes map[string]*ir.Shape
	// hasNoted is set whenever one of them is used.
	hasNoted bool
	uses     func() *uses
	*namer
	// shelf is set for the universe of a dependency.
	shelf *shelf
	// table is set for the universe of a table, and names the only function that has its real body there.
	table string
	// debug is set in debug mode.
	debug *debugPackage
}

// symbol is something that a module can refer to.
type symbol struct {
	// owner is the package whose source it needs. It is nil for one that is made from types alone.
	owner *universe.Package
	// function is set if it is one of go/ssa's.
	function *ssa.Function
	// define uses only the generator of the module that it is given, unless the symbol is of a stand-in. So it can serve other files.
	define    func(*module)
	isStandIn bool
}

func newGenerator(u *universe.Universe, inputs *load.Inputs) *generator {
	bigEndian := []string{"armbe", "arm64be", "mips", "mips64", "ppc", "ppc64", "s390", "s390x", "sparc", "sparc64"}
	return &generator{
		Universe: u, Inputs: inputs, symbols: map[string]symbol{}, shapes: map[types.Type]*shape{}, notes: map[string]*ir.Shape{}, namer: newNamer(u.Program.Fset),
		target: ir.Target{PointerBits: 8 * int(inputs.Sizes.Sizeof(types.Typ[types.UnsafePointer])), BigEndian: slices.Contains(bigEndian, inputs.Arch)},
	}
}

// rootGenerator returns one for a universe of the file's package.
func rootGenerator(u *universe.Universe, inputs *load.Inputs) *generator {
	g := newGenerator(u, inputs)
	g.home, g.Root = g, u.Own
	g.uses = sync.OnceValue(g.findUses)
	// The model goes first, since it takes the place of what has the same name in the real runtime.
	u.Runtime.Build()
	g.declareMembers(u.Runtime)
	for _, name := range u.Runtime.Pkg.Scope().Names() {
		if declared, isType := u.Runtime.Pkg.Scope().Lookup(name).(*types.TypeName); isType {
			g.descriptor(declared.Type())
			g.descriptor(types.NewPointer(declared.Type()))
		}
	}
	g.declareMembers(u.Own)
	return g
}

// dependencyGenerator returns one for the universe of a dependency, which those of other files may be using too.
func dependencyGenerator(u *universe.Universe, home *generator, shared *shelf) *generator {
	g := newGenerator(u, home.Inputs)
	g.home, g.Root = home, home.Root
	g.shelf, g.namer, g.shapes = shared, shared.namer, shared.shapes
	return g
}

// canDefine reports whether the universe has all the source that a name needs.
func (g *generator) canDefine(name string) bool {
	switch s, isKnown := g.symbols[name]; {
	case !isKnown:
		return false
	case g.table != "" && s.owner != nil:
		return name == g.table
	case s.isInstance():
		return outermost(s.function).Syntax() != nil
	default:
		return s.owner == nil || s.owner == g.Own || s.owner == g.Runtime
	}
}

// isInstance reports whether a symbol is an instance of a generic function, or a literal in one.
func (s symbol) isInstance() bool {
	return s.owner != nil && s.function != nil && len(outermost(s.function).TypeArgs()) > 0
}

// declare notes what a name stands for, unless it has been noted, and returns its address.
func (g *generator) declare(name string, s symbol) ir.Operand {
	if _, isKnown := g.symbols[name]; !isKnown {
		g.symbols[name] = s
	}
	return ir.Symbol(name)
}

// declareMembers lets a package's functions, methods and variables be found by name, before any code has referred to them.
func (g *generator) declareMembers(p *universe.Package) {
	for _, name := range slices.Sorted(maps.Keys(p.Members)) {
		attempt(func() {
			switch member := p.Members[name].(type) {
			case *ssa.Function:
				g.code(member)
			case *ssa.Global:
				g.variable(member)
			case *ssa.Type:
				if named, isNamed := member.Type().(*types.Named); isNamed {
					for method := range named.Methods() {
						g.code(g.Program.FuncValue(method))
					}
				}
			}
		})
	}
}

// code returns the address of a function's code.
func (g *generator) code(fn *ssa.Function) ir.Operand {
	if fn.Blocks == nil && strings.HasPrefix(fn.Name(), "__lariat_") && g.isLibrary(g.ownerOf(fn)) {
		return ir.Symbol(fn.Name())
	}
	name := g.functionName(fn)
	return g.declare(name, symbol{owner: g.ownerOf(fn), function: fn, define: func(m *module) { m.addFunction(name, fn) }})
}

func (g *generator) isLibrary(p *universe.Package) bool {
	return p != nil && (p == g.Runtime || p.IsStandard)
}

func (g *generator) ownerOf(fn *ssa.Function) *universe.Package {
	switch top := outermost(fn); {
	case isWrapper(top):
		return nil
	case top.Object() == nil:
		return g.Of(top.Pkg.Pkg)
	default:
		return g.Of(top.Object().Pkg())
	}
}

// variable returns the address of a global.
func (g *generator) variable(v *ssa.Global) ir.Operand {
	name, owner := v.Pkg.Pkg.Path()+"."+v.Name(), g.Of(v.Pkg.Pkg)
	return g.declare(name, symbol{owner: owner, define: func(m *module) {
		global := &ir.Global{Name: name, Align: 1}
		failure := attempt(func() {
			s := m.shapeOf(pointee(v.Type()))
			global.Size, global.Align = s.size, s.align
		})
		global.Opaque = cmp.Or(owner.Opaque[v.Object()], failure)
		if owner == m.Root && m.uses().isAssigned[v] && failure == "" {
			global.Notes = ir.GlobalNotes{Shape: m.noteOf(pointee(v.Type())), IsVariable: true, IsHidden: !v.Object().Exported()}
		}
		global.Notes.Title = v.Name()
		m.Globals = append(m.Globals, global)
	}})
}

func (g *generator) lowerSymbol(name string) *ir.Module {
	m := g.newModule(name)
	if s, isKnown := g.symbols[name]; isKnown {
		s.define(m)
		// What is made from types alone, such as a descriptor or a wrapper, has no state and makes no choice of its own.
		m.IsLibrary = s.owner == nil || g.isLibrary(s.owner)
	}
	return m.Module
}

// lowerFile makes the module of the file's variables and functions, with their literals, and instances of its generic functions.
func (g *generator) lowerFile(ctx context.Context) (*ir.Module, error) {
	m := g.newModule(g.File)
	m.Initializers = g.initializers()
	declared, isAdded := g.declaredInFile(), map[string]bool{}
	m.addWithCallees(ctx, declared, isAdded)
	for _, name := range declared {
		if example := m.exampleFor(g.symbols[name].function); example != "" {
			m.addWithCallees(ctx, []string{example}, isAdded)
		}
	}
	return m.Module, ctx.Err()
}

// addWithCallees adds some symbols, and the functions of the file that they lead to.
func (m *module) addWithCallees(ctx context.Context, work []string, isAdded map[string]bool) {
	for work = slices.Clone(work); len(work) > 0 && ctx.Err() == nil; work = work[1:] {
		if isAdded[work[0]] {
			continue
		}
		isAdded[work[0]] = true
		before := len(m.Functions)
		m.symbols[work[0]].define(m)
		for name := range (&ir.Module{Functions: m.Functions[before:]}).Symbols() {
			if fn := m.symbols[name].function; fn != nil && !isWrapper(fn) && m.ownerOf(fn) == m.Root && m.isInFile(fn.Pos()) {
				work = append(work, name)
			}
		}
	}
}

// exampleFor names an instance of a generic function of which the module has none, so that its code is there to be seen. It returns "" for anything else.
func (m *module) exampleFor(generic *ssa.Function) (name string) {
	if generic == nil {
		return ""
	}
	isInstance := func(f *ir.Function) bool {
		fn := m.symbols[f.Name].function
		return fn != nil && fn.Origin() == generic
	}
	if example := m.Example(generic); example != nil && !slices.ContainsFunc(m.Functions, isInstance) {
		attempt(func() { name = m.code(example).Symbol })
	}
	return name
}

func (g *generator) isInFile(at token.Pos) bool {
	return g.Syntax.FileStart <= at && at <= g.Syntax.FileEnd
}

// declaredInFile lists the symbols of the file's declarations, in their order.
func (g *generator) declaredInFile() (names []string) {
	places := map[string]token.Pos{}
	for name, s := range g.symbols {
		if s.owner == g.Root && s.function != nil {
			places[name] = s.function.Pos()
		}
	}
	for _, member := range g.Root.Members {
		if global, isGlobal := member.(*ssa.Global); isGlobal {
			places[g.variable(global).Symbol] = global.Pos()
		}
	}
	for _, literal := range g.Root.Func("init").AnonFuncs {
		if syntax, isLiteral := literal.Syntax().(*ast.FuncLit); isLiteral {
			places[g.code(literal).Symbol] = syntax.Pos()
		}
	}
	maps.DeleteFunc(places, func(_ string, at token.Pos) bool { return !g.isInFile(at) })
	return slices.SortedFunc(maps.Keys(places), func(a, b string) int { return cmp.Compare(places[a], places[b]) })
}
