// Package irgen lowers Go to the exact form, from the form of go/ssa.
//
//	func at(s []byte, i int) byte { return s[i] }
//
// becomes, but for some moves,
//
//	func @./p.at(%s.ptr.0:ptr, %s.len.1:i64, %s.cap.2:i64, %i.3:i64) (i8) {
//	b0:
//	  %4:i1 = ult %i.3, %s.len.1
//	  check %4, @runtime.panicBounds
//	  %5:ptr = offset %s.ptr.0, %i.3, 1:i64
//	  %6:i8 = load %5 class "uint8"
//	  return %6
//	}
//
// One module holds all that the file declares. Every other symbol is a module by itself, which is lowered when it is first needed.
// docs/exact-go.md gives the conventions.
package irgen

import (
	"cmp"
	"context"
	"strings"
	"sync"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// Program offers the modules of a file and of all that it leads to. It is safe for concurrent use.
//
// The file's package has a universe, and each dependency gets another at the first symbol that needs its source.
// A symbol has the same name and the same meaning in all of them, so their modules link with each other.
type Program struct {
	file   *ir.Module
	inFile map[string]bool

	mu      sync.Mutex
	library *Library
	sources *universe.Sources
	// shallow and deep are the generators of the file's package. deep is made only for an instance of an imported generic function.
	shallow, deep *generator
	// generators starts with shallow, so that the runtime's model hides the real runtime.
	generators []*generator
	// opened holds the generators of the dependencies, by path.
	opened map[string]*generator
	// lowered lists the symbols that shallow has lowered and deep has not, in order.
	lowered []string
	// unread holds the errors of the packages that were needed and could not be read, by path.
	unread map[string]error
}

// New lowers a file. It fails if the file has a syntax error.
func New(ctx context.Context, inputs *load.Inputs, library *Library) (*Program, error) {
	u, err := universe.Shallow(inputs)
	if err != nil {
		return nil, err
	}
	shallow := rootGenerator(u, inputs)
	p := &Program{
		library: library, sources: library.sources.For(inputs), shallow: shallow, generators: []*generator{shallow},
		inFile: map[string]bool{}, opened: map[string]*generator{}, unread: map[string]error{},
	}
	if p.file, err = shallow.lowerFile(ctx); err != nil {
		return nil, err
	}
	for _, f := range p.file.Functions {
		p.inFile[f.Name] = true
	}
	for _, g := range p.file.Globals {
		p.inFile[g.Name] = true
	}
	return p, nil
}

// File returns the file's module, whose name is its key.
func (p *Program) File() *ir.Module { return p.file }

// Definers returns the key of the module that defines a symbol. If its package cannot be read, that is the package's path.
func (p *Program) Definers(ctx context.Context, name string) []string {
	if p.inFile[name] {
		return []string{p.file.Name}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.definer(name) != nil {
		return []string{name}
	}
	path := p.pathOf(name)
	if p.shallow.Dependencies[path] == nil {
		return nil
	}
	if err := p.read(ctx, name, path); err != nil {
		p.unread[path] = err
		return []string{path}
	}
	if p.definer(name) == nil {
		return nil
	}
	return []string{name}
}

// definer returns a generator that can define a symbol, or nil. If several can, they give the same module.
func (p *Program) definer(name string) *generator {
	for _, g := range p.generators {
		if g.canDefine(name) {
			return g
		}
	}
	return nil
}

// pathOf returns that of the package whose source a symbol needs.
func (p *Program) pathOf(name string) string {
	for _, g := range p.generators {
		if owner := g.symbols[name].owner; owner != nil {
			return owner.Pkg.Path()
		}
	}
	// The name is path.F, or else (*path.T).M.
	path, _, _ := strings.Cut(strings.TrimLeft(name, "(*"), ")")
	return path[:max(0, strings.LastIndex(path, "."))]
}

// read takes in as little source as will define a symbol of a dependency.
func (p *Program) read(ctx context.Context, name, path string) error {
	member := strings.TrimPrefix(name, path+".")
	switch {
	case name == path+initAtStart:
		return p.declareAtStart(ctx, path)
	case name == path+initOnce:
		return p.declareOnce(ctx, path)
	case strings.HasSuffix(name, fillOnce):
		return p.declareFillOnce(ctx, path, strings.TrimSuffix(member, fillOnce))
	case strings.HasSuffix(name, fill):
		return p.declareFill(ctx, path, strings.TrimSuffix(member, fill))
	case p.shallow.symbols[name].isInstance():
		// If the deep universe has no body for it either, to open the package gives the reason.
		if err := p.deepen(ctx); err != nil || p.deep.canDefine(name) {
			return err
		}
	}
	_, err := p.open(ctx, path)
	return err
}

// open returns the generator of a dependency.
func (p *Program) open(ctx context.Context, path string) (*generator, error) {
	if p.opened[path] != nil {
		return p.opened[path], nil
	}
	u, err := p.sources.Dependency(ctx, path)
	if err != nil {
		return nil, err
	}
	u.Lock()
	defer u.Unlock()
	g := dependencyGenerator(u, p.shallow, p.library.shelfOf(u))
	g.declareMembers(u.Own)
	g.declareDone()
	p.opened[path], p.generators = g, append(p.generators, g)
	return g, nil
}

// deepen lowers again in a deep universe what has been lowered in the shallow one, to learn what the names in those modules stand for there.
func (p *Program) deepen(ctx context.Context) error {
	if p.deep == nil {
		u, err := p.sources.Deep(ctx)
		if err != nil {
			return err
		}
		deep := rootGenerator(u, p.shallow.Inputs)
		deep.home = p.shallow
		if _, err := deep.lowerFile(ctx); err != nil {
			return err
		}
		deep.declareCases()
		p.deep, p.generators = deep, append(p.generators, deep)
	}
	for _, name := range p.lowered {
		p.deep.lowerSymbol(name)
	}
	p.lowered = nil
	return nil
}

// Lower returns the module of a key.
func (p *Program) Lower(_ context.Context, key string) (*ir.Module, error) {
	if key == p.file.Name {
		return p.file, nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.unread[key]; err != nil {
		return nil, err
	}
	g := cmp.Or(p.definer(key), p.shallow)
	if g.shelf != nil {
		return g.lowerShared(key), nil
	}
	if g == p.shallow {
		p.lowered = append(p.lowered, key)
	}
	return g.lowerSymbol(key), nil
}
