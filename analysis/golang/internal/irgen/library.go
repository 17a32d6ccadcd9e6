package irgen

import (
	"go/types"
	"sync"
	"sync/atomic"

	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// Library keeps the dependencies that programs have read, and what they have lowered of them. It is safe for concurrent use.
type Library struct {
	sources *universe.Library
	// shelves holds a *shelf for each universe of a dependency.
	shelves sync.Map
	// instructions counts those of all the modules that are kept.
	instructions atomic.Int64
}

// NewLibrary returns an empty library.
func NewLibrary() *Library { return &Library{sources: universe.NewLibrary()} }

// Bytes estimates the memory that the library holds. It never shrinks.
func (l *Library) Bytes() int64 {
	const bytesInAnInstruction = 350
	return l.sources.Bytes() + bytesInAnInstruction*l.instructions.Load()
}

// shelf holds what all the generators of one universe share. The universe's lock guards it.
type shelf struct {
	library *Library
	namer   *namer
	shapes  map[types.Type]*shape
	modules map[variant]keptModule
}

// variant is one way to lower a symbol.
type variant struct {
	name   string
	mayPun bool
}

// keptModule is a module that is the same for every file, with what the names in it stand for.
type keptModule struct {
	module  *ir.Module
	symbols map[string]symbol
}

func (l *Library) shelfOf(u *universe.Universe) *shelf {
	empty := &shelf{library: l, namer: newNamer(u.Program.Fset), shapes: map[types.Type]*shape{}, modules: map[variant]keptModule{}}
	found, _ := l.shelves.LoadOrStore(u, empty)
	return found.(*shelf)
}

// lowerShared lowers a symbol of a dependency, unless that has been done for another file.
func (g *generator) lowerShared(name string) *ir.Module {
	g.Lock()
	defer g.Unlock()
	wanted := variant{name, g.mayPun()}
	if kept, isKept := g.shelf.modules[wanted]; isKept {
		for name, s := range kept.symbols {
			g.declare(name, s)
		}
		return kept.module
	}
	g.hasNoted = false
	kept := keptModule{g.lowerSymbol(name), map[string]symbol{}}
	// Notes and stand-ins speak of the file's own package.
	if g.hasNoted || g.symbols[name].isStandIn {
		return kept.module
	}
	for name := range kept.module.Symbols() {
		if s, isKnown := g.symbols[name]; isKnown {
			kept.symbols[name] = s
		}
	}
	for _, f := range kept.module.Functions {
		for _, block := range f.Blocks {
			g.shelf.library.instructions.Add(int64(len(block)))
		}
	}
	g.shelf.modules[wanted] = kept
	return kept.module
}
