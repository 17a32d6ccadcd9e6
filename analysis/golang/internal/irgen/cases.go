package irgen

import (
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/models"
	"lariat/analysis/internal/ir"
)

// mostCases bounds what is noted of one interface or func type.
const mostCases = 32

// functionsFor lists what a func value may be: a stand-in, or a function of the package that is used as a value and captures nothing.
// The signature may be of another universe than the package, so the two are compared by their names.
func (g *generator) functionsFor(signature *types.Signature) []ir.Case {
	cases := []ir.Case{{Symbol: ir.StandIn}}
	home, wanted := g.home, g.typeName(signature)
	for _, fn := range home.uses().values {
		isPlain := fn.Object() != nil && fn.Signature.Recv() == nil && len(fn.FreeVars) == 0 && len(fn.TypeArgs()) == 0 && home.ownerOf(fn) == home.Root
		attempt(func() {
			if isPlain && len(cases) < mostCases && home.typeName(fn.Signature) == wanted {
				cases = append(cases, ir.Case{Name: fn.Name(), Symbol: home.code(fn).Symbol})
			}
		})
	}
	return cases
}

// implementationsOf lists what an interface may hold: a stand-in, unless only its own package can implement it, and the types that do,
// as far as the package declares them or tests for them.
func (g *generator) implementationsOf(t types.Type, wanted *types.Interface) (cases []ir.Case) {
	if !slices.ContainsFunc(slices.Collect(wanted.Methods()), func(method *types.Func) bool { return !method.Exported() }) {
		cases = append(cases, g.standIn(t, wanted))
	}
	candidates := g.home.uses().asserted
	if !wanted.Empty() {
		candidates = nil
		for _, named := range g.home.concreteTypes() {
			switch {
			case g.implements(named, wanted):
				candidates = append(candidates, named)
			case g.implements(types.NewPointer(named), wanted):
				candidates = append(candidates, types.NewPointer(named))
			}
		}
		for _, tested := range g.home.uses().narrowed {
			if g.implements(tested, wanted) {
				candidates = withType(candidates, tested)
			}
		}
	}
	for _, held := range candidates[:min(len(candidates), mostCases)] {
		if c := g.home.caseOf(held); c.Name != "" {
			cases = append(cases, c)
		}
	}
	return cases
}

// concreteTypes lists the types of the file's package that a value can have.
func (g *generator) concreteTypes() []*types.Named {
	return slices.DeleteFunc(g.rootTypes(), func(named *types.Named) bool { return types.IsInterface(named) || named.TypeParams().Len() > 0 })
}

// implements reports whether a type of the file's package has the methods of an interface, which may be of another universe.
func (g *generator) implements(t types.Type, wanted *types.Interface) (does bool) {
	attempt(func() {
		for method := range wanted.Methods() {
			found, _, _ := types.LookupFieldOrMethod(t, false, method.Pkg(), method.Name())
			if own, isMethod := found.(*types.Func); !isMethod || g.home.method(own) != g.method(method) {
				return
			}
		}
		does = true
	})
	return does
}

// caseOf describes an interface that holds a type. The case has no name if a test could not spell the type.
func (g *generator) caseOf(held types.Type) (c ir.Case) {
	attempt(func() {
		word := held
		if !isDirect(held) {
			word = types.NewPointer(held)
		}
		c = ir.Case{Symbol: g.descriptor(held).Symbol, Shape: g.noteOf(word), IsBoxed: !isDirect(held), Name: g.noteOf(held).Name}
	})
	return c
}

// declareCases names all the types that the code of a dependency may be told an interface holds.
func (g *generator) declareCases() {
	for _, held := range g.uses().asserted {
		g.caseOf(held)
	}
	for _, named := range g.concreteTypes() {
		g.caseOf(named)
		g.caseOf(types.NewPointer(named))
	}
}

// standIn returns a made-up type that has just the methods of an interface. Those of a stream read some bytes and discard what is written.
func (g *generator) standIn(t types.Type, wanted *types.Interface) ir.Case {
	stream := types.NewPointer(types.NewStruct([]*types.Var{
		types.NewField(0, nil, "Data", types.NewSlice(types.Typ[types.Byte]), false),
		types.NewField(0, nil, "Fails", types.Typ[types.Bool], false),
	}, nil))
	name := "stand-in:" + g.typeName(t)
	lookup := g.declare("methods:"+name, symbol{isStandIn: true, define: func(m *module) {
		f := m.newFunction("methods:"+name, ir.Exported, lookupSignature)
		var numbers, answers value
		for method := range wanted.Methods() {
			code := ir.StandIn
			if model := g.streamMethod(method); model != "" {
				code = model
			}
			numbers, answers = append(numbers, ir.Constant(ir.I64, g.methodNumber(method))), append(answers, ir.Symbol(code))
		}
		f.answer(numbers, answers, false)
		m.Functions = append(m.Functions, f.Finish())
	}})
	descriptor := g.declare("type:"+name, symbol{isStandIn: true, define: func(m *module) {
		global := m.record(append(value{lookup}, m.describe(stream)[1:]...)...)
		global.Name = "type:" + name
		m.Globals = append(m.Globals, global)
	}})
	return ir.Case{Symbol: descriptor.Symbol, Shape: g.noteOf(stream)}
}

// streamMethod returns the symbol of the model for a method of a stream, or "" for any other method.
func (g *generator) streamMethod(method *types.Func) string {
	if g.Dependencies["io"] == nil {
		return ""
	}
	return models.StreamMethod(g.method(method))
}
