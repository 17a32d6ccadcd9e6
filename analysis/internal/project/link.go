package project

import (
	"context"
	"slices"

	"lariat/analysis/internal/ir"
)

// table holds a module's definitions and declarations by name.
type table map[string]ir.Definition

func (p *Project) tableOf(m *ir.Module) table {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.tables[m] == nil {
		t := table{}
		for _, g := range m.Globals {
			t[g.Name] = ir.Definition{Module: m, Global: g}
		}
		for _, f := range m.Functions {
			t[f.Name] = ir.Definition{Module: m, Function: f}
		}
		p.tables[m] = t
	}
	return p.tables[m]
}

// Resolve returns what a name in a module stands for.
//
// The module's own definition comes first, unless it is weak. Next comes the only one that the first source to have any
// exports with the declared type, where a weak one counts only if there is no other. If there are several,
// the name has no definition, since to pick one would be a guess. A module that cannot be read defines nothing.
// An alias stands for its target.
func (p *Project) Resolve(ctx context.Context, from *ir.Module, name string) (ir.Definition, bool) {
	found, isFound := p.choose(ctx, from, name)
	if !isFound {
		return found, false
	}
	for _, alias := range found.Module.Aliases {
		if alias.Name == name {
			target := p.tableOf(found.Module)[alias.Target]
			return target, isDefined(target)
		}
	}
	return found, true
}

// choose picks among the definitions of a name.
func (p *Project) choose(ctx context.Context, from *ir.Module, name string) (ir.Definition, bool) {
	own := p.tableOf(from)[name]
	if isDefined(own) && linkageOf(own) != ir.Weak {
		return own, true
	}
	for source := range p.sources {
		strong, weak := p.exported(ctx, source, name, from.IsLibrary || isInSystemHeader(own))
		mayBeReplaced := len(strong) > 0
		strong, weak = suiting(own, strong), suiting(own, weak)
		switch {
		case ctx.Err() != nil || len(strong) > 1:
			return ir.Definition{}, false
		case len(strong) == 1:
			return strong[0], true
		case mayBeReplaced && (len(weak) > 0 || isDefined(own)):
			// A real linker ignores types, so a strong definition of another type would replace the weak one.
			return ir.Definition{}, false
		case len(weak) > 0:
			return agreed(weak)
		case isDefined(own):
			return own, true
		}
	}
	return ir.Definition{}, false
}

// Guesser is a [Source] that may offer modules which the real program leaves out, such as a test's fake of a function of the system.
type Guesser interface {
	// Replacers is like Definers for a name that the system defines too. It gives only modules that are known to be in the program.
	Replacers(ctx context.Context, name string) []string
}

func isInSystemHeader(d ir.Definition) bool {
	return d.Function != nil && d.Function.Notes.IsInSystemHeader || d.Global != nil && d.Global.Notes.IsInSystemHeader
}

// exported returns a source's definitions of a name, which may be one of the system's.
func (p *Project) exported(ctx context.Context, source int, name string, isSystems bool) (strong, weak []ir.Definition) {
	definers := p.sources[source].Definers
	if guesser, isGuesser := p.sources[source].(Guesser); isGuesser && isSystems {
		definers = guesser.Replacers
	}
	for _, key := range definers(ctx, name) {
		module, err := p.module(ctx, entryKey{source, key})
		if err != nil {
			continue
		}
		switch found := p.tableOf(module)[name]; {
		case !isDefined(found) || linkageOf(found) == ir.Local:
		case linkageOf(found) == ir.Weak:
			weak = append(weak, found)
		default:
			strong = append(strong, found)
		}
	}
	return strong, weak
}

// suiting keeps the definitions that suit a declaration.
func suiting(declared ir.Definition, list []ir.Definition) []ir.Definition {
	return slices.DeleteFunc(list, func(found ir.Definition) bool { return !suits(declared, found) })
}

// agreed returns the first of some weak definitions if they are all the same, as the copies of one in a header are. Every module then gets that one.
func agreed(weak []ir.Definition) (ir.Definition, bool) {
	first := weak[0]
	differs := func(other ir.Definition) bool {
		if first.Function != nil {
			return other.Function == nil || other.Function.Hash() != first.Function.Hash()
		}
		a, b := first.Global, other.Global
		return b == nil || a.Size != b.Size || a.Data != b.Data || a.Opaque != b.Opaque || !slices.Equal(a.Addresses, b.Addresses)
	}
	if slices.ContainsFunc(weak[1:], differs) {
		return ir.Definition{}, false
	}
	return first, true
}

func isDefined(d ir.Definition) bool {
	return d.Function != nil && d.Function.HasBody() || d.Global != nil && !d.Global.IsExternal
}

func linkageOf(d ir.Definition) ir.Linkage {
	if d.Function != nil {
		return d.Function.Linkage
	}
	return d.Global.Linkage
}

// suits reports whether a definition has the type that a module declares. Any does if it declares none.
func suits(declared, found ir.Definition) bool {
	switch {
	case declared.Function != nil && declared.Function.Notes.IsOwn && found.Module.IsLibrary:
		return false
	case declared.Function != nil:
		return found.Function != nil && suitsSignature(declared.Function.Signature, found.Function.Signature)
	case declared.Global != nil:
		// An array may be declared without its length.
		return found.Global != nil && (declared.Global.Size == 0 || declared.Global.Size == found.Global.Size)
	}
	return true
}

// suitsSignature takes a variadic declaration with no parameters to say nothing of them, as C's `int f()` does.
func suitsSignature(declared, found ir.Signature) bool {
	isOpen := declared.Variadic && len(declared.Parameters) == 0
	takesTheSame := declared.Variadic == found.Variadic && slices.Equal(declared.Parameters, found.Parameters)
	// A function that is called without a declaration is taken to give an `int`. A call that uses no result fits any.
	mayBeImplicit := isOpen && slices.Equal(declared.Results, []ir.Type{ir.I32})
	return (isOpen || takesTheSame) && (mayBeImplicit || slices.Equal(declared.Results, found.Results))
}
