package project

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// An imported function keeps its code, and takes along the globals that it names. What is local to its module gets its full name.
// The rest of that module stays behind, so nothing may be concluded from which code writes such a global, or calls such a function.

// fullName returns a symbol's name in the whole project.
func (s *Survey) fullName(symbol string, linkage ir.Linkage) string {
	if linkage == ir.Local {
		return s.module.Name + ":" + symbol
	}
	return symbol
}

// importCallee makes a call go to a copy of its callee, and reports whether it could.
func (b *joining) importCallee(caller *Node, call *ir.Instruction) bool {
	callee := b.calleeOf(caller, call)
	if callee == nil || callee.survey == b.own {
		return false
	}
	if b.symbols[callee] == "" {
		if !isImportable(callee) || callee.Debug.Size >= b.spare || !b.declareNamedBy(callee) {
			return false
		}
		b.spare -= callee.Debug.Size
		b.others = withNew(b.others, callee.survey)
		b.queue(callee, callee.survey.fullName(callee.Name, ir.Local))
	}
	call.Operands[0].Symbol, call.Origin.Model, b.hasChanged = b.symbols[callee], nil, true
	return true
}

func isImportable(n *Node) bool {
	if n.Debug.Size > largestImport || !n.HasPlainFlow() {
		return false
	}
	for in := range n.Instructions() {
		if model := modelOf(in); model != nil && len(model.Runs) > 0 {
			return false
		}
	}
	return true
}

// adopt adds a copy of another module's function, whose calls have been joined.
func (b *joining) adopt(f *ir.Function, home *Survey) {
	for in := range f.Instructions() {
		in.Operands = slices.Clone(in.Operands)
		for i, o := range in.Operands {
			isJoinedCall := in.Op == ir.Call && i == 0 && modelOf(in) == nil
			if o.Kind == ir.SymbolOperand && !isJoinedCall {
				in.Operands[i].Symbol = b.symbolFor(o.Symbol, home)
			}
		}
		if model := modelOf(in); model != nil {
			// These name functions that stay behind.
			in.Origin = new(*in.Origin)
			in.Origin.Model = new(*model)
			in.Origin.Model.Hands, in.Origin.Model.Targets = nil, nil
		}
	}
	f.MoveElsewhere()
	// The names in a contract are those of its own module.
	f.Debug.IsImported, f.Debug.Contract = true, nil
	f.Linkage, f.Notes.StartsProgram = ir.Exported, false
	f.Debug.IsPrivate, f.Debug.IsHandler, f.Debug.IsIncludedAgain = false, false, false
	b.module.Functions = append(b.module.Functions, f)
}

// symbolFor returns what the joined module calls a symbol of another. A function gets a name that leads to no body.
func (b *joining) symbolFor(symbol string, home *Survey) string {
	if g := home.globals[symbol]; g != nil {
		return b.globals[home.fullName(g.Name, g.Linkage)].Name
	}
	return home.fullName("&"+symbol, ir.Local)
}

// declareNamedBy gives the module the globals that a function names. It fails as [joining.declare] does.
func (b *joining) declareNamedBy(n *Node) bool {
	part := ir.Module{Functions: []*ir.Function{n.Function}}
	for symbol := range part.Symbols() {
		if g := n.survey.globals[symbol]; g != nil && !b.declare(g, n.survey) {
			return false
		}
	}
	return true
}

// declareAll does so for the globals that a summary names.
func (b *joining) declareAll(summary *Summary) bool {
	for _, p := range slices.Concat(summary.Stores, summary.Loads) {
		for _, home := range summary.Modules {
			if g := home.globalsInFull[p.Global]; g != nil && !b.declare(g, home) {
				return false
			}
		}
	}
	return true
}

// declare gives the module a global of another. It fails if the name means something else there.
func (b *joining) declare(g *ir.Global, home *Survey) bool {
	name, v := home.fullName(g.Name, g.Linkage), *g.Notes.Variable
	v.IsRaced = v.IsRaced || slices.ContainsFunc(home.Nodes, func(n *Node) bool { return n.Debug.IsHandler && !v.IsConstant })
	if slices.ContainsFunc(home.module.Aliases, func(a ir.Alias) bool { return a.Name == g.Name || a.Target == g.Name }) {
		return false
	}
	if known := b.globals[name]; known != nil {
		return home == b.own || isSeenAlike(known.Notes.Variable, &v)
	}
	if b.hasSymbol(name) {
		// The module has something local under that symbol.
		return false
	}
	v.IsGlobal, v.IsExposed = false, v.IsExposed || home.Addressed[g.Name] && !v.IsConstant
	declared := *g
	declared.Name, declared.Notes.Variable, declared.Addresses = name, &v, nil
	declared.IsExternal = g.IsExternal || !v.IsConstant || len(g.Addresses) > 0
	if declared.Linkage == ir.Local {
		declared.Linkage = ir.Exported
	}
	b.globals[name], b.module.Globals = &declared, append(b.module.Globals, &declared)
	return true
}

func (b *joining) hasSymbol(name string) bool {
	return slices.ContainsFunc(b.module.Globals, func(g *ir.Global) bool { return g.Name == name }) ||
		slices.ContainsFunc(b.module.Functions, func(f *ir.Function) bool { return f.Name == name })
}

// isSeenAlike reports whether the code that was written for one declaration of a global means the same under another.
func isSeenAlike(own, other *ir.Variable) bool {
	mayChange := func(v *ir.Variable) bool { return v.IsVolatile || v.IsRaced }
	return own.Type.Key == other.Type.Key && own.IsConstant == other.IsConstant && (mayChange(own) || !mayChange(other))
}
