package irgen

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/effects"
	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/golang/internal/universe"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// In debug mode a whole package is one module, which is for proofs and is never run. It keeps the exact control flow,
// arithmetic and memory. The calls of the runtime and of other packages have models, and what no proof uses,
// such as a complex number or the content of an interface, is dropped. The files whose names start with `debug` hold what differs.

// debugPackage is the state of debug mode, and then its result.
type debugPackage struct {
	*survey.Package
	marked  *universe.Marked
	effects *effects.Finder
	module  *ir.Module
	datatypes
	// definitions holds the variables that are declared at each place. A type switch declares several at one.
	definitions map[token.Pos][]*types.Var
	// inMemory holds those that are not in registers, which a function shares with its literals.
	inMemory map[*types.Var]*ir.Variable
	// constants holds, for each file, those that all its functions can name.
	constants map[*types.Scope]*ir.Scope
	// claims holds the text of each file's `// lariat:` comments.
	claims map[*token.File]string
}

// ForProofs returns the module of a file's package in debug mode. The functions of the other files are marked as elsewhere.
func ForProofs(file *load.File, dependencies *effects.Library) *ir.Module {
	whole := file.Lowered(func(p *load.Package) any { return lowerPackage(p, dependencies) }).(*debugPackage)
	m := *whole.module
	m.Functions = slices.Clone(m.Functions)
	for i, definition := range whole.Functions {
		lowered, notes := *m.Functions[i], *m.Functions[i].Debug
		m.Functions[i], lowered.Debug = &lowered, &notes
		// The build that a file is read in may not be the one that it is for.
		notes.IsExposed = notes.IsExposed || file.IsInactive
		if file.Span(definition.Node) == (source.Span{}) {
			lowered.MoveElsewhere()
		}
	}
	return &m
}

func lowerPackage(p *load.Package, dependencies *effects.Library) *debugPackage {
	d := &debugPackage{
		Package: p.Package, marked: universe.NewMarked(p), effects: dependencies.For(p), definitions: definitionsOf(p.Info),
		inMemory: map[*types.Var]*ir.Variable{}, constants: map[*types.Scope]*ir.Scope{}, claims: claimsOf(p.Package),
	}
	g := newGenerator(d.marked.Universe, p.Target())
	g.home, g.Root, g.debug = g, g.Own, d
	g.startDatatypes()
	m := g.newModule(p.Types.Path())
	m.Debug = &ir.ModuleDebug{
		Memory: ir.Safe, Ends: g.ends(), IntBits: g.target.PointerBits, Longest: g.longest(types.Typ[types.String]), Digest: p.Digest(),
	}
	for _, definition := range p.Functions {
		m.Functions = append(m.Functions, m.define(definition))
	}
	m.noteContracts()
	// The form of go/ssa is large, and is needed no more.
	return &debugPackage{Package: p.Package, module: m.Module}
}

func definitionsOf(info *types.Info) map[token.Pos][]*types.Var {
	all := map[token.Pos][]*types.Var{}
	add := func(object types.Object) {
		if v, isVariable := object.(*types.Var); isVariable && !v.IsField() {
			all[v.Pos()] = append(all[v.Pos()], v)
		}
	}
	for _, object := range info.Defs {
		add(object)
	}
	for _, object := range info.Implicits {
		add(object)
	}
	for _, namesakes := range all {
		slices.SortFunc(namesakes, func(a, b *types.Var) int { return int(scopeStart(a) - scopeStart(b)) })
	}
	return all
}

func scopeStart(v *types.Var) token.Pos {
	if v.Parent() == nil {
		return token.NoPos
	}
	return v.Parent().Pos()
}

func claimsOf(p *survey.Package) map[*token.File]string {
	claims := map[*token.File]string{}
	for _, file := range p.Files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if strings.Contains(comment.Text, "lariat:") {
					claims[p.Positions.File(file.FileStart)] += comment.Text
				}
			}
		}
	}
	return claims
}

// ends returns the names that package math has for those of the wide types.
func (g *generator) ends() (ends []ir.Named) {
	for _, kind := range []types.BasicKind{types.Int, types.Uint, types.Int64, types.Uint64, types.Int32, types.Uint32} {
		least, greatest := g.datatypeOf(types.Typ[kind]).Limits()
		name := strings.ToUpper(types.Typ[kind].Name()[:1]) + types.Typ[kind].Name()[1:]
		ends = append(ends, ir.Named{Name: "math.Max" + name, Value: greatest})
		if least.Sign() < 0 {
			ends = append(ends, ir.Named{Name: "math.Min" + name, Value: least})
		}
	}
	return ends
}

// define lowers a function. If it cannot, it gives one that only says why.
func (m *module) define(definition *survey.Function) (lowered *ir.Function) {
	fn := m.debug.marked.FunctionOf(definition)
	if definition.Unsupported != nil {
		return m.unsupportedFunction(definition, definition.Unsupported)
	}
	if fn == nil {
		return m.unsupportedFunction(definition, m.debug.FaultAround(definition))
	}
	failure := attempt(func() {
		f := m.newFunction(definition.Symbol, ir.Exported, m.signatureOf(fn))
		f.startDebug(definition)
		lowered = f.lower(fn)
	})
	if failure != "" {
		return m.unsupportedFunction(definition, &ir.Gap{Kind: ir.Unusual, Subject: failure})
	}
	return lowered
}

