package project

import (
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// WithContracts returns a copy of a module with a stand-in for each of some functions of other modules.
// A stand-in is a copy of the definition, so a call is checked against the very condition that the definition assumes.
func WithContracts(m *ir.Module, definitions []*Node) *ir.Module {
	// Only the names of the module's own survey are needed.
	b := startJoining(&Survey{module: m})
	for _, definition := range definitions {
		b.dropRepeated(definition)
		b.addStandIn(definition)
	}
	return b.module
}

// dropRepeated takes from the stand-ins for prototypes the comments that a definition has too.
func (b *joining) dropRepeated(definition *Node) {
	isRepeated := func(r ir.Requirement) bool {
		return r.Span == source.Span{} && slices.ContainsFunc(definition.Debug.Contract, func(other ir.Requirement) bool { return other.Source == r.Source })
	}
	for i, f := range b.module.Functions {
		if f.Debug == nil || f.Debug.StandsFor != definition.Name || f.Debug.IsImported {
			continue
		}
		f = new(*f)
		f.Debug = new(*f.Debug)
		f.Debug.Contract = slices.DeleteFunc(slices.Clone(f.Debug.Contract), isRepeated)
		b.module.Functions[i] = f
	}
}

func (b *joining) addStandIn(definition *Node) {
	home := definition.survey
	standIn := *definition
	standIn.Function = new(*definition.Function)
	standIn.Debug = new(*definition.Debug)
	if !b.declareNamedBy(definition) {
		standIn.Debug.Unsupported = &ir.Gap{Kind: ir.Unusual, Subject: "a global that two files declare differently"}
		standIn.Blocks = []ir.Block{{{Op: ir.Return}}}
	}
	b.symbols[&standIn] = home.fullName(definition.Name+".contract", ir.Local)
	b.rewrite(&standIn, func(call *ir.Instruction, _ source.Span) {
		// The callees stay behind, and only the names at the start matter.
		if model := modelOf(call); model == nil || model.HasBody || len(model.Runs) > 0 {
			call.Origin.Model = &ir.Model{Writes: ir.Anything}
		}
	})
	debug := b.module.Functions[len(b.module.Functions)-1].Debug
	debug.StandsFor, debug.Start = definition.Name, new(*debug.Start)
	debug.Start.Scope = b.withGlobals(debug.Start.Scope, definition)
	// The types and the constants that the contract names are among the declarations.
	debug.Digest += home.module.Debug.Digest
	for _, required := range definition.Debug.Contract {
		required.Span = source.Span{}
		debug.Contract = append(debug.Contract, required)
	}
}

// withGlobals returns a scope that ends in the globals of a definition's module. They hide their namesakes in the module that it is copied to.
func (b *joining) withGlobals(scope *ir.Scope, definition *Node) *ir.Scope {
	if scope != nil {
		inner := *scope
		inner.Outer = b.withGlobals(scope.Outer, definition)
		return &inner
	}
	home := definition.survey
	for _, g := range home.module.Globals {
		v := g.Notes.Variable
		if v == nil || !v.IsGlobal {
			continue
		}
		scope = &ir.Scope{Name: v.Name, Outer: scope}
		name := home.fullName(g.Name, g.Linkage)
		isNamed := slices.ContainsFunc(definition.Debug.Contract, func(r ir.Requirement) bool { return strings.Contains(r.Text, v.Name) })
		if (isNamed || b.globals[name] != nil) && b.declare(g, home) {
			scope.Variable = b.globals[name].Notes.Variable
		}
	}
	return scope
}
