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
	"context"
	"strings"
	"sync"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
)

// Program offers the modules of a file and of all that it leads to. It is safe for concurrent use.
//
// It starts in a shallow universe, and moves to a deep one at the first symbol that needs the source of another package.
// A symbol has the same name in both, so the modules of the two link with each other.
type Program struct {
	// shared has the lock, since the deep generator may serve other programs too.
	shared  *Deep
	current *generator
	isDeep  bool
	file    *ir.Module
	inFile  map[string]bool
	// lowered lists the symbols that were lowered in the shallow universe, in order.
	lowered []string
	// unread holds the errors of the packages that were needed and could not be read, by path.
	unread map[string]error
}

// Deep holds the deep universe of one package. It is costly to make, so the programs of the package's files may share it. Its zero value is ready.
type Deep struct {
	mu        sync.Mutex
	generator *generator
}

// New lowers a file. It fails if the file has a syntax error. All the programs that are given one [Deep] must have the same texts and imports.
func New(ctx context.Context, inputs *load.Inputs, shared *Deep) (*Program, error) {
	u, err := universe.Shallow(inputs)
	if err != nil {
		return nil, err
	}
	p := &Program{shared: shared, current: newGenerator(u), inFile: map[string]bool{}, unread: map[string]error{}}
	if p.file, err = p.current.lowerFile(ctx); err != nil {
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
	p.shared.mu.Lock()
	defer p.shared.mu.Unlock()
	s, isKnown := p.current.symbols[name]
	// The name is path.F, or else (*path.T).M.
	path, _, _ := strings.Cut(strings.TrimLeft(name, "(*"), ")")
	path = path[:max(0, strings.LastIndex(path, "."))]
	if isKnown && s.owner != nil {
		path = s.owner.Pkg.Path()
	}
	if isKnown && (s.owner == nil || s.owner.HasSource) {
		return p.keyOf(name, path, s.owner)
	}
	listed := p.current.Dependencies[path]
	if listed == nil {
		return nil
	}
	if p.unread[path] = listed.Err; listed.Err == nil {
		p.unread[path] = p.deepen(ctx)
	}
	if p.unread[path] != nil {
		return []string{path}
	}
	return p.keyOf(name, path, p.current.declareImported(ctx, path))
}

func (p *Program) keyOf(name, path string, owner *universe.Package) []string {
	if owner != nil && owner.Finish() != nil {
		p.unread[path] = owner.Err
		return []string{path}
	}
	if _, isKnown := p.current.symbols[name]; !isKnown {
		return nil
	}
	return []string{name}
}

// deepen moves to a deep universe. It lowers again what has been lowered, to learn what the names in those modules stand for there.
func (p *Program) deepen(ctx context.Context) error {
	if p.isDeep {
		return nil
	}
	if p.shared.generator == nil {
		u, err := universe.Deep(ctx, p.current.Inputs)
		if err != nil {
			return err
		}
		p.shared.generator = newGenerator(u)
	}
	deep := p.shared.generator
	if deep.File == p.current.File {
		if _, err := deep.lowerFile(ctx); err != nil {
			return err
		}
	} else {
		for _, f := range p.file.Functions {
			deep.lowerSymbol(f.Name)
		}
	}
	for _, name := range p.lowered {
		deep.lowerSymbol(name)
	}
	p.current, p.isDeep, p.lowered = deep, true, nil
	return nil
}

// Lower returns the module of a key.
func (p *Program) Lower(_ context.Context, key string) (*ir.Module, error) {
	if key == p.file.Name {
		return p.file, nil
	}
	p.shared.mu.Lock()
	defer p.shared.mu.Unlock()
	if err := p.unread[key]; err != nil {
		return nil, err
	}
	if !p.isDeep {
		p.lowered = append(p.lowered, key)
	}
	return p.current.lowerSymbol(key), nil
}