func (m *module) unsupportedFunction(definition *survey.Function, why *ir.Gap) *ir.Function {
	f := m.newFunction(definition.Symbol, ir.Exported, ir.Signature{})
	notes := m.notesOn(definition)
	notes.Unsupported, notes.IsOpaque, notes.IsDamaged = why, true, why == survey.TypeError
	f.Debug(notes)
	for loop := range ownNodes(definition.Body) {
		if body := bodyOf(loop); body != nil {
			notes.Loops = append(notes.Loops, &ir.Loop{Header: m.headerOf(loop, body), Extent: m.spanOf(loop)})
		}
	}
	notes.MayHideLoop = len(notes.Loops) == 0 && (definition.HasLoops || notes.IsDamaged)
	model := &ir.Model{Runs: survey.Symbols(definition.Callees())}
	for _, call := range definition.Calls {
		model.Targets = append(model.Targets, survey.Symbols(m.debug.MayRun(call.Node))...)
	}
	f.Span = notes.Header
	f.Emit(ir.Instruction{Op: ir.Opaque, Effects: everyEffect, Reason: why.Subject, Origin: &ir.Origin{Model: model}})
	f.Do(ir.Return)
	return f.Finish()
}

// notesOn returns those that need no look at a function's code.
func (m *module) notesOn(definition *survey.Function) *ir.FunctionDebug {
	d := m.debug
	digest := sha256.New()
	// The comments of a file hold its contracts.
	fmt.Fprintf(digest, "%v %q %q", definition.Unsupported, d.Source(definition.Outermost().Node), d.claims[d.Positions.File(definition.Node.Pos())])
	notes := &ir.FunctionDebug{
		Name: definition.Name, Header: m.headerOf(definition.Node, definition.Body), Extent: m.spanOf(definition.Node),
		Size: definition.Size, Digest: string(digest.Sum(nil)),
		IsPrivate: definition.Object == nil || !definition.Object.Exported(), IsGeneric: hasIntegerParameters(definition),
		// What is deferred may even recover from a panic.
		IsOpaque: definition.Defers,
		Hands:    survey.Symbols(definition.HandsOut), Shown: definition.Shown(),
	}
	// No run can enter a generic function from its callers, even where they are all known.
	notes.IsExposed = definition.IsExposed || definition.IsBoxed || notes.IsGeneric
	notes.HasUnseenInputs = definition.Object == nil || notes.IsGeneric && notes.IsPrivate && definition.IsCalled
	if definition.Parent != nil {
		notes.Parent = definition.Parent.Symbol
	}
	if call := d.FormattingCall(definition); call != nil {
		notes.FormatsItself = m.spanOf(call.Fun)
	}
	return notes
}

// hasIntegerParameters reports whether a function's arithmetic depends on how it is instantiated.
func hasIntegerParameters(definition *survey.Function) bool {
	return slices.ContainsFunc(typeParametersOf(definition), func(t *types.TypeParam) bool { return has(t, types.IsInteger) && survey.Core(t) == nil })
}

func (g *generator) spanOf(n ast.Node) source.Span {
	file := g.debug.Positions.File(n.Pos())
	return source.Span{Start: file.Offset(n.Pos()), End: file.Offset(n.End())}
}

// headerOf returns the text of a loop or a function before its body.
func (g *generator) headerOf(n ast.Node, body *ast.BlockStmt) source.Span {
	span := g.spanOf(n)
	span.End = span.Start + len(strings.TrimSpace(g.debug.Source(n)[:body.Pos()-n.Pos()]))
	return span
}

// debugFunction is what a function needs in debug mode.
type debugFunction struct {
	definition *survey.Function
	notes      *ir.FunctionDebug
	// at finds the expression of an instruction.
	at map[token.Pos]ast.Node
	loops
	// named holds the variables of the source that have been declared, each with its parts.
	named map[*types.Var][]*ir.Variable
	// scratch is a slot whose content is not followed.
	scratch ir.Operand
	// followsCapacity says that the capacities of the slices in its registers are variables.
	followsCapacity bool
}

func (f *function) startDebug(definition *survey.Function) {
	f.debugFunction = &debugFunction{
		definition: definition, notes: f.notesOn(definition), at: indexSyntax(definition.Body),
		named: map[*types.Var][]*ir.Variable{}, scratch: f.Slot(f.wordSize(), f.wordSize(), ""),
		followsCapacity: testsCapacity(definition.Body),
	}
	f.Debug(f.notes)
	for result := range definition.Signature.Results().Variables() {
		if !f.shapeOf(result.Type()).inMemory {
			f.notes.Results = append(f.notes.Results, f.partTypes(result.Type())...)
		}
	}
	f.listLoops()
	f.listDoubts(f.definition.Body)
}

// finishDebug adds the notes that need all the code.
func (f *function) finishDebug() {
	for _, addLatch := range f.latches {
		addLatch()
	}
	for statement, loop := range f.loopOf {
		loop.Scope = f.scopeAt(namesAt(statement))
		if loop.Count != nil {
			loop.Scope = &ir.Scope{Name: loop.Count.Name, Variable: loop.Count, Outer: loop.Scope}
		}
	}
	for _, block := range f.source.Blocks {
		if isInExpression(block) {
			f.notes.InExpression = append(f.notes.InExpression, f.labels[block.Index])
		}
	}
}

func isInExpression(block *ssa.BasicBlock) bool {
	return strings.HasPrefix(block.Comment, "cond.") || strings.HasPrefix(block.Comment, "binop.")
}
